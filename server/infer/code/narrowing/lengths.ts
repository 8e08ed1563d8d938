// Narrowing by `len(x)`.

import { sameItems } from "../../../db/equality.js";
import { MAX_SPELLED_LENGTH } from "../../../limits.js";
import { intersect, intersectionOf, subtract } from "../../../types/algebra/intersection.js";
import { expandedMembers, mapUnion } from "../../../types/algebra/union.js";
import { ALWAYS_FALSY, ALWAYS_TRUTHY, NEVER, NO_TYPES, Truthiness, TypeKind } from "../../../types/base.js";
import { resolveAlias, tupleShapeOf, upperBoundOf } from "../../../types/hierarchy.js";
import { tupleOf } from "../../../types/kinds/classes.js";
import { intValueOf } from "../../../types/kinds/literals.js";
import type { Type } from "../../../types/model.js";
import { isTypeVarTuple } from "../../../types/transform/map.js";
import { callDunder } from "../../values/calls/call.js";
import { holdsBetween, type RichOperator } from "../../values/operators/comparison.js";
import { elementsAtLength } from "../../values/protocols/iteration.js";
import { lengthOf, truthinessOf } from "../../values/protocols/truthiness.js";

/** Null if the type does not fix its lengths. */
function possibleLengths(type: Type): readonly number[] | null {
  const length = lengthOf(type);
  if (length !== null) return [length];
  const returned =
    type.kind === TypeKind.Instance && type.tuple === null
      ? callDunder(type, "__len__", NO_TYPES)?.call.returns
      : undefined;
  const lengths = returned === undefined ? [null] : expandedMembers(returned).map(intValueOf);
  return lengths.includes(null) ? null : lengths.map(Number);
}

function narrowMemberLength(member: Type, operator: RichOperator, count: number, outcome: boolean): Type {
  const narrow = (part: Type) => narrowMemberLength(part, operator, count, outcome);
  if (member.kind === TypeKind.TypeVar) {
    const bound = resolveAlias(upperBoundOf(member));
    const narrowed = mapUnion(bound, narrow);
    return narrowed === bound ? member : intersect(member, narrowed);
  }
  if (member.kind === TypeKind.Intersection) {
    const positive = member.positive.map(narrow);
    return sameItems(positive, member.positive) ? member : intersectionOf(positive, member.negative);
  }
  if (member.kind !== TypeKind.Instance && member.kind !== TypeKind.Literal) return member;
  const lengths = possibleLengths(member);
  if (lengths !== null)
    return lengths.some((length) => holdsBetween(length, operator, count) === outcome) ? member : NEVER;
  const shape = tupleShapeOf(member);
  if (shape === null || shape.variadic === null) return member;
  const shortest = shape.prefix.length + shape.suffix.length;
  if (
    ![shortest, count - 1, count, count + 1].some(
      (length) => length >= shortest && holdsBetween(length, operator, count) === outcome,
    )
  )
    return NEVER;
  const isExact = (operator === "==" && outcome) || (operator === "!=" && !outcome);
  const canSpell =
    member.kind === TypeKind.Instance &&
    member.tuple !== null &&
    !isTypeVarTuple(shape.variadic) &&
    count <= MAX_SPELLED_LENGTH;
  const elements = isExact && canSpell ? elementsAtLength(shape, count) : null;
  return elements === null ? member : tupleOf(elements);
}

export function narrowByLength(type: Type, operator: RichOperator, count: number, outcome: boolean): Type {
  return mapUnion(type, (member) => narrowMemberLength(member, operator, count, outcome));
}

/** Whether the truth of a value is certain to be that of its length. */
function isTruthyByLength(type: Type): boolean {
  if (type.kind === TypeKind.Intersection) return type.positive.some(isTruthyByLength);
  if (type.kind === TypeKind.Literal || tupleShapeOf(type) !== null) return true;
  const length = type.kind === TypeKind.Instance ? lengthOf(type) : null;
  return length !== null && truthinessOf(type) === (length > 0 ? Truthiness.AlwaysTrue : Truthiness.AlwaysFalse);
}

/** `if len(x)` */
export function narrowByEmptiness(type: Type, isNonEmpty: boolean): Type {
  return mapUnion(type, (member) =>
    isTruthyByLength(member) ? subtract(member, isNonEmpty ? ALWAYS_FALSY : ALWAYS_TRUTHY) : member,
  );
}
