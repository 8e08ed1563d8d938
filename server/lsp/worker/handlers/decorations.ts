// What the editor draws over the text: inlay hints and semantic tokens.

import type { InlayHint, InlayHintParams, Range, SemanticTokens, TextDocumentIdentifier } from "vscode-languageserver";
import { InlayHintKind } from "vscode-languageserver-types";
import { SETTINGS, settingOf } from "../../../../protocol/settings.js";
import * as ide from "../../../ide/features.js";
import { editsWithin } from "../edits.js";
import { locationIn } from "../places.js";
import { subjectOf } from "../subject.js";
import type { Workspace } from "../workspace.js";

export function inlayHints(workspace: Workspace, { textDocument, range }: InlayHintParams): InlayHint[] | null {
  const subject = subjectOf(workspace, textDocument);
  if (subject === null) return null;
  const { file, part, settings } = subject;
  const hints = ide.inlayHints(file, part.spanOf(range), {
    variableTypes: settingOf(settings, SETTINGS.variableTypeHints),
    callArgumentNames: settingOf(settings, SETTINGS.argumentNameHints),
    returnTypes: settingOf(settings, SETTINGS.returnTypeHints),
  });
  return hints
    .filter(({ offset }) => part.holds(offset))
    .map(({ offset, kind, parts, edits }) => ({
      position: part.positionAt(offset),
      kind: kind === "type" ? InlayHintKind.Type : InlayHintKind.Parameter,
      label: parts.map(({ text, target }) => ({
        value: text,
        location: target ? locationIn(workspace, target.file, target.span) : undefined,
      })),
      textEdits: editsWithin(part, edits) ?? [],
    }));
}

export function semanticTokens(
  workspace: Workspace,
  { textDocument, range }: { textDocument: TextDocumentIdentifier; range?: Range },
): SemanticTokens | null {
  const subject = subjectOf(workspace, textDocument);
  if (subject === null) return null;
  const { file, part } = subject;
  const data: number[] = [];
  let previous = { line: 0, character: 0 };
  for (const token of ide.semanticTokens(file, range ? part.spanOf(range) : { start: part.start, end: part.end })) {
    if (!part.holds(token.start)) continue;
    const { start, end } = part.rangeOf(token);
    const column = start.line === previous.line ? start.character - previous.character : start.character;
    data.push(start.line - previous.line, column, end.character - start.character, token.type, token.modifiers);
    previous = start;
  }
  return { data };
}
