// Objects that a function changes in ways that their class does not describe.

import type { Place, Scope } from "../../../binder/model.js";
import { type Expression, NodeKind } from "../../../syntax/ast.js";

/** Whether the scope assigns to the variable's `__class__`, as code does that copies an object without calling `__init__`. */
export function changesClass(place: Place | null): boolean {
  return (place?.members?.get("__class__")?.definitions.length ?? 0) > 0;
}

/** Whether it is a variable to which the scope gives attributes under computed names. */
export function gainsAttributes(scope: Scope, node: Expression): boolean {
  if (node.kind !== NodeKind.Name) return false;
  const isVariable = (each: Expression | undefined) => each?.kind === NodeKind.Name && each.name === node.name;
  return (
    scope.attributes.some(({ value, attribute }) => attribute.name === "__dict__" && isVariable(value)) ||
    scope.calls.some(
      ({ callee, args }) => callee.kind === NodeKind.Name && callee.name === "setattr" && isVariable(args[0]),
    )
  );
}
