// The checks on dataclasses, enums, named tuples and TypedDicts.

import type { ClassDefinition } from "../../../binder/model.js";
import type { Inference } from "../../../infer/context.js";

export function checkSpecialClass(cx: Inference, definition: ClassDefinition): void {
  throw new Error("checkSpecialClass is not built");
}
