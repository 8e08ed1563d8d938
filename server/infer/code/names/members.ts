// Attributes and subscripts whose values the flow tracks.

import { dominates, type FlowNode } from "../../../binder/flow.js";
import { type Place, PlaceFlags, type Scope, ScopeKind } from "../../../binder/model.js";
import { placeOfExpression, rootOf } from "../../../binder/place-of.js";
import { valueAt } from "../../../binder/values.js";
import { type Attribute, NodeKind, type Subscript } from "../../../syntax/ast.js";
import { asPossible } from "../../../types/algebra/provenance.js";
import { NEVER, TypeKind } from "../../../types/base.js";
import { isNone } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import { promote } from "../../../types/transform/promote.js";
import type { Inference } from "../../machinery/context.js";
import { typeOfValue } from "../flow/evaluate.js";
import { isAlwaysUnset, mayBeUnset } from "../flow/sources.js";
import { freshType, isStale } from "../flow/stale.js";
import { narrowedByStore } from "../statements/definitions.js";
import { isLazy } from "./resolve.js";

type Member = Attribute | Subscript;

/** The longest part of a member's chain that the scope tracks, the member itself left out. */
function trackedOwner(scope: Scope, node: Member): Place | null {
  const { value } = node;
  const isChain = value.kind === NodeKind.Attribute || value.kind === NodeKind.Subscript;
  return placeOfExpression(scope, value) ?? (isChain ? trackedOwner(scope, value) : null);
}

function isReplaced(place: Place | null, flow: FlowNode): boolean {
  for (let owner = place; owner !== null; owner = owner.parent)
    if (owner.writes.length > 0 && !isAlwaysUnset(valueAt(owner, flow))) return true;
  return false;
}

/** What the scopes around one that runs at once have found out about a member. */
function typeOnEntry(scope: Scope, flow: FlowNode, node: Member, unnarrowed: Type): Type {
  const { parent, entry } = scope;
  if (parent === null || entry === null || isLazy(scope) || isReplaced(trackedOwner(scope, node), flow))
    return unnarrowed;
  const place = parent.kind === ScopeKind.Class ? placeOfExpression(parent, node) : null;
  if (place === null || (rootOf(place).flags & PlaceFlags.Local) === 0) return typeAt(parent, entry, node, unnarrowed);
  return typeBehindClass(place, entry, node, unnarrowed);
}

/** A class's own variable is invisible to the scopes inside it, so binding it replaces nothing for them. */
function typeBehindClass({ scope, writes }: Place, entry: FlowNode, node: Member, unnarrowed: Type): Type {
  const store = writes.findLast((each) => dominates(each, entry))?.definition;
  if (store) return narrowedByStore(store) ?? unnarrowed;
  return scope.parent === null || scope.entry === null
    ? unnarrowed
    : typeAt(scope.parent, scope.entry, node, unnarrowed);
}

function typeAt(scope: Scope, flow: FlowNode, node: Member, unnarrowed: Type): Type {
  const unset = typeOnEntry(scope, flow, node, unnarrowed);
  const place = placeOfExpression(scope, node);
  return place === null ? unset : typeOfValue(valueAt(place, flow), unset);
}

function isOneValue(type: Type): boolean {
  return isNone(type) || (type.kind === TypeKind.Literal && type.isPromotable);
}

/** Applies the assignments and narrowings that reach an attribute or subscript; `unnarrowed` is its type otherwise. */
export function narrowMember(cx: Inference, node: Member, unnarrowed: Type): Type {
  const flow = cx.isDeferred || unnarrowed === NEVER ? null : cx.scope.unit.flowAt(node);
  if (flow === null) return unnarrowed;
  const type = typeAt(flow.scope, flow, node, unnarrowed);
  if (type === unnarrowed || !(cx.ignoresStaleFacts || isOneValue(type))) return type;
  const place = placeOfExpression(flow.scope, node);
  if (place === null) return type;
  const value = valueAt(place, flow);
  if (cx.ignoresStaleFacts) return freshType(value, typeOnEntry(flow.scope, flow, node, unnarrowed), flow, node.start);
  if (!isStale(value, flow, node.start)) return type;
  // A flag or a placeholder is there to be changed, and a copy of it in a local name must not look constant.
  const promoted = promote(type);
  return promoted !== type && isAssignable(promoted, unnarrowed) ? promoted : asPossible(unnarrowed);
}

/** Whether an assignment to this very attribute or subscript reaches it on every path. */
export function isDefinitelyAssigned(cx: Inference, node: Member): boolean {
  const flow = cx.scope.unit.flowAt(node);
  const place = flow && placeOfExpression(flow.scope, node);
  return flow !== null && place !== null && place.definitions.length > 0 && !mayBeUnset(valueAt(place, flow));
}
