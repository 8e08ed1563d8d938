// Where classes with synthesized behaviour (dataclasses, enums, named tuples, TypedDicts) meet general inference.

import type { Call } from "../../syntax/ast.js";
import type { Instance, PyClass } from "../../types/kinds/classes.js";
import type { Lookup } from "../../types/lookup.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";

/** A member that the class gets from its kind, such as a dataclass's `__init__`; not specialized. Cheap for a plain class. */
export function synthesizedMember(cls: PyClass, name: string): Lookup | null {
  throw new Error("synthesizedMember is not built");
}
export function synthesizedMemberNames(cls: PyClass): readonly string[] {
  throw new Error("synthesizedMemberNames is not built");
}
/** A written class member as its class's kind changes it: an enum member, a tuple field, a `field(...)`. Null removes it. */
export function adjustOwnMember(cls: PyClass, name: string, written: Lookup): Lookup | null {
  throw new Error("adjustOwnMember is not built");
}
/** An attribute that depends on the very receiver: an enum member's `value`, a TypedDict's methods. */
export function specialMember(receiver: Type, name: string): Lookup | null {
  throw new Error("specialMember is not built");
}
/** What an assignment to the attribute must be, if a converter says so; or why there can be none, if it is frozen. */
export function specialWrite(
  instance: Instance,
  name: string,
): { readonly accepts: Type } | { readonly readOnlyBecause: string } | null {
  throw new Error("specialWrite is not built");
}
/** Whether the decorator leaves the class itself in place, as `@dataclass` does. */
export function isClassTransformer(decorator: Type): boolean {
  throw new Error("isClassTransformer is not built");
}
/** The tuple that a named tuple class derives from. */
export function namedTupleBase(cls: PyClass): Instance {
  throw new Error("namedTupleBase is not built");
}
/** The base values of a class made by `NamedTuple(...)`, `TypedDict(...)` or `Enum(...)`; null for any other. */
export function functionalBases(cls: PyClass): readonly Type[] | null {
  throw new Error("functionalBases is not built");
}
/** Class factories, `dataclass(...)`, field specifiers, TypedDict constructors and methods. Null for any other call. */
export function inferSpecialCall(cx: Inference, node: Call, callee: Type, expected: Type | null): Type | null {
  throw new Error("inferSpecialCall is not built");
}
/** The lazy parts of a class that a factory call made, when it is the value of a definition. */
export function checkFunctionalClass(cx: Inference, cls: PyClass): void {
  throw new Error("checkFunctionalClass is not built");
}
