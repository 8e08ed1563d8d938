// The commonest call: of one signature that solves nothing, with plain arguments that fit. It needs no binding to be built.

import { Query } from "../../../db/query.js";
import { type Call, type Expression, NodeKind, ParameterKind } from "../../../syntax/ast.js";
import { TypeKind } from "../../../types/base.js";
import { acceptsKeyword, type Signature, type SignatureParameter, Tail } from "../../../types/kinds/callables.js";
import type { ClassLiteralType } from "../../../types/kinds/classes.js";
import { isObject } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import { signaturesOf } from "../../../types/transform/map.js";
import type { Inference } from "../../machinery/context.js";
import { ask } from "../../machinery/questions.js";
import { mentionsTypeForm, specializeFactory } from "../expected/alternatives.js";
import { inferPart, isContextSensitive } from "../expected/attempts.js";
import { argumentsOf, passedAs } from "./arguments.js";
import { soleConstructor } from "./constructors.js";
import { invoke } from "./invoke.js";
import { knownFunctionName } from "./known/directives.js";
import { type CallOutcome, succeeded } from "./outcome.js";
import { boundCandidates } from "./receivers.js";

/** Null unless the callee comes down to one signature, and its call has no other effect. */
function soleSignature(callee: Type): Signature | null {
  if (callee.kind === TypeKind.Function) {
    const signatures = signaturesOf(callee);
    return signatures.length === 1 && knownFunctionName(callee) === null ? signatures[0] : null;
  }
  if (callee.kind === TypeKind.ClassLiteral) return constructors.get(callee);
  if (callee.kind !== TypeKind.BoundMethod || signaturesOf(callee.method).length !== 1) return null;
  const { signature, receiver } = boundCandidates(callee)[0];
  return receiver === null && callee.receiver.kind !== TypeKind.Literal ? signature : null;
}

const constructors = new Query("directConstructor", (callee: ClassLiteralType) => soleConstructor(callee), {
  initial: () => null,
});

function isDirect({ typeParameters, tail, parameters }: Signature): boolean {
  if (typeParameters.length > 0 || tail === Tail.ParamSpec || tail === Tail.Top) return false;
  for (let index = 0; index < parameters.length; index++) if (parameters[index].isUnpacked) return false;
  return true;
}

function indexOfKeyword(parameters: readonly SignatureParameter[], name: string): number {
  for (let index = 0; index < parameters.length; index++) {
    const parameter = parameters[index];
    if (parameter.kind === ParameterKind.KeywordVariadic || (parameter.name === name && acceptsKeyword(parameter)))
      return index;
  }
  return -1;
}

/** The parameters that one number's bits can stand for. */
const MAX_PARAMETERS = 30;

/** The type wanted of each argument; null if they do not match the parameters plainly. */
function wantedTypes({ parameters }: Signature, { args, keywords }: Call): readonly Type[] | null {
  if (parameters.length > MAX_PARAMETERS) return null;
  const wanted = new Array<Type>(args.length + keywords.length);
  let filled = 0;
  for (let index = 0, at = 0; index < args.length; index++) {
    if (at === parameters.length || args[index].kind === NodeKind.Starred) return null;
    const { kind, type } = parameters[at];
    if (kind > ParameterKind.Variadic) return null;
    if (kind !== ParameterKind.Variadic) filled |= 1 << at++;
    wanted[index] = type;
  }
  for (let index = 0; index < keywords.length; index++) {
    const { name } = keywords[index];
    const at = name === null ? -1 : indexOfKeyword(parameters, name.name);
    if (at < 0 || (filled & (1 << at)) !== 0) return null;
    if (parameters[at].kind !== ParameterKind.KeywordVariadic) filled |= 1 << at;
    wanted[args.length + index] = parameters[at].type;
  }
  for (let at = 0; at < parameters.length; at++) {
    const { kind, hasDefault } = parameters[at];
    const isVariadic = kind === ParameterKind.Variadic || kind === ParameterKind.KeywordVariadic;
    if (!hasDefault && !isVariadic && (filled & (1 << at)) === 0) return null;
  }
  return wanted;
}

function inferArgument(cx: Inference, node: Expression, wanted: Type): Type {
  if (wanted.kind === TypeKind.Dynamic) return inferPart(cx, node, null);
  if (isContextSensitive(node)) return inferPart(cx, node, isObject(wanted) ? null : wanted);
  return specializeFactory(ask.inferExpression(cx, node, mentionsTypeForm(wanted) ? wanted : null), wanted);
}

function hasStars({ args, keywords }: Call): boolean {
  for (let index = 0; index < args.length; index++) if (args[index].kind === NodeKind.Starred) return true;
  for (let index = 0; index < keywords.length; index++) if (keywords[index].name === null) return true;
  return false;
}

function invokeDynamic(cx: Inference, { args, keywords }: Call, callee: Type): CallOutcome {
  for (let index = 0; index < args.length; index++) inferPart(cx, args[index], null);
  for (let index = 0; index < keywords.length; index++) inferPart(cx, keywords[index].value, null);
  return succeeded(callee);
}

/** Infers the arguments, unless the result is null. */
export function invokeDirectly(cx: Inference, node: Call, callee: Type): CallOutcome | null {
  if (callee.kind === TypeKind.Dynamic) return hasStars(node) ? null : invokeDynamic(cx, node, callee);
  const signature = soleSignature(callee);
  const wanted = signature !== null && isDirect(signature) ? wantedTypes(signature, node) : null;
  if (signature === null || wanted === null) return null;
  const { args, keywords } = node;
  const types = new Array<Type>(wanted.length);
  let fits = true;
  for (let index = 0; index < wanted.length; index++) {
    types[index] = inferArgument(
      cx,
      index < args.length ? args[index] : keywords[index - args.length].value,
      wanted[index],
    );
    fits &&= isAssignable(types[index], wanted[index]);
  }
  if (fits) return succeeded(signature.returns, [signature]);
  const passed = argumentsOf(node).map((each, index) => passedAs(each.kind, each.name, types[index], each.node));
  return invoke(callee, passed, null);
}
