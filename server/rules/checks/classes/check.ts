// The checks on a class as a whole: bases, metaclass, overrides, finality, slots.

import type { ClassDefinition } from "../../../binder/model.js";
import type { Inference } from "../../../infer/context.js";

export function checkClass(cx: Inference, definition: ClassDefinition): void {
  throw new Error("checkClass is not built");
}
