// The types of expressions.

import type { Expression } from "../../syntax/ast.js";
import type { Type } from "../../types/model.js";
import type { Attempt, Inference } from "../context.js";

/** `expected` guides inference and is not enforced. It may contain `UNSPECIFIED`. */
export function inferExpression(cx: Inference, node: Expression, expected?: Type | null): Type {
  throw new Error("inferExpression is not built");
}
/** Infers without showing findings; repeated attempts are answered from memory. `cx.adopt` accepts the result. */
export function attemptExpression(cx: Inference, node: Expression, expected: Type | null): Attempt {
  throw new Error("attemptExpression is not built");
}
/** False if no expected type can change the expression's type, so that one inference serves every overload. */
export function isContextSensitive(node: Expression): boolean {
  throw new Error("isContextSensitive is not built");
}
