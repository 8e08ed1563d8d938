// Unions and intersections, as stored. The builders in `algebra/` simplify them; only they call these factories.

import { sameItems } from "../../db/equality.js";
import type { Slot } from "../../db/slots.js";
import { Contains, containsOfAll, depthOfAll, TypeBase, TypeKind } from "../base.js";
import { type Interned, intern, mix, mixAll } from "../interning.js";
import type { Type } from "../model.js";

export class UnionType implements TypeBase<TypeKind.Union> {
  slots: Slot | null = null;
  readonly kind = TypeKind.Union;
  readonly hash: number;
  readonly contains: Contains;
  readonly depth: number;
  /** At least two, none of them a union, in order of first appearance. */
  constructor(readonly members: readonly Type[]) {
    this.hash = mix(mixAll(0, members), TypeKind.Union);
    this.contains = containsOfAll(members);
    this.depth = depthOfAll(members);
  }

  matches(other: Interned): other is this {
    return other instanceof UnionType && sameItems(other.members, this.members);
  }
}

export function rawUnion(members: readonly Type[]): UnionType {
  return intern(new UnionType(members));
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
