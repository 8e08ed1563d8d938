// Character codes and classes.

export enum Char {
  Tab = 9,
  LineFeed = 10,
  FormFeed = 12,
  Return = 13,
  Space = 32,
  Bang = 33,
  DoubleQuote = 34,
  Hash = 35,
  Percent = 37,
  Ampersand = 38,
  Quote = 39,
  LeftParen = 40,
  RightParen = 41,
  Star = 42,
  Plus = 43,
  Comma = 44,
  Minus = 45,
  Dot = 46,
  Slash = 47,
  Zero = 48,
  Nine = 57,
  Colon = 58,
  Semicolon = 59,
  Less = 60,
  Equals = 61,
  Greater = 62,
  Question = 63,
  At = 64,
  UpperA = 65,
  UpperN = 78,
  UpperZ = 90,
  LeftBracket = 91,
  Backslash = 92,
  RightBracket = 93,
  Caret = 94,
  Underscore = 95,
  LowerA = 97,
  LowerZ = 122,
  LeftBrace = 123,
  Pipe = 124,
  RightBrace = 125,
  Tilde = 126,
  LastAscii = 127,
  ByteOrderMark = 0xfeff,
}

/** Stands for the character past the end of a text. */
export const END = -1;

/** Reading past the end with `charCodeAt` would throw away the caller's optimized code. */
export function charAt(text: string, offset: number): number {
  return offset < text.length ? text.charCodeAt(offset) : END;
}

export function isDigit(char: number): boolean {
  return char >= Char.Zero && char <= Char.Nine;
}

export function isLineBreak(char: number): boolean {
  return char === Char.LineFeed || char === Char.Return;
}

export function isAsciiNamePart(char: number): boolean {
  const lower = char | 32;
  return (lower >= Char.LowerA && lower <= Char.LowerZ) || char === Char.Underscore || isDigit(char);
}

/** The offset after the line break at `offset`. */
export function afterLineBreak(text: string, offset: number): number {
  const isPair = text.charCodeAt(offset) === Char.Return && charAt(text, offset + 1) === Char.LineFeed;
  return offset + (isPair ? 2 : 1);
}

/** The offset of the next line break, or the end of the text. */
export function lineEnd(text: string, offset: number): number {
  let end = offset;
  while (end < text.length && !isLineBreak(text.charCodeAt(end))) end++;
  return end;
}

/** The offset just after the previous line break, or zero. */
export function lineStart(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && !isLineBreak(text.charCodeAt(start - 1))) start--;
  return start;
}
