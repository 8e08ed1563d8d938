// Numeric literals: where they end, what is wrong with them, and their values.

import { Char, charAt, isAsciiNamePart, isDigit } from "./characters.js";
import type { Scanner } from "./scanner.js";

const NUMBER =
  /0x(?:_?[\da-f])+|0o(?:_?[0-7])+|0b(?:_?[01])+|(?:\d(?:_?\d)*(?:\.(?:\d(?:_?\d)*)?)?|\.\d(?:_?\d)*)(?:e[+-]?\d(?:_?\d)*)?j?/iy;
/** Python still lets these keywords touch a number, as in `1if x else 2`. */
const ADJACENT_KEYWORD = /and|else|for|i[fns]|not|or/y;
const MAX_EXACT_DIGITS = 15;

export enum NumberKind {
  Int,
  Float,
  Complex,
}

/** Reads the number at `start` into the scanner, and gives its end. */
export function scanNumber(scanner: Scanner, start: number): number {
  const text = scanner.text;
  let end = start;
  let value = 0;
  let char = text.charCodeAt(end);
  const hasLeadingZero = char === Char.Zero;
  while (isDigit(char)) {
    value = value * 10 + (char - Char.Zero);
    char = charAt(text, ++end);
  }
  const digits = end - start;
  if (char === Char.Dot || isAsciiNamePart(char) || digits > MAX_EXACT_DIGITS || (hasLeadingZero && digits > 1)) {
    return scanGeneralNumber(scanner, start);
  }
  scanner.numberKind = NumberKind.Int;
  scanner.numberValue = value;
  return end;
}

function scanGeneralNumber(scanner: Scanner, start: number): number {
  const text = scanner.text;
  NUMBER.lastIndex = start;
  NUMBER.test(text);
  let end = NUMBER.lastIndex;
  const literal = text.slice(start, end).replaceAll("_", "");
  if (/^(?:0[xob]|\d+$)/i.test(literal)) {
    const value = Number(literal);
    scanner.numberKind = NumberKind.Int;
    scanner.numberValue = Number.isSafeInteger(value) ? value : BigInt(literal);
    if (/^0+[1-9]/.test(literal)) {
      scanner.report("A decimal integer cannot have leading zeros; write `0o` before an octal one", start, end);
    }
  } else {
    scanner.numberKind = /j$/i.test(literal) ? NumberKind.Complex : NumberKind.Float;
    scanner.numberValue = Number.parseFloat(literal);
  }
  ADJACENT_KEYWORD.lastIndex = end;
  if (isAsciiNamePart(charAt(text, end)) && !ADJACENT_KEYWORD.test(text)) {
    while (isAsciiNamePart(charAt(text, end))) end++;
    scanner.report(`\`${text.slice(start, end)}\` is not a valid number`, start, end);
  }
  return end;
}
