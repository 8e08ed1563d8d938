// `match` statements.

import type { CaptureDefinition } from "../../binder/model.js";
import type { Match, MatchCase } from "../../syntax/ast.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";

export function inferCapture(cx: Inference, definition: CaptureDefinition): Type {
  throw new Error("inferCapture is not built");
}
/** Infers the expressions in the case's pattern, reports its faults, and checks its captures. Not the guard or body. */
export function checkPattern(cx: Inference, node: Match, matchCase: MatchCase): void {
  throw new Error("checkPattern is not built");
}
