// The parameters of functions and lambdas, and type parameters.

import {
  type Expression,
  NodeKind,
  type Parameter,
  ParameterKind,
  type TypeParameter,
  TypeParameterKind,
} from "../ast.js";
import { compact, EMPTY } from "../empty.js";
import { isKeyword, Token } from "../scanner/token.js";
import { parseExpression, parseStarOrExpression } from "./expressions.js";
import type { Parser } from "./parser.js";

/** Reads up to `closer`: a colon for a lambda, whose parameters have no annotations. */
export function parseParameters(parser: Parser, closer: Token): readonly Parameter[] {
  if (parser.token === closer || parser.token === Token.Newline) return EMPTY;
  const isAnnotated = closer !== Token.Colon;
  const parameters: Parameter[] = [];
  let kind = ParameterKind.PositionalOrKeyword;
  let hasSlash = false;
  let hasDefault = false;
  let isComplete = false;
  let bareStar = -1;
  do {
    const { start, end } = parser;
    if (isComplete) parser.fail("No parameter can come after the `**` parameter", start, end);
    if (parser.token === Token.Name || isKeyword(parser.token)) {
      const parameter = parseParameter(parser, start, kind, isAnnotated);
      if (parameter.defaultValue !== null) {
        hasDefault = true;
      } else if (hasDefault && kind === ParameterKind.PositionalOrKeyword) {
        parser.report("This parameter needs a default, because an earlier one has one", start, parameter.end);
      }
      parameters.push(parameter);
      bareStar = -1;
    } else if (parser.eat(Token.Star)) {
      if (kind === ParameterKind.KeywordOnly) parser.report("`*` can appear only once among parameters", start, end);
      kind = ParameterKind.KeywordOnly;
      if (parser.at(Token.Name)) parameters.push(parseParameter(parser, start, ParameterKind.Variadic, isAnnotated));
      else bareStar = start;
    } else if (parser.eat(Token.DoubleStar)) {
      parameters.push(parseParameter(parser, start, ParameterKind.KeywordVariadic, isAnnotated));
      isComplete = true;
    } else if (parser.eat(Token.Slash)) {
      if (hasSlash) parser.report("`/` can appear only once among parameters", start, end);
      else if (kind === ParameterKind.KeywordOnly) parser.report("`/` must come before `*`", start, end);
      else if (parameters.length === 0) parser.report("`/` needs a parameter before it", start, end);
      else markPositionalOnly(parameters);
      parser.since(8, "a positional-only parameter marker", start, end);
      hasSlash = true;
    } else {
      parser.failExpecting("a parameter");
      if (!parser.at(Token.Comma)) break;
    }
  } while (parser.hasNextItem(closer));
  if (bareStar >= 0) parser.fail("A bare `*` needs a named parameter after it", bareStar, bareStar + 1);
  return compact(parameters);
}

function markPositionalOnly(parameters: readonly Parameter[]): void {
  for (const parameter of parameters) {
    if (parameter.parameterKind === ParameterKind.PositionalOrKeyword) {
      parameter.parameterKind = ParameterKind.PositionalOnly;
    }
  }
}

function parseParameter(parser: Parser, start: number, parameterKind: ParameterKind, isAnnotated: boolean): Parameter {
  const name = parser.identifier();
  const isVariadic = parameterKind === ParameterKind.Variadic;
  let annotation: Expression | null = null;
  if (isAnnotated && parser.eat(Token.Colon)) {
    annotation = isVariadic ? parseStarOrExpression(parser) : parseExpression(parser);
    if (annotation.kind === NodeKind.Starred)
      parser.since(11, "a starred annotation", annotation.start, annotation.end);
  }
  let defaultValue = parser.eat(Token.Equals) ? parseExpression(parser) : null;
  if (defaultValue !== null && (isVariadic || parameterKind === ParameterKind.KeywordVariadic)) {
    parser.report("A `*` or `**` parameter cannot have a default", defaultValue.start, defaultValue.end);
    defaultValue = null;
  }
  const end = parser.previousEnd;
  return { kind: NodeKind.Parameter, id: parser.nextId++, start, end, name, parameterKind, annotation, defaultValue };
}

export function parseTypeParameters(parser: Parser): readonly TypeParameter[] {
  const open = parser.start;
  if (!parser.eat(Token.LeftBracket)) return EMPTY;
  const parameters: TypeParameter[] = [];
  do {
    if (parser.token === Token.Name || parser.token === Token.Star || parser.token === Token.DoubleStar) {
      parameters.push(parseTypeParameter(parser));
    } else {
      parser.failExpecting("a type parameter");
      break;
    }
  } while (parser.hasNextItem(Token.RightBracket));
  parser.close(Token.RightBracket, open);
  parser.since(12, "a type parameter list", open, parser.previousEnd);
  return compact(parameters);
}

function parseTypeParameter(parser: Parser): TypeParameter {
  const start = parser.start;
  let parameterKind = TypeParameterKind.TypeVar;
  if (parser.eat(Token.Star)) parameterKind = TypeParameterKind.TypeVarTuple;
  else if (parser.eat(Token.DoubleStar)) parameterKind = TypeParameterKind.ParamSpec;
  const name = parser.identifier();
  let bound = parser.eat(Token.Colon) ? parseExpression(parser) : null;
  if (bound !== null && parameterKind !== TypeParameterKind.TypeVar) {
    parser.report("A `*` or `**` type parameter cannot have a bound", bound.start, bound.end);
    bound = null;
  }
  let defaultValue: Expression | null = null;
  const equals = parser.start;
  if (parser.eat(Token.Equals)) {
    defaultValue =
      parameterKind === TypeParameterKind.TypeVarTuple ? parseStarOrExpression(parser) : parseExpression(parser);
    parser.since(13, "a default for a type parameter", equals, parser.previousEnd);
  }
  const end = parser.previousEnd;
  return { kind: NodeKind.TypeParameter, id: parser.nextId++, start, end, name, parameterKind, bound, defaultValue };
}
