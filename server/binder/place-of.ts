// The place that an expression stands for.

import type { Expression } from "../syntax/ast.js";
import type { Place, Scope } from "./model.js";

/** Null if the scope does not track it. Works for any name, attribute or subscript, whether read or written. */
export function placeOfExpression(scope: Scope, node: Expression): Place | null {
  throw new Error("placeOfExpression is not built");
}
