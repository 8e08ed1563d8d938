// Making the rounds of a cycle end: each round's type includes the last one's, and cannot grow for ever.

import { LAST_ROUND_THAT_DEEPENS, LAST_ROUND_WITH_LITERALS, MAX_DEPTH_IN_CYCLE } from "../../limits.js";
import { mapUnion, union2, unionOf } from "../algebra/union.js";
import { Contains, DIVERGENT, TypeKind } from "../base.js";
import { homogeneousTuple } from "../kinds/classes.js";
import { LiteralKind, literalFallback } from "../kinds/literals.js";
import { membersOf } from "../kinds/sets.js";
import { found, isSameLookup, type Lookup, withType } from "../lookup.js";
import type { Type } from "../model.js";
import { mapChildren, mapSignatureParts, type TypeMapper } from "./map.js";

/** Cuts off whatever nests deeper than `depth`. */
function truncate(type: Type, depth: number): Type {
  if (type.depth <= depth) return type;
  if (depth === 0) return DIVERGENT;
  const inner = type.kind === TypeKind.Union || type.kind === TypeKind.Intersection ? depth : depth - 1;
  const mapper: TypeMapper = {
    map: (part) => truncate(part, inner),
    signature: (signature) => mapSignatureParts(signature, mapper),
  };
  return mapChildren(type, mapper);
}

/** `list[list[Divergent]]` says no more than `list[Divergent]`. */
function flattenDivergence(type: Type): Type {
  if ((type.contains & Contains.Divergent) === 0) return type;
  if (type.kind === TypeKind.Union) return mapUnion(type, flattenDivergence);
  const mapper: TypeMapper = {
    map: (part) => ((part.contains & Contains.Divergent) === 0 ? part : DIVERGENT),
    signature: (signature) => mapSignatureParts(signature, mapper),
  };
  return type.kind === TypeKind.Intersection ? type : mapChildren(type, mapper);
}

/** Values that a loop or a recursion can keep making new ones of. */
function forgetCountedValue(type: Type): Type {
  if (type.kind === TypeKind.Literal) {
    return type.literalKind === LiteralKind.Enum || type.literalKind === LiteralKind.Bool
      ? type
      : literalFallback(type);
  }
  if (type.kind === TypeKind.Instance && type.tuple !== null && type.args.length > 0) {
    return homogeneousTuple(mapUnion(unionOf(type.args), forgetCountedValue));
  }
  return type;
}

/** The type for the next round of a cycle, given the last two. */
export function widenInCycle(before: Type, after: Type, round: number): Type {
  // The first rounds are built on a placeholder, so their results are not kept.
  if (round === 1) return after;
  const deepens = after.depth > before.depth;
  const bounded = truncate(deepens ? flattenDivergence(after) : after, MAX_DEPTH_IN_CYCLE);
  if (round === 2) return bounded;
  // What nests deeper round after round contains itself, and only its outside is the same in every round.
  if (round > LAST_ROUND_THAT_DEEPENS && before.depth > 0 && bounded.depth > before.depth)
    return union2(truncate(before, 1), truncate(bounded, 1));
  const joined = union2(before, bounded);
  if (round <= LAST_ROUND_WITH_LITERALS || joined === before) return joined;
  const known = membersOf(before);
  return mapUnion(joined, (member) => (known.includes(member) ? member : forgetCountedValue(member)));
}

/** The options of a query whose value is a type that a cycle may revise. */
export const GROWING_TYPE = {
  initial: (): Type => DIVERGENT,
  widen: widenInCycle,
};

export function widenLookup(before: Lookup | null, after: Lookup | null, round: number): Lookup | null {
  return before === null || after === null ? after : withType(after, widenInCycle(before.type, after.type, round));
}

/** The options of a query whose value is a lookup that a cycle may revise. */
export const GROWING_LOOKUP = {
  equals: isSameLookup,
  initial: (): Lookup | null => found(DIVERGENT),
  widen: widenLookup,
};
