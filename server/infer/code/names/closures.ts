// When a nested function can run, which decides whether it can see a later value of its outer function's variable.

import type { FlowNode } from "../../../binder/flow.js";
import { type Definition, DefinitionKind, type Place } from "../../../binder/model.js";
import { nameOfDefinition } from "../../../binder/units.js";
import { Access, type Node, NodeKind } from "../../../syntax/ast.js";
import { forEachChild } from "../../../syntax/visit.js";
import { statementsOf } from "../statements/scope-summary.js";

/** The variable that the function or lambda made at `entry` is bound to. A decorator hands it on like any call. */
function holderOf(place: Place, entry: FlowNode): Definition | undefined {
  return place.scope.definitions.find(
    (each) =>
      each.before === entry &&
      (each.kind === DefinitionKind.Function ||
        (each.kind === DefinitionKind.Assignment && each.node.value.kind === NodeKind.Lambda)),
  );
}

/** Whether a name is used in any way but a call that ends by `limit`. */
function isUsedBeyond(node: Node, name: string, limit: number): boolean {
  if (node.kind === NodeKind.Name) return node.name === name && node.access === Access.Load;
  let isUsed = false;
  forEachChild(node, (child) => {
    const isEarlyCall =
      node.kind === NodeKind.Call && child === node.callee && child.kind === NodeKind.Name && node.end <= limit;
    isUsed ||= !isEarlyCall && isUsedBeyond(child, name, limit);
  });
  return isUsed;
}

/** Whether the function made at `entry` is seen to outlast a later binding: it is handed on, or called afterwards. */
export function outlasts(place: Place, entry: FlowNode, binding: Definition): boolean {
  const holder = holderOf(place, entry);
  if (holder === undefined) return false;
  if (holder.kind === DefinitionKind.Function && holder.node.decorators.length > 0) return true;
  const limit = binding.kind === DefinitionKind.Assignment ? binding.node.end : binding.target.start;
  return statementsOf(place.scope).some((each) => isUsedBeyond(each, nameOfDefinition(holder), limit));
}
