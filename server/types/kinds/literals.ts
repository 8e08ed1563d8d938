// Literal types, and `LiteralString`.

import type { Slot } from "../../db/slots.js";
import { Contains, type TypeBase, TypeKind } from "../base.js";
import { firstWithHash, type Interned, intern, mix, mixText } from "../interning.js";
import { KnownClass, knownInstance } from "../known-classes.js";
import type { Type } from "../model.js";
import { type Instance, instanceOf, type PyClass } from "./classes.js";

export enum LiteralKind {
  Int,
  Bool,
  Str,
  Bytes,
  Enum,
  LiteralString,
}

type LiteralValue = number | bigint | boolean | string | null;

function hashOf(kind: LiteralKind, value: LiteralValue, enumClass: PyClass | null, isPromotable: boolean): number {
  const seed = mix(kind * 2 + (isPromotable ? 1 : 0), enumClass === null ? 0 : enumClass.hash * 16);
  return mix(typeof value === "string" ? mixText(seed, value) : mix(seed, Number(value) | 0), TypeKind.Literal);
}

class Literal<L extends LiteralKind, V extends LiteralValue, C extends PyClass | null = null>
  implements TypeBase<TypeKind.Literal>
{
  slots: Slot | null = null;
  readonly kind = TypeKind.Literal;
  readonly contains: Contains;
  readonly depth = 0;
  constructor(
    readonly literalKind: L,
    /** For an enum member, its name. */
    readonly value: V,
    readonly enumClass: C,
    /** Inferred from a value, so it may be widened to its class. One from an annotation never is. */
    readonly isPromotable: boolean,
    readonly hash = hashOf(literalKind, value, enumClass, isPromotable),
  ) {
    this.contains = isPromotable ? Contains.Promotable : Contains.Nothing;
  }

  matches(other: Interned): other is this {
    return (
      other instanceof Literal &&
      other.literalKind === this.literalKind &&
      other.value === this.value &&
      other.enumClass === this.enumClass &&
      other.isPromotable === this.isPromotable
    );
  }
}

export type IntLiteral = Literal<LiteralKind.Int, number | bigint>;
export type BoolLiteral = Literal<LiteralKind.Bool, boolean>;
export type StrLiteral = Literal<LiteralKind.Str, string>;
export type BytesLiteral = Literal<LiteralKind.Bytes, string>;
export type EnumLiteral = Literal<LiteralKind.Enum, string, PyClass>;
export type AnyLiteralString = Literal<LiteralKind.LiteralString, null>;
export type LiteralType = IntLiteral | BoolLiteral | StrLiteral | BytesLiteral | EnumLiteral | AnyLiteralString;

function isPlainLiteral<L extends LiteralKind, V extends LiteralValue>(
  type: unknown,
  kind: L,
  value: V,
  isPromotable: boolean,
): type is Literal<L, V> {
  return (
    type instanceof Literal && type.value === value && type.literalKind === kind && type.isPromotable === isPromotable
  );
}

function plainLiteral<L extends LiteralKind, V extends LiteralValue>(
  kind: L,
  value: V,
  isPromotable: boolean,
): Literal<L, V> {
  const hash = hashOf(kind, value, null, isPromotable);
  const known = firstWithHash(hash);
  return isPlainLiteral(known, kind, value, isPromotable)
    ? known
    : intern(new Literal(kind, value, null, isPromotable, hash));
}

/** A value within the safe integers is kept as a number, so that each has one form. */
export function intLiteral(value: number | bigint, isPromotable = true): IntLiteral {
  const small = Number(value);
  return plainLiteral(LiteralKind.Int, Number.isSafeInteger(small) ? small + 0 : value, isPromotable);
}

export function boolLiteral(value: boolean, isPromotable = true): BoolLiteral {
  return plainLiteral(LiteralKind.Bool, value, isPromotable);
}

export function strLiteral(value: string, isPromotable = true): StrLiteral {
  return plainLiteral(LiteralKind.Str, value, isPromotable);
}

export function bytesLiteral(value: string, isPromotable = true): BytesLiteral {
  return plainLiteral(LiteralKind.Bytes, value, isPromotable);
}

export function enumLiteral(cls: PyClass, member: string, isPromotable = true): EnumLiteral {
  return intern(new Literal(LiteralKind.Enum, member, cls, isPromotable));
}

export function literalString(isPromotable = true): AnyLiteralString {
  return plainLiteral(LiteralKind.LiteralString, null, isPromotable);
}

export function isAnyLiteralString(type: Type): boolean {
  return type.kind === TypeKind.Literal && type.literalKind === LiteralKind.LiteralString;
}

export function withPromotability(literal: LiteralType, isPromotable: boolean): LiteralType {
  if (literal.isPromotable === isPromotable) return literal;
  switch (literal.literalKind) {
    case LiteralKind.Int:
      return intLiteral(literal.value, isPromotable);
    case LiteralKind.Bool:
      return boolLiteral(literal.value, isPromotable);
    case LiteralKind.Str:
      return strLiteral(literal.value, isPromotable);
    case LiteralKind.Bytes:
      return bytesLiteral(literal.value, isPromotable);
    case LiteralKind.Enum:
      return enumLiteral(literal.enumClass, literal.value, isPromotable);
    case LiteralKind.LiteralString:
      return literalString(isPromotable);
  }
}

/** Two literals may be the same type and differ in promotability, so `===` is not enough. */
export function isSameLiteral(a: LiteralType, b: LiteralType): boolean {
  return a.value === b.value && a.literalKind === b.literalKind && a.enumClass === b.enumClass;
}

/** The instance type of the literal's class. */
export function literalFallback(literal: LiteralType): Instance {
  switch (literal.literalKind) {
    case LiteralKind.Int:
      return knownInstance(KnownClass.Int);
    case LiteralKind.Bool:
      return knownInstance(KnownClass.Bool);
    case LiteralKind.Bytes:
      return knownInstance(KnownClass.Bytes);
    case LiteralKind.Enum:
      return instanceOf(literal.enumClass);
    default:
      return knownInstance(KnownClass.Str);
  }
}

export function strValueOf(type: Type): string | null {
  return type.kind === TypeKind.Literal && type.literalKind === LiteralKind.Str ? type.value : null;
}

export function boolValueOf(type: Type): boolean | null {
  return type.kind === TypeKind.Literal && type.literalKind === LiteralKind.Bool ? type.value : null;
}

/** The value of an `int` or `bool` literal. */
export function intValueOf(type: Type): number | bigint | null {
  if (type.kind !== TypeKind.Literal) return null;
  if (type.literalKind === LiteralKind.Int) return type.value;
  return type.literalKind === LiteralKind.Bool ? Number(type.value) : null;
}

/** One string or one integer, which equals another such literal only if their values are the same. */
export function isStrOrIntLiteral(type: Type): type is LiteralType {
  return (
    type.kind === TypeKind.Literal && (type.literalKind === LiteralKind.Str || type.literalKind === LiteralKind.Int)
  );
}
