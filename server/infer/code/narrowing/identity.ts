// What the outcome of `is` says about an operand.

import { intersect, subtract } from "../../../types/algebra/intersection.js";
import { filterUnion } from "../../../types/algebra/union.js";
import { TypeKind } from "../../../types/base.js";
import { derivesFrom, resolveAlias } from "../../../types/hierarchy.js";
import { KnownClass, knownClass } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { PairOperations } from "../../../types/operations.js";
import { isSingleton } from "../../../types/properties.js";
import { isSubtype } from "../../../types/relations/relate.js";
import { asRuntimeObjects, isSingletonVariable } from "../../values/operators/identity.js";

/** Flags combine into values without number, so ruling one out says nothing worth keeping about the rest. */
export function isFlagMember(type: Type): boolean {
  return (
    type.kind === TypeKind.Literal &&
    type.enumClass !== null &&
    derivesFrom(type.enumClass, knownClass(KnownClass.Flag))
  );
}

function excludeValue(type: Type, value: Type): Type {
  return isFlagMember(value) ? filterUnion(type, (member) => !isSubtype(member, value)) : subtract(type, value);
}

const identityTests = new PairOperations(testIdentity);

export function narrowByIdentity(type: Type, other: Type, isSame: boolean): Type {
  return identityTests.of(type, isSame, other);
}

function testIdentity(type: Type, isSame: boolean, otherValue: Type): Type {
  const other = asRuntimeObjects(otherValue);
  // What is unknown about one operand is no news about the other.
  if (isSame) return other.kind === TypeKind.Dynamic ? type : intersect(type, other);
  if (isSingleton(other)) return excludeValue(type, other);
  return isSingletonVariable(resolveAlias(otherValue)) ? subtract(type, otherValue) : type;
}
