// What all types have in common, and the four that are the same in every program.

import type { Slot } from "../db/slots.js";
import { emptyList } from "../syntax/empty.js";
import { type Interned, mix } from "./interning.js";

export enum TypeKind {
  Dynamic,
  Never,
  /** An instance of a class: nominal, protocol, TypedDict or tuple. */
  Instance,
  Literal,
  Union,
  Intersection,
  TypeVar,
  /** Exactly one class object, not specialized. */
  ClassLiteral,
  /** Exactly one class object with type arguments: the value of `list[int]`. */
  GenericAlias,
  SubclassOf,
  Function,
  BoundMethod,
  Callable,
  Module,
  Alias,
  NewType,
  /** `AlwaysTruthy` or `AlwaysFalsy`. */
  Truthiness,
  Property,
  Super,
  Guard,
  TypeForm,
  SpecialForm,
  KnownValue,
  /** A protocol or a TypedDict that no class declares. */
  Structure,
}

/** What a type contains at any depth, so that walks can skip it. A set flag may be a false alarm. */
export enum Contains {
  Nothing = 0,
  TypeVar = 1,
  Dynamic = 2,
  Divergent = 4,
  Unspecified = 8,
  /** Something whose parts are computed on demand: an alias, or a function's signatures. */
  Lazy = 16,
  /** Something that promotion would change. */
  Promotable = 32,
  Self = 64,
}

export interface Summary {
  readonly contains: Contains;
  /** How deeply types nest in it; bounded during cycles. */
  readonly depth: number;
}

/** The commonest kinds implement this without extending it, since a constructor that many classes share is slow. */
export abstract class TypeBase<K extends TypeKind> implements Interned, Summary {
  slots: Slot | null = null;
  readonly hash: number;
  constructor(
    readonly kind: K,
    hash: number,
    readonly contains: Contains,
    readonly depth: number,
  ) {
    this.hash = mix(hash, kind);
  }

  abstract matches(other: Interned): other is this;
}

export function containsOfAll(parts: readonly Summary[]): Contains {
  let contains = Contains.Nothing;
  for (let index = 0; index < parts.length; index++) contains |= parts[index].contains;
  return contains;
}

export function depthOfAll(parts: readonly Summary[]): number {
  let depth = 0;
  for (let index = 0; index < parts.length; index++) if (parts[index].depth > depth) depth = parts[index].depth;
  return depth;
}

export enum DynamicKind {
  Any,
  Unknown,
  /** What a cycle starts from, and what stands where a type would grow for ever. It vanishes from unions. */
  Divergent,
  /** In an expected type, a part that the context says nothing about. Never the type of a value. */
  Unspecified,
}

export class DynamicType extends TypeBase<TypeKind.Dynamic> {
  constructor(
    readonly dynamicKind: DynamicKind,
    contains: Contains,
  ) {
    super(TypeKind.Dynamic, dynamicKind * 64, Contains.Dynamic | contains, 0);
  }

  matches(other: Interned): other is this {
    return other === this;
  }
}

export class NeverType extends TypeBase<TypeKind.Never> {
  matches(other: Interned): other is this {
    return other === this;
  }
}

export class TruthinessType extends TypeBase<TypeKind.Truthiness> {
  constructor(readonly isTruthy: boolean) {
    super(TypeKind.Truthiness, isTruthy ? 64 : 0, Contains.Nothing, 0);
  }

  matches(other: Interned): other is this {
    return other === this;
  }
}

// Programs share these, so they must not be the keys of queries.
export const ANY = new DynamicType(DynamicKind.Any, Contains.Nothing);
export const UNKNOWN = new DynamicType(DynamicKind.Unknown, Contains.Nothing);
export const DIVERGENT = new DynamicType(DynamicKind.Divergent, Contains.Divergent);
export const UNSPECIFIED = new DynamicType(DynamicKind.Unspecified, Contains.Unspecified);
export const NEVER = new NeverType(TypeKind.Never, 0, Contains.Nothing, 0);
export const ALWAYS_TRUTHY = new TruthinessType(true);
export const ALWAYS_FALSY = new TruthinessType(false);

/** Whether it is one of those. A result stored on it would keep its program alive for ever. */
export function isShared({ kind }: { readonly kind: TypeKind }): boolean {
  return kind === TypeKind.Dynamic || kind === TypeKind.Never || kind === TypeKind.Truthiness;
}

export const NO_TYPES: readonly never[] = emptyList();

export enum Truthiness {
  Ambiguous,
  AlwaysTrue,
  AlwaysFalse,
}

/** The bits say which ways are constrained, so `|` joins two variances. */
export enum Variance {
  Bivariant = 0,
  Covariant = 1,
  Contravariant = 2,
  Invariant = 3,
}

/** The variance of a position nested in another. */
export function composeVariance(outer: Variance, inner: Variance): Variance {
  if (outer === Variance.Bivariant || inner === Variance.Bivariant) return Variance.Bivariant;
  if (outer === Variance.Invariant || inner === Variance.Invariant) return Variance.Invariant;
  return outer === inner ? Variance.Covariant : Variance.Contravariant;
}
