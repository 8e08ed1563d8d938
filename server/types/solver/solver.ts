// Solving type variables from the types that flow into and out of them.

import type { TypeVarType } from "../kinds/variables.js";
import type { Type } from "../model.js";

/** What `variables` must be for `source` to be assignable to `target`; null for one that nothing constrains. */
export function solveAssignment(
  variables: readonly TypeVarType[],
  source: Type,
  target: Type,
): readonly (Type | null)[] {
  throw new Error("solveAssignment is not built");
}
