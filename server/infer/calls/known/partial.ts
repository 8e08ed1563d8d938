// `functools.partial`, with the signature that is left once some arguments are given.

import { type Call, ParameterKind } from "../../../syntax/ast.js";
import { unionOf } from "../../../types/algebra/union.js";
import { NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { resolveAlias } from "../../../types/hierarchy.js";
import {
  callableOf,
  gradualSignature,
  type Signature,
  type SignatureParameter,
  signatureWith,
  Tail,
} from "../../../types/kinds/callables.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { type KnownValue, knownValue, type ValueBehaviour } from "../../../types/kinds/values.js";
import { KnownClass, knownInstance } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { applySolution, copiesOf } from "../../../types/solver/solver.js";
import { gradualValue, ownValue, Substitution, substitute } from "../../../types/transform/substitute.js";
import type { Inference } from "../../context.js";
import { ArgumentKind, type Passed, Presence } from "../arguments.js";
import { type Prepared, prepare } from "../binding.js";
import { asCallable } from "../callables.js";
import { GenericCall } from "../generic.js";
import { type Mismatch, MismatchKind, type Pair } from "../matching.js";
import { complaintAbout } from "../outcome.js";

function remainingOf({ types: [remaining] }: KnownValue): readonly Signature[] {
  return remaining.kind === TypeKind.Callable ? remaining.signatures : [gradualSignature(UNKNOWN)];
}

/** `types` holds the remaining callable and the one that is wrapped. */
const PARTIAL: ValueBehaviour = {
  name: "partial",
  fallback(value) {
    const results = remainingOf(value).map(({ returns, typeParameters }) =>
      substitute(
        returns,
        typeParameters,
        typeParameters.map((each) => gradualValue(each)),
      ),
    );
    return knownInstance(KnownClass.Partial, [unionOf(results)]);
  },
  display: ({ types }) => ["partial[", types[0], "]"],
  signatures: remainingOf,
  member: ({ types }, name) => (name === "func" ? types[1] : name === "__call__" ? types[0] : null),
};

/** A parameter given by keyword keeps a default. Like those after it, it can then be passed only by keyword. */
function remainingParameters({ signature, matching }: Prepared): readonly SignatureParameter[] {
  const remaining: SignatureParameter[] = [];
  let isPastKeyword = false;
  for (const parameter of signature.parameters) {
    const given = matching.pairs.find((pair) => pair.parameter === parameter)?.argument;
    const isVariadic = parameter.kind === ParameterKind.Variadic || parameter.kind === ParameterKind.KeywordVariadic;
    if (isVariadic) {
      if (!isPastKeyword || parameter.kind === ParameterKind.KeywordVariadic) remaining.push(parameter);
    } else if (given === undefined) {
      remaining.push(isPastKeyword ? { ...parameter, kind: ParameterKind.KeywordOnly } : parameter);
    } else if (given.kind === ArgumentKind.Keyword) {
      isPastKeyword ||= parameter.kind === ParameterKind.PositionalOrKeyword;
      remaining.push({
        ...parameter,
        kind: ParameterKind.KeywordOnly,
        hasDefault: true,
        defaultType: given.finalType(),
      });
    }
  }
  return remaining;
}

interface Applied {
  readonly signature: Signature;
  readonly mismatches: readonly Mismatch[];
}

function applyPartially(written: Signature, args: readonly Passed[]): Applied {
  const prepared = prepare({ signature: written, receiver: null }, args);
  const { signature, matching } = prepared;
  const isRest = ({ parameter }: Pair) =>
    parameter.isUnpacked ||
    (signature.tail === Tail.ParamSpec && signature.parameters.indexOf(parameter) >= signature.parameters.length - 2);
  const call = new GenericCall(prepared, false);
  call.checkPairs(matching.pairs.filter((pair) => !isRest(pair)));
  const variables = signature.typeParameters;
  const remaining = signatureWith(signature, { parameters: remainingParameters(prepared), typeParameters: NO_TYPES });
  const solution = call.solution(callableOf([remaining]));
  const originals = copiesOf(variables, 0);
  const values = variables.map((variable, index) =>
    solution.valueAt(index) === null
      ? ownValue(originals[index])
      : applySolution(ownValue(variable), call.bounds, solution, variables.length, UNKNOWN),
  );
  const solved = new Substitution(variables, values).signature(remaining);
  const open = originals.filter((_each, index) => solution.valueAt(index) === null);
  return {
    signature: signatureWith(solved, { typeParameters: [...solved.typeParameters, ...open] }),
    mismatches: [...matching.mismatches.filter(({ kind }) => kind !== MismatchKind.Missing), ...call.mismatches],
  };
}

function partialOf(cx: Inference, node: Call, wrapped: Type, args: readonly Passed[]): Type | null {
  const callable = wrapped.kind === TypeKind.Dynamic ? null : asCallable(wrapped);
  if (callable?.kind !== TypeKind.Callable) return null;
  const applied = callable.signatures.map((signature) => applyPartially(signature, args));
  const fitting = applied.filter(({ mismatches }) => mismatches.length === 0);
  const isShaped = ({ mismatches }: Applied) => mismatches.every(({ kind }) => kind === MismatchKind.WrongType);
  const splitsArgument = applied.length > 1 && args.some((each) => each.finalType().kind === TypeKind.Union);
  if (fitting.length === 0 && !(splitsArgument && applied.some(isShaped))) {
    const nearest = applied.find(isShaped) ?? applied[0];
    for (const mismatch of nearest.mismatches) complaintAbout(mismatch, wrapped, nearest.signature)(cx, node);
    if (applied.length > 1) return knownInstance(KnownClass.Partial, [UNKNOWN]);
  }
  if (
    args.some(
      ({ kind, presence }) =>
        kind === ArgumentKind.Starred || kind === ArgumentKind.DoubleStarred || presence !== Presence.Certain,
    )
  )
    return null;
  const kept = fitting.length > 0 ? fitting : applied.length === 1 ? applied : applied.filter(isShaped);
  return knownValue(PARTIAL, [callableOf(kept.map(({ signature }) => signature)), wrapped]);
}

/** Null where nothing better is known than the stub says. */
export function inferPartial(cx: Inference, node: Call, [first, ...rest]: readonly Passed[]): Type | null {
  if (first?.kind !== ArgumentKind.Positional) return null;
  const partials = membersOf(resolveAlias(first.finalType())).map((wrapped) => partialOf(cx, node, wrapped, rest));
  return partials.every((each) => each !== null) ? unionOf(partials) : null;
}
