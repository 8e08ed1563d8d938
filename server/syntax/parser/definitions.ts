// Functions, classes and their decorators.

import type { Identifier } from "../ast.js";
import {
  type Decorator,
  type Expression,
  type FunctionBody,
  type FunctionDef,
  NodeKind,
  type Parameter,
  type Statement,
} from "../ast.js";
import { compact, EMPTY } from "../empty.js";
import { Token } from "../scanner/token.js";
import { parseBody, parseColon } from "./blocks.js";
import { deferClass, deferStubFunction } from "./deferred.js";
import { parseExpression, parseNamed } from "./expressions.js";
import { skipFunctionBody } from "./late-bodies.js";
import { parseParameters, parseTypeParameters } from "./parameters.js";
import { type Parser, Skimming } from "./parser.js";
import { NO_ARGUMENTS, parseArguments } from "./primaries.js";

export function parseDecorated(parser: Parser, statements: Statement[]): void {
  const { start, indent } = parser;
  const decorators: Decorator[] = [];
  do decorators.push(parseDecorator(parser));
  while (parser.token === Token.At && parser.indent === indent);
  const keyword = parser.token === Token.Async ? parser.lookahead().token : parser.token;
  if (parser.indent === indent && keyword === Token.Def) {
    statements.push(parseFunction(parser, start, compact(decorators)));
  } else if (parser.indent === indent && parser.token === Token.Class) {
    statements.push(parseClass(parser, start, compact(decorators)));
  } else {
    const last = decorators[decorators.length - 1];
    if (last.value.kind !== NodeKind.Missing) {
      parser.report("Expected a function or a class after this decorator", last.start, last.end);
    }
    for (const { id, start, end, value } of decorators) {
      statements.push({ kind: NodeKind.ExpressionStatement, id, start, end, value });
    }
  }
}

function parseDecorator(parser: Parser): Decorator {
  const start = parser.start;
  parser.advance();
  const value = parseNamed(parser);
  const end = parser.previousEnd;
  if (!isDottedName(value.kind === NodeKind.Call ? value.callee : value)) {
    parser.since(9, "an arbitrary expression as a decorator", value.start, value.end);
  }
  if (parser.token !== Token.Newline) parser.failExpecting("the end of the line");
  parser.skipToLineEnd();
  parser.advance();
  return { kind: NodeKind.Decorator, id: parser.nextId++, start, end, value };
}

function isDottedName(expression: Expression): boolean {
  let root = expression;
  while (root.kind === NodeKind.Attribute) root = root.value;
  return root.kind === NodeKind.Name || root.kind === NodeKind.Missing;
}

export function parseFunction(parser: Parser, start: number, decorators: readonly Decorator[]): FunctionDef {
  const isAsync = parser.eat(Token.Async);
  parser.advance();
  const name = parser.identifier();
  const isDeferrable = parser.skimming === Skimming.Stub && parser.token === Token.LeftParen && !parser.isInFunction;
  const deferred = isDeferrable ? deferStubFunction(parser, start, decorators, isAsync, name) : null;
  return deferred ?? parseAfterName(parser, start, decorators, isAsync, name);
}

export function parseAfterName(
  parser: Parser,
  start: number,
  decorators: readonly Decorator[],
  isAsync: boolean,
  name: Identifier,
): FunctionDef {
  const typeParameters = parseTypeParameters(parser);
  const open = parser.start;
  let parameters: readonly Parameter[] = EMPTY;
  if (parser.expect(Token.LeftParen, "(")) {
    parameters = parseParameters(parser, Token.RightParen);
    parser.close(Token.RightParen, open);
  }
  const parameterList = { start: Math.min(open, parser.previousEnd), end: parser.previousEnd };
  const returns = parser.eat(Token.Arrow) ? parseExpression(parser) : null;
  parseColon(parser);
  const isSkippable = parser.skimming !== Skimming.None && parser.skimming !== Skimming.Stub && !parser.isInFunction;
  const body = (isSkippable ? skipFunctionBody(parser, parameters) : null) ?? parseFunctionBody(parser, parameters);
  return {
    kind: NodeKind.FunctionDef,
    id: parser.nextId++,
    start,
    end: body.end,
    decorators,
    isAsync,
    name,
    typeParameters,
    parameters,
    parameterList,
    returns,
    body,
  };
}

export function parseFunctionBody(parser: Parser, parameters: readonly Parameter[]): FunctionBody {
  const { previousEnd: start, nextId: outerId, isInFunction: isNested, hasYield: outerHasYield } = parser;
  const { receiver: outerReceiver, assignedAttributes: outerAttributes } = parser;
  if (!isNested) parser.nextId = 0;
  parser.receiver = parameters.length === 0 ? null : parameters[0].name.name;
  parser.assignedAttributes = null;
  parser.isInFunction = true;
  parser.hasYield = false;
  const parameterNames = parameters.map(({ name }) => parser.identifierAt(name.name, name.start, name.end));
  const statements = parseBody(parser);
  const id = parser.nextId++;
  const { previousEnd: end, hasYield } = parser;
  const nodeCount = isNested ? 0 : parser.nextId;
  if (!isNested) parser.nextId = outerId;
  parser.isInFunction = isNested;
  parser.hasYield = outerHasYield;
  const assignedAttributes = parser.assignedAttributes === null ? EMPTY : Array.from<string>(parser.assignedAttributes);
  parser.receiver = outerReceiver;
  parser.assignedAttributes = outerAttributes;
  return {
    kind: NodeKind.FunctionBody,
    id,
    start,
    end,
    parameterNames,
    statements,
    hasYield,
    assignedAttributes,
    nodeCount,
  };
}

export function parseClass(parser: Parser, start: number, decorators: readonly Decorator[]): Statement {
  parser.advance();
  const name = parser.identifier();
  const typeParameters = parseTypeParameters(parser);
  const { args: bases, keywords } = parser.token === Token.LeftParen ? parseArguments(parser, false) : NO_ARGUMENTS;
  const header = { start: name.start, end: parser.previousEnd };
  parseColon(parser);
  if (parser.skimming > Skimming.Bodies && !parser.isInFunction) {
    const deferred = parser.isInClass
      ? null
      : deferClass(parser, { start, decorators, name, typeParameters, bases, keywords, header });
    if (deferred !== null) return deferred;
  }
  const { isInClass } = parser;
  parser.isInClass = true;
  const body = parseBody(parser);
  parser.isInClass = isInClass;
  const end = parser.previousEnd;
  const id = parser.nextId++;
  return { kind: NodeKind.ClassDef, id, start, end, decorators, name, typeParameters, bases, keywords, header, body };
}
