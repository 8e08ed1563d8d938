// What `==` can be known to give.

import { Query } from "../../../db/query.js";
import { MAX_EQUALITY_DEPTH } from "../../../limits.js";
import { Truthiness, TypeKind } from "../../../types/base.js";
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
  intLiteral,
  isStrOrIntLiteral,
  LiteralKind,
  type LiteralType,
  literalFallback,
} from "../../../types/kinds/literals.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { isNone, KnownClass } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isSingleton } from "../../../types/properties.js";
import { isDisjoint } from "../../../types/relations/relate.js";
import { denotedType } from "../../declared/annotations/denotation.js";
import { newTypeBase } from "../../declared/annotations/new-types.js";
import { mroOf } from "../../declared/classes/mro.js";
import { ownClassMember } from "../members/own.js";
import { elementsAtLength } from "../protocols/iteration.js";
import { enumMembers } from "../special/enums/members.js";
import { identityTruthiness } from "./identity.js";

/** Whose `__eq__` a value uses. Values that use different ones of these are never equal. */
export enum Comparer {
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
export function comparerOf(type: Type, isStrict: boolean): Comparer {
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

export function literalIn(type: Type): LiteralType | null {
  if (type.kind === TypeKind.Literal) return type;
  const part =
    type.kind === TypeKind.Intersection ? type.positive.find((each) => each.kind === TypeKind.Literal) : undefined;
  return part?.kind === TypeKind.Literal ? part : null;
}

/** The builtin literal that a value compares as: `1` for `True`, and its value for a member of an `IntEnum`. */
export function comparedLiteral(type: Type): LiteralType | null {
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
  if (a === null || b === null || fixed?.variadic !== null || depth > MAX_EQUALITY_DEPTH) return Truthiness.Ambiguous;
  const [xs, ys] = [elementsAtLength(a, fixed.prefix.length), elementsAtLength(b, fixed.prefix.length)];
  if (xs === null || ys === null) return Truthiness.AlwaysFalse;
  const pairs = xs.map((x, index) => equalityOfUnions(x, ys[index], isStrict, depth + 1));
  if (pairs.includes(Truthiness.AlwaysFalse)) return Truthiness.AlwaysFalse;
  return a.variadic === b.variadic && !pairs.includes(Truthiness.Ambiguous)
    ? Truthiness.AlwaysTrue
    : Truthiness.Ambiguous;
}

/** An abstract base such as `Sequence` has no `__eq__`, yet its instances include those of classes that do. */
function isBaseOf(base: Type, derived: Type): boolean {
  const cls = nominalFallback(derived)?.cls ?? (derived.kind === TypeKind.Instance ? derived.cls : null);
  const parts =
    base.kind === TypeKind.Intersection ? base.positive : [base.kind === TypeKind.TypeVar ? upperBoundOf(base) : base];
  return cls === null || parts.some((part) => part.kind === TypeKind.Instance && derivesFrom(cls, part.cls));
}

/** The truth of `left == right` where builtin equality decides it. Neither is a union. */
export function builtinEquality(left: Type, right: Type, isStrict: boolean, depth = 0): Truthiness {
  if (isStrOrIntLiteral(left) && isStrOrIntLiteral(right)) return fromBool(left.value === right.value);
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
