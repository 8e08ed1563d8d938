// From a name to other places: definitions, references and highlights.

import type {
  DocumentHighlight,
  Location,
  LocationLink,
  ReferenceParams,
  TextDocumentPositionParams,
} from "vscode-languageserver";
import { DocumentHighlightKind } from "vscode-languageserver-types";
import * as ide from "../../../ide/features.js";
import type { Navigation } from "../../../ide/model.js";
import type { SourceFile } from "../../../project/model.js";
import type { ClientTraits } from "../../client.js";
import { locationIn, partAt } from "../places.js";
import { cursorOf } from "../subject.js";
import type { Workspace } from "../workspace.js";

type Finder = (workspace: Workspace, file: SourceFile, offset: number) => Navigation | null;

function navigator(feature: keyof ClientTraits["takesLinks"], find: Finder) {
  return (workspace: Workspace, params: TextDocumentPositionParams): Location[] | LocationLink[] | null => {
    const cursor = cursorOf(workspace, params);
    const found = cursor && find(workspace, cursor.file, cursor.offset);
    if (cursor === null || found === null || found.targets.length === 0) return null;
    if (!workspace.client.takesLinks[feature])
      return found.targets.map(({ file, span }) => locationIn(workspace, file, span));
    return found.targets.map(({ file, span, whole }) => {
      const part = partAt(workspace, file, span.start);
      return {
        originSelectionRange: cursor.part.rangeOf(found.origin),
        targetUri: part.uri,
        targetRange: part.rangeOf(whole),
        targetSelectionRange: part.rangeOf(span),
      };
    });
  };
}

export const definition = navigator("definition", (_, file, offset) => ide.findDefinition(file, offset));
export const declaration = navigator("declaration", (_, file, offset) => ide.findDeclaration(file, offset));
export const typeDefinition = navigator("typeDefinition", (_, file, offset) => ide.findTypeDefinition(file, offset));
export const implementation = navigator("implementation", (workspace, file, offset) =>
  ide.findImplementations(workspace, file, offset),
);

export function references(workspace: Workspace, params: ReferenceParams): Location[] | null {
  const cursor = cursorOf(workspace, params);
  if (cursor === null) return null;
  return ide
    .findReferences(workspace, cursor.file, cursor.offset)
    .filter(({ isDeclaration }) => !isDeclaration || params.context?.includeDeclaration !== false)
    .map(({ file, span }) => locationIn(workspace, file, span));
}

export function highlights(workspace: Workspace, params: TextDocumentPositionParams): DocumentHighlight[] | null {
  const cursor = cursorOf(workspace, params);
  if (cursor === null) return null;
  return ide
    .findHighlights(cursor.file, cursor.offset)
    .filter(({ span }) => cursor.part.holds(span.start))
    .map(({ span, isWrite }) => ({
      range: cursor.part.rangeOf(span),
      kind: isWrite ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
    }));
}
