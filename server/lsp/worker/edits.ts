// Converts edits, which in a notebook may fall into several cells.

import type { TextEdit as LspEdit, WorkspaceEdit } from "vscode-languageserver";
import type { FileEdits, TextEdit } from "../../ide/model.js";
import type { SourceFile } from "../../project/model.js";
import { type Part, partAt } from "./places.js";
import type { Workspace } from "./workspace.js";

/** For answers that can edit their own document only. Null if the edits cannot be confined to it. */
export function editsWithin(part: Part, edits: readonly TextEdit[]): LspEdit[] | null {
  const converted: LspEdit[] = [];
  for (const edit of edits) {
    const isWholeLines = edit.start === edit.end && /[\r\n]$/.test(edit.text);
    if (part.holds(edit.start)) converted.push({ range: part.rangeOf(edit), newText: edit.text });
    // An import that was meant for an earlier cell does as well at the top of this one.
    else if (isWholeLines)
      converted.push({ range: part.rangeOf({ start: part.start, end: part.start }), newText: edit.text });
    else return null;
  }
  return converted;
}

/** Its cells cannot be addressed, so it cannot be edited. */
export function isClosedNotebook(workspace: Workspace, file: SourceFile): boolean {
  return file.isNotebook && workspace.document(file.path) === undefined;
}

export function workspaceEdit(workspace: Workspace, changes: readonly FileEdits[]): WorkspaceEdit {
  const byPart = new Map<Part, LspEdit[]>();
  for (const { file, edits } of changes) {
    for (const edit of edits) {
      const part = partAt(workspace, file, edit.start);
      const list = byPart.get(part) ?? [];
      list.push({ range: part.rangeOf(edit), newText: edit.text });
      byPart.set(part, list);
    }
  }
  if (!workspace.client.takesVersionedEdits)
    return { changes: Object.fromEntries([...byPart].map(([{ uri }, edits]) => [uri, edits])) };
  return {
    documentChanges: [...byPart].map(([{ uri, version }, edits]) => ({ textDocument: { uri, version }, edits })),
  };
}
