// `if`, `while`, `for`, `with` and `try`.

import {
  Access,
  type ExceptHandler,
  type Expression,
  type IfClause,
  NodeKind,
  type Statement,
  type WithItem,
} from "../ast.js";
import { compact, EMPTY } from "../empty.js";
import { Token } from "../scanner/token.js";
import { parseSuite } from "./blocks.js";
import {
  noteBareUnpacking,
  parseBareTuple,
  parseExpression,
  parseExpressionList,
  parseLoopTarget,
  parseNamed,
  parseTargetElement,
} from "./expressions.js";
import type { Parser } from "./parser.js";
import { markTarget } from "./targets.js";

/** The column of a statement's first line, at which its later clauses start. */
interface Column {
  readonly indent: number;
  readonly narrowIndent: number;
}

function columnOf({ indent, narrowIndent }: Parser): Column {
  return { indent, narrowIndent };
}

function isAtClause(parser: Parser, keyword: Token, column: Column): boolean {
  return parser.token === keyword && parser.indent === column.indent && parser.narrowIndent === column.narrowIndent;
}

function parsePlainClause(parser: Parser, keyword: Token, column: Column): readonly Statement[] {
  if (!isAtClause(parser, keyword, column)) return EMPTY;
  parser.advance();
  return parseSuite(parser);
}

export function parseIf(parser: Parser): Statement {
  const start = parser.start;
  const column = columnOf(parser);
  const clauses = [parseIfClause(parser)];
  while (isAtClause(parser, Token.Elif, column)) clauses.push(parseIfClause(parser));
  if (isAtClause(parser, Token.Else, column)) clauses.push(parseIfClause(parser));
  return { kind: NodeKind.If, id: parser.nextId++, start, end: parser.previousEnd, clauses };
}

function parseIfClause(parser: Parser): IfClause {
  const { start, token } = parser;
  parser.advance();
  const test = token === Token.Else ? null : parseNamed(parser);
  const body = parseSuite(parser);
  return { kind: NodeKind.IfClause, id: parser.nextId++, start, end: parser.previousEnd, test, body };
}

export function parseWhile(parser: Parser): Statement {
  const start = parser.start;
  const column = columnOf(parser);
  parser.advance();
  const test = parseNamed(parser);
  const body = parseSuite(parser);
  const orElse = parsePlainClause(parser, Token.Else, column);
  return { kind: NodeKind.While, id: parser.nextId++, start, end: parser.previousEnd, test, body, orElse };
}

export function parseFor(parser: Parser): Statement {
  const start = parser.start;
  const column = columnOf(parser);
  const isAsync = parser.eat(Token.Async);
  parser.advance();
  const target = parseLoopTarget(parser);
  const iterable = parser.expect(Token.In, "in") ? parseExpressionList(parser) : parser.missing();
  noteBareUnpacking(parser, iterable, 9, "unpacking without parentheses in a `for` statement");
  const body = parseSuite(parser);
  const orElse = parsePlainClause(parser, Token.Else, column);
  const end = parser.previousEnd;
  return { kind: NodeKind.For, id: parser.nextId++, start, end, isAsync, target, iterable, body, orElse };
}

export function parseWith(parser: Parser): Statement {
  const start = parser.start;
  const isAsync = parser.eat(Token.Async);
  parser.advance();
  const items: WithItem[] = [];
  const open = parser.start;
  if (parser.token === Token.LeftParen && enclosesItems(parser)) {
    parser.advance();
    do items.push(parseWithItem(parser));
    while (parser.hasNextItem(Token.RightParen));
    parser.close(Token.RightParen, open);
    if (items.some((item) => item.target !== null)) parser.since(9, "parentheses around `with` items", open, open + 1);
  } else {
    do items.push(parseWithItem(parser));
    while (parser.eat(Token.Comma));
  }
  const body = parseSuite(parser);
  const end = parser.previousEnd;
  return { kind: NodeKind.With, id: parser.nextId++, start, end, isAsync, items: compact(items), body };
}

/** Whether the parenthesis after `with` encloses the list of items, rather than starting the first expression. */
function enclosesItems(parser: Parser): boolean {
  const ahead = parser.lookahead();
  if (ahead.token === Token.RightParen) return false;
  for (let isItemStart = true; ahead.depth > 0; ahead.advance()) {
    const token = ahead.token;
    if (ahead.depth === 1) {
      if (token === Token.As) return true;
      if (token === Token.For || token === Token.Walrus || token === Token.Yield) return false;
      if (token === Token.Star && isItemStart) return false;
    }
    isItemStart = token === Token.Comma;
  }
  ahead.advance();
  return ahead.token === Token.Colon;
}

function parseWithItem(parser: Parser): WithItem {
  const start = parser.start;
  const manager = parseExpression(parser);
  const target = parser.eat(Token.As) ? parseTargetElement(parser) : null;
  if (target !== null) markTarget(parser, target, Access.Store);
  return { kind: NodeKind.WithItem, id: parser.nextId++, start, end: parser.previousEnd, manager, target };
}

export function parseTry(parser: Parser): Statement {
  const { start, end: keywordEnd } = parser;
  const column = columnOf(parser);
  const body = parsePlainClause(parser, Token.Try, column);
  const handlers: ExceptHandler[] = [];
  let isStar = false;
  while (isAtClause(parser, Token.Except, column)) {
    const handlerStart = parser.start;
    parser.advance();
    const hasStar = parser.eat(Token.Star);
    if (hasStar) parser.since(11, "`except*`", parser.previousEnd - 1, parser.previousEnd);
    if (handlers.length === 0) isStar = hasStar;
    if (hasStar !== isStar)
      parser.report("One `try` cannot mix `except` and `except*`", handlerStart, parser.previousEnd);
    handlers.push(parseHandler(parser, handlerStart, hasStar));
  }
  const hasElse = isAtClause(parser, Token.Else, column);
  const orElse = parsePlainClause(parser, Token.Else, column);
  if (handlers.length === 0 && (hasElse || !isAtClause(parser, Token.Finally, column))) {
    parser.report(
      `This \`try\` needs an \`except\` ${hasElse ? "before its `else`" : "or a `finally`"}`,
      start,
      keywordEnd,
    );
  }
  const finalBody = parsePlainClause(parser, Token.Finally, column);
  const end = parser.previousEnd;
  return {
    kind: NodeKind.Try,
    id: parser.nextId++,
    start,
    end,
    body,
    handlers: compact(handlers),
    orElse,
    finalBody,
    isStar,
  };
}

function parseHandler(parser: Parser, start: number, hasStar: boolean): ExceptHandler {
  const type = parser.token === Token.Colon && !hasStar ? null : parseExceptionTypes(parser);
  const name = parser.eat(Token.As) ? parser.identifier() : null;
  const body = parseSuite(parser);
  return { kind: NodeKind.ExceptHandler, id: parser.nextId++, start, end: parser.previousEnd, type, name, body };
}

function parseExceptionTypes(parser: Parser): Expression {
  const start = parser.start;
  const first = parseExpression(parser);
  if (parser.token !== Token.Comma) return first;
  const types = parseBareTuple(parser, start, first, parseExpression);
  if (parser.at(Token.As)) parser.report("Several exception types need parentheses before `as`", start, types.end);
  else parser.since(14, "a list of exception types without parentheses", start, types.end);
  return types;
}
