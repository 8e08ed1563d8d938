// The menu of quick fixes and refactorings at the cursor.

import type { CodeAction } from "vscode-languageserver";
import { choose } from "../ui/dialogs.js";
import type { Document } from "./document.js";
import type { Documents } from "./documents.js";
import { currentHints, labelOf, writeHint } from "./hints.js";
import { positionOf } from "./positions.js";

/** Resolves to whether there was anything to offer. */
export async function offerActions(documents: Documents, document: Document): Promise<boolean> {
  const { client } = documents;
  const view = document.getView();
  const { doc, selection } = view.state;
  const range = { start: positionOf(doc, selection.main.from), end: positionOf(doc, selection.main.to) };
  const touches = (first: number, last: number) => first <= range.end.line && range.start.line <= last;
  const diagnostics = document.diagnostics.filter(({ range }) => touches(range.start.line, range.end.line));
  const params = { textDocument: { uri: document.uri }, range, context: { diagnostics } };
  const actions = await client.request<object, CodeAction[] | null>("textDocument/codeAction", params);
  const apply = async (action: CodeAction) => {
    const { edit } = action.edit ? action : await client.request<CodeAction, CodeAction>("codeAction/resolve", action);
    if (edit && view.state.doc === doc) documents.applyEdit(edit);
  };
  const hints = currentHints(view).filter(
    ({ position: { line }, textEdits }) => textEdits?.length && touches(line, line),
  );
  const options = [
    ...(actions ?? []).map((action) => ({ label: action.title, run: () => apply(action) })),
    ...hints.map((hint) => ({ label: `Write the hint \`${labelOf(hint).trim()}\``, run: () => writeHint(view, hint) })),
  ];
  if (options.length === 0) return false;
  const chosen = await choose("Fixes and refactorings", options);
  view.focus();
  await chosen?.run();
  return true;
}
