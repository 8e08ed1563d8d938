// The tokenizer. It holds one token at a time in its own fields, and allocates nothing for most of them.
//
// There are no indent or dedent tokens: `indent` is the column of the current logical line, and the parser compares it.
//
// This folder turns text into tokens, one at a time as the parser asks. Bad text gives an error and a token all the
// same.

import type { BinaryOperator, CompareOperator } from "../ast.js";
import { identifierEnd } from "../identifier.js";
import type { ParseError } from "../parsed.js";
import { afterLineBreak, Char, charAt, END, isDigit, isLineBreak, lineEnd } from "./characters.js";
import { intern, slotNames, slotOfName, slotTokens } from "./names.js";
import { NumberKind, scanNumber } from "./numbers.js";
import { type FStringFrame, FStringMode, Quoting, quotingOfPrefix, scanFStringText, scanString } from "./strings.js";
import { Precedence, Token } from "./token.js";

export const NOWHERE = -1;
const TAB_WIDTH = 8;

/** Gives the line break at which to give up on the brackets that a logical line leaves open, or `NOWHERE`. */
export type CutFinder = (text: string, lineStart: number, indent: number) => number;

export class Scanner {
  readonly text: string;
  token = Token.Newline;
  start = 0;
  end = 0;
  /** The end of the last token before this one, line ends aside. */
  previousEnd = 0;

  /** Of a name or keyword. */
  name = "";
  /** Of the token as an infix operator. */
  precedence = Precedence.None;
  operator: BinaryOperator = "+";
  comparison: CompareOperator = "==";
  numberKind = NumberKind.Int;
  /** Starts as a bigint so that the first float does not change this object's shape. */
  numberValue: number | bigint = 0n;
  quoting = Quoting.Plain;
  contentStart = 0;
  contentEnd = 0;

  /** The offset of the first token of the logical line. */
  lineStart = 0;
  /** The column of that token; negative at the end of the file. */
  indent = 0;
  /** The same, with a tab as one column. Python wants both measures to agree. */
  narrowIndent = 0;
  depth = 0;
  fString: FStringFrame | null = null;
  hasBrokenLineInBrackets = false;

  readonly errors: ParseError[] = [];
  readonly comments: number[] = [];
  /** The last logical line that the grammar could not follow. */
  failedLine = NOWHERE;

  readonly hasCarriageReturn: boolean;
  private readonly findCut: CutFinder | null;
  private cutLine = NOWHERE;
  private cut = NOWHERE;

  /** `offset` is the start of a line. Call `advance` for the first token. */
  constructor(text: string, offset: number, findCut: CutFinder | null, hasCarriageReturn = text.includes("\r")) {
    this.text = text;
    this.end = offset === 0 && charAt(text, 0) === Char.ByteOrderMark ? 1 : offset;
    this.previousEnd = offset;
    this.findCut = findCut;
    this.hasCarriageReturn = hasCarriageReturn;
  }

  /** Records an error that leaves the structure of the code clear. */
  report(message: string, start: number, end: number): void {
    this.errors.push({ start, end, message });
  }

  /** Records an error after which the rest of the logical line is guesswork, so only the first is kept. */
  fail(message: string, start: number, end: number): void {
    if (this.failedLine === this.lineStart) return;
    this.failedLine = this.lineStart;
    this.report(message, start, end);
  }

  advance(): void {
    this.precedence = Precedence.None;
    if (this.token < Token.Newline) this.previousEnd = this.end;
    else if (!this.startLine()) return;
    const frame = this.fString;
    if (frame !== null && frame.mode !== FStringMode.Field) {
      this.start = this.end;
      this.token = scanFStringText(this, frame);
    } else {
      this.token = this.scan();
    }
  }

  /** Goes on after a token that ends at `offset`, outside all brackets, as if it were on the current logical line. */
  skipTo(offset: number): void {
    this.token = Token.Unknown;
    this.end = offset;
    this.depth = 0;
    this.fString = null;
    this.advance();
  }

  /** Skips blank lines and measures the indentation of the next. False at the end of the file. */
  private startLine(): boolean {
    const text = this.text;
    const length = text.length;
    let offset = this.end;
    let indent = 0;
    let narrowIndent = 0;
    let isContinued = false;
    while (offset < length) {
      const char = text.charCodeAt(offset);
      if (char === Char.Space) {
        indent++;
        narrowIndent++;
      } else if (char === Char.LineFeed || char === Char.Return || char === Char.FormFeed) {
        indent = narrowIndent = 0;
        isContinued = false;
      } else if (char === Char.Hash) {
        offset = this.skipComment(offset) - 1;
      } else if (char === Char.Tab) {
        indent += TAB_WIDTH - (indent % TAB_WIDTH);
        narrowIndent++;
      } else if (char === Char.Backslash && isLineBreak(charAt(text, offset + 1))) {
        // The first indented backslash sets the column of the whole logical line.
        if (!isContinued && indent > 0) {
          isContinued = true;
          this.indent = indent;
          this.narrowIndent = narrowIndent;
        }
        offset = this.continueLine(offset) - 1;
      } else {
        if (!isContinued) {
          this.indent = indent;
          this.narrowIndent = narrowIndent;
        }
        this.end = this.lineStart = offset;
        return true;
      }
      offset++;
    }
    this.start = this.end = this.lineStart = length;
    this.indent = this.narrowIndent = -1;
    this.token = Token.EndOfFile;
    return false;
  }

  private continueLine(backslash: number): number {
    const next = afterLineBreak(this.text, backslash + 1);
    if (next === this.text.length) this.report("The file ends after a line continuation", backslash, backslash + 1);
    return next;
  }

  private skipComment(start: number): number {
    let end = this.hasCarriageReturn ? lineEnd(this.text, start) : this.text.indexOf("\n", start);
    if (end < 0) end = this.text.length;
    this.comments.push(start, end);
    return end;
  }

  private scan(): Token {
    const text = this.text;
    const length = text.length;
    for (let offset = this.end; offset < length; offset++) {
      const char = text.charCodeAt(offset);
      if (char === Char.Space) continue;
      this.start = offset;
      const lower = char | 32;
      if ((lower >= Char.LowerA && lower <= Char.LowerZ) || char === Char.Underscore) return this.scanName(offset);
      this.end = offset + 1;
      switch (char) {
        case Char.LineFeed:
        case Char.Return:
          if (this.depth === 0 || this.isCut(offset)) return this.endLine();
          break;
        case Char.Comma:
          return Token.Comma;
        case Char.LeftParen:
          this.depth++;
          return Token.LeftParen;
        case Char.RightParen:
          return this.closeBracket(Token.RightParen);
        case Char.LeftBracket:
          this.depth++;
          return Token.LeftBracket;
        case Char.RightBracket:
          return this.closeBracket(Token.RightBracket);
        case Char.LeftBrace:
          this.depth++;
          return Token.LeftBrace;
        case Char.RightBrace:
          return this.closeBracket(Token.RightBrace);
        case Char.Dot:
          return this.scanDot(offset);
        case Char.Colon:
          return this.scanColon();
        case Char.Equals:
          return this.accept(Char.Equals) ? this.compare("==") : Token.Equals;
        case Char.Quote:
        case Char.DoubleQuote:
          return scanString(this, offset, Quoting.Plain);
        case Char.Hash:
          offset = this.skipComment(offset) - 1;
          break;
        case Char.Tab:
        case Char.FormFeed:
          break;
        case Char.Backslash:
          if (!isLineBreak(charAt(text, offset + 1))) return Token.Unknown;
          offset = this.continueLine(offset) - 1;
          break;
        default:
          return isDigit(char) ? this.scanNumber(offset) : this.scanOperator(char);
      }
    }
    this.start = this.end = length;
    return this.endLine();
  }

  private endLine(): Token {
    this.depth = 0;
    this.fString = null;
    return Token.Newline;
  }

  private isCut(offset: number): boolean {
    this.hasBrokenLineInBrackets = true;
    if (this.findCut === null) return false;
    if (this.cutLine !== this.lineStart) {
      this.cutLine = this.lineStart;
      this.cut = this.findCut(this.text, this.lineStart, this.indent);
    }
    return this.cut !== NOWHERE && offset >= this.cut;
  }

  private scanName(start: number): Token {
    const text = this.text;
    const length = text.length;
    let end = start;
    let hash = 0;
    let char = END;
    for (; end < length; end++) {
      char = text.charCodeAt(end);
      const lower = char | 32;
      const isLetter = (lower >= Char.LowerA && lower <= Char.LowerZ) || char === Char.Underscore;
      if (!isLetter && (char < Char.Zero || char > Char.Nine)) break;
      hash = (hash * 31 + char) & 0xffffff;
    }
    if (char > Char.LastAscii) return this.scanUnicodeName(start);
    if (end - start <= 2 && (char === Char.DoubleQuote || char === Char.Quote)) {
      const quoting = quotingOfPrefix(text.slice(start, end));
      if (quoting !== undefined) return scanString(this, end, quoting);
    }
    const slot = slotOfName(text, start, end, hash);
    const token: Token = slotTokens[slot];
    this.name = slotNames[slot];
    this.end = end;
    if (token >= Token.Not && token <= Token.Is) {
      this.precedence =
        token === Token.And ? Precedence.And : token === Token.Or ? Precedence.Or : Precedence.Comparison;
    }
    return token;
  }

  private scanUnicodeName(start: number): Token {
    const end = identifierEnd(this.text, start);
    if (end === start) {
      this.end = start + ((this.text.codePointAt(start) ?? 0) > 0xffff ? 2 : 1);
      return Token.Unknown;
    }
    this.end = end;
    this.name = intern(this.text.slice(start, end).normalize("NFKC"));
    return Token.Name;
  }

  private scanNumber(start: number): Token {
    this.end = scanNumber(this, start);
    return Token.Number;
  }

  private scanDot(start: number): Token {
    const next = charAt(this.text, start + 1);
    if (isDigit(next)) return this.scanNumber(start);
    if (next !== Char.Dot || charAt(this.text, start + 2) !== Char.Dot) return Token.Dot;
    this.end = start + 3;
    return Token.Ellipsis;
  }

  private scanColon(): Token {
    const frame = this.fString;
    if (frame === null || frame.depth !== this.depth) return this.accept(Char.Equals) ? Token.Walrus : Token.Colon;
    const { quote, quoting, depth, parent } = frame;
    this.fString = { mode: FStringMode.FormatSpec, quote, quoting, depth, parent };
    return Token.Colon;
  }

  private closeBracket(token: Token): Token {
    const frame = this.fString;
    if (frame !== null && frame.depth === this.depth) {
      if (token !== Token.RightBrace) return Token.Unknown;
      this.fString = frame.parent;
    }
    if (this.depth > 0) this.depth--;
    return token;
  }

  private scanOperator(char: number): Token {
    switch (char) {
      case Char.Minus:
        return this.accept(Char.Greater) ? Token.Arrow : this.binary("-", Precedence.Sum, Token.Minus);
      case Char.Plus:
        return this.binary("+", Precedence.Sum, Token.Plus);
      case Char.Star:
        if (this.accept(Char.Star)) return this.binary("**", Precedence.Power, Token.DoubleStar);
        return this.binary("*", Precedence.Product, Token.Star);
      case Char.Slash:
        if (this.accept(Char.Slash)) return this.binary("//", Precedence.Product, Token.Operator);
        return this.binary("/", Precedence.Product, Token.Slash);
      case Char.Percent:
        return this.binary("%", Precedence.Product, Token.Operator);
      case Char.At:
        return this.binary("@", Precedence.Product, Token.At);
      case Char.Pipe:
        return this.binary("|", Precedence.BitOr, Token.Pipe);
      case Char.Caret:
        return this.binary("^", Precedence.BitXor, Token.Operator);
      case Char.Ampersand:
        return this.binary("&", Precedence.BitAnd, Token.Operator);
      case Char.Less:
        if (this.accept(Char.Less)) return this.binary("<<", Precedence.Shift, Token.Operator);
        return this.compare(this.accept(Char.Equals) ? "<=" : "<");
      case Char.Greater:
        if (this.accept(Char.Greater)) return this.binary(">>", Precedence.Shift, Token.Operator);
        return this.compare(this.accept(Char.Equals) ? ">=" : ">");
      case Char.Bang:
        return this.accept(Char.Equals) ? this.compare("!=") : Token.Bang;
      case Char.Tilde:
        return Token.Tilde;
      case Char.Semicolon:
        return Token.Semicolon;
      default:
        return char > Char.LastAscii ? this.scanUnicodeName(this.start) : Token.Unknown;
    }
  }

  private accept(char: Char): boolean {
    if (charAt(this.text, this.end) !== char) return false;
    this.end++;
    return true;
  }

  private binary(operator: BinaryOperator, precedence: Precedence, token: Token): Token {
    this.operator = operator;
    if (this.accept(Char.Equals)) return Token.AugmentedAssign;
    this.precedence = precedence;
    return token;
  }

  private compare(operator: CompareOperator): Token {
    this.comparison = operator;
    this.precedence = Precedence.Comparison;
    return Token.Comparison;
  }

  protected spawn(): Scanner {
    return new Scanner(this.text, this.end, null, this.hasCarriageReturn);
  }

  /** A scanner at the token after the current one, which must not be a line end. This one is left as it is. */
  lookahead(): Scanner {
    const ahead = this.spawn();
    ahead.token = this.token;
    ahead.depth = this.depth;
    ahead.fString = this.fString;
    ahead.advance();
    return ahead;
  }
}
