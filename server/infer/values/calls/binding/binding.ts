// Calling one signature: matching the arguments, checking their types, and solving its type variables.
//
// This folder matches arguments to one signature or to overloads, and solves their type variables. It assumes that the
// callee has been reduced to signatures.

import { Query } from "../../../../db/query.js";
import { NodeKind, ParameterKind } from "../../../../syntax/ast.js";
import { Contains, NEVER, NO_TYPES, TypeKind, UNKNOWN } from "../../../../types/base.js";
import { resolveAlias, variadicElement } from "../../../../types/hierarchy.js";
import {
  gradualSignature,
  makeParameter,
  type Signature,
  type SignatureParameter,
  signatureWith,
  Tail,
  tailVariable,
} from "../../../../types/kinds/callables.js";
import { objectType } from "../../../../types/known-classes.js";
import type { Type } from "../../../../types/model.js";
import { isAssignable } from "../../../../types/relations/relate.js";
import { CALL_COPY, freshSignature } from "../../../../types/solver/solver.js";
import type { Attempt } from "../../../machinery/context.js";
import { typedDictShape } from "../../special/typed-dicts/shape.js";
import { ArgumentKind, isBeyondContext, type Passed, passedAs } from "../arguments.js";
import type { Candidate } from "../receivers.js";
import { mayAccept } from "./acceptance.js";
import { bindGeneric } from "./generic.js";
import { type Matching, type Mismatch, MismatchKind, matchArguments, type Pair } from "./matching.js";
import { checkPacked, guidePacked } from "./packed.js";

/** An argument as one signature saw it. */
export interface Checked extends Pair {
  readonly type: Type;
  readonly attempt: Attempt | null;
}

export interface Binding {
  readonly candidate: Candidate;
  readonly mismatches: readonly Mismatch[];
  readonly checked: readonly Checked[];
  readonly returns: Type;
}

export interface Prepared {
  readonly candidate: Candidate;
  /** Over fresh variables, and with `**kwargs: Unpack[...]` written out. */
  readonly signature: Signature;
  readonly matching: Matching;
}

export function withKeywordsSpread(signature: Signature): Signature {
  const { parameters } = signature;
  if (parameters.length === 0) return signature;
  const last = parameters[parameters.length - 1];
  const shape =
    last.isUnpacked && last.kind === ParameterKind.KeywordVariadic ? typedDictShape(resolveAlias(last.type)) : null;
  if (shape === null) return signature;
  const keywords = [...shape.items.values()].map(({ name, type, isRequired, origin }) =>
    makeParameter(ParameterKind.KeywordOnly, name, type, { hasDefault: !isRequired, origin }),
  );
  const extra = shape.extra?.type ?? objectType();
  if (extra !== NEVER) keywords.push(makeParameter(last.kind, last.name, extra));
  return signatureWith(signature, { parameters: [...parameters.slice(0, -1), ...keywords] });
}

const freshSignatures = new Query("freshSignature", (signature: Signature) => freshSignature(signature, CALL_COPY), {
  initial: () => gradualSignature(UNKNOWN),
});

export function prepare(candidate: Candidate, args: readonly Passed[]): Prepared {
  const { signature: written, receiver } = candidate;
  const signature = withKeywordsSpread(written.typeParameters.length === 0 ? written : freshSignatures.get(written));
  const all = receiver === null ? args : [passedAs(ArgumentKind.Positional, null, receiver), ...args];
  const matching = matchArguments(signature.parameters, all);
  if (signature.tail === Tail.ParamSpec) requireForwarding(signature, matching);
  return { candidate, signature, matching };
}

/** Nothing is known about the parameters that a caller's `ParamSpec` stands for, so both of its parts must be handed on. */
function requireForwarding(signature: Signature, { pairs, mismatches }: Matching): void {
  const variable = tailVariable(signature);
  if (variable === null || variable.copy !== 0 || mismatches.some(({ kind }) => kind === MismatchKind.Missing)) return;
  const isGiven = (parameter: SignatureParameter) => pairs.some((pair) => pair.parameter === parameter);
  const parameters = signature.parameters.slice(-2).filter((parameter) => !isGiven(parameter));
  if (parameters.length > 0)
    mismatches.push({ kind: MismatchKind.Missing, argument: null, parameters, types: NO_TYPES });
}

export function wrongType({ argument, parameter }: Pair, given: Type, wanted: Type): Mismatch {
  return { kind: MismatchKind.WrongType, argument, parameters: [parameter], types: [given, wanted] };
}

function hasProblems({ findings }: Attempt): boolean {
  return findings.some((finding) => finding.rule !== "revealed-type");
}

/** Whether the context itself made a display wrong, as a TypedDict with other keys does. */
export function isSpoiledByContext(argument: Passed, attempt: Attempt): boolean {
  if (argument.node?.kind === NodeKind.Lambda || !hasProblems(attempt)) return false;
  return attempt.findings.length > argument.attempt(null).findings.length;
}

/** Among overloads, a call that fits as it is needs no look under each of them. */
export function lookAt(argument: Passed, expected: Type, isOneOfMany: boolean): Attempt {
  if (isOneOfMany && argument.node?.kind === NodeKind.Call) {
    const plain = argument.attempt(null);
    if (isBeyondContext(plain)) return plain;
  }
  return argument.attempt(expected);
}

export function elementPassed(argument: Passed, type: Type): Type {
  return argument.kind === ArgumentKind.Starred ? variadicElement(type) : type;
}

function accepts(parameter: Type, argument: Type): boolean {
  if (parameter.kind === TypeKind.Dynamic) return true;
  const isWide =
    parameter.kind === TypeKind.Alias || (parameter.kind === TypeKind.Union && parameter.members.length > 2);
  const isWorthKeeping = isWide && argument.kind !== TypeKind.Literal && (parameter.contains & Contains.TypeVar) === 0;
  return isWorthKeeping ? mayAccept(parameter, argument) : isAssignable(argument, parameter);
}

function bindPlain(prepared: Prepared, isOneOfMany: boolean): Binding {
  const { candidate, signature, matching } = prepared;
  const { mismatches } = matching;
  const checked: Checked[] = [];
  let hasPacked = false;
  for (const pair of matching.pairs) {
    const { argument, parameter } = pair;
    hasPacked ||= parameter.isUnpacked;
    if (parameter.isUnpacked) continue;
    const attempt = argument.isSensitive ? lookAt(argument, parameter.type, isOneOfMany) : null;
    const type = attempt?.type ?? elementPassed(argument, argument.fixedType(parameter.type));
    checked.push({ argument, parameter, type, attempt });
    const fits = accepts(parameter.type, type);
    if (fits && !(isOneOfMany && attempt !== null && isSpoiledByContext(argument, attempt))) continue;
    mismatches.push(wrongType(pair, type, parameter.type));
    if (isOneOfMany) break;
  }
  if (hasPacked) guidePacked(prepared, (type) => type);
  const packed = hasPacked ? checkPacked(prepared, isAssignable) : null;
  if (packed !== null) mismatches.push(packed);
  return { candidate, mismatches, checked, returns: signature.returns };
}

/** With `isOneOfMany`, only whether it fits matters, and not every way in which it does not. */
export function bind(prepared: Prepared, expected: Type | null, isOneOfMany: boolean): Binding {
  if (prepared.signature.typeParameters.length === 0) return bindPlain(prepared, isOneOfMany);
  return bindGeneric(prepared, expected, isOneOfMany);
}
