// Calling a value of any type.

import { MAX_INDIRECTIONS } from "../../../limits.js";
import { intersectionOf } from "../../../types/algebra/intersection.js";
import { provenanceAt, unionAlong } from "../../../types/algebra/provenance.js";
import { NEVER, NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { instancesOf, resolveAlias } from "../../../types/hierarchy.js";
import { type CallableType, type Signature, signatureWith, Tail } from "../../../types/kinds/callables.js";
import { type IntersectionType, Provenance, type UnionType } from "../../../types/kinds/sets.js";
import type { KnownValue } from "../../../types/kinds/values.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import { signaturesOf } from "../../../types/transform/map.js";
import { LookupPolicy } from "../../machinery/lookup-policy.js";
import { lookupMember, valueBoundOf } from "../members/lookup.js";
import { ArgumentKind, type Passed } from "./arguments.js";
import type { Binding } from "./binding/binding.js";
import { resolveOverloads, resolveSignature } from "./binding/overloads.js";
import { complaintAbout } from "./complaints/mismatches.js";
import { noMatchingOverload } from "./complaints/overloads.js";
import { construct } from "./constructors.js";
import { checkCacheKeys, isCached } from "./known/caches.js";
import { refineFunctionCall, refineMethodCall } from "./known/results.js";
import { allOf, CallOutcome, CallStatus, type Complaint, notCallable, succeeded } from "./outcome.js";
import { boundCandidates, type Candidate } from "./receivers.js";

function settle({ checked }: Binding): void {
  for (const { argument, attempt } of checked) argument.settled ??= attempt;
}

function outcomeOf(binding: Binding, callee: Type, args: readonly Passed[], returns: Type): CallOutcome {
  const { signature, receiver } = binding.candidate;
  settle(binding);
  const chosen = [
    receiver === null ? signature : signatureWith(signature, { parameters: signature.parameters.slice(1) }),
  ];
  if (binding.mismatches.length === 0) return succeeded(returns, chosen);
  const complaints = binding.mismatches.map((mismatch) => complaintAbout(mismatch, callee, signature, args));
  return new CallOutcome(CallStatus.BadArguments, returns, chosen, complaints);
}

/** `callee` only names what is called, in messages. */
export function invokeCandidates(
  callee: Type,
  candidates: readonly Candidate[],
  args: readonly Passed[],
  expected: Type | null,
): CallOutcome {
  const { bindings, returns } =
    candidates.length === 1
      ? resolveSignature(candidates[0], args, expected)
      : resolveOverloads(candidates, args, expected);
  if (bindings.length === 0) return noMatchingOverload(callee, candidates, args);
  if (bindings.length === 1) return outcomeOf(bindings[0], callee, args, returns);
  return succeeded(returns, [...new Set(bindings.map((binding) => binding.candidate.signature))]);
}

export function plainCandidates(signatures: readonly Signature[]): readonly Candidate[] {
  return signatures.map((signature) => ({ signature, receiver: null }));
}

function invokeCallable(callee: CallableType, args: readonly Passed[], expected: Type | null): CallOutcome {
  const [first] = callee.signatures;
  if (first.tail !== Tail.Top) return invokeCandidates(callee, plainCandidates(callee.signatures), args, expected);
  const complaint: Complaint = (cx, call) =>
    cx.report(
      "call-to-function-with-unknown-signature",
      call,
      () => `A value of type ${quoted(callee)} is callable, but nothing is known about the arguments that it takes`,
    );
  return new CallOutcome(CallStatus.BadArguments, first.returns, NO_TYPES, [complaint]);
}

/** Whether the part is a `type[T]`, and another part names a subclass of its bound. */
function isRefinedIn(callee: IntersectionType, part: Type): boolean {
  if (part.kind !== TypeKind.SubclassOf || part.instance.kind !== TypeKind.TypeVar) return false;
  const bound = valueBoundOf(part.instance);
  return callee.positive.some((other) => {
    const made = instancesOf(other);
    return made?.kind === TypeKind.Instance && isAssignable(made, bound);
  });
}

/** The value is all of these at once, so any part that takes the call speaks for it. */
function invokeIntersection(
  callee: IntersectionType,
  args: readonly Passed[],
  expected: Type | null,
  depth: number,
): CallOutcome {
  const outcomes = callee.positive
    .filter((part) => !isRefinedIn(callee, part))
    .map((part) => invoke(part, args, expected, depth));
  const callable = outcomes.filter((outcome) => outcome.status !== CallStatus.NotCallable);
  if (callable.length === 0) return notCallable(callee);
  const fitting = callable.filter((outcome) => outcome.status === CallStatus.Ok);
  if (fitting.length === 0) {
    const telling = callable.filter((outcome) => outcome.chosen.length > 0);
    return allOf(telling.length > 0 ? telling : callable, callable.length === 1 ? callable[0].returns : UNKNOWN);
  }
  // `type[T]` narrowed to a subclass is made as that subclass is, and is still a `T`.
  const variables = callee.positive.flatMap((part) =>
    part.kind === TypeKind.SubclassOf && part.instance.kind === TypeKind.TypeVar ? part.instance : [],
  );
  const results = fitting.map((outcome) => outcome.returns);
  const isMade = (result: Type) => callee.positive.some((part) => isAssignable(result, instancesOf(part) ?? NEVER));
  const refined = intersectionOf(results.every(isMade) ? [...variables, ...results] : results);
  const joint = refined === NEVER ? intersectionOf(results) : refined;
  return allOf(fitting, joint === NEVER && !results.includes(NEVER) ? results[0] : joint);
}

function invokeUnion(callee: UnionType, args: readonly Passed[], expected: Type | null, depth: number): CallOutcome {
  const outcomes = callee.members.map((member) => invoke(member, args, expected, depth));
  if (outcomes.every((outcome) => outcome.status === CallStatus.NotCallable)) return notCallable(callee);
  const hasFit = callee.provenance !== null && outcomes.some(({ status }) => status === CallStatus.Ok);
  const counts = ({ status }: CallOutcome, index: number) =>
    !hasFit || status === CallStatus.Ok || provenanceAt(callee, index) === Provenance.Certain;
  const returns = unionAlong(
    callee,
    outcomes.map((outcome, index) => (counts(outcome, index) ? outcome.returns : NEVER)),
  );
  const counted = outcomes.filter(counts);
  // Where no member takes the call, one of them is enough to say why.
  const isHopeless = !hasFit && callee.provenance?.includes(Provenance.Certain) === false;
  return allOf(
    isHopeless ? counted.filter(({ status }) => status !== CallStatus.NotCallable).slice(0, 1) : counted,
    returns,
  );
}

function invokeObject(callee: Type, args: readonly Passed[], expected: Type | null, depth: number): CallOutcome {
  const method = lookupMember(callee, "__call__", LookupPolicy.NoInstance);
  if (method === null) return notCallable(callee);
  const outcome = invoke(method.type, args, expected, depth + 1);
  if (outcome.status === CallStatus.NotCallable) return notCallable(callee);
  return method.isDefinite ? outcome : notCallable(callee, CallStatus.PossiblyNotCallable, outcome.returns);
}

function invokeValue(callee: KnownValue, args: readonly Passed[], expected: Type | null, depth: number): CallOutcome {
  const { behaviour } = callee;
  const signatures = behaviour.signatures?.(callee);
  const outcome =
    signatures === undefined
      ? invoke(behaviour.fallback(callee), args, expected, depth + 1)
      : invokeCandidates(callee, plainCandidates(signatures), args, expected);
  if (outcome.status === CallStatus.Ok && isCached(callee)) return checkCacheKeys(callee, args, outcome);
  if (outcome.status !== CallStatus.Ok || behaviour.called === undefined) return outcome;
  const types = args.flatMap((argument) => (argument.kind === ArgumentKind.Positional ? argument.finalType() : []));
  return outcome.returning(behaviour.called(callee, types) ?? outcome.returns);
}

export function invoke(callee: Type, args: readonly Passed[], expected: Type | null, depth = 0): CallOutcome {
  if (depth > MAX_INDIRECTIONS) return succeeded(UNKNOWN);
  switch (callee.kind) {
    case TypeKind.BoundMethod:
      return refineMethodCall(callee, args, invokeCandidates(callee, boundCandidates(callee), args, expected));
    case TypeKind.Function:
      return refineFunctionCall(
        callee,
        args,
        invokeCandidates(callee, plainCandidates(signaturesOf(callee)), args, expected),
      );
    case TypeKind.Dynamic:
    case TypeKind.Never:
      return succeeded(callee);
    case TypeKind.ClassLiteral:
    case TypeKind.GenericAlias:
    case TypeKind.SubclassOf:
      return construct(callee, args, expected, depth);
    case TypeKind.Callable:
      return invokeCallable(callee, args, expected);
    case TypeKind.Union:
      return invokeUnion(callee, args, expected, depth);
    case TypeKind.Intersection:
      return invokeIntersection(callee, args, expected, depth);
    case TypeKind.Alias:
      return invoke(resolveAlias(callee), args, expected, depth + 1);
    case TypeKind.TypeVar:
      return invoke(valueBoundOf(callee), args, expected, depth + 1);
    case TypeKind.KnownValue:
      return invokeValue(callee, args, expected, depth);
    default:
      return invokeObject(callee, args, expected, depth);
  }
}
