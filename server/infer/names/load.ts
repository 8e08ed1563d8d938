// The type of a name or a tracked member where it is read.

import type { Definition } from "../../binder/model.js";
import type { Attribute, Name, Subscript } from "../../syntax/ast.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";

/** Honours `isDeferred`, `quotedIn` and `lambdaArguments`, and reports unresolved names. */
export function loadName(cx: Inference, node: Name): Type {
  throw new Error("loadName is not built");
}
/** Applies the assignments and narrowings that reach an attribute or subscript; `unnarrowed` is its type otherwise. */
export function narrowMember(cx: Inference, node: Attribute | Subscript, unnarrowed: Type): Type {
  throw new Error("narrowMember is not built");
}
/** Whether an assignment to this very attribute or subscript reaches it on every path. */
export function isDefinitelyAssigned(cx: Inference, node: Attribute | Subscript): boolean {
  throw new Error("isDefinitelyAssigned is not built");
}
/** The definitions that may have given a name its value, through enclosing scopes and builtins but not imports. */
export function definitionsReaching(cx: Inference, node: Name): readonly Definition[] {
  throw new Error("definitionsReaching is not built");
}
