// Lines, words and indentation in source text.

import type { Span } from "../../syntax/ast.js";
import type { ParsedFile } from "../../syntax/parsed.js";

const WORD_CHARACTER = /[\w\u0080-\uffff]/;

export function isWordAt(text: string, offset: number): boolean {
  return offset >= 0 && offset < text.length && WORD_CHARACTER.test(text[offset]);
}

export function wordStart(text: string, offset: number): number {
  let start = offset;
  while (isWordAt(text, start - 1)) start--;
  return start;
}

/** The offsets at which `word` stands as a whole word. */
export function occurrencesOf(text: string, word: string): number[] {
  const offsets: number[] = [];
  for (let at = word === "" ? -1 : text.indexOf(word); at >= 0; at = text.indexOf(word, at + word.length))
    if (!isWordAt(text, at - 1) && !isWordAt(text, at + word.length)) offsets.push(at);
  return offsets;
}

function isLineBreak(character: string): boolean {
  return character === "\n" || character === "\r";
}

export function startOfLine(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && !isLineBreak(text[start - 1])) start--;
  return start;
}

/** Before the line break. */
export function endOfLine(text: string, offset: number): number {
  let end = offset;
  while (end < text.length && !isLineBreak(text[end])) end++;
  return end;
}

export function startOfNextLine(text: string, offset: number): number {
  const end = endOfLine(text, offset);
  return Math.min(text.length, end + (text.startsWith("\r\n", end) ? 2 : 1));
}

export function indentationAt(text: string, offset: number): string {
  const start = startOfLine(text, offset);
  let end = start;
  while (text[end] === " " || text[end] === "\t") end++;
  return text.slice(start, end);
}

export function isFirstOnLine(text: string, offset: number): boolean {
  return text.slice(startOfLine(text, offset), offset).trim() === "";
}

/** Whether a span shares its lines with no other code. */
export function hasOwnLines(text: string, { start, end }: Span): boolean {
  return isFirstOnLine(text, start) && /^\s*(#|$)/.test(text.slice(end, endOfLine(text, end)));
}

export function lineBreakOf(text: string): string {
  return /\r\n|\r|\n/.exec(text)?.[0] ?? "\n";
}

/** One level of indentation, as the file writes it. */
export function indentUnitOf(text: string): string {
  return /^(?:def|class|if|async def) .*:\r?\n([ \t]+)\S/m.exec(text)?.[1] ?? "    ";
}

export function sourceOf(text: string, { start, end }: Span): string {
  return text.slice(start, end);
}

/** A copy that stays put when a reparse moves the node. */
export function spanOf({ start, end }: Span): Span {
  return { start, end };
}

export function covers(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function touches(a: Span, b: Span): boolean {
  return a.start <= b.end && b.start <= a.end;
}

/** The comment that holds the character at an offset. */
export function commentAt({ comments }: ParsedFile, offset: number): Span | null {
  let low = 0;
  let high = comments.length / 2;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (comments[2 * middle] <= offset) low = middle + 1;
    else high = middle;
  }
  return low > 0 && offset < comments[2 * low - 1]
    ? { start: comments[2 * low - 2], end: comments[2 * low - 1] }
    : null;
}

/** Where the last token before an offset ends. */
export function endOfCodeBefore(parsed: ParsedFile, offset: number): number {
  let at = offset;
  for (;;) {
    const comment = commentAt(parsed, at - 1);
    if (comment !== null) at = comment.start;
    else if (at > 0 && /[\s\\]/.test(parsed.text[at - 1])) at--;
    else return at;
  }
}

/** Where the first token from an offset on starts. */
export function startOfCodeAfter(parsed: ParsedFile, offset: number): number {
  let at = offset;
  while (at < parsed.text.length && /[\s\\#]/.test(parsed.text[at])) at = commentAt(parsed, at)?.end ?? at + 1;
  return at;
}

/** The span with the parentheses directly around it, as far as they lie after `floor`. */
export function withParentheses(parsed: ParsedFile, span: Span, floor = 0): Span {
  const start = endOfCodeBefore(parsed, span.start) - 1;
  const end = startOfCodeAfter(parsed, span.end) + 1;
  const isEnclosed = start >= floor && parsed.text[start] === "(" && parsed.text[end - 1] === ")";
  return isEnclosed ? withParentheses(parsed, { start, end }, floor) : spanOf(span);
}
