// Types used as values: `list[int]`, `int | None`, `TypeVar("T")`. Each gives null for what is not its business.

import type { Definition } from "../../binder/model.js";
import type { Binary, Call, Expression, Subscript } from "../../syntax/ast.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";

/** A subscript of a generic class, a special form or an alias. Infers the index. */
export function inferTypeSubscript(cx: Inference, node: Subscript, value: Type): Type | null {
  throw new Error("inferTypeSubscript is not built");
}
export function inferTypeUnion(cx: Inference, node: Binary, left: Type, right: Type): Type | null {
  throw new Error("inferTypeUnion is not built");
}
/** `TypeVar`, `ParamSpec`, `TypeVarTuple`, `NewType`, `TypeAliasType`, `Sentinel`, `TypeForm`. Infers the arguments. */
export function inferTypingCall(cx: Inference, node: Call, callee: Type): Type | null {
  throw new Error("inferTypingCall is not built");
}
/** An expression where a `TypeForm` is expected. */
export function inferTypeFormValue(cx: Inference, node: Expression, expected: Type): Type | null {
  throw new Error("inferTypeFormValue is not built");
}
/** The special form that a definition in `typing` or `ty_extensions` stands for. Cheap for any other file. */
export function specialFormDefinedBy(definition: Definition): Type | null {
  throw new Error("specialFormDefinedBy is not built");
}
