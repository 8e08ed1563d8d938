// What a class inherits from.

import type { Identity } from "../../binder/identity.js";
import type { ClassFlags, PyClass } from "../../types/kinds/classes.js";
import type { TypeVarType } from "../../types/kinds/variables.js";
import type { Type } from "../../types/model.js";

export function classTypeParameters(cls: PyClass): readonly TypeVarType[] {
  throw new Error("classTypeParameters is not built");
}
/** See `Semantics.mro`. */
export function mroOf(cls: PyClass): readonly Type[] {
  throw new Error("mroOf is not built");
}
export function classFlags(cls: PyClass): ClassFlags {
  throw new Error("classFlags is not built");
}
/** A class object, or `type[Unknown]`. */
export function metaclassOf(cls: PyClass): Type {
  throw new Error("metaclassOf is not built");
}
/** The nearest class whose instance layout excludes unrelated ones: `@disjoint_base`, or non-empty `__slots__`. */
export function disjointBaseOf(cls: PyClass): PyClass | null {
  throw new Error("disjointBaseOf is not built");
}
/** The abstract methods that are left unimplemented, with the `def` of each. */
export function abstractMethodsOf(cls: PyClass): ReadonlyMap<string, Identity> {
  throw new Error("abstractMethodsOf is not built");
}
