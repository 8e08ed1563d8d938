// What `is` can be known to give.

import { intersectionOf } from "../../../types/algebra/intersection.js";
import { mapUnion } from "../../../types/algebra/union.js";
import { NEVER, Truthiness, TypeKind } from "../../../types/base.js";
import { resolveAlias, upperBoundOf } from "../../../types/hierarchy.js";
import type { Type } from "../../../types/model.js";
import { isSingleton } from "../../../types/properties.js";
import { isDisjoint, isSubtype } from "../../../types/relations/relate.js";
import { newTypeBase } from "../../declared/annotations/new-types.js";
import { constraintsOf } from "./dispatch.js";

/** A `NewType` or a type variable is only a label: the same object may be seen with and without it. */
export function asRuntimeObjects(value: Type): Type {
  const type = resolveAlias(value);
  switch (type.kind) {
    case TypeKind.NewType:
      return asRuntimeObjects(newTypeBase(type.identity));
    case TypeKind.TypeVar:
      return asRuntimeObjects(upperBoundOf(type));
    case TypeKind.Union:
      return mapUnion(type, asRuntimeObjects);
    case TypeKind.Intersection: {
      const isLabel = (part: Type) => part.kind === TypeKind.NewType || part.kind === TypeKind.TypeVar;
      if (!type.positive.some(isLabel) && !type.negative.some(isLabel)) return type;
      return intersectionOf(
        type.positive.map(asRuntimeObjects),
        type.negative.filter((part) => !isLabel(part)),
      );
    }
    default:
      return type;
  }
}

/** A variable whose every constraint has one inhabitant: all its values are one object. */
export function isSingletonVariable(type: Type): boolean {
  const constraints = constraintsOf(type);
  return constraints.length > 0 && constraints.every((each) => isSingleton(asRuntimeObjects(each)));
}

export function identityTruthiness(leftValue: Type, rightValue: Type): Truthiness {
  if (leftValue.kind === TypeKind.Dynamic || rightValue.kind === TypeKind.Dynamic) return Truthiness.Ambiguous;
  if (leftValue === rightValue && isSingletonVariable(leftValue)) return Truthiness.AlwaysTrue;
  const [left, right] = [asRuntimeObjects(leftValue), asRuntimeObjects(rightValue)];
  if (left === NEVER || right === NEVER) return Truthiness.Ambiguous;
  if (isDisjoint(left, right)) return Truthiness.AlwaysFalse;
  const isOneObject = (isSingleton(right) && isSubtype(left, right)) || (isSingleton(left) && isSubtype(right, left));
  return isOneObject ? Truthiness.AlwaysTrue : Truthiness.Ambiguous;
}
