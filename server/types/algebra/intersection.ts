// Building intersections in disjunctive normal form.

import type { Type } from "../model.js";

export function intersectionOf(positive: readonly Type[], negative?: readonly Type[]): Type {
  throw new Error("intersectionOf is not built");
}
export function intersect(a: Type, b: Type): Type {
  throw new Error("intersect is not built");
}
/** `a & ~b` */
export function subtract(a: Type, b: Type): Type {
  throw new Error("subtract is not built");
}
export function negate(type: Type): Type {
  throw new Error("negate is not built");
}
