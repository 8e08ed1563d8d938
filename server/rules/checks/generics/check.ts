// The checks on generic classes and functions as a whole.

import type { ClassDefinition } from "../../../binder/model.js";
import type { Inference } from "../../../infer/context.js";

export function checkGenericClass(cx: Inference, definition: ClassDefinition): void {
  throw new Error("checkGenericClass is not built");
}
