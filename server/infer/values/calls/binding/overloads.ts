// Choosing among overloads, by the steps of the typing specification.

import { MAX_ARGUMENT_LISTS, MAX_CASE_DEPTH, MAX_SPLIT_VARIABLES } from "../../../../limits.js";
import { NodeKind, ParameterKind } from "../../../../syntax/ast.js";
import { intersectionOf } from "../../../../types/algebra/intersection.js";
import { unionOf } from "../../../../types/algebra/union.js";
import { Contains, DIVERGENT, NEVER, NO_TYPES, TypeKind, UNKNOWN } from "../../../../types/base.js";
import { hasClassFlag, resolveAlias, upperBoundOf } from "../../../../types/hierarchy.js";
import { ClassFlags, tupleOf } from "../../../../types/kinds/classes.js";
import { boolLiteral, enumLiteral, isStrOrIntLiteral } from "../../../../types/kinds/literals.js";
import { KnownClass } from "../../../../types/known-classes.js";
import type { Type } from "../../../../types/model.js";
import { isAssignable, isEquivalent } from "../../../../types/relations/relate.js";
import { semantics } from "../../../../types/semantics.js";
import { eraseVariables } from "../../../../types/solver/bounds.js";
import { Substitution } from "../../../../types/transform/substitute.js";
import { enumMembers } from "../../special/enums/members.js";
import { ArgumentKind, type Passed, Presence } from "../arguments.js";
import type { Candidate } from "../receivers.js";
import { acceptsEveryForm, erased } from "./acceptance.js";
import { type Binding, bind, type Checked, type Prepared, prepare } from "./binding.js";
import { forEachCallbackOverload } from "./callbacks.js";
import { byCloseness } from "./closeness.js";
import { constrainedVariablesOf, inTermsOf, withConstraint } from "./constraints.js";

export interface Resolution {
  /** One for each list of arguments that expansion made. Empty if nothing matched. */
  readonly bindings: readonly Binding[];
  readonly returns: Type;
}

const NO_MATCH: Resolution = { bindings: NO_TYPES, returns: UNKNOWN };

function isOpenEnded({ kind, presence }: Passed): boolean {
  return (kind === ArgumentKind.Starred || kind === ArgumentKind.DoubleStarred) && presence === Presence.Certain;
}

function takesAnyNumber({ checked, candidate }: Binding, args: readonly Passed[]): boolean {
  const isVariadic = (kind: ParameterKind) => kind === ParameterKind.Variadic || kind === ParameterKind.KeywordVariadic;
  if (checked.some(({ argument, parameter }) => isOpenEnded(argument) && isVariadic(parameter.kind))) return true;
  return args.some(isOpenEnded) && candidate.signature.parameters.some((parameter) => parameter.isUnpacked);
}

function isGradual({ type }: Checked): boolean {
  return (type.contains & Contains.Dynamic) !== 0;
}

/** What a lambda leaves unknown is there to be filled in, and is no reason for doubt. */
function takesEveryForm({ type, parameter, argument }: Checked): boolean {
  return argument.node?.kind === NodeKind.Lambda || acceptsEveryForm(parameter.type, type);
}

function counterpartIn(binding: Binding, { argument }: Checked): Checked | undefined {
  // Each overload has a receiver of its own, which is the one argument without a node or a name in first place.
  const isReceiver = (each: Checked) =>
    argument.node === null && each.argument.node === null && each === binding.checked[0];
  return binding.checked.find((each) => each.argument === argument) ?? binding.checked.find(isReceiver);
}

/** Drops the overloads after one that is certain to take the call. A parameter that is the same in all decides nothing. */
function withoutShadowed(matches: readonly Binding[]): readonly Binding[] {
  const decides = (checked: Checked) =>
    matches.some((other) => {
      const rival = counterpartIn(other, checked)?.parameter.type;
      return (
        rival === undefined ||
        (rival !== checked.parameter.type && !isEquivalent(erased(rival), erased(checked.parameter.type)))
      );
    });
  const last = matches.findIndex((binding) =>
    binding.checked.every((each) => !isGradual(each) || takesEveryForm(each) || !decides(each)),
  );
  return last < 0 ? matches : matches.slice(0, last + 1);
}

function haveOneResult(matches: readonly Binding[]): boolean {
  const [first, ...rest] = matches.map((binding) => binding.returns);
  return rest.every(
    (other) =>
      other === first ||
      isEquivalent(other, first) ||
      // Generic callables of different overloads differ in their variables alone.
      (first.kind === TypeKind.Callable &&
        other.kind === first.kind &&
        isAssignable(first, other) &&
        isAssignable(other, first)),
  );
}

function evaluate(options: readonly Prepared[], args: readonly Passed[], expected: Type | null): Resolution | null {
  const hasStars = args.some(isOpenEnded);
  let matches: Binding[] = [];
  for (const option of options) {
    const binding = bind(option, expected, true);
    if (binding.mismatches.length > 0) continue;
    matches.push(binding);
    if (!hasStars && binding.checked.every((each) => !isGradual(each) || takesEveryForm(each))) break;
  }
  if (matches.length === 0) return null;
  if (hasStars && matches.some((binding) => takesAnyNumber(binding, args)))
    matches = matches.filter((binding) => takesAnyNumber(binding, args));
  const remaining = matches.length === 1 ? matches : withoutShadowed(matches);
  if (remaining.length === 1 || haveOneResult(remaining))
    return { bindings: [remaining[0]], returns: remaining[0].returns };
  const isDivergent = remaining[0].checked.some(({ type }) => (type.contains & Contains.Divergent) !== 0);
  return { bindings: [remaining[0]], returns: isDivergent ? DIVERGENT : UNKNOWN };
}

/** The cases that a type can be split into; null if it is just one. */
function casesOf(written: Type, depth = 0): readonly Type[] | null {
  if (depth > MAX_CASE_DEPTH) return null;
  const inner = (part: Type) => casesOf(part, depth + 1);
  const type = resolveAlias(written);
  if (type.kind === TypeKind.Union) return type.members;
  if (type.kind === TypeKind.TypeVar)
    return semantics.boundsOf(type).constraints.length > 0 ? inner(upperBoundOf(type)) : null;
  if (type.kind === TypeKind.Intersection) {
    const cases = type.positive.map(inner).find((each) => each !== null);
    return cases?.map((each) => intersectionOf([each], type.negative)).filter((each) => each !== NEVER) ?? null;
  }
  if (type.kind !== TypeKind.Instance) return null;
  if (type.cls.known === KnownClass.Bool) return [boolLiteral(true), boolLiteral(false)];
  if (type.tuple !== null) {
    const { prefix, variadic } = type.tuple;
    const at = variadic === null ? prefix.findIndex((element) => inner(element) !== null) : -1;
    return at < 0 ? null : (inner(prefix[at]) ?? NO_TYPES).map((each) => tupleOf(prefix.with(at, each)));
  }
  const members = hasClassFlag(type.cls, ClassFlags.Enum) ? enumMembers(type.cls) : null;
  return members?.isExhaustive ? [...members.values.keys()].map((name) => enumLiteral(type.cls, name)) : null;
}

/** The overloads to choose from, each matched to these arguments. */
type OptionsFor = (args: readonly Passed[]) => readonly Prepared[];

/** Splits arguments into their cases, from left to right, until each list of them matches some overload. */
class Expansion {
  private budget = MAX_ARGUMENT_LISTS;

  constructor(
    private readonly optionsFor: OptionsFor,
    private readonly expected: Type | null,
  ) {}

  expand(args: readonly Passed[], from: number): readonly Resolution[] | null {
    for (let index = from; index < args.length; index++) {
      const cases = casesOf(args[index].finalType());
      if (cases === null) continue;
      const resolutions: Resolution[] = [];
      for (const each of cases) {
        const resolved = this.resolve(args.with(index, args[index].narrowedTo(each)), index);
        if (resolved === null) return null;
        resolutions.push(...resolved);
      }
      return resolutions;
    }
    return null;
  }

  private resolve(args: readonly Passed[], from: number): readonly Resolution[] | null {
    if (--this.budget < 0) return null;
    const resolution = evaluate(this.optionsFor(args), args, this.expected);
    return resolution === null ? this.expand(args, from) : [resolution];
  }
}

/** Rules most overloads out by the number of positional arguments alone, before any is instantiated. */
function mayTake({ signature: { parameters }, receiver }: Candidate, given: number): boolean {
  const count = receiver === null ? given : given + 1;
  for (let index = 0; index < parameters.length; index++) {
    const { kind, hasDefault } = parameters[index];
    if (kind === ParameterKind.Variadic) return true;
    if (kind > ParameterKind.Variadic) return count <= index;
    if (index >= count && !hasDefault) return false;
  }
  return count <= parameters.length;
}

const MANY_OVERLOADS = 32;

/** Generated clients have an overload for each name. Those that ask for another literal than the first argument cannot match. */
function forFirstLiteral(candidates: readonly Candidate[], [first]: readonly Passed[]): readonly Candidate[] {
  const given = first?.kind === ArgumentKind.Positional ? first.finalType() : UNKNOWN;
  if (!isStrOrIntLiteral(given)) return candidates;
  return candidates.filter(({ signature, receiver }) => {
    const wanted = signature.parameters[receiver === null ? 0 : 1]?.type ?? UNKNOWN;
    return !isStrOrIntLiteral(wanted) || wanted.value === given.value;
  });
}

export function resolveOverloads(
  candidates: readonly Candidate[],
  args: readonly Passed[],
  expected: Type | null,
): Resolution {
  const likely = candidates.length > MANY_OVERLOADS ? forFirstLiteral(candidates, args) : candidates;
  const shortcut = likely.length < candidates.length ? resolveOverloads(likely, args, expected) : NO_MATCH;
  if (shortcut.bindings.length > 0 && shortcut.bindings.every(({ mismatches }) => mismatches.length === 0))
    return shortcut;
  const options: Prepared[] = [];
  const count = args.every(({ kind }) => kind === ArgumentKind.Positional) ? args.length : null;
  for (const candidate of candidates) {
    if (count !== null && !mayTake(candidate, count)) continue;
    const option = prepare(candidate, args);
    if (option.matching.mismatches.length === 0) options.push(option);
  }
  if (options.length === 1) {
    const binding = bind(options[0], expected, false);
    return { bindings: [binding], returns: binding.mismatches.length === 0 ? binding.returns : UNKNOWN };
  }
  const resolution = options.length === 0 ? NO_MATCH : evaluate(options, args, expected);
  if (resolution !== null) return resolution;
  const fitting = options.map((option) => option.candidate);
  return (
    resolveForEachConstraint(fitting, args, expected) ??
    resolveByExpansion((split) => fitting.map((candidate) => prepare(candidate, split)), args, expected) ??
    NO_MATCH
  );
}

function resolveByExpansion(optionsFor: OptionsFor, args: readonly Passed[], expected: Type | null): Resolution | null {
  const expanded = new Expansion(optionsFor, expected).expand(args, 0);
  return (
    expanded && {
      bindings: expanded.flatMap((each) => each.bindings),
      returns: unionOf(expanded.map((each) => each.returns)),
    }
  );
}

/** A constrained variable of the caller's is one and the same constraint wherever the call mentions it. */
function resolveForEachConstraint(
  candidates: readonly Candidate[],
  args: readonly Passed[],
  expected: Type | null,
): Resolution | null {
  const [variable, ...others] = constrainedVariablesOf(candidates, args);
  if (variable === undefined || others.length >= MAX_SPLIT_VARIABLES) return null;
  const resolutions: Resolution[] = [];
  for (const constraint of semantics.boundsOf(variable).constraints) {
    const fixed = new Substitution([variable], [eraseVariables(constraint)]);
    const [ownCandidates, ownArgs] = withConstraint(fixed, candidates, args);
    if (constrainedVariablesOf(ownCandidates, ownArgs).length > others.length) return null;
    const resolution = resolveOverloads(ownCandidates, ownArgs, expected && fixed.map(expected));
    if (resolution.bindings.length === 0) return null;
    resolutions.push(resolution);
  }
  const results = resolutions.map((each) => each.returns);
  return {
    bindings: resolutions.flatMap((each) => each.bindings),
    returns: inTermsOf(variable, results) ?? unionOf(results),
  };
}

/** Calls one signature. Where it hands arguments on to an overloaded callback, they choose among its overloads. */
export function resolveSignature(candidate: Candidate, args: readonly Passed[], expected: Type | null): Resolution {
  const prepared = prepare(candidate, args);
  const options = forEachCallbackOverload(prepared);
  const optionsFor = (split: readonly Passed[]) => forEachCallbackOverload(prepare(candidate, split));
  const resolution =
    options.length === 0 ? null : (evaluate(options, args, expected) ?? resolveByExpansion(optionsFor, args, expected));
  if (resolution !== null) return resolution;
  const whole = bind(prepared, expected, false);
  if (options.length === 0 || whole.mismatches.length === 0) return { bindings: [whole], returns: whole.returns };
  const [closest] = byCloseness(options.map((option) => bind(option, null, false)));
  return { bindings: [closest], returns: closest.returns };
}
