// The bounds that a relation finds for the variables being solved. Each is checked against the others as it arrives.

import { flatMapped } from "../../db/flat-map.js";
import { MAX_PROPAGATION } from "../../limits.js";
import { unionOf } from "../algebra/union.js";
import { Contains, NO_TYPES, TypeKind, UNKNOWN, UNSPECIFIED } from "../base.js";
import { resolveAlias, tupleShapeOf, upperBoundOf } from "../hierarchy.js";
import { callableOf, signatureWith } from "../kinds/callables.js";
import { membersOf, type UnionType } from "../kinds/sets.js";
import { indexOfVariable, isSameVariable, type TypeVarType, VariableKind, VariablePart } from "../kinds/variables.js";
import type { Type } from "../model.js";
import { isFullyStatic } from "../properties.js";
import { isAssignable, isAssignableSolving, isEquivalent, type Solving } from "../relations/relate.js";
import { semantics } from "../semantics.js";
import { collectVariables, somePart } from "../transform/map.js";
import { gradualValue, substitute } from "../transform/substitute.js";

export interface Bound {
  readonly index: number;
  readonly isUpper: boolean;
  readonly type: Type;
  /** It comes from the type that is expected of the result, and not from an argument. */
  readonly isContext: boolean;
}

/** The member of a union that a source was taken for, where a later member might have served as well. */
export interface Choice {
  readonly source: Type;
  readonly target: UnionType;
  readonly member: Type;
}

function isSameChoice(a: Choice, b: Choice): boolean {
  return a.source === b.source && a.target === b.target && a.member === b.member;
}

export class Bounds implements Solving {
  /** The signature's own come first; generic callables among the arguments add theirs. */
  readonly variables: TypeVarType[];
  readonly found: Bound[] = [];
  isInContext = false;
  /** Takes every bound without comparing it with the others, to learn what a failed argument wanted. */
  isLenient = false;
  /** In the order in which they were made. They outlive a rollback, as one of them may be what caused it. */
  choices: readonly Choice[] = NO_TYPES;
  private depth = 0;

  /** `refused` are the choices that an earlier try has failed with. */
  constructor(
    variables: readonly TypeVarType[],
    private readonly refused: readonly Choice[] = NO_TYPES,
  ) {
    this.variables = variables.slice();
  }

  isInferable(variable: TypeVarType): boolean {
    return variable.copy !== 0 && indexOfVariable(this.variables, variable) >= 0;
  }

  mentionsInferable(type: Type): boolean {
    return somePart(type, Contains.TypeVar, (part) => part.kind === TypeKind.TypeVar && this.isInferable(part));
  }

  addLowerBound(variable: TypeVarType, type: Type): boolean {
    return this.add(variable, type, false);
  }

  addUpperBound(variable: TypeVarType, type: Type): boolean {
    return this.add(variable, type, true);
  }

  mark(): number {
    return this.found.length;
  }

  rollback(mark: number): void {
    this.found.length = mark;
  }

  /** Goes back to earlier bounds. One that gets another type is compared with the rest again. */
  restore(earlier: readonly Bound[], typeOf: (bound: Bound) => Type): void {
    const types = earlier.map(typeOf);
    this.found.splice(0, this.found.length, ...earlier.filter((bound, at) => bound.type === types[at]));
    for (const [at, { index, type, isUpper }] of earlier.entries())
      if (type !== types[at]) this.add(this.variables[index], types[at], isUpper);
  }

  /** Keeps no bound unless `source` fits. */
  relate(source: Type, target: Type): boolean {
    if (target.kind === TypeKind.TypeVar && target.part === VariablePart.Whole && this.isInferable(target))
      return this.addLowerBound(target, source);
    const mark = this.mark();
    if (isAssignableSolving(source, target, this)) return true;
    this.rollback(mark);
    return false;
  }

  /** Keeps what `source` says about the variables even if it does not fit, as far as the relation gets. */
  learnFrom(source: Type, target: Type): void {
    this.isLenient = true;
    isAssignableSolving(source, target, this);
    this.isLenient = false;
  }

  /** A bare variable takes only what no other member does: from `int | None`, `T | None` learns `int`. */
  relateToUnion(source: Type, target: UnionType, relate: (source: Type, target: Type) => boolean): boolean | null {
    if (source.kind === TypeKind.Union || (source.kind === TypeKind.TypeVar && this.isInferable(source))) return null;
    const bare: Type[] = [];
    const shaped: Type[] = [];
    const fixed: Type[] = [];
    for (const member of flatMapped(target.members, (each) => membersOf(resolveAlias(each)))) {
      if (member.kind === TypeKind.TypeVar && this.isInferable(member)) bare.push(member);
      else (this.mentionsInferable(member) ? shaped : fixed).push(member);
    }
    if (bare.length + shaped.length === 0) return null;
    const attempt = (member: Type) => {
      const mark = this.mark();
      if (relate(source, member)) return true;
      this.rollback(mark);
      return false;
    };
    if (source.kind === TypeKind.Dynamic) return bare.some(attempt) || true;
    // The member that says most about the source leaves least to its variables.
    shaped.sort((a, b) => b.depth - a.depth);
    const certain = fixed.filter((member) => member.kind !== TypeKind.Dynamic);
    if (certain.length > 0 && attempt(unionOf(certain))) return true;
    const open = [...shaped, ...bare];
    const choose = (member: Type, at: number) => {
      if (at === open.length - 1 || this.isInContext) return attempt(member);
      const choice = { source, target, member };
      if (this.refused.some((each) => isSameChoice(each, choice)) || !attempt(member)) return false;
      if (!this.choices.some((each) => isSameChoice(each, choice))) this.choices = [...this.choices, choice];
      return true;
    };
    return open.some(choose) || certain.length < fixed.length || this.splits(source, target, relate);
  }

  /** A variable whose bound is a union may fit different members of the target with different parts. */
  private splits(source: Type, target: Type, relate: (source: Type, target: Type) => boolean): boolean {
    const bound = source.kind === TypeKind.TypeVar ? resolveAlias(upperBoundOf(source)) : null;
    return bound?.kind === TypeKind.Union && relate(bound, target);
  }

  private add(variable: TypeVarType, type: Type, isUpper: boolean): boolean {
    if (type === UNSPECIFIED || (type.kind === TypeKind.TypeVar && isSameVariable(type, variable))) return true;
    const index = indexOfVariable(this.variables, variable);
    const mark = this.found.length;
    for (let at = 0; at < mark; at++) {
      const known = this.found[at];
      if (known.index !== index || known.isUpper !== isUpper || known.type !== type) continue;
      if (known.isContext === this.isInContext) return true;
    }
    this.found.push({ index, isUpper, type, isContext: this.isInContext });
    if (this.depth >= MAX_PROPAGATION) return true;
    this.depth++;
    const holds = this.isConsistent(variable, index, type, isUpper, mark);
    this.depth--;
    if (!holds) this.rollback(mark);
    return holds;
  }

  private isConsistent(variable: TypeVarType, index: number, type: Type, isUpper: boolean, earlier: number): boolean {
    if (variable.variableKind === VariableKind.ParamSpec) return this.agreesOnParameters(index, type, earlier);
    const isOther = type.kind === TypeKind.TypeVar && this.isInferable(type);
    if (isOther && !this.add(type, variable, !isUpper)) return false;
    if (!isOther && !this.fitsDeclaration(variable, index, type, isUpper)) return false;
    if (this.isLenient) return true;
    for (let at = 0; at < earlier; at++) {
      const other = this.found[at];
      if (other.index !== index || other.type === type) continue;
      if (other.isUpper !== isUpper) {
        if (!(isUpper ? this.relate(other.type, type) : this.relate(type, other.type))) return false;
      } else if (variable.variableKind === VariableKind.TypeVarTuple && !haveOneLength(type, other.type)) return false;
    }
    return true;
  }

  private agreesOnParameters(index: number, type: Type, earlier: number): boolean {
    const first = this.found.find((bound, at) => at < earlier && bound.index === index && !bound.isContext)?.type;
    if (first?.kind !== TypeKind.Callable || type.kind !== TypeKind.Callable || first === type) return true;
    const [a, b] = [first, type].map(({ signatures }) =>
      callableOf(signatures.map((signature) => signatureWith(signature, { returns: UNKNOWN }))),
    );
    return this.relate(a, b) || this.relate(b, a);
  }

  private fitsDeclaration(variable: TypeVarType, index: number, type: Type, isUpper: boolean): boolean {
    if (variable.variableKind === VariableKind.TypeVarTuple || type.kind === TypeKind.Dynamic) return true;
    const { bound, constraints } = semantics.boundsOf(variable);
    if (constraints.length > 0) return this.isLenient || constraintFor(this, index, constraints) !== null;
    if (bound === null || isUpper || isAssignable(withoutInferable(this, type), bound)) return true;
    // The bound of `Self` may mention variables that are being solved along with it.
    return variable.variableKind === VariableKind.Self && isAssignable(type, eraseVariables(bound));
  }
}

function haveOneLength(a: Type, b: Type): boolean {
  const [first, second] = [tupleShapeOf(a), tupleShapeOf(b)];
  if (first === null || second === null || first.variadic !== null || second.variadic !== null) return true;
  return first.prefix.length === second.prefix.length;
}

export function eraseVariables(type: Type): Type {
  const variables = collectVariables(type);
  return substitute(
    type,
    variables,
    variables.map((each) => gradualValue(each)),
  );
}

function withoutInferable(bounds: Bounds, type: Type): Type {
  if ((type.contains & Contains.TypeVar) === 0 || !bounds.mentionsInferable(type)) return type;
  return substitute(
    type,
    bounds.variables,
    bounds.variables.map((each) => gradualValue(each)),
  );
}

/** A constrained variable of the caller's that ranges over some of the same constraints, and so can stand for one. */
function isSubsetVariable(type: Type, constraints: readonly Type[]): boolean {
  const variable = type.kind === TypeKind.Intersection && type.positive.length === 1 ? type.positive[0] : type;
  const own = variable.kind === TypeKind.TypeVar ? semantics.boundsOf(variable).constraints : NO_TYPES;
  return own.length > 0 && own.every((each) => constraints.some((constraint) => isEquivalent(each, constraint)));
}

/** The narrowest constraint that lies within a variable's bounds; null if none does. */
export function constraintFor(bounds: Bounds, index: number, constraints: readonly Type[]): Type | null {
  const own = bounds.found.filter((bound) => bound.index === index && !bounds.mentionsInferable(bound.type));
  const fits = (candidate: Type) =>
    own.every(({ type, isUpper }) => (isUpper ? isAssignable(candidate, type) : isAssignable(type, candidate)));
  const narrowed = own.find(({ type }) => isSubsetVariable(type, constraints))?.type;
  const variable = narrowed?.kind === TypeKind.Intersection ? narrowed.positive[0] : narrowed;
  if (variable !== undefined && fits(variable)) return variable;
  const fitting = constraints.filter(fits);
  if (fitting.length <= 1) return fitting[0] ?? null;
  const lowers = own.filter((bound) => !bound.isUpper);
  if (lowers.length > 0 && lowers.every(({ type }) => type.kind === TypeKind.Dynamic)) return lowers[0].type;
  const isBetter = (a: Type, b: Type) =>
    isAssignable(a, b) && (!isAssignable(b, a) || (isFullyStatic(a) && !isFullyStatic(b)));
  return fitting.reduce((best, each) => (isBetter(each, best) ? each : best));
}
