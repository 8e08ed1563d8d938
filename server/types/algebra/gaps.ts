// The types that an intersection rules out, kept so that none covers another.

import { sameItems } from "../../db/equality.js";
import { TableQuery } from "../../db/query.js";
import { MAX_EXCLUDED_LITERALS } from "../../limits.js";
import { NO_TYPES, TypeKind } from "../base.js";
import { type IntersectionType, rawIntersection } from "../kinds/sets.js";
import type { Type } from "../model.js";
import { isDisjoint, isRedundant, isSubtype } from "../relations/relate.js";

/** Narrowing a wide union does the same to the same list for each member, so from this length on it is memoized. */
const MANY_GAPS = 8;

function merge(gaps: readonly Type[], added: Type): readonly Type[] {
  if (gaps.length >= MAX_EXCLUDED_LITERALS && added.kind === TypeKind.Literal && added.enumClass === null) return gaps;
  if (gaps.some((gap) => isSubtype(added, gap))) return gaps;
  return [...gaps.filter((gap) => !isRedundant(gap, added)), added];
}

function restrict(gaps: readonly Type[], part: Type): readonly Type[] | null {
  return gaps.some((gap) => isSubtype(part, gap)) ? null : gaps.filter((gap) => !isDisjoint(gap, part));
}

const merged = new TableQuery("gapsWith", ({ negative }: IntersectionType, added: Type) => merge(negative, added), {
  initial: ({ negative }) => negative,
  equals: sameItems,
});

const restricted = new TableQuery(
  "gapsWithin",
  ({ negative }: IntersectionType, part: Type) => restrict(negative, part),
  {
    initial: ({ negative }) => negative,
    equals: (before, after) => (before === null || after === null ? before === after : sameItems(before, after)),
  },
);

export function gapsWith(gaps: readonly Type[], added: Type): readonly Type[] {
  return gaps.length < MANY_GAPS ? merge(gaps, added) : merged.get(rawIntersection(NO_TYPES, gaps), added);
}

/** The gaps that still matter inside `part`; null if one of them covers it. */
export function gapsWithin(gaps: readonly Type[], part: Type): readonly Type[] | null {
  if (gaps.length === 0) return gaps;
  return gaps.length < MANY_GAPS ? restrict(gaps, part) : restricted.get(rawIntersection(NO_TYPES, gaps), part);
}
