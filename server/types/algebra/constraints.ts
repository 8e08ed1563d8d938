// What unions and intersections make of a type variable that has constraints.

import { TypeKind } from "../base.js";
import type { IntersectionType } from "../kinds/sets.js";
import { type TypeVarType, VariableKind } from "../kinds/variables.js";
import type { Type } from "../model.js";
import { isDisjoint, isSubtype } from "../relations/relate.js";
import { semantics } from "../semantics.js";

function constrainedVariableIn(parts: readonly Type[]): TypeVarType | null {
  for (const part of parts) {
    if (part.kind !== TypeKind.TypeVar || part.variableKind !== VariableKind.TypeVar) continue;
    if (semantics.boundsOf(part).constraints.length > 0) return part;
  }
  return null;
}

/** The one constraint of a variable in `positive` that `negative` leaves, if it leaves just one. */
export function lastConstraint(positive: readonly Type[], negative: readonly Type[]): Type | null {
  const variable = negative.length === 0 ? null : constrainedVariableIn(positive);
  if (variable === null) return null;
  const left = semantics
    .boundsOf(variable)
    .constraints.filter((each) => !negative.some((excluded) => isSubtype(each, excluded)));
  const isPlain = left.length === 1 && ![TypeKind.Dynamic, TypeKind.Union, TypeKind.Alias].includes(left[0].kind);
  return isPlain ? left[0] : null;
}

function coverConstraint(pieces: readonly IntersectionType[], variable: TypeVarType, constraint: Type): boolean {
  const isAnotherPiece = (gap: Type) => pieces.some(({ positive }) => positive.length === 2 && positive.includes(gap));
  return pieces.some(
    ({ positive, negative }) =>
      positive.every((part) => part === variable || isSubtype(constraint, part)) &&
      negative.every((gap) => !isSubtype(constraint, gap) && (isAnotherPiece(gap) || isDisjoint(constraint, gap))),
  );
}

/** A variable that narrowing has split by its constraints, all the pieces of which are among `members`. */
export function reunitedVariable(members: readonly Type[]): TypeVarType | null {
  const intersections = members.filter((member) => member.kind === TypeKind.Intersection);
  for (const { positive } of intersections.slice(1)) {
    const variable = constrainedVariableIn(positive);
    if (variable === null) continue;
    const pieces = intersections.filter((each) => each.positive.includes(variable));
    if (semantics.boundsOf(variable).constraints.every((each) => coverConstraint(pieces, variable, each)))
      return variable;
  }
  return null;
}
