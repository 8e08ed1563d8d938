// Finds the extent of string literals, and of the pieces of f-strings and t-strings.

import { afterLineBreak, Char, charAt, isLineBreak } from "./characters.js";
import type { Scanner } from "./scanner.js";
import { Token } from "./token.js";

export enum Quoting {
  Plain = 0,
  Raw = 1,
  Triple = 2,
  Bytes = 4,
  Format = 8,
  Template = 16,
  Unterminated = 32,
}

export enum FStringMode {
  Text,
  Field,
  FormatSpec,
}

/** Where the scanner is within nested f-strings. Immutable, so that a checkpoint needs no copy. */
export interface FStringFrame {
  readonly mode: FStringMode;
  readonly quote: number;
  readonly quoting: Quoting;
  /** The bracket depth directly inside this frame. */
  readonly depth: number;
  readonly parent: FStringFrame | null;
}

const PREFIXES: ReadonlyMap<string, Quoting> = new Map([
  ["u", Quoting.Plain],
  ["r", Quoting.Raw],
  ["b", Quoting.Bytes],
  ["f", Quoting.Format],
  ["t", Quoting.Template],
  ["br", Quoting.Bytes | Quoting.Raw],
  ["rb", Quoting.Bytes | Quoting.Raw],
  ["fr", Quoting.Format | Quoting.Raw],
  ["rf", Quoting.Format | Quoting.Raw],
  ["tr", Quoting.Template | Quoting.Raw],
  ["rt", Quoting.Template | Quoting.Raw],
]);

export function quotingOfPrefix(prefix: string): Quoting | undefined {
  return PREFIXES.get(prefix.toLowerCase());
}

function isTripleQuote(text: string, offset: number, quote: number): boolean {
  return charAt(text, offset + 1) === quote && charAt(text, offset + 2) === quote;
}

/** Reads the string, or the start of the f-string, whose first quote is at `open`. */
export function scanString(scanner: Scanner, open: number, prefix: Quoting): Token {
  const text = scanner.text;
  const quote = text.charCodeAt(open);
  const isTriple = isTripleQuote(text, open, quote);
  const quoting = isTriple ? prefix | Quoting.Triple : prefix;
  const width = isTriple ? 3 : 1;
  const contentStart = open + width;
  scanner.quoting = quoting;
  if (prefix & (Quoting.Format | Quoting.Template)) {
    scanner.fString = { mode: FStringMode.Text, quote, quoting, depth: scanner.depth, parent: scanner.fString };
    scanner.end = contentStart;
    return Token.FStringStart;
  }
  const close = isTriple ? tripleQuotedEnd(text, contentStart, quote) : singleQuotedEnd(text, contentStart, quote);
  scanner.contentStart = contentStart;
  scanner.contentEnd = close;
  if (charAt(text, close) === quote) {
    scanner.end = close + width;
    return Token.String;
  }
  const frame = scanner.fString;
  // In `f"{x"` the quote was meant to end the f-string, not to start another string.
  if (frame !== null && frame.quote === quote && (frame.quoting & Quoting.Triple) === (quoting & Quoting.Triple)) {
    return endFString(scanner, frame, contentStart);
  }
  scanner.quoting |= Quoting.Unterminated;
  scanner.end = close;
  scanner.fail("This string has no closing quote", scanner.start, close);
  return Token.String;
}

/** The offset after the string that opens at `open`, or -1 if it has no end. Fields count as text. */
export function stringEnd(text: string, open: number): number {
  const quote = text.charCodeAt(open);
  const isTriple = isTripleQuote(text, open, quote);
  const close = isTriple ? tripleQuotedEnd(text, open + 3, quote) : singleQuotedEnd(text, open + 1, quote);
  return charAt(text, close) === quote ? close + (isTriple ? 3 : 1) : -1;
}

function singleQuotedEnd(text: string, start: number, quote: number): number {
  const length = text.length;
  let offset = start;
  while (offset < length) {
    const char = text.charCodeAt(offset);
    if (char === quote || char === Char.LineFeed || char === Char.Return) return offset;
    offset = char === Char.Backslash && offset + 1 < length ? afterLineBreak(text, offset + 1) : offset + 1;
  }
  return length;
}

function tripleQuotedEnd(text: string, start: number, quote: number): number {
  const mark = quote === Char.DoubleQuote ? '"' : "'";
  for (let close = text.indexOf(mark, start); close >= 0; close = text.indexOf(mark, close + 1)) {
    if (!isTripleQuote(text, close, quote)) continue;
    let before = close;
    while (text.charCodeAt(before - 1) === Char.Backslash) before--;
    if ((close - before) % 2 === 0) return close;
  }
  return text.length;
}

function endFString(scanner: Scanner, innermost: FStringFrame, end: number): Token {
  let frame = innermost;
  while (frame.mode !== FStringMode.Text && frame.parent !== null) frame = frame.parent;
  scanner.fString = frame.parent;
  scanner.depth = frame.depth;
  scanner.end = end;
  return Token.FStringEnd;
}

/** Reads the next token of an f-string's literal text or of a format specification. */
export function scanFStringText(scanner: Scanner, frame: FStringFrame): Token {
  const { text, start } = scanner;
  const end = fStringTextEnd(text, start, frame);
  if (end > start) {
    scanner.end = end;
    return Token.FStringMiddle;
  }
  const char = charAt(text, start);
  scanner.end = start + 1;
  if (char === Char.LeftBrace) {
    const { quote, quoting } = frame;
    scanner.fString = { mode: FStringMode.Field, quote, quoting, depth: ++scanner.depth, parent: frame };
    return Token.LeftBrace;
  }
  if (char === Char.RightBrace) {
    if (frame.mode === FStringMode.Text) {
      scanner.report("A literal `}` must be doubled in an f-string", start, start + 1);
      return Token.FStringMiddle;
    }
    scanner.fString = frame.parent;
    scanner.depth--;
    return Token.RightBrace;
  }
  if (char === frame.quote) return endFString(scanner, frame, start + (frame.quoting & Quoting.Triple ? 3 : 1));
  scanner.fail("This f-string has no closing quote", start, start);
  return endFString(scanner, frame, start);
}

function fStringTextEnd(text: string, start: number, frame: FStringFrame): number {
  const isTriple = (frame.quoting & Quoting.Triple) !== 0;
  let offset = start;
  while (offset < text.length) {
    const char = text.charCodeAt(offset);
    if (char === Char.LeftBrace || char === Char.RightBrace) {
      if (frame.mode !== FStringMode.Text || charAt(text, offset + 1) !== char) break;
      offset += 2;
    } else if (char === Char.Backslash) {
      offset = afterFStringEscape(text, offset, frame.quoting);
    } else if (isTriple ? char === frame.quote && isTripleQuote(text, offset, char) : endsLine(char, frame)) {
      break;
    } else {
      offset++;
    }
  }
  return offset;
}

function endsLine(char: number, frame: FStringFrame): boolean {
  return char === frame.quote || isLineBreak(char);
}

const NAMED_ESCAPE = /\\N\{[\w -]*\}/y;

function afterFStringEscape(text: string, backslash: number, quoting: Quoting): number {
  const next = charAt(text, backslash + 1);
  if (next < 0 || next === Char.LeftBrace || next === Char.RightBrace) return backslash + 1;
  if (next === Char.UpperN && !(quoting & Quoting.Raw)) {
    NAMED_ESCAPE.lastIndex = backslash;
    if (NAMED_ESCAPE.test(text)) return NAMED_ESCAPE.lastIndex;
  }
  return afterLineBreak(text, backslash + 1);
}
