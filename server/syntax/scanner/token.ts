// The kinds of token. Their order matters: the predicates below test ranges.

export enum Token {
  // Tokens that start an expression.
  Name,
  Number,
  String,
  FStringStart,
  LeftParen,
  LeftBracket,
  LeftBrace,
  Ellipsis,
  Tilde,
  Plus,
  Minus,
  Star,
  // Keywords that start an expression.
  True,
  False,
  None,
  Lambda,
  Await,
  Yield,
  Not,
  // Keywords that may be found inside an expression or a header.
  And,
  Or,
  In,
  Is,
  If,
  Else,
  For,
  Async,
  As,
  From,
  // Keywords that belong to statements alone.
  Assert,
  Break,
  Class,
  Continue,
  Def,
  Del,
  Elif,
  Except,
  Finally,
  Global,
  Import,
  Nonlocal,
  Pass,
  Raise,
  Return,
  Try,
  While,
  With,
  // Binary operators other than `+`, `-` and `*`, and comparisons.
  Operator,
  DoubleStar,
  Slash,
  At,
  Pipe,
  Comparison,
  // Punctuation.
  AugmentedAssign,
  Equals,
  Walrus,
  Arrow,
  Dot,
  Comma,
  Colon,
  Semicolon,
  Bang,
  RightParen,
  RightBracket,
  RightBrace,
  FStringMiddle,
  FStringEnd,
  Unknown,
  Newline,
  EndOfFile,
}

export const KEYWORDS: ReadonlyMap<string, Token> = new Map([
  ["True", Token.True],
  ["False", Token.False],
  ["None", Token.None],
  ["lambda", Token.Lambda],
  ["await", Token.Await],
  ["yield", Token.Yield],
  ["not", Token.Not],
  ["and", Token.And],
  ["or", Token.Or],
  ["in", Token.In],
  ["is", Token.Is],
  ["if", Token.If],
  ["else", Token.Else],
  ["for", Token.For],
  ["async", Token.Async],
  ["as", Token.As],
  ["from", Token.From],
  ["assert", Token.Assert],
  ["break", Token.Break],
  ["class", Token.Class],
  ["continue", Token.Continue],
  ["def", Token.Def],
  ["del", Token.Del],
  ["elif", Token.Elif],
  ["except", Token.Except],
  ["finally", Token.Finally],
  ["global", Token.Global],
  ["import", Token.Import],
  ["nonlocal", Token.Nonlocal],
  ["pass", Token.Pass],
  ["raise", Token.Raise],
  ["return", Token.Return],
  ["try", Token.Try],
  ["while", Token.While],
  ["with", Token.With],
]);

export function startsExpression(token: Token): boolean {
  return token <= Token.Not;
}

export function isKeyword(token: Token): boolean {
  return token >= Token.True && token <= Token.With;
}

export function isStatementKeyword(token: Token): boolean {
  return token >= Token.Assert && token <= Token.With;
}

export function isOpeningBracket(token: Token): boolean {
  return token >= Token.LeftParen && token <= Token.LeftBrace;
}

export function isClosingBracket(token: Token): boolean {
  return token >= Token.RightParen && token <= Token.RightBrace;
}

/** How tightly operators bind, loosest first. */
export enum Precedence {
  None,
  Or,
  And,
  Not,
  Comparison,
  BitOr,
  BitXor,
  BitAnd,
  Shift,
  Sum,
  Product,
  Unary,
  Power,
}
