// Displays and subscripts of TypedDicts. In each, `typedDict` is one TypedDict, not a union.

import type { Dict, Subscript } from "../../../syntax/ast.js";
import type { Type } from "../../../types/model.js";
import type { Inference } from "../../context.js";
import type { ValueSource } from "../../members/attribute.js";

/** Infers the items and reports what does not fit. Null if the display is not a valid one. */
export function inferTypedDictDisplay(cx: Inference, node: Dict, typedDict: Type): Type | null {
  throw new Error("inferTypedDictDisplay is not built");
}
export function loadTypedDictItem(cx: Inference, node: Subscript, typedDict: Type, key: Type): Type {
  throw new Error("loadTypedDictItem is not built");
}
/** Returns the type of the value. */
export function storeTypedDictItem(
  cx: Inference,
  node: Subscript,
  typedDict: Type,
  key: Type,
  value: ValueSource,
): Type {
  throw new Error("storeTypedDictItem is not built");
}
export function deleteTypedDictItem(cx: Inference, node: Subscript, typedDict: Type, key: Type): void {
  throw new Error("deleteTypedDictItem is not built");
}
