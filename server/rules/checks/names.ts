// The checks on a scope's names as a whole: `global` statements, `Final` without a value.

import type { Scope } from "../../binder/model.js";
import type { Inference } from "../../infer/context.js";

export function checkScopeNames(cx: Inference, scope: Scope): void {
  throw new Error("checkScopeNames is not built");
}
