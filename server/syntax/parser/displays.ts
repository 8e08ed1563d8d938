// What brackets enclose: groups, tuples, lists, sets, dictionaries and comprehensions.

import {
  Access,
  type Comprehension,
  type ComprehensionClause,
  type DictItem,
  type Expression,
  NodeKind,
} from "../ast.js";
import { compact, EMPTY } from "../empty.js";
import { Precedence, Token } from "../scanner/token.js";
import {
  makeTuple,
  parseExpression,
  parseLoopTarget,
  parseNamed,
  parseOperators,
  parseStarOrNamed,
  parseStarred,
  parseYield,
} from "./expressions.js";
import type { Parser } from "./parser.js";

export function isAtClause(parser: Parser): boolean {
  return parser.token === Token.For || parser.token === Token.Async;
}

function isAtEnd(parser: Parser, closer: Token): boolean {
  return parser.token === closer || parser.token === Token.Newline;
}

/** Only a comprehension may unpack a loosely bound expression, and that is not known until after it. */
function parseFirstElement(parser: Parser): Expression {
  if (parser.token !== Token.Star) return parseNamed(parser);
  const starred = parseStarred(parser, true);
  checkUnpackedOperand(parser, starred.value);
  return starred;
}

function checkUnpackedOperand(parser: Parser, value: Expression): void {
  const isLoose =
    value.kind === NodeKind.Conditional ||
    value.kind === NodeKind.BoolOperation ||
    value.kind === NodeKind.Compare ||
    value.kind === NodeKind.Lambda ||
    (value.kind === NodeKind.Unary && value.operator === "not");
  if (isLoose && value.end === parser.previousEnd && !isAtClause(parser)) {
    parser.report("This expression needs parentheses to be unpacked", value.start, value.end);
  }
}

function parseElements(parser: Parser, first: Expression, closer: Token, open: number): readonly Expression[] {
  const elements = [first];
  while (parser.hasNextItem(closer)) elements.push(parseStarOrNamed(parser));
  parser.close(closer, open);
  return elements.length === 1 ? elements : compact(elements);
}

export function parseParenthesized(parser: Parser): Expression {
  const start = parser.start;
  parser.advance();
  if (isAtEnd(parser, Token.RightParen)) {
    parser.close(Token.RightParen, start);
    return makeTuple(parser, start, EMPTY, true);
  }
  const isYield = parser.token === Token.Yield;
  const first = isYield ? parseYield(parser) : parseFirstElement(parser);
  if (!isYield) {
    if (parser.token === Token.Comma) {
      return makeTuple(parser, start, parseElements(parser, first, Token.RightParen, start), true);
    }
    if (isAtClause(parser)) return parseComprehension(parser, NodeKind.Generator, start, null, first, Token.RightParen);
    if (first.kind === NodeKind.Starred) {
      parser.fail("A starred expression in parentheses needs a comma after it", first.start, first.end);
    }
  }
  parser.close(Token.RightParen, start);
  return first;
}

export function parseList(parser: Parser): Expression {
  const start = parser.start;
  let elements: readonly Expression[] = EMPTY;
  parser.advance();
  if (isAtEnd(parser, Token.RightBracket)) {
    parser.close(Token.RightBracket, start);
  } else {
    const first = parseFirstElement(parser);
    if (isAtClause(parser)) {
      return parseComprehension(parser, NodeKind.ListComprehension, start, null, first, Token.RightBracket);
    }
    elements = parseElements(parser, first, Token.RightBracket, start);
  }
  return { kind: NodeKind.List, id: parser.nextId++, start, end: parser.previousEnd, elements, access: Access.Load };
}

export function parseBraces(parser: Parser): Expression {
  const start = parser.start;
  parser.advance();
  if (isAtEnd(parser, Token.RightBrace)) return finishDict(parser, start, EMPTY);
  const firstStart = parser.start;
  if (parser.eat(Token.DoubleStar)) {
    const value = parseExpression(parser);
    checkUnpackedOperand(parser, value);
    return parseDict(parser, start, firstStart, null, value);
  }
  const first = parseFirstElement(parser);
  const isBareNamed = first.kind === NodeKind.Named && first.start === firstStart;
  if (parser.eat(Token.Colon)) {
    if (isBareNamed || first.kind === NodeKind.Starred) {
      parser.report("This expression cannot be a dictionary key", first.start, first.end);
    }
    return parseDict(parser, start, firstStart, first, parseExpression(parser));
  }
  if (isBareNamed) parser.since(9, "`:=` without parentheses in a set", first.start, first.end);
  if (isAtClause(parser)) {
    return parseComprehension(parser, NodeKind.SetComprehension, start, null, first, Token.RightBrace);
  }
  const elements = parseElements(parser, first, Token.RightBrace, start);
  return { kind: NodeKind.Set, id: parser.nextId++, start, end: parser.previousEnd, elements };
}

function parseDict(
  parser: Parser,
  start: number,
  itemStart: number,
  key: Expression | null,
  value: Expression,
): Expression {
  if (isAtClause(parser)) {
    if (key === null) parser.since(15, "unpacking in a comprehension", itemStart, value.end);
    return parseComprehension(parser, NodeKind.DictComprehension, start, key, value, Token.RightBrace);
  }
  const items = [makeDictItem(parser, itemStart, key, value)];
  while (parser.hasNextItem(Token.RightBrace)) items.push(parseDictItem(parser));
  return finishDict(parser, start, compact(items));
}

function parseDictItem(parser: Parser): DictItem {
  const start = parser.start;
  if (parser.eat(Token.DoubleStar)) return makeDictItem(parser, start, null, parseOperators(parser, Precedence.BitOr));
  const key = parseExpression(parser);
  return makeDictItem(parser, start, key, parser.expect(Token.Colon, ":") ? parseExpression(parser) : parser.missing());
}

function makeDictItem(parser: Parser, start: number, key: Expression | null, value: Expression): DictItem {
  return { kind: NodeKind.DictItem, id: parser.nextId++, start, end: parser.previousEnd, key, value };
}

function finishDict(parser: Parser, start: number, items: readonly DictItem[]): Expression {
  parser.close(Token.RightBrace, start);
  return { kind: NodeKind.Dict, id: parser.nextId++, start, end: parser.previousEnd, items };
}

/** `closer` is null for a generator that borrows the parentheses of a call. */
export function parseComprehension(
  parser: Parser,
  kind: Comprehension["kind"],
  start: number,
  key: Expression | null,
  element: Expression,
  closer: Token | null,
): Comprehension {
  if (element.kind === NodeKind.Starred) parser.since(15, "unpacking in a comprehension", element.start, element.end);
  const clauses = [parseClause(parser)];
  while (isAtClause(parser)) clauses.push(parseClause(parser));
  if (closer !== null) parser.close(closer, start);
  return { kind, id: parser.nextId++, start, end: parser.previousEnd, key, element, clauses };
}

function parseClause(parser: Parser): ComprehensionClause {
  const start = parser.start;
  const isAsync = parser.eat(Token.Async);
  parser.expect(Token.For, "for");
  const target = parseLoopTarget(parser);
  const iterable = parser.expect(Token.In, "in") ? parseOperators(parser, Precedence.Or) : parser.missing();
  const conditions: Expression[] = [];
  while (parser.eat(Token.If)) conditions.push(parseOperators(parser, Precedence.Or));
  return {
    kind: NodeKind.ComprehensionClause,
    id: parser.nextId++,
    start,
    end: parser.previousEnd,
    target,
    iterable,
    conditions: compact(conditions),
    isAsync,
  };
}
