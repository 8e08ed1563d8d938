// Comparisons.

import type { CompareOperator } from "../../syntax/ast.js";
import type { Type } from "../../types/model.js";

/** Null if the operator is not supported between the two. */
export function compareTypes(left: Type, operator: CompareOperator, right: Type): Type | null {
  throw new Error("compareTypes is not built");
}
