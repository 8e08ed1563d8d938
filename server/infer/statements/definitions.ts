// The type that each definition gives to its place.

import type { Definition } from "../../binder/model.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";

/** A region. For a bare annotation, the declared type. */
export function definitionType(definition: Definition): Type {
  throw new Error("definitionType is not built");
}
/** The same, with the definition's findings added to `cx`. */
export function checkDefinition(cx: Inference, definition: Definition): Type {
  throw new Error("checkDefinition is not built");
}
/** For an assignment to an attribute or a subscript: what reads narrow to afterwards, or null if they do not. */
export function narrowedByStore(definition: Definition): Type | null {
  throw new Error("narrowedByStore is not built");
}
/** The value assigned to an attribute, without regard to the attribute. Implicit attributes are made of these. */
export function assignedValueType(definition: Definition): Type {
  throw new Error("assignedValueType is not built");
}
