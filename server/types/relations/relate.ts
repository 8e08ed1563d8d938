// The relations between types.

import type { UnionType } from "../kinds/sets.js";
import type { TypeVarType } from "../kinds/variables.js";
import type { Type } from "../model.js";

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

export function isAssignable(source: Type, target: Type): boolean {
  throw new Error("isAssignable is not built");
}
/** Assignability, where the solver's variables may stand on either side, at any depth. */
export function isAssignableSolving(source: Type, target: Type, solving: Solving): boolean {
  throw new Error("isAssignableSolving is not built");
}
export function isSubtype(source: Type, target: Type): boolean {
  throw new Error("isSubtype is not built");
}
/** Whether a union that has `target` gains nothing from `source`. */
export function isRedundant(source: Type, target: Type): boolean {
  throw new Error("isRedundant is not built");
}
export function isEquivalent(a: Type, b: Type): boolean {
  throw new Error("isEquivalent is not built");
}
export function isDisjoint(a: Type, b: Type): boolean {
  throw new Error("isDisjoint is not built");
}
/** Sentences that say which part of a failed assignment failed. Only for findings that are shown. */
export function explainNotAssignable(source: Type, target: Type): readonly string[] {
  throw new Error("explainNotAssignable is not built");
}
