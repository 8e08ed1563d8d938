// The relations between types.
//
// This folder decides subtyping, assignability and disjointness, with one engine that the solver also collects bounds
// through.

import { TypeKind } from "../base.js";
import type { UnionType } from "../kinds/sets.js";
import type { TypeVarType } from "../kinds/variables.js";
import type { Type } from "../model.js";
import { PairOperation } from "../operations.js";
import { isLiteralInside } from "./atoms.js";
import { areDisjoint } from "./disjoint.js";
import { Mode, Relation } from "./relation.js";

/** How a solver takes part in a relation: what is related to a variable that it solves becomes a bound. */
export interface Solving {
  isInferable(variable: TypeVarType): boolean;
  /** `type` has to be assignable to the variable. False if that cannot be. */
  addLowerBound(variable: TypeVarType, type: Type): boolean;
  addUpperBound(variable: TypeVarType, type: Type): boolean;
  /** `rollback(mark())` forgets the bounds of an alternative that failed. */
  mark(): number;
  rollback(mark: number): void;
  /** Lets the solver choose among the members of a target that mentions its variables. Null leaves it to the relation. */
  relateToUnion(source: Type, target: UnionType, relate: (source: Type, target: Type) => boolean): boolean | null;
}

function remembered(mode: Mode): PairOperation<boolean> {
  return new PairOperation((source, target) => new Relation(mode, null).holds(source, target));
}

const assignable = remembered(Mode.Assignable);
const redundant = remembered(Mode.Redundant);

export function isAssignable(source: Type, target: Type): boolean {
  if (source === target || source.kind === TypeKind.Dynamic || target.kind === TypeKind.Dynamic) return true;
  // Literals come and go, and relating one costs little.
  if (source.kind === TypeKind.Literal) return new Relation(Mode.Assignable, null).holds(source, target);
  return assignable.of(source, target);
}

/** Assignability, where the solver's variables may stand on either side, at any depth. */
export function isAssignableSolving(source: Type, target: Type, solving: Solving): boolean {
  return new Relation(Mode.Assignable, solving).holds(source, target);
}

export function isSubtype(source: Type, target: Type): boolean {
  if (source.kind === TypeKind.Literal && target.kind === TypeKind.Literal) return isLiteralInside(source, target);
  return new Relation(Mode.Subtype, null).holds(source, target);
}

/** Whether a union that has `target` gains nothing from `source`. */
export function isRedundant(source: Type, target: Type): boolean {
  if (source.kind === TypeKind.Literal && target.kind === TypeKind.Literal) return isLiteralInside(source, target);
  return source === target || redundant.of(source, target);
}

export function isEquivalent(a: Type, b: Type): boolean {
  return isRedundant(a, b) && isRedundant(b, a);
}

export function isDisjoint(a: Type, b: Type): boolean {
  return areDisjoint(a, b, 0);
}

/** Sentences that say which part of a failed assignment failed. Only for findings that are shown. */
export function explainNotAssignable(source: Type, target: Type): readonly string[] {
  const relation = new Relation(Mode.Assignable, null);
  relation.reasons = [];
  relation.holds(source, target);
  return relation.reasons.reverse().slice(0, 6);
}
