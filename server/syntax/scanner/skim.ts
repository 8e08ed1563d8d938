// Finds where a definition ends without reading its tokens.

import { Char, charAt } from "./characters.js";
import { NOWHERE } from "./scanner.js";
import { stringEnd } from "./strings.js";

/** In `f"{row["a"]}"` the second quote does not close the string. Any string with a prefix is taken to have fields. */
function mayEndInsideField(text: string, open: number, end: number): boolean {
  const prefix = text.charCodeAt(open - 1) | 0x20;
  if (prefix < Char.LowerA || prefix > Char.LowerZ) return false;
  let depth = 0;
  for (let offset = open; offset < end; offset++) {
    const char = text.charCodeAt(offset);
    if (char === Char.LeftBrace) depth++;
    else if (char === Char.RightBrace && depth > 0) depth--;
  }
  return depth > 0;
}

/**
 * The end of the last token before the next logical line that is indented by `indent` or less. `NOWHERE` if only the
 * parser can tell, as with tabs or unbalanced brackets. The text has no carriage returns.
 */
export function blockEnd(text: string, start: number, indent: number): number {
  const length = text.length;
  let depth = 0;
  let end = start;
  let offset = start;
  while (offset < length) {
    const char = text.charCodeAt(offset++);
    if (char > Char.RightParen) {
      if (char === Char.LeftBracket || char === Char.LeftBrace) depth++;
      else if ((char === Char.RightBracket || char === Char.RightBrace) && --depth < 0) return NOWHERE;
      else if (char === Char.Backslash) return NOWHERE;
      end = offset;
    } else if (char === Char.LineFeed) {
      const lineStart = offset;
      while (charAt(text, offset) === Char.Space) offset++;
      const first = charAt(text, offset);
      if (first === Char.Tab || first === Char.FormFeed) return NOWHERE;
      if (offset - lineStart > indent || first === Char.LineFeed || first === Char.Hash) continue;
      if (depth === 0) return end;
      // A bracket that was left open could be closed by a stray one in a later definition.
      if (first !== Char.RightParen && first !== Char.RightBracket && first !== Char.RightBrace) return NOWHERE;
    } else if (char === Char.Hash) {
      offset = text.indexOf("\n", offset);
      if (offset < 0) break;
    } else if (char === Char.Quote || char === Char.DoubleQuote) {
      end = stringEnd(text, offset - 1);
      if (end === NOWHERE || mayEndInsideField(text, offset - 1, end)) return NOWHERE;
      offset = end;
    } else if (char > Char.Space) {
      if (char === Char.LeftParen) depth++;
      else if (char === Char.RightParen && --depth < 0) return NOWHERE;
      end = offset;
    }
  }
  return depth === 0 ? end : NOWHERE;
}
