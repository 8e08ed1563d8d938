// Folding and selection ranges, which this thread answers from the Lezer tree however busy the engine is.

import type { FoldingRange, FoldingRangeParams, SelectionRange, SelectionRangeParams } from "vscode-languageserver";
import { SETTINGS } from "../../protocol/settings.js";
import { foldingRanges } from "../ide/structure/folding.js";
import { selectionRanges } from "../ide/structure/selection.js";
import type { ClientTraits } from "./client.js";
import type { Router } from "./router.js";
import type { Configuration } from "./state/configuration.js";
import type { Documents } from "./state/documents.js";
import type { EditorText } from "./state/editor-text.js";
import { requireFields } from "./support/validation.js";

export const STRUCTURE_REQUESTS = ["textDocument/foldingRange", "textDocument/selectionRange"] as const;

function foldsOf(text: EditorText, client: ClientTraits): FoldingRange[] {
  const positions = text.positions();
  const ranges = foldingRanges(text.tree.parse(positions.text), positions.text).flatMap((fold): FoldingRange[] => {
    const { start, end } = positions.rangeOf(fold);
    const kind = fold.kind ?? undefined;
    // Folding whole lines must leave a closing bracket in sight, with whatever follows it.
    const endLine = client.foldsWholeLines && fold.isBracketed ? end.line - 1 : end.line;
    if (endLine <= start.line) return [];
    if (client.foldsWholeLines) return [{ startLine: start.line, endLine, kind }];
    return [{ startLine: start.line, startCharacter: start.character, endLine, endCharacter: end.character, kind }];
  });
  return ranges.slice(0, client.foldLimit ?? undefined);
}

function selectionsOf(text: EditorText, { positions: cursors }: SelectionRangeParams): SelectionRange[] {
  const positions = text.positions();
  const tree = text.tree.parse(positions.text);
  return cursors.map((cursor) => {
    let selection: SelectionRange | undefined;
    for (const span of selectionRanges(tree, positions.text, positions.offsetAt(cursor)).reverse())
      selection = { range: positions.rangeOf(span), parent: selection };
    return selection ?? { range: { start: cursor, end: cursor } };
  });
}

export function handleStructureRequests(
  router: Router,
  client: ClientTraits,
  documents: Documents,
  configuration: Configuration,
): void {
  const servedText = async (uri: string) => {
    await configuration.settled();
    return configuration.get(SETTINGS.disableLanguageServices, documents.pathOf(uri)) ? undefined : documents.text(uri);
  };
  router.onRequest("textDocument/foldingRange", async (params: FoldingRangeParams) => {
    requireFields(params, ["textDocument"]);
    const text = await servedText(params.textDocument.uri);
    return text === undefined ? null : foldsOf(text, client);
  });
  router.onRequest("textDocument/selectionRange", async (params: SelectionRangeParams) => {
    requireFields(params, ["textDocument", "positions"]);
    const text = await servedText(params.textDocument.uri);
    return text === undefined ? null : selectionsOf(text, params);
  });
}
