// `class` statements.

import type { ClassDefinition } from "../../binder/model.js";
import type { Call } from "../../syntax/ast.js";
import type { PyClass } from "../../types/kinds/classes.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";

/** The decorated class. Reads no base. */
export function inferClassDefinition(cx: Inference, definition: ClassDefinition): Type {
  throw new Error("inferClassDefinition is not built");
}
/** The lazy parts of the header: type parameters, bases and keywords. */
export function checkClassHeader(cx: Inference, definition: ClassDefinition): void {
  throw new Error("checkClassHeader is not built");
}
/** Null for a class that a call made. */
export function classDefinitionOf(cls: PyClass): ClassDefinition | null {
  throw new Error("classDefinitionOf is not built");
}
/** The values of the base expressions, starred ones spread. */
export function explicitBases(cls: PyClass): readonly Type[] {
  throw new Error("explicitBases is not built");
}
/** The values of the header's keywords, `metaclass` included. */
export function classKeywords(cls: PyClass): ReadonlyMap<string, Type> {
  throw new Error("classKeywords is not built");
}
/** The values of the decorators, outermost first. */
export function classDecorators(cls: PyClass): readonly Type[] {
  throw new Error("classDecorators is not built");
}
/** `type(name, bases, namespace)`, `types.new_class(...)` and `super(...)`; null for any other call. */
export function inferClassMachineryCall(cx: Inference, node: Call, callee: Type): Type | null {
  throw new Error("inferClassMachineryCall is not built");
}
