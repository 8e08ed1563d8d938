// Reading expressions as types.

import type { Expression } from "../../syntax/ast.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";

export function inferTypeExpression(cx: Inference, node: Expression): Type {
  throw new Error("inferTypeExpression is not built");
}
/** What a value stands for when it is used as a type; null if it is not a type. Reports nothing. */
export function denotedType(value: Type): Type | null {
  throw new Error("denotedType is not built");
}
