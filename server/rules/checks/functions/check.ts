// The checks on a function as a whole: overloads, type guards, misplaced decorators.

import type { FunctionDefinition } from "../../../binder/model.js";
import type { Inference } from "../../../infer/context.js";

export function checkFunction(cx: Inference, definition: FunctionDefinition): void {
  throw new Error("checkFunction is not built");
}
