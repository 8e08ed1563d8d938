// Outlines, symbol search, and the call and type hierarchies.

import type {
  CallHierarchyIncomingCall,
  CallHierarchyItem,
  CallHierarchyOutgoingCall,
  DocumentSymbol,
  DocumentSymbolParams,
  SymbolInformation,
  TextDocumentPositionParams,
  WorkspaceSymbolParams,
} from "vscode-languageserver";
import { SymbolKind as Kind } from "vscode-languageserver-types";
import { SETTINGS, settingOf } from "../../../../protocol/settings.js";
import * as ide from "../../../ide/features.js";
import type { NamedTarget, OutlineSymbol, SymbolKind } from "../../../ide/model.js";
import type { SourceFile } from "../../../project/model.js";
import { locationIn, type Part, partAt } from "../places.js";
import { type Cursor, cursorOf, subjectOf } from "../subject.js";
import type { Workspace } from "../workspace.js";

const KINDS: Record<SymbolKind, Kind> = {
  module: Kind.Module,
  class: Kind.Class,
  enum: Kind.Enum,
  enumMember: Kind.EnumMember,
  function: Kind.Function,
  method: Kind.Method,
  constructor: Kind.Constructor,
  property: Kind.Property,
  field: Kind.Field,
  variable: Kind.Variable,
  constant: Kind.Constant,
  parameter: Kind.Variable,
  typeParameter: Kind.TypeParameter,
  typeAlias: Kind.Class,
};

/** The items of both hierarchies have one shape. */
type Item = CallHierarchyItem;

function symbolTree(part: Part, { name, kind, span, whole, children }: OutlineSymbol): DocumentSymbol {
  return {
    name,
    kind: KINDS[kind],
    range: part.rangeOf(whole),
    selectionRange: part.rangeOf(span),
    children: children.map((child) => symbolTree(part, child)),
  };
}

function symbolList(part: Part, symbols: readonly OutlineSymbol[], containerName?: string): SymbolInformation[] {
  return symbols.flatMap(({ name, kind, whole, children }) => [
    { name, kind: KINDS[kind], location: { uri: part.uri, range: part.rangeOf(whole) }, containerName },
    ...symbolList(part, children, name),
  ]);
}

export function documentSymbols(
  workspace: Workspace,
  { textDocument }: DocumentSymbolParams,
): DocumentSymbol[] | SymbolInformation[] | null {
  const subject = subjectOf(workspace, textDocument);
  if (subject === null) return null;
  const { part, file } = subject;
  const symbols = ide.outline(file).filter(({ span }) => part.holds(span.start));
  return workspace.client.takesSymbolTrees
    ? symbols.map((symbol) => symbolTree(part, symbol))
    : symbolList(part, symbols);
}

export function workspaceSymbols(workspace: Workspace, { query }: WorkspaceSymbolParams): SymbolInformation[] {
  return ide
    .searchSymbols(workspace, query)
    .filter(({ file }) => !settingOf(workspace.resolve(file.path).settings, SETTINGS.disableLanguageServices))
    .map(({ name, kind, file, span, container }) => ({
      name,
      kind: KINDS[kind],
      location: locationIn(workspace, file, span),
      containerName: container,
    }));
}

function itemOf(workspace: Workspace, { name, kind, container, file, span, whole }: NamedTarget): Item {
  const part = partAt(workspace, file, span.start);
  return {
    name,
    kind: KINDS[kind],
    detail: container,
    uri: part.uri,
    range: part.rangeOf(whole),
    selectionRange: part.rangeOf(span),
  };
}

function cursorOn(workspace: Workspace, { uri, selectionRange }: Item): Cursor | null {
  return cursorOf(workspace, { textDocument: { uri }, position: selectionRange.start });
}

function itemsAt(
  workspace: Workspace,
  cursor: Cursor | null,
  find: (file: SourceFile, offset: number) => readonly NamedTarget[],
): Item[] | null {
  return cursor && find(cursor.file, cursor.offset).map((target) => itemOf(workspace, target));
}

export function prepareCallHierarchy(workspace: Workspace, params: TextDocumentPositionParams): Item[] | null {
  const items = itemsAt(workspace, cursorOf(workspace, params), ide.prepareCallHierarchy);
  return items?.length ? items : null;
}

export function incomingCalls(workspace: Workspace, { item }: { item: Item }): CallHierarchyIncomingCall[] | null {
  const cursor = cursorOn(workspace, item);
  if (cursor === null) return null;
  return ide.incomingCalls(workspace, cursor.file, cursor.offset).map(({ item: caller, sites }) => ({
    from: itemOf(workspace, caller),
    fromRanges: sites.map((site) => locationIn(workspace, caller.file, site).range),
  }));
}

export function outgoingCalls(workspace: Workspace, { item }: { item: Item }): CallHierarchyOutgoingCall[] | null {
  const cursor = cursorOn(workspace, item);
  if (cursor === null) return null;
  return ide.outgoingCalls(cursor.file, cursor.offset).map(({ item: callee, sites }) => ({
    to: itemOf(workspace, callee),
    fromRanges: sites.map((site) => locationIn(workspace, cursor.file, site).range),
  }));
}

export function prepareTypeHierarchy(workspace: Workspace, params: TextDocumentPositionParams): Item[] | null {
  const items = itemsAt(workspace, cursorOf(workspace, params), ide.prepareTypeHierarchy);
  return items?.length ? items : null;
}

export function supertypes(workspace: Workspace, { item }: { item: Item }): Item[] | null {
  return itemsAt(workspace, cursorOn(workspace, item), ide.supertypes);
}

export function subtypes(workspace: Workspace, { item }: { item: Item }): Item[] | null {
  return itemsAt(workspace, cursorOn(workspace, item), (file, offset) => ide.subtypes(workspace, file, offset));
}
