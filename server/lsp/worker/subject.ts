// The document that a request is about, and the conversions that every feature's answer needs.

import type { MarkupContent, TextDocumentIdentifier, TextDocumentPositionParams } from "vscode-languageserver";
import { MarkupKind } from "vscode-languageserver-types";
import { SETTINGS, settingOf } from "../../../protocol/settings.js";
import type { Documentation } from "../../ide/model.js";
import { isBundledPath } from "../../project/files/bundled.js";
import { isFile } from "../../project/files/disk.js";
import { isPythonFileName } from "../../project/files/paths.js";
import { type Part, partsOf } from "./places.js";
import type { Resolved, Workspace } from "./workspace.js";

export interface Subject extends Resolved {
  readonly part: Part;
}

export interface Cursor extends Subject {
  readonly offset: number;
}

/** Null for a document that is unknown, or whose folder has language services turned off. */
export function subjectOf(workspace: Workspace, { uri }: TextDocumentIdentifier): Subject | null {
  const path = workspace.pathOf(uri);
  const document = workspace.document(path);
  if (document === undefined && !(isBundledPath(path) || (isPythonFileName(path) && isFile(path)))) return null;
  const resolved = workspace.resolve(path);
  if (settingOf(resolved.settings, SETTINGS.disableLanguageServices)) return null;
  const parts = partsOf(workspace, resolved.file);
  const part =
    resolved.file.notebook() === null ? parts[0] : parts.find((each) => each.uri === uri && document !== undefined);
  return part === undefined ? null : { ...resolved, part };
}

export function cursorOf(workspace: Workspace, { textDocument, position }: TextDocumentPositionParams): Cursor | null {
  const subject = subjectOf(workspace, textDocument);
  return subject && { ...subject, offset: subject.part.offsetAt(position) };
}

export function markup({ markdown, plain }: Documentation, isMarkdown: boolean): MarkupContent {
  return isMarkdown ? { kind: MarkupKind.Markdown, value: markdown } : { kind: MarkupKind.PlainText, value: plain };
}
