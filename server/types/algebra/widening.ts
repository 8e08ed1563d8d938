// Keeping a union small where tests have split it into every combination of their outcomes.

import { sameItems } from "../../db/equality.js";
import { MAX_COMBINATIONS } from "../../limits.js";
import { TypeKind } from "../base.js";
import type { IntersectionType, UnionType } from "../kinds/sets.js";
import type { Type } from "../model.js";
import { intersectionOf } from "./intersection.js";
import { mapUnion } from "./union.js";

function withGaps(union: UnionType, keeps: (gap: Type, member: IntersectionType) => boolean): Type {
  return mapUnion(union, (member) =>
    member.kind === TypeKind.Intersection
      ? intersectionOf(
          member.positive,
          member.negative.filter((gap) => keeps(gap, member)),
        )
      : member,
  );
}

/** A chain of `or` has one alternative for each test. Only combinations outnumber the types that they are made of. */
function combinationsIn(type: Type): readonly IntersectionType[] | null {
  if (type.kind !== TypeKind.Union || type.members.length <= MAX_COMBINATIONS) return null;
  const parts = type.members.filter((member) => member.kind === TypeKind.Intersection);
  const atoms = new Set(parts.flatMap(({ positive, negative }) => [...positive, ...negative]));
  return parts.length > Math.max(MAX_COMBINATIONS, atoms.size) ? parts : null;
}

/** The type, or a wider one that forgets what only some of its alternatives have ruled out. */
export function withoutCombinations(type: Type): Type {
  const parts = combinationsIn(type);
  if (parts === null || type.kind !== TypeKind.Union) return type;
  const required = new Set(parts.flatMap(({ positive }) => positive));
  const wider = withGaps(type, (gap) => !required.has(gap));
  const left = combinationsIn(wider);
  if (left === null || wider.kind !== TypeKind.Union) return wider;
  return withGaps(wider, (gap, { positive }) =>
    left.every((other) => !sameItems(other.positive, positive) || other.negative.includes(gap)),
  );
}
