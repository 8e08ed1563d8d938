// `match` statements and their patterns.

import { MAX_NESTING } from "../../limits.js";
import {
  type Expression,
  type Identifier,
  type KeywordPattern,
  type MatchCase,
  NodeKind,
  type Pattern,
  type Statement,
} from "../ast.js";
import { compact, EMPTY } from "../empty.js";
import { startsExpression, Token } from "../scanner/token.js";
import { parseColon, parseIndented, parseStatement, parseSuite } from "./blocks.js";
import { parseBareTuple, parseNamed, parseStarOrNamed } from "./expressions.js";
import type { Parser } from "./parser.js";
import { parseAtom, parseAttribute, parseName } from "./primaries.js";

/** `match` is a keyword where a name could not be followed by the next token, or where its line ends in a colon. */
export function isAtMatchStatement(parser: Parser): boolean {
  const ahead = parser.lookahead();
  let last = ahead.token;
  if (last === Token.Name || last === Token.Number || last === Token.String) return true;
  if (!startsExpression(last)) return false;
  for (; ahead.token < Token.Newline; ahead.advance()) last = ahead.token;
  return last === Token.Colon;
}

export function parseMatch(parser: Parser): Statement {
  const start = parser.start;
  parser.since(10, "a `match` statement", start, parser.end);
  parser.advance();
  const subjectStart = parser.start;
  let subject = parseStarOrNamed(parser);
  if (parser.token === Token.Comma) subject = parseBareTuple(parser, subjectStart, subject, parseStarOrNamed);
  if (subject.kind === NodeKind.Starred)
    parser.fail("A starred subject needs a comma after it", subject.start, subject.end);
  parseColon(parser);
  if (parser.token !== Token.Newline) parser.failExpecting("the end of the line");
  parser.skipToLineEnd();
  const cases = parseIndented(parser, parseCase);
  return { kind: NodeKind.Match, id: parser.nextId++, start, end: parser.previousEnd, subject, cases };
}

function parseCase(parser: Parser, cases: MatchCase[]): void {
  const start = parser.start;
  if (parser.token !== Token.Name || parser.name !== "case") {
    parser.failExpecting("`case`");
    parseStatement(parser, []);
    return;
  }
  parser.advance();
  const pattern = parseOpenSequence(parser);
  const guard = parser.eat(Token.If) ? parseNamed(parser) : null;
  const body = parseSuite(parser);
  cases.push({ kind: NodeKind.MatchCase, id: parser.nextId++, start, end: parser.previousEnd, pattern, guard, body });
}

function parseOpenSequence(parser: Parser): Pattern {
  const start = parser.start;
  const first = parseElement(parser);
  if (parser.token !== Token.Comma) return rejectStar(parser, first);
  const patterns = [first];
  while (parser.eat(Token.Comma) && startsExpression(parser.token)) patterns.push(parseElement(parser));
  return makeSequence(parser, start, patterns);
}

function makeSequence(parser: Parser, start: number, patterns: readonly Pattern[]): Pattern {
  return { kind: NodeKind.SequencePattern, id: parser.nextId++, start, end: parser.previousEnd, patterns };
}

function rejectStar(parser: Parser, pattern: Pattern): Pattern {
  if (pattern.kind === NodeKind.StarPattern) {
    parser.fail("A starred pattern belongs in a sequence pattern", pattern.start, pattern.end);
  }
  return pattern;
}

function parseElement(parser: Parser): Pattern {
  const start = parser.start;
  if (!parser.eat(Token.Star)) return parsePattern(parser);
  const target = parser.identifier();
  const name = target.name === "_" ? null : target;
  return { kind: NodeKind.StarPattern, id: parser.nextId++, start, end: parser.previousEnd, name };
}

function parsePattern(parser: Parser): Pattern {
  if (parser.nesting >= MAX_NESTING) return makeValue(parser, parser.tooDeep());
  const start = parser.start;
  parser.nesting++;
  let pattern = parseClosedPattern(parser);
  if (parser.token === Token.Pipe) {
    const patterns = [pattern];
    while (parser.eat(Token.Pipe)) patterns.push(parseClosedPattern(parser));
    pattern = { kind: NodeKind.OrPattern, id: parser.nextId++, start, end: parser.previousEnd, patterns };
  }
  parser.nesting--;
  return parser.eat(Token.As) ? makeAs(parser, start, pattern, parseCaptureTarget(parser)) : pattern;
}

function makeAs(parser: Parser, start: number, pattern: Pattern | null, name: Identifier | null): Pattern {
  return { kind: NodeKind.AsPattern, id: parser.nextId++, start, end: parser.previousEnd, pattern, name };
}

function makeValue(parser: Parser, value: Expression): Pattern {
  return { kind: NodeKind.ValuePattern, id: parser.nextId++, start: value.start, end: value.end, value };
}

function parseCaptureTarget(parser: Parser): Identifier {
  const name = parser.identifier();
  if (name.name === "_") parser.report("`_` cannot be the target of a pattern", name.start, name.end);
  return name;
}

function parseClosedPattern(parser: Parser): Pattern {
  const { token, start, end } = parser;
  switch (token) {
    case Token.Name:
      return parseNamePattern(parser);
    case Token.LeftParen:
      return parseBracketed(parser, Token.RightParen);
    case Token.LeftBracket:
      return parseBracketed(parser, Token.RightBracket);
    case Token.LeftBrace:
      return parseMapping(parser);
    case Token.None:
    case Token.True:
    case Token.False: {
      parser.advance();
      const value = token === Token.None ? null : token === Token.True;
      return { kind: NodeKind.SingletonPattern, id: parser.nextId++, start, end, value };
    }
    default:
      return makeValue(parser, parseLiteral(parser));
  }
}

function parseDottedName(parser: Parser): Expression {
  const start = parser.start;
  let value = parseName(parser);
  for (let links = 0; parser.token === Token.Dot; links++) {
    if (links >= MAX_NESTING) return parser.tooDeep();
    value = parseAttribute(parser, start, value);
  }
  return value;
}

function parseNamePattern(parser: Parser): Pattern {
  const value = parseDottedName(parser);
  if (parser.token === Token.LeftParen) return parseClassPattern(parser, value);
  if (value.kind !== NodeKind.Name) return makeValue(parser, value);
  const { id, start, end, name } = value;
  return makeAs(parser, start, null, name === "_" ? null : { kind: NodeKind.Identifier, id, start, end, name });
}

function parseLiteral(parser: Parser): Expression {
  const { token, start } = parser;
  if (token === Token.String || token === Token.FStringStart) {
    const value = parseAtom(parser);
    if (value.kind === NodeKind.FString || value.kind === NodeKind.TString) {
      parser.report("A pattern cannot be an f-string or a t-string", start, value.end);
    }
    return value;
  }
  const left = parseSignedNumber(parser);
  if (parser.token !== Token.Plus && parser.token !== Token.Minus) return left;
  const operator = parser.operator;
  parser.advance();
  const right = parseNumber(parser);
  const end = parser.previousEnd;
  if (
    (left.kind === NodeKind.Unary ? left.operand : left).kind === NodeKind.Complex ||
    right.kind !== NodeKind.Complex
  ) {
    parser.fail("A complex pattern is a real number plus or minus an imaginary one", start, end);
  }
  return { kind: NodeKind.Binary, id: parser.nextId++, start, end, left, operator, right };
}

function parseSignedNumber(parser: Parser): Expression {
  const { token, start } = parser;
  if (token !== Token.Minus && token !== Token.Plus) return parseNumber(parser);
  if (token === Token.Plus) parser.since(15, "a leading `+` in a pattern", start, parser.end);
  parser.advance();
  const operand = parseNumber(parser);
  const operator = token === Token.Plus ? "+" : "-";
  return { kind: NodeKind.Unary, id: parser.nextId++, start, end: parser.previousEnd, operator, operand };
}

function parseNumber(parser: Parser): Expression {
  if (parser.token === Token.Number) return parseAtom(parser);
  parser.failExpecting("a pattern");
  return parser.missing();
}

/** Unlike an expression, a pattern may consume nothing, so only a comma goes on to the next. */
function hasNextPattern(parser: Parser, closer: Token): boolean {
  return parser.token === Token.Comma && parser.hasNextItem(closer);
}

function parseBracketed(parser: Parser, closer: Token): Pattern {
  const start = parser.start;
  parser.advance();
  if (parser.eat(closer)) return makeSequence(parser, start, EMPTY);
  const patterns = [parseElement(parser)];
  const isGroup = closer === Token.RightParen && parser.token !== Token.Comma;
  while (hasNextPattern(parser, closer)) patterns.push(parseElement(parser));
  parser.close(closer, start);
  return isGroup ? rejectStar(parser, patterns[0]) : makeSequence(parser, start, compact(patterns));
}

function parseMapping(parser: Parser): Pattern {
  const start = parser.start;
  const keys: Expression[] = [];
  const patterns: Pattern[] = [];
  let rest: Identifier | null = null;
  parser.advance();
  for (let more = parser.token !== Token.RightBrace; more; more = hasNextPattern(parser, Token.RightBrace)) {
    if (rest !== null) parser.fail("Nothing can come after `**` in a mapping pattern", parser.start, parser.end);
    if (parser.eat(Token.DoubleStar)) {
      rest = parseCaptureTarget(parser);
    } else {
      keys.push(parseMappingKey(parser));
      parser.expect(Token.Colon, ":");
      patterns.push(parsePattern(parser));
    }
  }
  parser.close(Token.RightBrace, start);
  return { kind: NodeKind.MappingPattern, id: parser.nextId++, start, end: parser.previousEnd, keys, patterns, rest };
}

function parseMappingKey(parser: Parser): Expression {
  const token = parser.token;
  if (token === Token.None || token === Token.True || token === Token.False) return parseAtom(parser);
  const key = token === Token.Name ? parseDottedName(parser) : parseLiteral(parser);
  if (key.kind === NodeKind.Name) parser.report("A key in a pattern is a literal or a dotted name", key.start, key.end);
  return key;
}

function parseClassPattern(parser: Parser, cls: Expression): Pattern {
  const open = parser.start;
  const patterns: Pattern[] = [];
  const keywords: KeywordPattern[] = [];
  parser.advance();
  for (let more = parser.token !== Token.RightParen; more; more = hasNextPattern(parser, Token.RightParen)) {
    const start = parser.start;
    if (parser.token === Token.Name && parser.lookahead().token === Token.Equals) {
      const name = parser.identifier();
      parser.advance();
      const pattern = parsePattern(parser);
      keywords.push({
        kind: NodeKind.KeywordPattern,
        id: parser.nextId++,
        start,
        end: parser.previousEnd,
        name,
        pattern,
      });
    } else {
      patterns.push(parsePattern(parser));
      if (keywords.length > 0)
        parser.fail("A positional pattern cannot come after a keyword one", start, parser.previousEnd);
    }
  }
  parser.close(Token.RightParen, open);
  const end = parser.previousEnd;
  return { kind: NodeKind.ClassPattern, id: parser.nextId++, start: cls.start, end, cls, patterns, keywords };
}
