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

/** How a nested function is used, from what least suggests that it sees a later binding to what most does. */
export enum Lifetime {
  EndsBefore,
  HandedOn,
  UsedAfterwards,
}

function lifetimeIn(node: Node, name: string, limit: number): Lifetime {
  if (node.kind === NodeKind.Name) {
    if (node.name !== name || node.access !== Access.Load) return Lifetime.EndsBefore;
    return node.start > limit ? Lifetime.UsedAfterwards : Lifetime.HandedOn;
  }
  let lifetime = Lifetime.EndsBefore;
  forEachChild(node, (child) => {
    const isEarlyCall =
      node.kind === NodeKind.Call && child === node.callee && child.kind === NodeKind.Name && node.end <= limit;
    if (!isEarlyCall) lifetime = Math.max(lifetime, lifetimeIn(child, name, limit));
  });
  return lifetime;
}

/** Of the function made at `entry`, with respect to a later binding. */
export function lifetimeOf(place: Place, entry: FlowNode, binding: Definition): Lifetime {
  const holder = holderOf(place, entry);
  if (holder === undefined) return Lifetime.EndsBefore;
  const isDecorated = holder.kind === DefinitionKind.Function && holder.node.decorators.length > 0;
  const limit = binding.kind === DefinitionKind.Assignment ? binding.node.end : binding.target.start;
  return statementsOf(place.scope).reduce(
    (longest, each) => Math.max(longest, lifetimeIn(each, nameOfDefinition(holder), limit)),
    isDecorated ? Lifetime.HandedOn : Lifetime.EndsBefore,
  );
}
