// Which code can run, as decided by the types of conditions and calls.

import type { FlowNode } from "../../../binder/flow.js";
import type { Identity } from "../../../binder/identity.js";
import { type Definition, type Scope, ScopeKind, type Unit } from "../../../binder/model.js";
import { definitionWithIdentity } from "../../../binder/units.js";
import { Query } from "../../../db/query.js";
import { NodeKind, type Span, type Statement } from "../../../syntax/ast.js";
import { nodePath } from "../../../syntax/visit.js";
import { isOpenSince } from "./gates.js";

/**
 * Whether control can get to a node from the start of its scope. What a module or a class defines at its top level is
 * taken to exist, so that importing a name does not infer every statement before it.
 */
export function isReachedForExport(node: FlowNode): boolean {
  let since: FlowNode | null = node;
  while (since !== null && !since.isBetweenStatements) since = since.dominator;
  return isOpenSince(node, since);
}

const reachableFunctions = new Query(
  "isFunctionReachable",
  (fn: Identity): boolean => {
    const definition = definitionWithIdentity(fn);
    return definition !== null && isFlowReachable(definition.before);
  },
  { initial: () => true },
);

/** From the start of the module. */
function isFlowReachable(node: FlowNode): boolean {
  const { entry, kind, identity } = node.scope;
  if (node.isDead) return false;
  const isEntered =
    entry === null ? kind === ScopeKind.Module || reachableFunctions.get(identity) : isFlowReachable(entry);
  return isEntered && isOpenSince(node, null);
}

/** From the start of its scope. */
export function isStatementReachable(scope: Scope, node: Statement): boolean {
  const flow = scope.unit.flowAt(node);
  return flow !== null && !flow.isDead && isOpenSince(flow, null);
}

/** From the start of its scope. */
export function isDefinitionReachable(definition: Definition): boolean {
  return isReachedForExport(definition.before);
}

/** For any range inside the unit. A body is unreachable if its `def` is. Findings are filtered by this. */
export function isSpanReachable(unit: Unit, span: Span): boolean {
  let flow: FlowNode | null = null;
  for (const node of nodePath(unit.node, span.start)) {
    // The nodes of an outermost body are numbered for another unit.
    if (node.kind === NodeKind.FunctionBody && unit.node.kind === NodeKind.Module) break;
    flow = unit.flowAt(node) ?? flow;
    if (node.start === span.start && node.end === span.end) break;
  }
  if (flow !== null) return isFlowReachable(flow);
  return unit.root.kind === ScopeKind.Module || reachableFunctions.get(unit.root.identity);
}

/** Whether control can fall off the end of a function. */
export function isEndReachable({ end }: Scope): boolean {
  return end !== null && !end.isDead && isOpenSince(end, null);
}
