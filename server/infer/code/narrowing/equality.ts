// What `==` can be known to give, and what its outcome says about an operand.

import { sameItems } from "../../../db/equality.js";
import { flatMapped } from "../../../db/flat-map.js";
import { Query } from "../../../db/query.js";
import { intersect, intersectionOf, subtract } from "../../../types/algebra/intersection.js";
import { mapUnion, unionOf } from "../../../types/algebra/union.js";
import { Contains, NEVER, Truthiness, TypeKind } from "../../../types/base.js";
import {
  derivesFrom,
  hasClassFlag,
  nominalFallback,
  resolveAlias,
  tupleShapeOf,
  upperBoundOf,
} from "../../../types/hierarchy.js";
import { ClassFlags, type PyClass } from "../../../types/kinds/classes.js";
import {
  boolLiteral,
  boolValueOf,
  enumLiteral,
  intLiteral,
  intValueOf,
  LiteralKind,
  type LiteralType,
  literalFallback,
} from "../../../types/kinds/literals.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { isInstanceOf, isNone, KnownClass } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { PairOperations } from "../../../types/operations.js";
import { isSingleton } from "../../../types/properties.js";
import { isDisjoint, isSubtype } from "../../../types/relations/relate.js";
import { denotedType } from "../../declared/annotations/denotation.js";
import { newTypeBase } from "../../declared/annotations/new-types.js";
import { mroOf } from "../../declared/classes/mro.js";
import { ownClassMember } from "../../values/members/own.js";
import { constraintsOf } from "../../values/operators/dispatch.js";
import { elementsAtLength } from "../../values/protocols/iteration.js";
import { enumMembers } from "../../values/special/enums/members.js";
import { asRuntimeObjects, identityTruthiness, isFlagMember } from "./identity.js";

/** Whose `__eq__` a value uses. Values that use different ones of these are never equal. */
enum Comparer {
  Unknown,
  Identity,
  Int,
  Str,
  Bytes,
  Tuple,
  Dict,
}

const BUILTIN_COMPARERS = new Map([
  [KnownClass.Int, Comparer.Int],
  [KnownClass.Bool, Comparer.Int],
  [KnownClass.Str, Comparer.Str],
  [KnownClass.Bytes, Comparer.Bytes],
  [KnownClass.Tuple, Comparer.Tuple],
  [KnownClass.NoneType, Comparer.Identity],
  [KnownClass.Type, Comparer.Identity],
]);

const classComparer = new Query(
  "comparer",
  (cls: PyClass): Comparer => {
    if (cls.known === KnownClass.Object || hasClassFlag(cls, ClassFlags.Protocol | ClassFlags.DynamicBase))
      return Comparer.Unknown;
    if (hasClassFlag(cls, ClassFlags.TypedDict)) return Comparer.Dict;
    for (const base of mroOf(cls)) {
      if (base.kind !== TypeKind.Instance || base.cls.known === KnownClass.Object) continue;
      const builtin = BUILTIN_COMPARERS.get(base.cls.known);
      if (builtin !== undefined) return builtin;
      if (ownClassMember(base.cls, "__eq__") !== null || ownClassMember(base.cls, "__ne__") !== null)
        return Comparer.Unknown;
    }
    return Comparer.Identity;
  },
  { initial: () => Comparer.Unknown },
);

/** Unless `isStrict`, subclasses are taken not to override equality. */
function comparerOf(type: Type, isStrict: boolean): Comparer {
  switch (type.kind) {
    case TypeKind.Literal:
      return classComparer.get(literalFallback(type).cls);
    case TypeKind.Instance: {
      const isOpen = isStrict && !hasClassFlag(type.cls, ClassFlags.Final | ClassFlags.TypedDict);
      return isOpen ? Comparer.Unknown : classComparer.get(type.cls);
    }
    case TypeKind.Intersection: {
      const exact = type.positive.find((part) => part.kind === TypeKind.Literal || isNone(part));
      if (exact !== undefined) return comparerOf(exact, isStrict);
      const parts = type.positive.filter(
        (part) => part.kind !== TypeKind.Structure && part.kind !== TypeKind.Truthiness,
      );
      const all = parts.map((part) => comparerOf(part, isStrict));
      if (all.length === 0 || all.includes(Comparer.Unknown)) return Comparer.Unknown;
      return all.find((each) => each !== Comparer.Identity) ?? Comparer.Identity;
    }
    case TypeKind.NewType:
      return comparerOf(resolveAlias(newTypeBase(type.identity)), isStrict);
    case TypeKind.TypeVar:
      return comparerOf(resolveAlias(upperBoundOf(type)), isStrict);
    case TypeKind.ClassLiteral: {
      const metaclass = nominalFallback(type);
      return metaclass === null ? Comparer.Unknown : classComparer.get(metaclass.cls);
    }
    case TypeKind.Function:
    case TypeKind.Module:
      return Comparer.Identity;
    case TypeKind.SpecialForm:
    case TypeKind.KnownValue:
      // The call that makes a type variable or a `NewType` makes another object each time that it runs.
      return isSingleton(type) &&
        (type.kind === TypeKind.SpecialForm || type.behaviour.denotes === undefined || isSentinel(type))
        ? Comparer.Identity
        : Comparer.Unknown;
    default:
      return Comparer.Unknown;
  }
}

function isSentinel(value: Type): boolean {
  return denotedType(value) === value;
}

function literalIn(type: Type): LiteralType | null {
  if (type.kind === TypeKind.Literal) return type;
  const part =
    type.kind === TypeKind.Intersection ? type.positive.find((each) => each.kind === TypeKind.Literal) : undefined;
  return part?.kind === TypeKind.Literal ? part : null;
}

/** The builtin literal that a value compares as: `1` for `True`, and its value for a member of an `IntEnum`. */
function comparedLiteral(type: Type): LiteralType | null {
  const literal = literalIn(type);
  if (literal === null || literal.literalKind === LiteralKind.LiteralString) return null;
  if (literal.literalKind === LiteralKind.Bool) return intLiteral(Number(literal.value));
  if (literal.literalKind !== LiteralKind.Enum) return literal;
  const value = enumMembers(literal.enumClass)?.values.get(literal.value);
  const compared =
    value?.kind === TypeKind.Literal && value.literalKind !== LiteralKind.Enum ? comparedLiteral(value) : null;
  return compared !== null && derivesFrom(literal.enumClass, literalFallback(compared).cls) ? compared : null;
}

function fromBool(isEqual: boolean): Truthiness {
  return isEqual ? Truthiness.AlwaysTrue : Truthiness.AlwaysFalse;
}

function tuplesEqual(left: Type, right: Type, isStrict: boolean, depth: number): Truthiness {
  const [a, b] = [tupleShapeOf(left), tupleShapeOf(right)];
  const fixed = a?.variadic === null ? a : b;
  if (a === null || b === null || fixed?.variadic !== null || depth > MAX_TUPLE_DEPTH) return Truthiness.Ambiguous;
  const [xs, ys] = [elementsAtLength(a, fixed.prefix.length), elementsAtLength(b, fixed.prefix.length)];
  if (xs === null || ys === null) return Truthiness.AlwaysFalse;
  const pairs = xs.map((x, index) => equalityOfUnions(x, ys[index], isStrict, depth + 1));
  if (pairs.includes(Truthiness.AlwaysFalse)) return Truthiness.AlwaysFalse;
  return a.variadic === b.variadic && !pairs.includes(Truthiness.Ambiguous)
    ? Truthiness.AlwaysTrue
    : Truthiness.Ambiguous;
}

/** Tuples can contain themselves through aliases. */
const MAX_TUPLE_DEPTH = 4;

/** An abstract base such as `Sequence` has no `__eq__`, yet its instances include those of classes that do. */
function isBaseOf(base: Type, derived: Type): boolean {
  const cls = nominalFallback(derived)?.cls ?? (derived.kind === TypeKind.Instance ? derived.cls : null);
  const parts =
    base.kind === TypeKind.Intersection ? base.positive : [base.kind === TypeKind.TypeVar ? upperBoundOf(base) : base];
  return cls === null || parts.some((part) => part.kind === TypeKind.Instance && derivesFrom(cls, part.cls));
}

/** The truth of `left == right` where builtin equality decides it. Neither is a union. */
export function builtinEquality(left: Type, right: Type, isStrict: boolean, depth = 0): Truthiness {
  const comparer = comparerOf(left, isStrict);
  const other = comparer === Comparer.Unknown ? comparer : comparerOf(right, isStrict);
  if (other === Comparer.Unknown) return Truthiness.Ambiguous;
  if (comparer !== other) {
    const mayOverlap =
      (comparer === Comparer.Identity && !isNone(left) && isBaseOf(left, right)) ||
      (other === Comparer.Identity && !isNone(right) && isBaseOf(right, left));
    return mayOverlap ? Truthiness.Ambiguous : Truthiness.AlwaysFalse;
  }
  if (comparer === Comparer.Identity) return identityTruthiness(left, right);
  if (comparer === Comparer.Tuple) return tuplesEqual(left, right, isStrict, depth);
  const [a, b] = [comparedLiteral(left), comparedLiteral(right)];
  if (a !== null && b !== null) return fromBool(a.value === b.value);
  const [x, y] = [literalIn(left), literalIn(right)];
  if (x?.enumClass && x.enumClass === y?.enumClass && x.value === y.value) return Truthiness.AlwaysTrue;
  const areLiteralStrings = comparer === Comparer.Str && x !== null && y !== null && x.enumClass === y.enumClass;
  return areLiteralStrings && isDisjoint(left, right) ? Truthiness.AlwaysFalse : Truthiness.Ambiguous;
}

function equalityOfUnions(left: Type, right: Type, isStrict: boolean, depth: number): Truthiness {
  const rights = membersOf(resolveAlias(right));
  const all = membersOf(resolveAlias(left)).flatMap((a) =>
    rights.map((b) => builtinEquality(resolveAlias(a), resolveAlias(b), isStrict, depth)),
  );
  return all.every((each) => each === all[0]) ? all[0] : Truthiness.Ambiguous;
}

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

/** A union's members with aliases opened. */
export function expandedMembers(type: Type): readonly Type[] {
  return membersOf(mapUnion(type, (member) => member));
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

/** Excluding more than this from a dynamic type makes it long without making it useful. */
const MAX_EXCLUSIONS = 8;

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
  if (removed.length === 0 || removed.length > MAX_EXCLUSIONS || (narrowed.contains & Contains.Dynamic) === 0)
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
  return mapUnion(type, (member) =>
    refineValues(member, (value) => {
      const equality = builtinEquality(value, exemplar, isStrict);
      if (equality !== Truthiness.Ambiguous) return equality === Truthiness.AlwaysTrue ? NEVER : value;
      if (isFlagMember(exemplar)) return value;
      return intersectionOf([value], compared !== null && literalIn(value)?.value === null ? [compared] : excluded);
    }),
  );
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
