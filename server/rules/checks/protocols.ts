// The checks on protocol classes.

import type { ClassDefinition } from "../../binder/model.js";
import type { Inference } from "../../infer/context.js";

export function checkProtocolClass(cx: Inference, definition: ClassDefinition): void {
  throw new Error("checkProtocolClass is not built");
}
