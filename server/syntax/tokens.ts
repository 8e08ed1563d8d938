// The tokens of a text as plain objects, for editor features. The parser does not use this.

import type { Span } from "./ast.js";
import { Scanner } from "./scanner/scanner.js";
import { isClosingBracket, isKeyword, isOpeningBracket, Token } from "./scanner/token.js";
import { findCut } from "./scanner/unclosed-brackets.js";

export enum TokenKind {
  /** Soft keywords such as `match` included. */
  Name,
  Keyword,
  Number,
  /** A whole string or bytes literal. */
  String,
  /** The prefix and opening quote of an f-string or t-string. */
  FStringStart,
  FStringText,
  FStringEnd,
  OpeningBracket,
  ClosingBracket,
  /** Any other operator or punctuation. */
  Operator,
  Comment,
  /** The end of a logical line. It is empty at the end of the text. */
  Newline,
  Unknown,
}

export interface SourceToken extends Span {
  readonly kind: TokenKind;
}

/** In source order. `start` must be the start of a logical line; tokens that start after `end` are left out. */
export function tokenize(text: string, start = 0, end = text.length): SourceToken[] {
  const scanner = new Scanner(text, start, findCut);
  const tokens: SourceToken[] = [];
  const comments = scanner.comments;
  for (;;) {
    scanner.advance();
    for (let index = 0; index < comments.length && comments[index] <= end; index += 2) {
      tokens.push({ kind: TokenKind.Comment, start: comments[index], end: comments[index + 1] });
    }
    comments.length = 0;
    if (scanner.token === Token.EndOfFile || scanner.start > end) return tokens;
    tokens.push({ kind: kindOf(scanner.token), start: scanner.start, end: scanner.end });
  }
}

/** The index of the last token that starts before an offset, which is the one being typed at a cursor; or -1. */
export function tokenIndexBefore(tokens: readonly SourceToken[], offset: number): number {
  let low = 0;
  let high = tokens.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (tokens[middle].start < offset) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

function kindOf(token: Token): TokenKind {
  switch (token) {
    case Token.Name:
      return TokenKind.Name;
    case Token.Number:
      return TokenKind.Number;
    case Token.String:
      return TokenKind.String;
    case Token.FStringStart:
      return TokenKind.FStringStart;
    case Token.FStringMiddle:
      return TokenKind.FStringText;
    case Token.FStringEnd:
      return TokenKind.FStringEnd;
    case Token.Newline:
      return TokenKind.Newline;
    case Token.Unknown:
      return TokenKind.Unknown;
    default:
      if (isKeyword(token)) return TokenKind.Keyword;
      if (isOpeningBracket(token)) return TokenKind.OpeningBracket;
      return isClosingBracket(token) ? TokenKind.ClosingBracket : TokenKind.Operator;
  }
}
