// A variable that is taken over for another purpose once a nested function is done with it, as in `jobs = drain(jobs)`.

import type { FlowNode } from "../../../binder/flow.js";
import { type Definition, DefinitionKind, type Place } from "../../../binder/model.js";
import { type FunctionDef, type Node, NodeKind } from "../../../syntax/ast.js";
import { forEachChild } from "../../../syntax/visit.js";
import { statementsOf } from "../statements/scope-summary.js";

/** Where a name is last written under a node, nested scopes included; -1 if it never is. */
function lastMention(node: Node, name: string): number {
  if (node.kind === NodeKind.Name) return node.name === name ? node.start : -1;
  let last = -1;
  forEachChild(node, (child) => {
    last = Math.max(last, lastMention(child, name));
  });
  return last;
}

/** A decorator may keep the function for any later time. */
function plainFunctionAt(place: Place, entry: FlowNode): FunctionDef | null {
  for (const each of place.scope.definitions)
    if (each.kind === DefinitionKind.Function && each.before === entry)
      return each.node.decorators.length === 0 ? each.node : null;
  return null;
}

/** Whether a binding is computed from the variable's old value, after the last mention of the function made at `entry`. */
export function mayReuseName(binding: Definition, place: Place, entry: FlowNode): boolean {
  if (binding.kind !== DefinitionKind.Assignment || lastMention(binding.node.value, place.name) < 0) return false;
  const fn = plainFunctionAt(place, entry);
  if (fn === null) return false;
  const statements = statementsOf(place.scope);
  // Inside a loop, the function's next use comes after the binding.
  if (!statements.includes(binding.node)) return false;
  return statements.every((each) => each.end <= binding.node.end || lastMention(each, fn.name.name) < 0);
}
