// Finds where a definition ends without reading its tokens.

import { Char, charAt } from "./characters.js";
import { NOWHERE } from "./scanner.js";
import { stringEnd } from "./strings.js";

function isAssignment(text: string, equals: number): boolean {
  const before = text.charCodeAt(equals - 1);
  if (before === Char.Less || before === Char.Greater) return text.charCodeAt(equals - 2) === before;
  return before !== Char.Equals && before !== Char.Bang && charAt(text, equals + 1) !== Char.Equals;
}

/** What follows the receiver in `self.a.b = …`, `self.a[key] = …` or `self.a().b = …`, which assign no attribute of its own. */
const FURTHER_LINK = /\.\w+[.([]/y;

function hasAttributeTarget(targets: string, receiver: string): boolean {
  for (let at = targets.indexOf(receiver); at >= 0; at = targets.indexOf(receiver, at + 1)) {
    FURTHER_LINK.lastIndex = at + receiver.length;
    if (!FURTHER_LINK.test(targets)) return true;
  }
  return false;
}

/**
 * The end of the last token before the next logical line that is indented by `indent` or less. `NOWHERE` if only the
 * parser can tell, as with tabs or unbalanced brackets. The text has no carriage returns.
 * It is `NOWHERE` too if a statement may assign to an attribute of `receiver`.
 */
export function blockEnd(text: string, start: number, indent: number, receiver: string | null): number {
  const length = text.length;
  let depth = 0;
  let end = start;
  let offset = start;
  let targetsStart = start;
  while (offset < length) {
    const char = text.charCodeAt(offset++);
    if (char > Char.RightParen) {
      if (char === Char.LeftBracket || char === Char.LeftBrace) depth++;
      else if ((char === Char.RightBracket || char === Char.RightBrace) && --depth < 0) return NOWHERE;
      else if (char === Char.Backslash) return NOWHERE;
      else if (char === Char.Equals && depth === 0 && receiver !== null && isAssignment(text, offset - 1)) {
        if (hasAttributeTarget(text.slice(targetsStart, offset), receiver)) return NOWHERE;
        targetsStart = offset;
      }
      end = offset;
    } else if (char === Char.LineFeed) {
      const lineStart = offset;
      while (charAt(text, offset) === Char.Space) offset++;
      const first = charAt(text, offset);
      if (first === Char.Tab || first === Char.FormFeed) return NOWHERE;
      if (depth === 0) targetsStart = offset;
      if (offset - lineStart > indent || first === Char.LineFeed || first === Char.Hash) continue;
      if (depth === 0) return end;
      // A bracket that was left open could be closed by a stray one in a later definition.
      if (first !== Char.RightParen && first !== Char.RightBracket && first !== Char.RightBrace) return NOWHERE;
    } else if (char === Char.Hash) {
      offset = text.indexOf("\n", offset);
      if (offset < 0) break;
    } else if (char === Char.Quote || char === Char.DoubleQuote) {
      end = offset = stringEnd(text, offset - 1);
      if (end === NOWHERE) return NOWHERE;
    } else if (char > Char.Space) {
      if (char === Char.LeftParen) depth++;
      else if (char === Char.RightParen && --depth < 0) return NOWHERE;
      end = offset;
    }
  }
  return depth === 0 ? end : NOWHERE;
}
