// What `bool(x)` gives.

import type { Span } from "../../syntax/ast.js";
import type { Truthiness } from "../../types/base.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";

export function truthinessOf(type: Type): Truthiness {
  throw new Error("truthinessOf is not built");
}
/** The same, reporting a `__bool__` that cannot be used. */
export function checkTruthiness(cx: Inference, node: Span, type: Type): Truthiness {
  throw new Error("checkTruthiness is not built");
}
/** `len(x)`, if the type fixes it. */
export function lengthOf(type: Type): number | null {
  throw new Error("lengthOf is not built");
}
