// Rewriting a list of parameters or arguments in the layout that it has.

import type { Span } from "../../syntax/ast.js";
import type { ParsedFile } from "../../syntax/parsed.js";
import { commentAt, endOfLine, indentationAt, isFirstOnLine, lineBreakOf, sourceOf, spanOf } from "../cursor/text.js";
import type { TextEdit } from "../model.js";

export interface Item {
  readonly text: string;
  /** Where it stood before, which tells the comment that goes with it. */
  readonly from: Span | null;
}

/** `list` has its parentheses. Null if a comment would have no place. */
export function rewrittenList(
  parsed: ParsedFile,
  list: Span,
  old: readonly Span[],
  items: readonly Item[],
): TextEdit | null {
  const { text } = parsed;
  const commentAfter = (item: Span) => {
    const comment = commentAt(parsed, endOfLine(text, item.end) - 1);
    return comment !== null && comment.start >= item.end && comment.end < list.end ? comment : null;
  };
  const isTall = old.length > 0 && old.every(({ start }) => isFirstOnLine(text, start));
  const inner = { start: old.at(0)?.start ?? list.start + 1, end: old.at(-1)?.end ?? list.end - 1 };
  const kept = isTall ? old.flatMap((each) => commentAfter(each) ?? []) : [];
  const isLost = (offset: number, index: number) =>
    index % 2 === 0 &&
    inner.start < offset &&
    offset < inner.end &&
    ![...old, ...kept].some((each) => each.start <= offset && offset < each.end);
  if (parsed.comments.some(isLost)) return null;
  if (items.length === 0) return { ...spanOf(list), text: "()" };
  if (!isTall) return { ...inner, text: items.map((each) => each.text).join(", ") };
  const last = old[old.length - 1];
  const end = commentAfter(last)?.end ?? last.end + (/^\s*,/.exec(text.slice(last.end, list.end))?.[0].length ?? 0);
  const lines = items.map(({ text: source, from }) => {
    const comment = from && commentAfter(from);
    return `${source},${comment ? `  ${sourceOf(text, comment)}` : ""}`;
  });
  const margin = lineBreakOf(text) + indentationAt(text, inner.start);
  const closes =
    endOfLine(text, end) >= list.end && items[items.length - 1].from !== null && lines[lines.length - 1].includes("#");
  return { start: inner.start, end, text: lines.join(margin) + (closes ? margin : "") };
}
