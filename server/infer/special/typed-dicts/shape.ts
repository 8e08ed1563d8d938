// The items of TypedDicts.

import type { TypedDictShape } from "../../../types/kinds/structures.js";
import type { Type } from "../../../types/model.js";

/** Null for a type that is not a TypedDict. */
export function typedDictShape(type: Type): TypedDictShape | null {
  throw new Error("typedDictShape is not built");
}
