// A gradual argument in an invariant position stands for a range of types.

import { TypeKind } from "../base.js";
import { resolveAlias } from "../hierarchy.js";
import { Materialization } from "../kinds/classes.js";
import type { Type } from "../model.js";
import { bottomMaterialization, topMaterialization } from "../transform/materialize.js";
import { isSubtype } from "./relate.js";

/** `tuple[Any, ...]` stands for tuples of every length, which its two ends do not show. */
function coversByLength(outer: Type, inner: Type): boolean {
  if (outer.kind !== TypeKind.Instance || inner.kind !== TypeKind.Instance || inner.tuple === null) return false;
  const variadic = outer.args.length === 1 ? outer.tuple?.variadic : null;
  return !!variadic && resolveAlias(variadic).kind === TypeKind.Dynamic;
}

function rangeCovers(outer: Type, inner: Type): boolean {
  if (coversByLength(outer, inner)) return true;
  return (
    isSubtype(bottomMaterialization(outer), bottomMaterialization(inner)) &&
    isSubtype(topMaterialization(inner), topMaterialization(outer))
  );
}

export function rangesOverlap(a: Type, b: Type): boolean {
  if (coversByLength(a, b) || coversByLength(b, a)) return true;
  return (
    isSubtype(bottomMaterialization(a), topMaterialization(b)) &&
    isSubtype(bottomMaterialization(b), topMaterialization(a))
  );
}

/** `Top` is the union of the specializations in a range, and `Bottom` is what they have in common. */
export function relateRanges(
  source: Type,
  sourceEnd: Materialization,
  target: Type,
  targetEnd: Materialization,
): boolean {
  if (sourceEnd === targetEnd)
    return sourceEnd === Materialization.Top ? rangeCovers(target, source) : rangeCovers(source, target);
  if (sourceEnd === Materialization.Bottom) return rangesOverlap(source, target);
  return (
    isSubtype(topMaterialization(source), bottomMaterialization(target)) &&
    isSubtype(topMaterialization(target), bottomMaterialization(source))
  );
}
