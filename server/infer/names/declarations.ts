// How declarations and bindings of one name bear on each other.

import type { Definition } from "../../binder/model.js";
import type { Lookup } from "../../types/lookup.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";

/** What the declarations that reach a binding of a name allow, `global` and `nonlocal` followed. Reports conflicts. */
export function declarationFor(cx: Inference, binding: Definition): Lookup | null {
  throw new Error("declarationFor is not built");
}
/** Reports a declaration that the bindings before it do not fit. */
export function checkDeclaration(cx: Inference, declaration: Definition, declared: Type): void {
  throw new Error("checkDeclaration is not built");
}
/** The reachable definitions of the same place whose values may still be there when this one runs. */
export function bindingsBefore(definition: Definition): readonly Definition[] {
  throw new Error("bindingsBefore is not built");
}
