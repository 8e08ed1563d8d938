// Facts about a single type.

import type { Variance } from "./base.js";
import type { PyClass } from "./kinds/classes.js";
import type { TypeVarType } from "./kinds/variables.js";
import type { Type } from "./model.js";

/** Has exactly one inhabitant. */
export function isSingleton(type: Type): boolean {
  throw new Error("isSingleton is not built");
}
/** Has no `Any`, `Unknown` or `...` in it, aliases expanded. */
export function isFullyStatic(type: Type): boolean {
  throw new Error("isFullyStatic is not built");
}
/** How the class's type parameter at `index` varies: as declared, or as inferred from the class's members. */
export function parameterVariance(cls: PyClass, index: number): Variance {
  throw new Error("parameterVariance is not built");
}
/** How `type` varies with `variable`. */
export function varianceIn(type: Type, variable: TypeVarType): Variance {
  throw new Error("varianceIn is not built");
}
