// Expressions, from tuples and conditionals down through the operators.

import { MAX_CHAIN_LINKS, MAX_NESTING } from "../../limits.js";
import { Access, type CompareOperator, type Expression, NodeKind, type Starred, type UnaryOperator } from "../ast.js";
import { compact } from "../empty.js";
import { Precedence, startsExpression, Token } from "../scanner/token.js";
import { isTallerThan } from "../visit.js";
import { parseParameters } from "./parameters.js";
import type { Parser } from "./parser.js";
import { parsePrimary } from "./primaries.js";
import { markTarget } from "./targets.js";

/** What may stand on the right of `=`, or as a statement. */
export function parseValue(parser: Parser): Expression {
  return parser.token === Token.Yield ? parseYield(parser) : parseExpressionList(parser);
}

/** One expression, or a tuple without parentheses. */
export function parseExpressionList(parser: Parser): Expression {
  const start = parser.start;
  const first = parseStarOrExpression(parser);
  return parser.token === Token.Comma ? parseBareTuple(parser, start, first, parseStarOrExpression) : first;
}

export function parseBareTuple(
  parser: Parser,
  start: number,
  first: Expression,
  parseElement: (parser: Parser) => Expression,
): Expression {
  const elements = [first];
  while (parser.eat(Token.Comma) && startsExpression(parser.token)) elements.push(parseElement(parser));
  return makeTuple(parser, start, compact(elements), false);
}

export function makeTuple(
  parser: Parser,
  start: number,
  elements: readonly Expression[],
  isParenthesized: boolean,
): Expression {
  const end = parser.previousEnd;
  return { kind: NodeKind.Tuple, id: parser.nextId++, start, end, elements, isParenthesized, access: Access.Load };
}

/** The target of a `for`, which stops short of `in`. */
export function parseLoopTarget(parser: Parser): Expression {
  const start = parser.start;
  const first = parseTargetElement(parser);
  const target = parser.token === Token.Comma ? parseBareTuple(parser, start, first, parseTargetElement) : first;
  markTarget(parser, target, Access.Store);
  return target;
}

export function parseTargetElement(parser: Parser): Expression {
  return parser.token === Token.Star ? parseStarred(parser, false) : parseOperators(parser, Precedence.BitOr);
}

export function parseStarOrExpression(parser: Parser): Expression {
  return parser.token === Token.Star ? parseStarred(parser, false) : parseExpression(parser);
}

export function parseStarOrNamed(parser: Parser): Expression {
  return parser.token === Token.Star ? parseStarred(parser, false) : parseNamed(parser);
}

/** Calls and subscripts may unpack any expression; elsewhere loose operators need parentheses. */
export function parseStarred(parser: Parser, takesAnyExpression: boolean): Starred {
  const start = parser.start;
  parser.advance();
  const value = takesAnyExpression ? parseExpression(parser) : parseOperators(parser, Precedence.BitOr);
  return { kind: NodeKind.Starred, id: parser.nextId++, start, end: parser.previousEnd, value, access: Access.Load };
}

/** An expression, or an assignment expression without parentheses. */
export function parseNamed(parser: Parser): Expression {
  const start = parser.start;
  const target = parseExpression(parser);
  return parser.token === Token.Walrus ? parseNamedValue(parser, start, target) : target;
}

export function parseNamedValue(parser: Parser, start: number, target: Expression): Expression {
  if (target.kind === NodeKind.Name) target.access = Access.Store;
  if (target.kind !== NodeKind.Name || target.start !== start) {
    parser.report("Only a plain name can be the target of `:=`", target.start, target.end);
  }
  parser.advance();
  const value = parseExpression(parser);
  const end = parser.previousEnd;
  parser.since(8, "an assignment expression (`:=`)", start, end);
  return { kind: NodeKind.Named, id: parser.nextId++, start, end, target, value };
}

export function parseExpression(parser: Parser): Expression {
  if (parser.token === Token.Lambda) return parseLambda(parser);
  const start = parser.start;
  const value = parseOperators(parser, Precedence.Or);
  return parser.token === Token.If ? parseConditional(parser, start, value) : value;
}

function parseConditional(parser: Parser, start: number, whenTrue: Expression): Expression {
  parser.advance();
  const test = parseOperators(parser, Precedence.Or);
  parser.nesting++;
  const whenFalse = parser.expect(Token.Else, "else") ? parseExpression(parser) : parser.missing();
  parser.nesting--;
  return { kind: NodeKind.Conditional, id: parser.nextId++, start, end: parser.previousEnd, test, whenTrue, whenFalse };
}

function parseLambda(parser: Parser): Expression {
  if (parser.nesting >= MAX_NESTING) return parser.tooDeep();
  const start = parser.start;
  parser.nesting++;
  parser.advance();
  const parameters = parseParameters(parser, Token.Colon);
  parser.expect(Token.Colon, ":");
  const hadYield = parser.hasYield;
  const body = parseExpression(parser);
  parser.hasYield = hadYield;
  parser.nesting--;
  return { kind: NodeKind.Lambda, id: parser.nextId++, start, end: parser.previousEnd, parameters, body };
}

export function parseYield(parser: Parser): Expression {
  const start = parser.start;
  parser.hasYield = true;
  parser.advance();
  if (parser.eat(Token.From)) {
    const value = parseExpression(parser);
    return { kind: NodeKind.YieldFrom, id: parser.nextId++, start, end: parser.previousEnd, value };
  }
  const value = startsExpression(parser.token) ? parseExpressionList(parser) : null;
  if (value !== null) noteBareUnpacking(parser, value, 8, "unpacking without parentheses after `yield`");
  return { kind: NodeKind.Yield, id: parser.nextId++, start, end: parser.previousEnd, value };
}

export function noteBareUnpacking(parser: Parser, value: Expression, version: number, feature: string): void {
  if (value.kind !== NodeKind.Tuple || value.isParenthesized) return;
  const starred = value.elements.find((element) => element.kind === NodeKind.Starred);
  if (starred !== undefined) parser.since(version, feature, starred.start, starred.end);
}

/** An operand and every operator after it that binds at least as tightly as `minimum`. */
export function parseOperators(parser: Parser, minimum: Precedence): Expression {
  if (parser.nesting >= MAX_NESTING) return parser.tooDeep();
  parser.nesting++;
  const { start, links } = parser;
  let left = parser.token <= Token.Ellipsis ? parsePrimary(parser) : parsePrefixed(parser, minimum);
  while (parser.precedence >= minimum) left = parseInfix(parser, start, left);
  parser.nesting--;
  if (parser.links - links > MAX_CHAIN_LINKS && isTallerThan(left, MAX_CHAIN_LINKS)) {
    parser.fail(`This expression chains more than ${MAX_CHAIN_LINKS} operations`, start, start + 1);
    return { kind: NodeKind.Missing, id: parser.nextId++, start, end: parser.previousEnd };
  }
  return left;
}

function parsePrefixed(parser: Parser, minimum: Precedence): Expression {
  switch (parser.token) {
    case Token.Not:
      if (minimum > Precedence.Not) parser.fail("`not` needs parentheses here", parser.start, parser.end);
      return parseUnary(parser, "not", Precedence.Not);
    case Token.Minus:
      return parseUnary(parser, "-", Precedence.Unary);
    case Token.Plus:
      return parseUnary(parser, "+", Precedence.Unary);
    case Token.Tilde:
      return parseUnary(parser, "~", Precedence.Unary);
    case Token.Await: {
      const start = parser.start;
      parser.advance();
      const value = parsePrimary(parser);
      return { kind: NodeKind.Await, id: parser.nextId++, start, end: parser.previousEnd, value };
    }
    case Token.Star:
      parser.fail("A starred expression is not allowed here", parser.start, parser.end);
      return parseStarred(parser, false);
    case Token.Yield:
      parser.fail("`yield` needs parentheses here", parser.start, parser.end);
      return parseYield(parser);
    case Token.Lambda:
      parser.fail("A lambda needs parentheses here", parser.start, parser.end);
      return parseLambda(parser);
    default:
      return parsePrimary(parser);
  }
}

function parseUnary(parser: Parser, operator: UnaryOperator, precedence: Precedence): Expression {
  const start = parser.start;
  parser.advance();
  const operand = parseOperators(parser, precedence);
  return { kind: NodeKind.Unary, id: parser.nextId++, start, end: parser.previousEnd, operator, operand };
}

function parseInfix(parser: Parser, start: number, left: Expression): Expression {
  const { precedence, operator } = parser;
  if (precedence === Precedence.Comparison) return parseComparison(parser, start, left);
  if (precedence <= Precedence.And) return parseBoolOperation(parser, start, left);
  parser.links++;
  parser.advance();
  const right = parseOperators(parser, precedence === Precedence.Power ? Precedence.Unary : precedence + 1);
  return { kind: NodeKind.Binary, id: parser.nextId++, start, end: parser.previousEnd, left, operator, right };
}

function parseBoolOperation(parser: Parser, start: number, first: Expression): Expression {
  const { token, precedence } = parser;
  const list = [first];
  while (parser.eat(token)) list.push(parseOperators(parser, precedence + 1));
  const operator = token === Token.And ? "and" : "or";
  const operands = compact(list);
  return { kind: NodeKind.BoolOperation, id: parser.nextId++, start, end: parser.previousEnd, operator, operands };
}

function parseComparison(parser: Parser, start: number, left: Expression): Expression {
  const operators = [parseCompareOperator(parser)];
  const comparators = [parseOperators(parser, Precedence.BitOr)];
  while (parser.precedence === Precedence.Comparison) {
    operators.push(parseCompareOperator(parser));
    comparators.push(parseOperators(parser, Precedence.BitOr));
  }
  return { kind: NodeKind.Compare, id: parser.nextId++, start, end: parser.previousEnd, left, operators, comparators };
}

function parseCompareOperator(parser: Parser): CompareOperator {
  const { token, comparison } = parser;
  parser.advance();
  if (token === Token.Comparison) return comparison;
  if (token === Token.Is) return parser.eat(Token.Not) ? "is not" : "is";
  if (token === Token.In) return "in";
  parser.expect(Token.In, "in");
  return "not in";
}
