// What iterating over a value yields.

import type { Span } from "../../syntax/ast.js";
import type { TupleShape } from "../../types/kinds/classes.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";

/** The elements, as exactly as they are known. Null if the type is not iterable. */
export function iterationShape(type: Type, isAsync?: boolean): TupleShape | null {
  throw new Error("iterationShape is not built");
}
/** The same, reporting a failure and then giving the best guess. */
export function checkIteration(cx: Inference, node: Span, type: Type, isAsync?: boolean): TupleShape {
  throw new Error("checkIteration is not built");
}
export function elementType(shape: TupleShape): Type {
  throw new Error("elementType is not built");
}
/** The keys and values that `**value` gives; null if it is no mapping. */
export function mappingItems(type: Type): { readonly key: Type; readonly value: Type } | null {
  throw new Error("mappingItems is not built");
}
