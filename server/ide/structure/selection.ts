// The ever larger pieces of syntax around a position, for growing a selection.

import type { SyntaxNode, Tree } from "@lezer/common";
import type { Span } from "../../syntax/ast.js";
import { trimmedEnd } from "./tree.js";

const WORD = /[\p{ID_Continue}]/u;

/** The text between a string's quotes, or between a node's brackets, or a block without its colon. */
function interiorOf(node: SyntaxNode, text: string): Span | null {
  if (node.name === "String" || node.name === "FormatString") {
    const [opening, quotes] = /^[a-z]*("""|'''|"|')/i.exec(text.slice(node.from, node.from + 6)) ?? ["", ""];
    return { start: node.from + opening.length, end: node.to - quotes.length };
  }
  const { firstChild, lastChild } = node;
  if (firstChild === null || lastChild === null) return null;
  const isBracketed = "([{".includes(firstChild.name) && ")]}".includes(lastChild.name);
  if (firstChild.name !== ":" && !isBracketed) return null;
  const start = firstChild.nextSibling?.from ?? firstChild.to;
  return { start, end: trimmedEnd(text, start, isBracketed ? lastChild.from : node.to) };
}

/** Innermost first; each holds the one before, and the last is the whole text. */
export function selectionRanges(tree: Tree, text: string, offset: number): Span[] {
  const spans: Span[] = [];
  const grow = (span: Span | null) => {
    const inner = spans.at(-1) ?? { start: offset, end: offset };
    if (span === null || span.start > inner.start || span.end < inner.end) return;
    if (span.start < inner.start || span.end > inner.end) spans.push(span);
  };
  const isAfterWord = !WORD.test(text[offset] ?? "") && WORD.test(text[offset - 1] ?? "");
  for (
    let node: SyntaxNode | null = tree.resolveInner(offset, isAfterWord ? -1 : 1);
    node !== null;
    node = node.parent
  ) {
    if (node.type.isError || node.type.isTop) continue;
    grow(interiorOf(node, text));
    if (!node.name.endsWith("Body")) grow({ start: node.from, end: trimmedEnd(text, node.from, node.to) });
  }
  grow({ start: 0, end: text.length });
  return spans;
}
