// Atoms, and the attributes, calls and subscripts that follow them.

import { Access, type Expression, type Identifier, type Keyword, NodeKind } from "../ast.js";
import { compact, EMPTY, emptyList } from "../empty.js";
import { FILLING_METHODS } from "../filling.js";
import { NumberKind } from "../scanner/numbers.js";
import { isKeyword, isStatementKeyword, startsExpression, Token } from "../scanner/token.js";
import { isAtClause, parseBraces, parseComprehension, parseList, parseParenthesized } from "./displays.js";
import { makeTuple, parseExpression, parseNamed, parseNamedValue, parseStarred } from "./expressions.js";
import type { Parser } from "./parser.js";
import { parseStrings } from "./strings.js";
import { noteFilled, noteSetattr } from "./targets.js";

export function parsePrimary(parser: Parser): Expression {
  const start = parser.start;
  let value = parser.token === Token.Name ? parseName(parser) : parseAtom(parser);
  for (;;) {
    const token = parser.token;
    if (token === Token.Dot) value = parseAttribute(parser, start, value);
    else if (token === Token.LeftParen) value = parseCall(parser, start, value);
    else if (token === Token.LeftBracket) value = parseSubscript(parser, start, value);
    else return value;
    parser.links++;
  }
}

export function parseName(parser: Parser): Expression {
  const { start, end, name } = parser;
  parser.advance();
  return { kind: NodeKind.Name, id: parser.nextId++, start, end, name, access: Access.Load };
}

export function parseAtom(parser: Parser): Expression {
  const { token, start, end } = parser;
  switch (token) {
    case Token.String:
    case Token.FStringStart:
      return parseStrings(parser);
    case Token.Number:
      return parseNumber(parser);
    case Token.LeftParen:
      return parseParenthesized(parser);
    case Token.LeftBracket:
      return parseList(parser);
    case Token.LeftBrace:
      return parseBraces(parser);
    case Token.None:
      parser.advance();
      return { kind: NodeKind.None, id: parser.nextId++, start, end };
    case Token.Ellipsis:
      parser.advance();
      return { kind: NodeKind.Ellipsis, id: parser.nextId++, start, end };
    case Token.True:
    case Token.False:
      parser.advance();
      return { kind: NodeKind.Bool, id: parser.nextId++, start, end, value: token === Token.True };
    default:
      parser.failExpecting("an expression");
      return isKeywordMeantAsName(parser) ? parseName(parser) : parser.missing();
  }
}

/** A keyword that cannot continue the expression is a name, perhaps half typed, as in `f(is)`. */
function isKeywordMeantAsName(parser: Parser): boolean {
  return isStatementKeyword(parser.token) || (isKeyword(parser.token) && !startsExpression(parser.lookahead().token));
}

function parseNumber(parser: Parser): Expression {
  const { start, end, numberKind, numberValue } = parser;
  const id = parser.nextId++;
  parser.advance();
  if (numberKind === NumberKind.Int) return { kind: NodeKind.Int, id, start, end, value: numberValue };
  if (numberKind === NumberKind.Complex) return { kind: NodeKind.Complex, id, start, end };
  return { kind: NodeKind.Float, id, start, end, value: Number(numberValue) };
}

export function parseAttribute(parser: Parser, start: number, value: Expression): Expression {
  parser.advance();
  const attribute = parser.token === Token.Name ? parser.identifier() : recoverAttributeName(parser);
  const end = parser.previousEnd;
  return { kind: NodeKind.Attribute, id: parser.nextId++, start, end, value, attribute, access: Access.Load };
}

/** `x.in` is a name half typed, while in `x. in y` the name is yet to come. */
function recoverAttributeName(parser: Parser): Identifier {
  if (isKeyword(parser.token) && parser.start === parser.previousEnd) return parser.identifier();
  parser.failExpecting("an attribute name");
  return parser.identifierAt("", parser.previousEnd, parser.previousEnd);
}

function parseCall(parser: Parser, start: number, callee: Expression): Expression {
  if (
    callee.kind === NodeKind.Attribute &&
    callee.value.kind === NodeKind.Attribute &&
    FILLING_METHODS.has(callee.attribute.name)
  )
    noteFilled(parser, callee.value);
  const { args, keywords } = parseArguments(parser, true);
  noteSetattr(parser, callee, args);
  return { kind: NodeKind.Call, id: parser.nextId++, start, end: parser.previousEnd, callee, args, keywords };
}

export interface Arguments {
  readonly args: readonly Expression[];
  readonly keywords: readonly Keyword[];
}

export const NO_ARGUMENTS: Arguments = { args: emptyList(), keywords: emptyList() };

/** The arguments of a call or a class, with their parentheses. */
export function parseArguments(parser: Parser, allowsGenerator: boolean): Arguments {
  const open = parser.start;
  parser.advance();
  if (parser.token === Token.RightParen || parser.token === Token.Newline) {
    parser.close(Token.RightParen, open);
    return NO_ARGUMENTS;
  }
  let args: Expression[] | null = null;
  let keywords: Keyword[] | null = null;
  do {
    const argument = parseArgument(parser);
    if (argument.kind === NodeKind.Keyword) {
      if (keywords === null) keywords = [argument];
      else addKeyword(parser, keywords, argument);
    } else if (isAtClause(parser)) {
      const isFirst: boolean = allowsGenerator && args === null && keywords === null;
      const generator = parseComprehension(parser, NodeKind.Generator, argument.start, null, argument, null);
      if (isFirst && !parser.at(Token.Comma)) {
        parser.close(Token.RightParen, open);
        generator.start = open;
        generator.end = parser.previousEnd;
        return { args: [generator], keywords: EMPTY };
      }
      parser.report("This generator expression needs its own parentheses", generator.start, generator.end);
      args ??= [];
      args.push(generator);
    } else {
      if (keywords !== null) checkPositionalAfter(parser, keywords, argument);
      if (args === null) args = [argument];
      else args.push(argument);
    }
  } while (parser.hasNextItem(Token.RightParen));
  parser.close(Token.RightParen, open);
  return { args: settle(args), keywords: settle(keywords) };
}

function settle<T>(list: T[] | null): readonly T[] {
  if (list === null) return EMPTY;
  return list.length === 1 ? list : compact(list);
}

function parseArgument(parser: Parser): Expression | Keyword {
  const start = parser.start;
  if (parser.token === Token.Star) return parseStarred(parser, true);
  if (parser.eat(Token.DoubleStar)) return parseKeywordValue(parser, start, null);
  const value = parseExpression(parser);
  if (parser.token === Token.Walrus) return parseNamedValue(parser, start, value);
  if (parser.token !== Token.Equals) return value;
  if (value.kind !== NodeKind.Name) {
    parser.report("Only a name can come before `=` in an argument", value.start, value.end);
  } else if (value.start !== start) {
    const feature = "a keyword argument's name in parentheses";
    parser.versioned.push({ start, end: parser.previousEnd, feature, addedIn: null, removedIn: 8 });
  }
  parser.advance();
  const name = value.kind === NodeKind.Name ? value.name : "";
  return parseKeywordValue(parser, start, {
    kind: NodeKind.Identifier,
    id: value.id,
    start: value.start,
    end: value.end,
    name,
  });
}

function parseKeywordValue(parser: Parser, start: number, name: Identifier | null): Keyword {
  const value = parseExpression(parser);
  return { kind: NodeKind.Keyword, id: parser.nextId++, start, end: parser.previousEnd, name, value };
}

function addKeyword(parser: Parser, keywords: Keyword[], keyword: Keyword): void {
  const name = keyword.name?.name;
  if (name) {
    for (const earlier of keywords) {
      if (earlier.name?.name !== name) continue;
      parser.report(`The keyword argument \`${name}\` is repeated`, keyword.start, keyword.end);
      break;
    }
  }
  keywords.push(keyword);
}

function checkPositionalAfter(parser: Parser, keywords: readonly Keyword[], argument: Expression): void {
  if (keywords.some((keyword) => keyword.name === null)) {
    parser.fail("A positional argument cannot come after `**` unpacking", argument.start, argument.end);
  } else if (argument.kind !== NodeKind.Starred) {
    parser.fail("A positional argument cannot come after a keyword argument", argument.start, argument.end);
  }
}

function parseSubscript(parser: Parser, start: number, value: Expression): Expression {
  const open = parser.start;
  parser.advance();
  const indexStart = parser.start;
  let index = parseSlice(parser);
  if (parser.token === Token.Comma || index.kind === NodeKind.Starred) {
    const elements = [index];
    while (parser.hasNextItem(Token.RightBracket)) elements.push(parseSlice(parser));
    index = makeTuple(parser, indexStart, compact(elements), false);
  }
  parser.close(Token.RightBracket, open);
  const end = parser.previousEnd;
  return { kind: NodeKind.Subscript, id: parser.nextId++, start, end, value, index, access: Access.Load };
}

function parseSlice(parser: Parser): Expression {
  const start = parser.start;
  if (parser.token === Token.Star) {
    const starred = parseStarred(parser, true);
    parser.since(11, "unpacking in a subscript", start, starred.end);
    return starred;
  }
  const lower = parser.token === Token.Colon ? null : parseNamed(parser);
  if (lower !== null) {
    if (lower.kind === NodeKind.Named && lower.start === start) {
      if (parser.at(Token.Colon)) parser.report("`:=` needs parentheses in a slice", start, lower.end);
      else parser.since(9, "`:=` without parentheses in a subscript", start, lower.end);
    }
    if (!parser.at(Token.Colon)) return lower;
  }
  parser.advance();
  const upper = startsExpression(parser.token) ? parseExpression(parser) : null;
  const step = parser.eat(Token.Colon) && startsExpression(parser.token) ? parseExpression(parser) : null;
  return { kind: NodeKind.Slice, id: parser.nextId++, start, end: parser.previousEnd, lower, upper, step };
}
