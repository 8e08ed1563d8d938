// One line of source as a terminal shows it: tabs expanded, wide characters measured, a long line cut down.

import type { Span } from "../../../syntax/ast.js";
import type { Paint } from "../palette.js";
import { printable } from "../printable.js";

/** In UTF-16 units. A longer line is shown only around the place of interest. */
const MAX_LENGTH = 140;
const LEAD = 40;
const CUT = "…";

export function isTooLong({ start, end }: Span): boolean {
  return end - start > MAX_LENGTH;
}

function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  const measure: { default(text: string): number } = require("string-width");
  return measure.default(text);
}

/** Moves an offset out of the middle of a surrogate pair. */
function atCharacter(text: string, offset: number): number {
  return (text.charCodeAt(offset) & 0xfc00) === 0xdc00 ? offset - 1 : offset;
}

export class ShownLine {
  private readonly start: number;
  private readonly end: number;
  private readonly before: string;
  private readonly after: string;

  constructor(
    private readonly text: string,
    line: Span,
    focus: number,
  ) {
    this.start = atCharacter(text, Math.max(line.start, Math.min(focus - LEAD, line.end - MAX_LENGTH)));
    this.end = atCharacter(text, Math.min(line.end, this.start + MAX_LENGTH + 1));
    this.before = this.start > line.start ? CUT : "";
    this.after = this.end < line.end ? CUT : "";
  }

  /** The screen column at which an offset of the file is shown, from zero. */
  columnOf(offset: number): number {
    const shown = this.text.slice(this.start, Math.max(this.start, Math.min(offset, this.end)));
    return this.before.length + widthOf(printable(shown));
  }

  render(paintAt: (offset: number) => Paint | undefined): string {
    let result = this.before;
    for (let from = this.start, to = from; from < this.end; from = to) {
      const paint = paintAt(from);
      while (to < this.end && paintAt(to) === paint) to++;
      const run = printable(this.text.slice(from, to));
      result += paint === undefined ? run : paint(run);
    }
    return result + this.after;
  }
}
