// The signatures that `def` statements declare.
//
// This folder tells what a `def` declares: flags, overloads, signatures. Other units reach it by the function's
// identity.

import { type Identity, IdentityKind } from "../../../binder/identity.js";
import type { ParameterDefinition } from "../../../binder/model.js";
import { locateIdentity } from "../../../binder/units.js";
import { sameFields, sameItems } from "../../../db/equality.js";
import { flatMapped } from "../../../db/flat-map.js";
import { type Answer, Query, TableQuery } from "../../../db/query.js";
import { ParameterKind } from "../../../syntax/ast.js";
import { expandedMembers, unionOf, writtenUnion } from "../../../types/algebra/union.js";
import { ANY, Contains, DIVERGENT, NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { resolveAlias } from "../../../types/hierarchy.js";
import {
  callableOf,
  FunctionFlags,
  gradualSignature,
  type Signature,
  type SignatureParameter,
  signatureWith,
} from "../../../types/kinds/callables.js";
import { homogeneousTuple, tupleOf } from "../../../types/kinds/classes.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { indexOfVariable, type TypeVarType, VariableKind, VariablePart } from "../../../types/kinds/variables.js";
import { KnownClass, knownInstance } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { semantics } from "../../../types/semantics.js";
import { collectVariables, isTypeVarTuple } from "../../../types/transform/map.js";
import { GROWING_TYPE, widenInCycle } from "../../../types/transform/widen.js";
import { Inference } from "../../machinery/context.js";
import { unionOfSeen } from "../../machinery/evidence.js";
import type { Location } from "../../machinery/findings.js";
import { injectedType } from "../../machinery/framework-hooks.js";
import { ask } from "../../machinery/questions.js";
import { functionDefinitionOf, functionFlags, isTransformed, overloadsOf } from "./definition.js";
import { type Header, headers } from "./header.js";

function unknownHeader(returns: Type): Header {
  return { signature: gradualSignature(returns), hasReturnAnnotation: true };
}

/** A body reads its header only through this, so it outlives edits that leave the types as they were. */
const headersByIdentity = new Query(
  "headerOf",
  (fn: Identity): Header => {
    const definition = functionDefinitionOf(fn);
    return definition === null ? unknownHeader(UNKNOWN) : headers.get(definition);
  },
  { initial: () => unknownHeader(DIVERGENT), equals: sameFields },
);

/** The type variables that the function binds. */
export function functionVariables(fn: Identity): readonly TypeVarType[] {
  return headersByIdentity.get(fn).signature.typeParameters;
}

/** A variable that only a returned callable mentions is solved when that is called, as for a decorator factory. */
function withGenericResult(signature: Signature): Signature {
  const { returns, typeParameters, parameters } = signature;
  if ((returns.contains & Contains.TypeVar) === 0) return signature;
  const members = membersOf(returns.kind === TypeKind.Alias ? resolveAlias(returns) : returns);
  const [callable, ...otherCallables] = members.filter((member) => member.kind === TypeKind.Callable);
  if (callable === undefined || otherCallables.length > 0) return signature;
  const elsewhere: TypeVarType[] = [];
  for (const { type } of parameters) collectVariables(type, elsewhere);
  for (const member of members) if (member !== callable) collectVariables(member, elsewhere);
  const inside = collectVariables(callable);
  const moved = typeParameters.filter(
    (each) =>
      each.variableKind !== VariableKind.Self &&
      indexOfVariable(elsewhere, each) < 0 &&
      indexOfVariable(inside, each) >= 0,
  );
  if (moved.length === 0) return signature;
  const generic = callableOf(callable.signatures.map((each) => signatureWith(each, { typeParameters: moved })));
  return signatureWith(signature, {
    typeParameters: typeParameters.filter((each) => !moved.includes(each)),
    returns: writtenUnion(members.map((member) => (member === callable ? generic : member))),
  });
}

export function coroutineOf(result: Type): Type {
  return knownInstance(KnownClass.CoroutineType, [ANY, ANY, result]);
}

/** The result of a recursive function without an annotation may grow with each round. */
function widenResult(before: Signature | undefined, after: Signature, round: number): Signature {
  return before === undefined
    ? after
    : signatureWith(after, { returns: widenInCycle(before.returns, after.returns, round) });
}

/** Whether callers get what the function's body was seen to return. */
export function hasInferredResult(fn: Identity | null): boolean {
  if (fn?.kind !== IdentityKind.Function || fn.file.isStub || !fn.file.settings().inferReturnTypes) return false;
  return !headersByIdentity.get(fn).hasReturnAnnotation;
}

/** As it is written, which takes no look at the body. */
export function writtenSignature(fn: Identity): Signature {
  return headersByIdentity.get(fn).signature;
}

const declaredSignatures = new Query<Identity, Signature>(
  "declaredSignature",
  (fn: Identity): Signature => {
    const header = headersByIdentity.get(fn);
    const signature = withGenericResult(header.signature);
    const inferred = hasInferredResult(fn) ? ask.checkedReturnType(fn) : null;
    if (inferred !== null) return signatureWith(signature, { returns: inferred });
    const isCoroutine = (functionFlags(fn) & (FunctionFlags.Async | FunctionFlags.Generator)) === FunctionFlags.Async;
    return isCoroutine ? signatureWith(signature, { returns: coroutineOf(signature.returns) }) : signature;
  },
  { initial: () => gradualSignature(DIVERGENT), widen: widenResult },
);

/** Of this one `def`, as callers see it: a coroutine function's result is wrapped. */
export function declaredSignature(fn: Identity): Signature {
  return declaredSignatures.get(fn);
}

/** What one overload contributes, once its decorators have been applied. */
export function overloadSignatures(overload: Identity): readonly Signature[] {
  const definition = functionDefinitionOf(overload);
  const callable =
    definition && isTransformed(definition)
      ? semantics.asCallable(ask.decoratedAlone(Inference.silent(definition.scope), definition))
      : null;
  return callable?.kind === TypeKind.Callable ? callable.signatures : [declaredSignature(overload)];
}

const signatureLists = new Query(
  "functionSignatures",
  (fn: Identity): readonly Signature[] => {
    const { overloads } = overloadsOf(fn);
    return overloads.length === 0 ? [declaredSignature(fn)] : flatMapped(overloads, overloadSignatures);
  },
  {
    initial: () => [gradualSignature(DIVERGENT)],
    equals: sameItems,
    widen: (before, after, round) => (after.length === 1 ? [widenResult(before[0], after[0], round)] : after),
  },
);

export function functionSignatures(fn: Identity): readonly Signature[] {
  return signatureLists.get(fn);
}

export function signaturesAnswer(fn: Identity): Answer<readonly Signature[]> {
  return signatureLists.answerFor(fn);
}

/** The return annotation as the body sees it; null if there is none. */
export function declaredReturnType(fn: Identity): Type | null {
  const { signature, hasReturnAnnotation } = headersByIdentity.get(fn);
  return hasReturnAnnotation ? signature.returns : null;
}

function parameterOf({ scope, detail }: ParameterDefinition): SignatureParameter | undefined {
  return headersByIdentity.get(scope.identity).signature.parameters[detail];
}

function typeInBody({ kind, type, isUnpacked }: SignatureParameter): Type {
  if (type.kind === TypeKind.TypeVar && type.part !== VariablePart.Whole) return type;
  if (isUnpacked) return isTypeVarTuple(type) ? tupleOf(NO_TYPES, type) : type;
  if (kind === ParameterKind.Variadic) return homogeneousTuple(type);
  return kind === ParameterKind.KeywordVariadic
    ? knownInstance(KnownClass.Dict, [knownInstance(KnownClass.Str), type])
    : type;
}

/** A parameter as the body sees it: `*args` is a tuple, and an unannotated one may take in its default. */
export function inferParameter(_cx: Inference, definition: ParameterDefinition): Type {
  const parameter = parameterOf(definition);
  if (parameter === undefined) return UNKNOWN;
  const injected = parameter.type === UNKNOWN ? injectedType(definition.scope.identity, definition.target.name) : null;
  if (injected !== null) return injected;
  const fallback = parameter.isAnnotated || parameter.type !== UNKNOWN ? null : parameterDefault(parameter);
  if (fallback !== null) return unionOfSeen([UNKNOWN, fallback], definition.scope.unit.file, true);
  // The signature keeps the names of a union's aliases; the value has what they stand for.
  const type = typeInBody(parameter);
  return type.kind === TypeKind.Union ? unionOf(expandedMembers(type)) : type;
}

/** The annotation that later assignments to a parameter have to fit, if it has one. */
export function parameterDeclaration(definition: ParameterDefinition): Type | null {
  const parameter = parameterOf(definition);
  return parameter?.isAnnotated ? typeInBody(parameter) : null;
}

const writtenDefaults = new TableQuery(
  "parameterDefault",
  (fn: Identity, name: string): Type => {
    const definition = functionDefinitionOf(fn);
    const node = definition?.node.parameters.find((each) => each.name.name === name)?.defaultValue;
    return definition && node ? ask.inferExpression(Inference.silent(definition.scope), node) : UNKNOWN;
  },
  GROWING_TYPE,
);

export function parameterDefault({ hasDefault, defaultType, origin, name }: SignatureParameter): Type | null {
  if (!hasDefault || defaultType !== null) return defaultType;
  return origin?.kind === IdentityKind.Function && name !== null ? writtenDefaults.get(origin, name) : null;
}

export function locateParameter({ origin, name }: SignatureParameter): Location | null {
  if (origin?.kind !== IdentityKind.Function) return origin && locateIdentity(origin);
  const span = functionDefinitionOf(origin)?.node.parameters.find((each) => each.name.name === name);
  return span === undefined ? null : { file: origin.file, span };
}
