// Which code can run, as decided by the types of conditions and calls.

import type { Definition, Scope, Unit } from "../../binder/model.js";
import type { Span, Statement } from "../../syntax/ast.js";

export function isStatementReachable(scope: Scope, node: Statement): boolean {
  throw new Error("isStatementReachable is not built");
}
export function isDefinitionReachable(definition: Definition): boolean {
  throw new Error("isDefinitionReachable is not built");
}
/** For any range inside the unit. A body is unreachable if its `def` is. Findings are filtered by this. */
export function isSpanReachable(unit: Unit, span: Span): boolean {
  throw new Error("isSpanReachable is not built");
}
/** Whether control can fall off the end of a function. */
export function isEndReachable(scope: Scope): boolean {
  throw new Error("isEndReachable is not built");
}
/** Whether a definition stands, at any depth, under `if TYPE_CHECKING`. */
export function isInTypeCheckingBlock(definition: Definition): boolean {
  throw new Error("isInTypeCheckingBlock is not built");
}
