// Converts between offsets and zero-based lines. A line ends at LF, CRLF or CR.

import { afterLineBreak, Char, lineEnd } from "./scanner/characters.js";

export class LineIndex {
  private readonly text: string;
  private readonly starts: number[] = [0];

  constructor(text: string) {
    this.text = text;
    if (text.includes("\r")) {
      for (let end = lineEnd(text, 0); end < text.length; end = lineEnd(text, afterLineBreak(text, end))) {
        this.starts.push(afterLineBreak(text, end));
      }
    } else {
      for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", end + 1)) this.starts.push(end + 1);
    }
  }

  /** A text that ends in a line break has an empty last line. */
  get lineCount(): number {
    return this.starts.length;
  }

  lineOf(offset: number): number {
    let low = 0;
    let high = this.starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** Lines past the last start at the end of the text. */
  startOf(line: number): number {
    return line < this.starts.length ? this.starts[Math.max(line, 0)] : this.text.length;
  }

  /** The end of a line's content, before its line break. */
  endOf(line: number): number {
    if (line + 1 >= this.starts.length) return this.text.length;
    const last = this.startOf(line + 1) - 1;
    const isPair = this.text.charCodeAt(last) === Char.LineFeed && this.text.charCodeAt(last - 1) === Char.Return;
    return isPair ? last - 1 : last;
  }
}
