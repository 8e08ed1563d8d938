// The values of `A | B`, `Union[A, B]` and `Optional[A]`.

import type { KnownValue } from "../../types/kinds/values.js";
import type { Type } from "../../types/model.js";

/** The operands as values (`<class 'float'>`, `None`), nested unions flattened; null for any other known value. */
export function unionValueMembers(value: KnownValue): readonly Type[] | null {
  throw new Error("unionValueMembers is not built");
}
