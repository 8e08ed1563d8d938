// Converts between offsets, which count UTF-16 units, and the client's lines and columns.

import type { Position, Range } from "vscode-languageserver";
import type { Span } from "../../syntax/ast.js";
import { LineIndex } from "../../syntax/line-index.js";

export const ENCODINGS = ["utf-8", "utf-16", "utf-32"] as const;
export type Encoding = (typeof ENCODINGS)[number];

function widthOf(codePoint: number, encoding: Encoding): number {
  if (encoding === "utf-32" || codePoint < 0x80) return 1;
  return codePoint < 0x800 ? 2 : codePoint < 0x10000 ? 3 : 4;
}

/** The offset that lies `column` units after `start`, but not past `end`. */
export function offsetOfColumn(text: string, start: number, end: number, column: number, encoding: Encoding): number {
  if (encoding === "utf-16") return Math.min(start + Math.max(column, 0), end);
  let offset = start;
  for (let left = column; offset < end; ) {
    const codePoint = text.codePointAt(offset) ?? 0;
    left -= widthOf(codePoint, encoding);
    if (left < 0) break;
    offset += codePoint > 0xffff ? 2 : 1;
  }
  return offset;
}

export function unitsBetween(text: string, start: number, end: number, encoding: Encoding): number {
  if (encoding === "utf-16") return end - start;
  let units = 0;
  for (let offset = start; offset < end; ) {
    const codePoint = text.codePointAt(offset) ?? 0;
    units += widthOf(codePoint, encoding);
    offset += codePoint > 0xffff ? 2 : 1;
  }
  return units;
}

/** Positions and offsets outside the text are clamped. */
export class Positions {
  readonly lines: LineIndex;

  constructor(
    readonly text: string,
    private readonly encoding: Encoding,
  ) {
    this.lines = new LineIndex(text);
  }

  offsetAt({ line, character }: Position): number {
    return offsetOfColumn(this.text, this.lines.startOf(line), this.lines.endOf(line), character, this.encoding);
  }

  positionAt(offset: number): Position {
    const clamped = Math.max(0, Math.min(offset, this.text.length));
    const line = this.lines.lineOf(clamped);
    return { line, character: unitsBetween(this.text, this.lines.startOf(line), clamped, this.encoding) };
  }

  rangeOf({ start, end }: Span): Range {
    return { start: this.positionAt(start), end: this.positionAt(end) };
  }
}
