// What the outcome of `==` says about an operand.

import { sameItems } from "../../../db/equality.js";
import { flatMapped } from "../../../db/flat-map.js";
import { MAX_EXCLUSIONS_BY_EQUALITY } from "../../../limits.js";
import { intersect, intersectionOf, subtract } from "../../../types/algebra/intersection.js";
import { expandedMembers, mapUnion, unionOf } from "../../../types/algebra/union.js";
import { Contains, NEVER, Truthiness, TypeKind } from "../../../types/base.js";
import { hasClassFlag, resolveAlias, upperBoundOf } from "../../../types/hierarchy.js";
import { ClassFlags } from "../../../types/kinds/classes.js";
import {
  boolLiteral,
  boolValueOf,
  enumLiteral,
  intLiteral,
  intValueOf,
  LiteralKind,
  strValueOf,
} from "../../../types/kinds/literals.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { isInstanceOf, KnownClass } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { PairOperations } from "../../../types/operations.js";
import { isSubtype } from "../../../types/relations/relate.js";
import { constraintsOf } from "../../values/operators/dispatch.js";
import { builtinEquality, Comparer, comparedLiteral, comparerOf, literalIn } from "../../values/operators/equality.js";
import { asRuntimeObjects } from "../../values/operators/identity.js";
import { enumMembers } from "../../values/special/enums/members.js";
import { isFlagMember } from "./identity.js";

/** The separate values of a `bool`, an enum or a constrained variable; else the type alone. */
function possibleValuesOf(type: Type): readonly Type[] {
  if (type.kind === TypeKind.Instance) {
    if (type.cls.known === KnownClass.Bool) return [boolLiteral(true), boolLiteral(false)];
    const members = hasClassFlag(type.cls, ClassFlags.Enum) ? enumMembers(type.cls) : null;
    return members?.isExhaustive ? [...members.values.keys()].map((name) => enumLiteral(type.cls, name)) : [type];
  }
  if (type.kind !== TypeKind.NewType && type.kind !== TypeKind.TypeVar && type.kind !== TypeKind.Intersection)
    return [type];
  for (const part of type.kind === TypeKind.Intersection ? type.positive : [type]) {
    const behind =
      part.kind === TypeKind.NewType
        ? asRuntimeObjects(part)
        : part.kind === TypeKind.TypeVar
          ? upperBoundOf(part)
          : part;
    const alternatives = membersOf(resolveAlias(behind)).flatMap((member) =>
      member.kind === TypeKind.Instance ? possibleValuesOf(member) : [member],
    );
    if (alternatives.length > 1)
      return alternatives.map((each) => intersect(type, each)).filter((each) => each !== NEVER);
  }
  return [type];
}

function valuesOf(type: Type): readonly Type[] {
  return flatMapped(expandedMembers(type), possibleValuesOf);
}

/** Refines each separate value of a type, and keeps the type as it was if none changes. */
function refineValues(type: Type, refine: (value: Type) => Type): Type {
  const values = possibleValuesOf(type);
  const refined = values.map(refine);
  return sameItems(values, refined) ? type : unionOf(refined);
}

/** The class, or `LiteralString`, whose literals a value may be narrowed to. */
function broadPart(type: Type, isStrict: boolean): Type | undefined {
  const parts = type.kind === TypeKind.Intersection ? type.positive : [type];
  if (parts.some((part) => part.kind === TypeKind.TypeVar || part.kind === TypeKind.NewType)) return undefined;
  return parts.find((part) => {
    if (part.kind === TypeKind.Literal) return part.literalKind === LiteralKind.LiteralString;
    return (
      !isStrict &&
      (isInstanceOf(part, KnownClass.Int) || isInstanceOf(part, KnownClass.Str) || isInstanceOf(part, KnownClass.Bytes))
    );
  });
}

function narrowValueToEqual(value: Type, others: readonly Type[], isStrict: boolean): Type {
  const matching = others.filter((other) => builtinEquality(value, other, isStrict) !== Truthiness.AlwaysFalse);
  if (matching.length === 0) return NEVER;
  const broad = broadPart(value, isStrict);
  const isOpenEnum =
    value.kind === TypeKind.Instance &&
    hasClassFlag(value.cls, ClassFlags.Enum) &&
    comparerOf(value, isStrict) === Comparer.Identity;
  if (broad === undefined && !isOpenEnum) return value;
  const literals = matching.map((other) =>
    other.kind === TypeKind.Literal && (other.enumClass === null || isOpenEnum)
      ? other
      : broad?.kind === TypeKind.Literal
        ? comparedLiteral(other)
        : null,
  );
  const known = literals
    .filter((literal) => literal !== null)
    .map((literal) => (literal.literalKind === LiteralKind.Bool ? intLiteral(Number(literal.value)) : literal));
  if (known.length < literals.length || known.some((literal) => literal.literalKind === LiteralKind.LiteralString))
    return value;
  const narrowed = intersect(value, unionOf(known));
  return narrowed === NEVER &&
    value.kind === TypeKind.Intersection &&
    value.negative.some((part) => part.kind === TypeKind.Literal && part.value === null)
    ? value
    : narrowed;
}

/** The part of `type` that can equal a value of type `other`. */
export function narrowToEqual(type: Type, other: Type, isStrict: boolean): Type {
  if (type.kind === TypeKind.Dynamic || other.kind === TypeKind.Dynamic) return type;
  const others = valuesOf(other);
  const removed: Type[] = [];
  const narrowed = mapUnion(type, (member) => {
    const result = refineValues(member, (value) => narrowValueToEqual(value, others, isStrict));
    if (result === NEVER && (member.contains & Contains.Dynamic) === 0) removed.push(member);
    return result;
  });
  const isCorrelated =
    constraintsOf(other).length > 0 && constraintsOf(other).every((each) => each.kind === TypeKind.Literal);
  if (isCorrelated && isSubtype(narrowed, upperBoundOfAny(other))) return intersect(narrowed, other);
  if (
    removed.length === 0 ||
    removed.length > MAX_EXCLUSIONS_BY_EQUALITY ||
    (narrowed.contains & Contains.Dynamic) === 0
  )
    return narrowed;
  return mapUnion(narrowed, (member) =>
    member.kind === TypeKind.Dynamic ? intersectionOf([member], removed) : member,
  );
}

function upperBoundOfAny(type: Type): Type {
  return type.kind === TypeKind.TypeVar ? upperBoundOf(type) : type;
}

/** Whether all values of the type are equal to each other. */
function isSingleValued(type: Type, isStrict: boolean): boolean {
  const values = valuesOf(type);
  return (
    values.length > 0 && values.every((value) => builtinEquality(values[0], value, isStrict) === Truthiness.AlwaysTrue)
  );
}

/** The part of `type` that can differ from a value of type `other`. */
function narrowToUnequal(type: Type, other: Type, isStrict: boolean): Type {
  if (other.kind === TypeKind.Dynamic) return type;
  const constraints = constraintsOf(other);
  if (constraints.length > 0)
    return constraints.every((each) => isSingleValued(each, isStrict)) ? subtract(type, other) : type;
  if (!isSingleValued(other, isStrict)) return type;
  const [exemplar] = valuesOf(other);
  const excluded = [asRuntimeObjects(exemplar)];
  const number = intValueOf(exemplar);
  if (number === 0 || number === 1)
    excluded.push(boolValueOf(exemplar) === null ? boolLiteral(number === 1) : intLiteral(number));
  const compared = comparedLiteral(exemplar);
  const text = strValueOf(exemplar);
  return mapUnion(type, (member) => {
    // A chain of tests on a tag comes here once for each pair of tags.
    const own = text !== null && member.kind === TypeKind.Literal ? strValueOf(member) : null;
    if (own !== null) return own === text ? NEVER : member;
    return refineValues(member, (value) => {
      const equality = builtinEquality(value, exemplar, isStrict);
      if (equality !== Truthiness.Ambiguous) return equality === Truthiness.AlwaysTrue ? NEVER : value;
      if (isFlagMember(exemplar)) return value;
      return intersectionOf([value], compared !== null && literalIn(value)?.value === null ? [compared] : excluded);
    });
  });
}

const equalityTests = new PairOperations((type, isEqual: boolean, other) => testEquality(type, other, isEqual, false));

export function narrowByEquality(type: Type, other: Type, isEqual: boolean, isStrict: boolean): Type {
  return isStrict ? testEquality(type, other, isEqual, true) : equalityTests.of(type, isEqual, other);
}

function testEquality(type: Type, other: Type, isEqual: boolean, isStrict: boolean): Type {
  return isEqual
    ? narrowToEqual(type, resolveAlias(other), isStrict)
    : narrowToUnequal(type, resolveAlias(other), isStrict);
}
