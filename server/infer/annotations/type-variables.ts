// Declarations of type variables, and who binds them.

import type { Identity } from "../../binder/identity.js";
import type {
  AliasDefinition,
  ClassDefinition,
  Definition,
  FunctionDefinition,
  TypeParameterDefinition,
} from "../../binder/model.js";
import type { Variance } from "../../types/base.js";
import type { PyClass } from "../../types/kinds/classes.js";
import type { TypeVarType } from "../../types/kinds/variables.js";
import type { Type } from "../../types/model.js";
import type { VariableBounds } from "../../types/semantics.js";
import type { SpecialForm } from "../../types/special-forms.js";
import type { Inference } from "../context.js";

export function inferTypeParameter(cx: Inference, definition: TypeParameterDefinition): Type {
  throw new Error("inferTypeParameter is not built");
}
/** The lazy parts (bounds and defaults) and the order of a `[T, ...]` list. */
export function checkTypeParameters(
  cx: Inference,
  owner: FunctionDefinition | ClassDefinition | AliasDefinition,
): void {
  throw new Error("checkTypeParameters is not built");
}
/** The lazy parts of whatever `inferTypingCall` made, when it is the value of this definition. */
export function checkTypingDeclaration(cx: Inference, definition: Definition, value: Type): void {
  throw new Error("checkTypingDeclaration is not built");
}
/** The variables of a `[T, ...]` list. */
export function writtenTypeParameters(
  owner: FunctionDefinition | ClassDefinition | AliasDefinition,
): readonly TypeVarType[] {
  throw new Error("writtenTypeParameters is not built");
}
export function boundsOf(variable: TypeVarType): VariableBounds {
  throw new Error("boundsOf is not built");
}
export function defaultOf(variable: TypeVarType): Type | null {
  throw new Error("defaultOf is not built");
}
/** Null if it is to be inferred. */
export function declaredVariance(variable: TypeVarType): Variance | null {
  throw new Error("declaredVariance is not built");
}
/** `Self` of `cls`, as bound by a method; with `cls.identity` as the owner, as it stands in attribute annotations. */
export function selfVariable(cls: PyClass, owner: Identity): TypeVarType {
  throw new Error("selfVariable is not built");
}
/** For the value of `Generic[T]` or `Protocol[T]` among a class's bases: which it is, and the variables. */
export function genericBaseOf(
  value: Type,
): { readonly form: SpecialForm; readonly variables: readonly TypeVarType[] } | null {
  throw new Error("genericBaseOf is not built");
}
