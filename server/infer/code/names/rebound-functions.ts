// Names that a `def` binds and an assignment binds again. A `def` is no annotation, so it does not restrict them.

import { type Definition, DefinitionKind } from "../../../binder/model.js";

/** Those of the declarations that later values have to fit. */
export function withoutFunctions(declarations: readonly Definition[]): readonly Definition[] {
  return declarations.filter((each) => each.kind !== DefinitionKind.Function);
}

/** Whether an assignment is among the bindings of a name that only `def` statements declare. */
export function isReboundFunction(declarations: readonly Definition[], bindings: readonly Definition[]): boolean {
  return (
    declarations.length > 0 &&
    declarations.every((each) => each.kind === DefinitionKind.Function) &&
    bindings.some((each) => each.kind === DefinitionKind.Assignment && each.before.id >= declarations[0].before.id)
  );
}
