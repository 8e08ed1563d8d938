// Calling a generic signature. The expected type, and the arguments seen so far, are the context of the later ones.

import { sameItems } from "../../../../db/equality.js";
import {
  MAX_EXPECTED_ALTERNATIVES,
  MAX_FORWARDINGS,
  MAX_SOLVING_RETRIES,
  MAX_SOLVING_ROUNDS,
} from "../../../../limits.js";
import { NodeKind } from "../../../../syntax/ast.js";
import { unionOf } from "../../../../types/algebra/union.js";
import { Contains, DIVERGENT, NO_TYPES, TypeKind, UNKNOWN, UNSPECIFIED, Variance } from "../../../../types/base.js";
import { upperBoundOf } from "../../../../types/hierarchy.js";
import {
  callableOf,
  paramSpecSignature,
  signatureWith,
  Tail,
  tailVariable,
} from "../../../../types/kinds/callables.js";
import { membersOf } from "../../../../types/kinds/sets.js";
import { indexOfVariable, type TypeVarType, VariableKind } from "../../../../types/kinds/variables.js";
import { isNone, isObject } from "../../../../types/known-classes.js";
import type { Type } from "../../../../types/model.js";
import { varianceIn } from "../../../../types/properties.js";
import { isAssignable } from "../../../../types/relations/relate.js";
import { semantics } from "../../../../types/semantics.js";
import { type Bound, Bounds, type Choice } from "../../../../types/solver/bounds.js";
import { instantiateFor } from "../../../../types/solver/generic-callables.js";
import { Solution } from "../../../../types/solver/solution.js";
import { applySolution, copiesOf } from "../../../../types/solver/solver.js";
import { collectVariables } from "../../../../types/transform/map.js";
import { promote } from "../../../../types/transform/promote.js";
import { gradualValue, ownValue, substitute } from "../../../../types/transform/substitute.js";
import { classTypeParameters } from "../../../declared/classes/hierarchy.js";
import type { Attempt } from "../../../machinery/context.js";
import { expectedMembers, mentionsTypeForm } from "../../expected/alternatives.js";
import { asCallable } from "../callables.js";
import { mayAccept } from "./acceptance.js";
import {
  type Binding,
  type Checked,
  elementPassed,
  isSpoiledByContext,
  lookAt,
  type Prepared,
  prepare,
  wrongType,
} from "./binding.js";
import { type Mismatch, MismatchKind, type Pair, packedType } from "./matching.js";
import { checkPacked, guidePacked, isPacked, isPackedParameter } from "./packed.js";

function always(): boolean {
  return true;
}

/** Whether a callback has several parameter lists to choose from: overloads, or variadic variables of its own. */
function isOverloadedCallback(argument: Type, parameter: Type): boolean {
  if (argument.kind === TypeKind.Instance || argument.kind === TypeKind.Literal) return false;
  if (!membersOf(parameter).some((each) => each.kind === TypeKind.Callable && each.signatures[0].tail === Tail.Plain))
    return false;
  const callable = asCallable(argument);
  if (callable?.kind !== TypeKind.Callable) return false;
  const [first, second] = callable.signatures;
  return second !== undefined || first.tail === Tail.ParamSpec || first.parameters.some(isPackedParameter);
}

export class GenericCall {
  readonly bounds: Bounds;
  mismatches: Mismatch[] = [];
  checked: Checked[] = [];
  private readonly variables: readonly TypeVarType[];
  /** What the last round made of the variables. */
  private hints: readonly (Type | null)[] = NO_TYPES;
  private isDivergent = false;
  private forwardings = 0;

  constructor(
    private readonly prepared: Prepared,
    private readonly isOneOfMany: boolean,
    refused: readonly Choice[] = NO_TYPES,
  ) {
    this.variables = prepared.signature.typeParameters;
    this.bounds = new Bounds(this.variables, refused);
  }

  /** Whether the result can be of the expected type, which then limits the variables. */
  expect(expected: Type): boolean {
    this.bounds.isInContext = true;
    const fits = this.bounds.relate(this.prepared.signature.returns, expected);
    this.bounds.isInContext = false;
    return fits && this.bounds.found.length > 0;
  }

  /** The callable that arguments are passed on to may pass them on in turn, and is then run the same way. */
  run(prepared: Prepared = this.prepared): void {
    const { signature, matching } = prepared;
    const tail = tailVariable(signature);
    const forwards = tail !== null && this.bounds.isInferable(tail);
    const rest = forwards ? signature.parameters.slice(-2) : NO_TYPES;
    const isForwarded = (pair: Pair) => rest.some((parameter) => parameter === pair.parameter);
    const pairs = matching.pairs.filter((pair) => !isPacked(pair) && !isForwarded(pair));
    this.checkPacked(prepared);
    this.checkPairs(pairs);
    if (forwards) this.forward(tail, matching.pairs.filter(isForwarded));
  }

  /** What the callbacks take is only a guide for the arguments that are passed on: some may be left out. */
  private contextFromCallbacks(type: Type, pairs: readonly Pair[]): Type {
    const mark = this.bounds.mark();
    for (const { argument, parameter } of pairs) {
      if (!argument.isSensitive && parameter.type.kind === TypeKind.Callable)
        this.bounds.relate(argument.finalType(), parameter.type);
    }
    const context = this.contextFor(type);
    this.bounds.rollback(mark);
    return context;
  }

  private checkPacked(prepared: Pick<Prepared, "signature" | "matching">): void {
    guidePacked(prepared, (type) => this.contextFromCallbacks(type, prepared.matching.pairs));
    const mismatch = checkPacked(prepared, (given, wanted) => this.bounds.relate(given, wanted));
    if (mismatch !== null) this.mismatches.push(mismatch);
  }

  checkPairs(pairs: readonly Pair[]): void {
    const sensitive: Pair[] = [];
    let overloaded: (readonly [Pair, Type])[] | null = null;
    for (const pair of pairs) {
      if (this.isLost()) return;
      const type = pair.argument.isSensitive ? null : this.fixedType(pair);
      if (type === null) sensitive.push(pair);
      else if (this.prepared.matching.pairs.length === 1 || !isOverloadedCallback(type, pair.parameter.type))
        this.check(pair, type, null);
      else overloaded = [...(overloaded ?? NO_TYPES), [pair, type]];
    }
    // A lambda needs its parameters' types from the other arguments.
    const isLambda = (pair: Pair) => Number(pair.argument.node?.kind === NodeKind.Lambda);
    if (sensitive.length > 0 && !this.isLost()) this.settle(sensitive.sort((a, b) => isLambda(a) - isLambda(b)));
    for (const [pair, type] of overloaded ?? NO_TYPES) if (!this.isLost()) this.checkOverloaded(pair, type, null);
  }

  private isLost(): boolean {
    return this.isOneOfMany && this.mismatches.length > 0;
  }

  /** The other arguments choose among a callback's overloads, and may need several of them together. */
  private checkOverloaded(pair: Pair, type: Type, attempt: Attempt | null): void {
    const { argument, parameter } = pair;
    const fitsTogether = () => {
      const { type: wanted } = parameter;
      if (wanted.kind !== TypeKind.Callable) return false;
      const signatures = wanted.signatures.map((each) =>
        signatureWith(each, {
          parameters: each.parameters.map((own) => ({ ...own, type: this.contextFor(own.type) })),
        }),
      );
      const known = callableOf(signatures);
      // Whichever constraint the caller's variable takes, some overload has to serve it.
      const variable = collectVariables(known).find(
        (each) => each.copy === 0 && semantics.boundsOf(each).constraints.length > 0,
      );
      if (variable === undefined) return this.bounds.relate(type, known);
      return semantics
        .boundsOf(variable)
        .constraints.every((each) => this.bounds.relate(type, substitute(known, [variable], [each])));
    };
    if (this.bounds.relate(type, parameter.type) || fitsTogether())
      this.checked.push({ argument, parameter, type, attempt });
    else this.check(pair, type, attempt);
  }

  private fixedType({ argument, parameter }: Pair): Type {
    const mayBeForm =
      parameter.type.kind === TypeKind.TypeForm ||
      this.bounds.found.some(({ type, isContext }) => isContext && mentionsTypeForm(type));
    const type = argument.fixedType(mayBeForm ? this.contextFor(parameter.type) : null);
    if (type.kind !== TypeKind.ClassLiteral || classTypeParameters(type.cls).length === 0)
      return elementPassed(argument, type);
    return argument.fixedType(this.contextFor(parameter.type));
  }

  /** Goes over the sensitive arguments until what they say about the variables no longer changes their context. */
  private settle(pairs: readonly Pair[]): void {
    const marks = [this.bounds.mark(), this.mismatches.length, this.checked.length];
    const dependsOnOrder = pairs.length > 1 || pairs[0].argument.node?.kind === NodeKind.Tuple;
    for (let round = 1; ; round++) {
      for (const pair of pairs) {
        const attempt = this.look(pair);
        if (isOverloadedCallback(attempt.type, pair.parameter.type)) this.checkOverloaded(pair, attempt.type, attempt);
        else this.check(pair, attempt.type, attempt);
      }
      const hasFailed = this.mismatches.length > marks[1];
      const isVague = this.checked.slice(marks[2]).some(({ type }) => (type.contains & Contains.Dynamic) !== 0);
      if (round === MAX_SOLVING_ROUNDS || !(hasFailed || (isVague && dependsOnOrder))) return;
      const hints = this.lenientValues(this.mismatches.slice(marks[1]));
      if (sameItems(hints, this.hints) || hints.every((hint) => hint === null)) return;
      this.hints = hints;
      this.bounds.rollback(marks[0]);
      this.mismatches.length = marks[1];
      this.checked.length = marks[2];
    }
  }

  /** For each variable, all that the arguments put into it, including those that did not fit. */
  private lenientValues(failed: readonly Mismatch[]): readonly (Type | null)[] {
    const { bounds } = this;
    const mark = bounds.mark();
    for (const {
      types: [given],
      parameters: [{ type }],
    } of failed) {
      if (!this.isOneOfMany || mayAccept(type, given)) bounds.learnFrom(given, type);
    }
    const isKnown = ({ isUpper, type }: Bound) => !isUpper && type !== UNKNOWN && !bounds.mentionsInferable(type);
    const values = this.variables.map((variable, index) => {
      const lowers = bounds.found.filter((bound) => bound.index === index && isKnown(bound));
      if (lowers.length === 0 || variable.variableKind !== VariableKind.TypeVar) return null;
      return promote(unionOf(lowers.map((bound) => bound.type)));
    });
    bounds.rollback(mark);
    return values;
  }

  private look({ argument, parameter: { type } }: Pair): Attempt {
    const isShaped = argument.node?.kind === NodeKind.Lambda || argument.node?.kind === NodeKind.Dict;
    let context = this.contextFor(type);
    if (context === UNSPECIFIED && type.kind === TypeKind.TypeVar && isShaped) context = upperBoundOf(type);
    const attempt = lookAt(argument, context, true);
    const open = this.open(type);
    // What other arguments suggest is only a guess, and must not make this one wrong.
    return context !== open && isSpoiledByContext(argument, attempt) ? argument.attempt(open) : attempt;
  }

  private open(type: Type): Type {
    const { variables } = this.bounds;
    return substitute(
      type,
      variables,
      variables.map((each) => gradualValue(each, UNSPECIFIED)),
    );
  }

  private contextFor(type: Type): Type {
    const { bounds } = this;
    if (bounds.found.length === 0 && this.hints.length === 0) return this.open(type);
    const solution = new Solution(bounds, always);
    const values = bounds.variables.map((variable, index) => {
      const value = solution.valueAt(index);
      const hint = this.hints[index] ?? null;
      const known =
        value === null || value === UNKNOWN ? hint : hint === null || isAssignable(hint, value) ? value : hint;
      return known === null ? gradualValue(variable, UNSPECIFIED) : this.open(known);
    });
    return substitute(type, bounds.variables, values);
  }

  private check(pair: Pair, type: Type, attempt: Attempt | null): void {
    const { argument, parameter } = pair;
    this.checked.push({ argument, parameter, type, attempt });
    this.isDivergent ||= (type.contains & Contains.Divergent) !== 0;
    const isSpoiled = this.isOneOfMany && attempt !== null && isSpoiledByContext(argument, attempt);
    const isHopeless =
      isSpoiled || (this.isOneOfMany && type.kind === TypeKind.Instance && !mayAccept(parameter.type, type));
    if (!isHopeless && this.bounds.relate(type, parameter.type)) return;
    this.mismatches.push(wrongType(pair, type, this.isOneOfMany ? parameter.type : this.described(parameter.type)));
  }

  /** A parameter's type for a message: with what the other arguments have made of its variables. */
  private described(type: Type): Type {
    const solution = new Solution(this.bounds, always);
    const { variables } = this.bounds;
    const originals = copiesOf(variables, 0).map(ownValue);
    const values = variables.map((_variable, index) => solution.valueAt(index) ?? originals[index]);
    return substitute(substitute(type, variables, values), variables, originals);
  }

  /** The arguments for `*args: P.args, **kwargs: P.kwargs` are a call of whatever `P` has turned out to be. */
  private forward(tail: TypeVarType, pairs: readonly Pair[]): void {
    const index = indexOfVariable(this.bounds.variables, tail);
    const value = this.bounds.found.find((bound) => bound.index === index && !bound.isContext)?.type;
    const signatures =
      value?.kind === TypeKind.Callable
        ? value.signatures
        : value?.kind === TypeKind.TypeVar && !this.bounds.isInferable(value)
          ? [paramSpecSignature(value, UNKNOWN)]
          : NO_TYPES;
    if (++this.forwardings > MAX_FORWARDINGS) return;
    const args = pairs.map((pair) => pair.argument);
    const [mismatchCount, checkedCount] = [this.mismatches.length, this.checked.length];
    const options = signatures.map((signature) => {
      const before = this.bounds.variables.length;
      const prepared = prepare({ signature: instantiateFor(signature, this.bounds), receiver: null }, args);
      const copies = this.bounds.variables.slice(before).map(ownValue);
      return { ...prepared, rename: (type: Type) => substitute(type, signature.typeParameters, copies) };
    });
    const earlier = this.bounds.found.slice();
    const fitting = options.filter((option) => option.matching.mismatches.length === 0);
    for (const option of fitting.length > 0 ? fitting : options.slice(0, 1)) {
      // The callable's result was related while its own variables were open, and these arguments now solve them.
      this.bounds.restore(earlier, (bound) =>
        bound.index === index || bound.isContext ? bound.type : option.rename(bound.type),
      );
      this.mismatches.length = mismatchCount;
      this.checked.length = checkedCount;
      this.mismatches.push(...option.matching.mismatches);
      this.run(option);
      if (this.mismatches.length === mismatchCount) return;
    }
  }

  /** Literals are widened where the result could be given other values later. */
  solution(within: Type): Solution {
    return new Solution(this.bounds, (variable) => (varianceIn(within, variable) & Variance.Contravariant) !== 0);
  }

  /** A variable that only a rejected argument speaks of still takes what that argument suggests. */
  private recover(): void {
    const { found } = this.bounds;
    const mark = found.length;
    for (const {
      kind,
      types,
      parameters: [parameter],
    } of this.mismatches) {
      if (kind !== MismatchKind.WrongType || types[0].kind !== TypeKind.Instance) continue;
      const wanted = parameter.isUnpacked ? packedType(parameter) : parameter.type;
      this.bounds.learnFrom(types[0], wanted);
      if (wanted.kind === TypeKind.Instance && wanted.cls === types[0].cls) this.bounds.learnFrom(wanted, types[0]);
    }
    const suggested = found.splice(mark).filter(({ isUpper, type }) => !isUpper || type.kind === TypeKind.Callable);
    found.push(...suggested.filter(({ index }) => !found.some((bound) => bound.index === index)));
  }

  toBinding(): Binding {
    const { candidate, signature, matching } = this.prepared;
    if (!this.isOneOfMany && this.mismatches.length > 0) this.recover();
    const solution = this.solution(signature.returns);
    const unsolved = this.isDivergent ? DIVERGENT : UNKNOWN;
    const isWanted = !this.isOneOfMany || this.mismatches.length === 0;
    const returns = isWanted
      ? applySolution(signature.returns, this.bounds, solution, this.variables.length, unsolved)
      : UNKNOWN;
    const mismatches =
      matching.mismatches.length === 0 ? this.mismatches : [...matching.mismatches, ...this.mismatches];
    return { candidate, mismatches, checked: this.checked, returns };
  }
}

/** The expected types to try in turn. One member of a union says more about the arguments than all of it does. */
function contextsOf({ signature, matching }: Prepared, expected: Type | null): readonly Type[] {
  const { returns } = signature;
  if (expected === null || expected.kind === TypeKind.Dynamic || isObject(expected)) return NO_TYPES;
  if ((returns.contains & Contains.TypeVar) === 0 || matching.mismatches.length > 0) return NO_TYPES;
  const members = expectedMembers(expected).filter((each) => each.kind !== TypeKind.Dynamic && !isNone(each));
  const isBare = returns.kind === TypeKind.TypeVar || returns.kind === TypeKind.Union;
  if (!isBare) return members.slice(0, MAX_EXPECTED_ALTERNATIVES);
  const guidesArguments = matching.pairs.some((pair) => pair.argument.isSensitive);
  const isSplit =
    guidesArguments &&
    expectedMembers(expected).length > 1 &&
    members.length <= MAX_EXPECTED_ALTERNATIVES &&
    returns.kind === TypeKind.TypeVar;
  return isSplit ? [...members, expected] : [expected];
}

/** A wrapper of an overloaded callable has one overload for each of the callable's, each with its own result. */
function resultByOverload({ candidate, signature, matching }: Prepared): Type | null {
  const { returns } = signature;
  const tail = returns.kind === TypeKind.Callable ? tailVariable(returns.signatures[0]) : null;
  if (tail === null || tail.copy === 0 || matching.mismatches.length > 0) return null;
  const at = matching.pairs.findIndex(
    ({ parameter: { type } }) => type.kind === TypeKind.Callable && tailVariable(type.signatures[0]) === tail,
  );
  const { argument, parameter } = matching.pairs[at] ?? {};
  const wrapped = argument === undefined || argument.isSensitive ? null : asCallable(argument.finalType());
  if (wrapped?.kind !== TypeKind.Callable || wrapped.signatures.length < 2) return null;
  const overloads = wrapped.signatures.flatMap((overload) => {
    const pairs = matching.pairs.with(at, { argument: argument.narrowedTo(callableOf([overload])), parameter });
    const call = new GenericCall({ candidate, signature, matching: { pairs, mismatches: [] } }, true);
    call.run();
    const result = call.toBinding().returns;
    return result.kind === TypeKind.Callable ? result.signatures : NO_TYPES;
  });
  return overloads.length === 0 ? null : callableOf(overloads);
}

export function bindGeneric(prepared: Prepared, expected: Type | null, isOneOfMany: boolean): Binding {
  const binding = bindInContext(prepared, expected, isOneOfMany);
  const returns = binding.mismatches.length === 0 ? resultByOverload(prepared) : null;
  return returns === null ? binding : { ...binding, returns };
}

function bindInContext(prepared: Prepared, expected: Type | null, isOneOfMany: boolean): Binding {
  for (const context of contextsOf(prepared, expected)) {
    const call = new GenericCall(prepared, true);
    if (!call.expect(context)) continue;
    call.run();
    const solved = call.mismatches.length === 0 ? call : solveAgain(prepared, context, call);
    if (solved !== null) return solved.toBinding();
  }
  const call = new GenericCall(prepared, isOneOfMany);
  call.run();
  return (call.mismatches.length === 0 ? call : (solveAgain(prepared, null, call) ?? call)).toBinding();
}

function isHopeless({ kind, argument, parameters, types }: Mismatch): boolean {
  if (kind !== MismatchKind.WrongType || argument?.isSensitive || parameters[0].isUnpacked) return false;
  return !mayAccept(parameters[0].type, types[0]);
}

/** Backtracks: an argument that fits several members of a union may have been taken for the wrong one. */
function solveAgain(prepared: Prepared, context: Type | null, failed: GenericCall): GenericCall | null {
  if (failed.bounds.choices.length === 0 || failed.mismatches.some(isHopeless)) return null;
  // A try revises one choice, and leaves those before it to other tries, so that none is made twice.
  const revisions = ({ bounds }: GenericCall, refused: readonly Choice[], from: number) =>
    bounds.choices.map((choice, at) => ({ refused: [...refused, choice], at })).slice(from);
  const tries = revisions(failed, NO_TYPES, 0);
  for (let index = 0; index < Math.min(tries.length, MAX_SOLVING_RETRIES); index++) {
    const { refused, at } = tries[index];
    const call = new GenericCall(prepared, true, refused);
    if (context !== null) call.expect(context);
    call.run();
    if (call.mismatches.length === 0) return call;
    tries.push(...revisions(call, refused, at));
  }
  return null;
}
