// Building unions in their simplest form.

import type { Type } from "../model.js";

/** Drops `Never`, `Divergent` beside anything else, and redundant members. Keeps the order. */
export function unionOf(types: readonly Type[]): Type {
  throw new Error("unionOf is not built");
}
export function union2(a: Type, b: Type): Type {
  throw new Error("union2 is not built");
}
/** For annotations: flattens and removes repeats, but expands no alias, so it is safe while aliases are being read. */
export function writtenUnion(types: readonly Type[]): Type {
  throw new Error("writtenUnion is not built");
}
/** Applies `map` to each member of a union, or to the type itself. Looks through aliases. */
export function mapUnion(type: Type, map: (member: Type) => Type): Type {
  throw new Error("mapUnion is not built");
}
export function filterUnion(type: Type, keep: (member: Type) => boolean): Type {
  throw new Error("filterUnion is not built");
}
