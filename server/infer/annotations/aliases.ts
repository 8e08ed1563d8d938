// Type aliases.

import type { Identity } from "../../binder/identity.js";
import type { AliasDefinition, AnnotatedDefinition } from "../../binder/model.js";
import type { Expression } from "../../syntax/ast.js";
import type { TypeVarType } from "../../types/kinds/variables.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";

export function inferAliasStatement(cx: Inference, definition: AliasDefinition): Type {
  throw new Error("inferAliasStatement is not built");
}
/** The lazy parts: type parameters and value. */
export function checkAliasStatement(cx: Inference, definition: AliasDefinition): void {
  throw new Error("checkAliasStatement is not built");
}
/** The value of `name: TypeAlias = value`. */
export function inferExplicitAlias(cx: Inference, definition: AnnotatedDefinition, value: Expression): Type {
  throw new Error("inferExplicitAlias is not built");
}
export function aliasTypeParameters(alias: Identity): readonly TypeVarType[] {
  throw new Error("aliasTypeParameters is not built");
}
export function aliasValue(alias: Identity): Type {
  throw new Error("aliasValue is not built");
}
export function newTypeBase(newType: Identity): Type {
  throw new Error("newTypeBase is not built");
}
