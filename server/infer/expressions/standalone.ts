// Expressions that are inferred on their own, because control flow or several definitions need them.

import type { Scope } from "../../binder/model.js";
import type { Expression } from "../../syntax/ast.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";

/** Tests, operands of `and` and `or`, match subjects, and the callee and the call of a call statement are shared this way. */
export function standaloneType(scope: Scope, node: Expression): Type {
  throw new Error("standaloneType is not built");
}
/** The type of `part`, which lies inside the standalone expression `root`. */
export function typeOfPart(scope: Scope, root: Expression, part: Expression): Type {
  throw new Error("typeOfPart is not built");
}
/** Infers a standalone expression as part of `cx`'s region. */
export function inferStandalone(cx: Inference, node: Expression): Type {
  throw new Error("inferStandalone is not built");
}
