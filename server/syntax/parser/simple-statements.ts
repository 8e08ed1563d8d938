// Statements that fit on one logical line.

import { Access, type Expression, type Identifier, NodeKind, type Statement } from "../ast.js";
import { compact } from "../empty.js";
import { afterLineBreak, Char, lineEnd } from "../scanner/characters.js";
import { isKeyword, startsExpression, Token } from "../scanner/token.js";
import {
  noteBareUnpacking,
  parseExpression,
  parseExpressionList,
  parseTargetElement,
  parseValue,
} from "./expressions.js";
import { parseImport, parseImportFrom } from "./imports.js";
import { parseTypeParameters } from "./parameters.js";
import type { Parser } from "./parser.js";
import { markSingleTarget, markTarget } from "./targets.js";

/** Reads the rest of a logical line, its end included. */
export function parseSimpleStatements(parser: Parser, statements: Statement[]): void {
  while (parser.token < Token.Newline) {
    const start = parser.start;
    const statement = parseSimpleStatement(parser);
    if (statement !== null) statements.push(statement);
    if (parser.token === Token.Newline) break;
    if (statement !== null && parser.eat(Token.Semicolon)) continue;
    parser.failExpecting(statement === null ? "a statement" : "the end of the statement");
    if (parser.start === start) parser.advance();
  }
  parser.advance();
}

function parseSimpleStatement(parser: Parser): Statement | null {
  const start = parser.start;
  switch (parser.token) {
    case Token.Name:
      if (parser.name === "type" || parser.name === "lazy") return parseSoftKeywordStatement(parser);
      return parseAssignmentOrExpression(parser);
    case Token.Return:
      return parseReturn(parser);
    case Token.Import:
      return parseImport(parser, start, false);
    case Token.From:
      return parseImportFrom(parser, start, false);
    case Token.Raise:
      return parseRaise(parser);
    case Token.Assert:
      return parseAssert(parser);
    case Token.Pass:
      return parseKeywordStatement(parser, NodeKind.Pass);
    case Token.Break:
      return parseKeywordStatement(parser, NodeKind.Break);
    case Token.Continue:
      return parseKeywordStatement(parser, NodeKind.Continue);
    case Token.Del:
      return parseDelete(parser);
    case Token.Global:
      return parseDeclaration(parser, NodeKind.Global);
    case Token.Nonlocal:
      return parseDeclaration(parser, NodeKind.Nonlocal);
    default:
      if (startsExpression(parser.token)) return parseAssignmentOrExpression(parser);
      return isAtMagic(parser, start === parser.lineStart ? "%!?/,;" : "%!") ? parseMagic(parser, start) : null;
  }
}

function isAtMagic(parser: Parser, marks: string): boolean {
  return parser.isNotebook && parser.token < Token.Newline && marks.includes(parser.text[parser.start]);
}

/** What follows IPython's escape character is not Python, so it is not tokenized. */
function skipMagic(parser: Parser): void {
  const text = parser.text;
  let end = lineEnd(text, parser.start);
  while (end < text.length && text.charCodeAt(end - 1) === Char.Backslash)
    end = lineEnd(text, afterLineBreak(text, end));
  parser.end = end;
  parser.advance();
}

/** These run the simple statement that follows them in the notebook's own namespace. */
const RUNS_STATEMENT = /%(?:time|prun) +(?!(?:for|while|if|with|try|def|class|async)\b)[A-Za-z_]/y;

function parseMagic(parser: Parser, start: number): Statement {
  RUNS_STATEMENT.lastIndex = parser.start;
  if (RUNS_STATEMENT.test(parser.text)) {
    parser.advance();
    parser.advance();
    const statement = parseSimpleStatement(parser);
    if (statement !== null) return statement;
  }
  skipMagic(parser);
  return { kind: NodeKind.Pass, id: parser.nextId++, start, end: parser.previousEnd };
}

function parseAssignedValue(parser: Parser): Expression {
  if (!isAtMagic(parser, "%!")) return parseValue(parser);
  const start = parser.start;
  skipMagic(parser);
  return { kind: NodeKind.Missing, id: parser.nextId++, start, end: parser.previousEnd };
}

function parseAssignmentOrExpression(parser: Parser): Statement {
  const start = parser.start;
  const first = parseValue(parser);
  switch (parser.token) {
    case Token.Equals:
      return parseAssignment(parser, start, first);
    case Token.Colon:
      return parseAnnotatedAssignment(parser, start, first);
    case Token.AugmentedAssign: {
      const operator = parser.operator;
      markSingleTarget(parser, first, "An augmented assignment");
      parser.advance();
      const value = parseValue(parser);
      const end = parser.previousEnd;
      return { kind: NodeKind.AugmentedAssign, id: parser.nextId++, start, end, target: first, operator, value };
    }
    default:
      if (isAtMagic(parser, "?")) return parseMagic(parser, start);
      return { kind: NodeKind.ExpressionStatement, id: parser.nextId++, start, end: parser.previousEnd, value: first };
  }
}

function parseAssignment(parser: Parser, start: number, first: Expression): Statement {
  const targets = [first];
  markTarget(parser, first, Access.Store);
  parser.advance();
  let value = parseAssignedValue(parser);
  while (parser.eat(Token.Equals)) {
    markTarget(parser, value, Access.Store);
    targets.push(value);
    value = parseAssignedValue(parser);
  }
  return { kind: NodeKind.Assign, id: parser.nextId++, start, end: parser.previousEnd, targets, value };
}

function parseAnnotatedAssignment(parser: Parser, start: number, target: Expression): Statement {
  markSingleTarget(parser, target, "An annotation");
  parser.advance();
  const annotation = parseExpression(parser);
  const value = parser.eat(Token.Equals) ? parseAssignedValue(parser) : null;
  const end = parser.previousEnd;
  return { kind: NodeKind.AnnotatedAssign, id: parser.nextId++, start, end, target, annotation, value };
}

function parseSoftKeywordStatement(parser: Parser): Statement {
  const { start, end, name } = parser;
  const next = parser.lookahead().token;
  if (name === "lazy" && (next === Token.Import || next === Token.From)) {
    parser.since(15, "a lazy import", start, end);
    parser.advance();
    return next === Token.Import ? parseImport(parser, start, true) : parseImportFrom(parser, start, true);
  }
  return name === "type" && next === Token.Name ? parseTypeAlias(parser) : parseAssignmentOrExpression(parser);
}

function parseTypeAlias(parser: Parser): Statement {
  const start = parser.start;
  parser.since(12, "a `type` statement", start, parser.end);
  parser.advance();
  const name = parser.identifier();
  const typeParameters = parseTypeParameters(parser);
  const value = parser.expect(Token.Equals, "=") ? parseExpression(parser) : parser.missing();
  return { kind: NodeKind.TypeAlias, id: parser.nextId++, start, end: parser.previousEnd, name, typeParameters, value };
}

function parseKeywordStatement(parser: Parser, kind: NodeKind.Pass | NodeKind.Break | NodeKind.Continue): Statement {
  const { start, end } = parser;
  parser.advance();
  return { kind, id: parser.nextId++, start, end };
}

function isAtStatementEnd(parser: Parser): boolean {
  return parser.token === Token.Newline || parser.token === Token.Semicolon;
}

function parseReturn(parser: Parser): Statement {
  const start = parser.start;
  parser.advance();
  const value = isAtStatementEnd(parser) ? null : parseExpressionList(parser);
  if (value !== null) noteBareUnpacking(parser, value, 8, "unpacking without parentheses after `return`");
  return { kind: NodeKind.Return, id: parser.nextId++, start, end: parser.previousEnd, value };
}

function parseRaise(parser: Parser): Statement {
  const start = parser.start;
  parser.advance();
  const exception = isAtStatementEnd(parser) ? null : parseExpression(parser);
  const cause = parser.eat(Token.From) ? parseExpression(parser) : null;
  return { kind: NodeKind.Raise, id: parser.nextId++, start, end: parser.previousEnd, exception, cause };
}

function parseAssert(parser: Parser): Statement {
  const start = parser.start;
  parser.advance();
  const test = parseExpression(parser);
  const message = parser.eat(Token.Comma) ? parseExpression(parser) : null;
  return { kind: NodeKind.Assert, id: parser.nextId++, start, end: parser.previousEnd, test, message };
}

function parseDelete(parser: Parser): Statement {
  const start = parser.start;
  const targets: Expression[] = [];
  parser.advance();
  do {
    const target = parseTargetElement(parser);
    markTarget(parser, target, Access.Delete);
    targets.push(target);
  } while (parser.eat(Token.Comma) && !isAtStatementEnd(parser));
  return { kind: NodeKind.Delete, id: parser.nextId++, start, end: parser.previousEnd, targets: compact(targets) };
}

function parseDeclaration(parser: Parser, kind: NodeKind.Global | NodeKind.Nonlocal): Statement {
  const start = parser.start;
  const names: Identifier[] = [];
  do {
    parser.advance();
    if (parser.token === Token.Name || isKeyword(parser.token)) names.push(parser.identifier());
    else parser.failExpecting("a name");
  } while (parser.token === Token.Comma);
  return { kind, id: parser.nextId++, start, end: parser.previousEnd, names: compact(names) };
}
