// Unions and intersections, as stored. The builders in `algebra/` simplify them; only they call these factories.

import { sameItems } from "../../db/equality.js";
import type { Slot } from "../../db/slots.js";
import { Contains, containsOfAll, depthOfAll, NO_TYPES, TypeBase, TypeKind } from "../base.js";
import { type Interned, intern, mix, mixAll } from "../interning.js";
import type { Type } from "../model.js";

/** How a member came to be in a union, which decides whether every use has to suit it. */
export enum Provenance {
  /** Declared, or seen on a path to here. It has to fit. */
  Certain,
  /** One of the kinds that a collection holds. An element need not be of this kind, but the whole has some that are. */
  Mixed,
  /** Seen somewhere in the program. It need not fit, as long as some member does. */
  Possible,
}

export class UnionType implements TypeBase<TypeKind.Union> {
  slots: Slot | null = null;
  readonly kind = TypeKind.Union;
  readonly hash: number;
  readonly contains: Contains;
  readonly depth: number;
  /** At least two, none of them a union, in order of first appearance. */
  constructor(
    readonly members: readonly Type[],
    /** One for each member. Null if all are certain. */
    readonly provenance: readonly Provenance[] | null,
  ) {
    this.hash = mix(mixAll(provenance === null ? 0 : 1, members), TypeKind.Union);
    this.contains = containsOfAll(members);
    this.depth = depthOfAll(members);
  }

  matches(other: Interned): other is this {
    return (
      other instanceof UnionType &&
      sameItems(other.members, this.members) &&
      sameItems(other.provenance ?? NO_TYPES, this.provenance ?? NO_TYPES)
    );
  }
}

export function rawUnion(members: readonly Type[], provenance: readonly Provenance[] | null = null): UnionType {
  return intern(new UnionType(members, provenance));
}

/** `A & B & ~C`. No part is a union or an intersection. With no positive part, `object` is implied. */
export class IntersectionType extends TypeBase<TypeKind.Intersection> {
  constructor(
    readonly positive: readonly Type[],
    readonly negative: readonly Type[],
  ) {
    super(
      TypeKind.Intersection,
      mixAll(mixAll(positive.length, positive), negative),
      containsOfAll(positive) |
        containsOfAll(negative) |
        (negative.length > 0 ? Contains.Promotable : Contains.Nothing),
      Math.max(depthOfAll(positive), depthOfAll(negative)),
    );
  }

  matches(other: Interned): other is this {
    return (
      other instanceof IntersectionType &&
      sameItems(other.positive, this.positive) &&
      sameItems(other.negative, this.negative)
    );
  }
}

export function rawIntersection(positive: readonly Type[], negative: readonly Type[]): IntersectionType {
  return intern(new IntersectionType(positive, negative));
}

/** A union's members, or the type alone. Does not look through aliases. */
export function membersOf(type: Type): readonly Type[] {
  return type.kind === TypeKind.Union ? type.members : [type];
}
