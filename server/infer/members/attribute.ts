// Reading, writing and deleting attributes, with their findings.

import type { Attribute } from "../../syntax/ast.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";

/** Narrowing included. */
export function loadAttribute(cx: Inference, node: Attribute, receiver: Type): Type {
  throw new Error("loadAttribute is not built");
}
/** Gives the value's type under an expected type. It may be called more than once, with trials. */
export type ValueSource = (cx: Inference, expected: Type | null) => Type;
/** Checks the write and returns what later reads narrow to; null if they must not, as with a property. */
export function storeAttribute(
  cx: Inference,
  node: Attribute,
  receiver: Type,
  value: ValueSource,
): { readonly assigned: Type; readonly narrowsTo: Type | null } {
  throw new Error("storeAttribute is not built");
}
export function deleteAttribute(cx: Inference, node: Attribute, receiver: Type): void {
  throw new Error("deleteAttribute is not built");
}
