// `def` statements.

import type { Identity } from "../../binder/identity.js";
import type { FunctionDefinition } from "../../binder/model.js";
import type { Decorator, Span } from "../../syntax/ast.js";
import type { FunctionFlags } from "../../types/kinds/callables.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";

/** The decorated function. Reads no annotation unless a decorator needs the signature. */
export function inferFunctionDefinition(cx: Inference, definition: FunctionDefinition): Type {
  throw new Error("inferFunctionDefinition is not built");
}
/** The lazy parts of the header: type parameters, annotations and defaults. */
export function checkFunctionHeader(cx: Inference, definition: FunctionDefinition): void {
  throw new Error("checkFunctionHeader is not built");
}
export function functionFlags(fn: Identity): FunctionFlags {
  throw new Error("functionFlags is not built");
}
/** The `@overload`s that lead up to and include this `def`, and the implementation if this is one. */
export function overloadsOf(fn: Identity): {
  readonly overloads: readonly Identity[];
  readonly implementation: Identity | null;
} {
  throw new Error("overloadsOf is not built");
}
/** The values of a function's decorators, outermost first. */
export function decoratorsOf(fn: Identity): readonly Type[] {
  throw new Error("decoratorsOf is not built");
}
/** Calls a decorator on a function or a class and reports a failure. */
export function applyDecorator(cx: Inference, node: Decorator, decorator: Type, decorated: Type): Type {
  throw new Error("applyDecorator is not built");
}
/** Reports a use of a function or class that is marked `@deprecated`. Cheap for any other type. */
export function checkDeprecated(cx: Inference, node: Span, type: Type): void {
  throw new Error("checkDeprecated is not built");
}
