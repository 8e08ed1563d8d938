// Facts that other code may have undone. What is known of an attribute, an item or a shared variable can change at any
// call, `await` or `yield`, and a fact that may be stale must never make code look dead.

import { FlowKind, type FlowNode } from "../../../binder/flow.js";
import { type Place, PlaceFlags, type Predicate, PredicateKind, type Scope } from "../../../binder/model.js";
import { placeOfExpression } from "../../../binder/place-of.js";
import { type Value, ValueKind, valueAt, withoutNarrowing } from "../../../binder/values.js";
import { type Expression, type Node, NodeKind } from "../../../syntax/ast.js";
import { forEachChild } from "../../../syntax/visit.js";
import { union2, unionOf } from "../../../types/algebra/union.js";
import { NEVER, TypeKind } from "../../../types/base.js";
import type { Type } from "../../../types/model.js";
import { Inference } from "../../machinery/context.js";
import { standaloneType } from "../../machinery/standalone.js";
import { truthinessOf } from "../../values/protocols/truthiness.js";
import { inferExpression } from "../expressions/expression.js";
import { narrowByPredicate } from "../narrowing/narrow.js";
import { typeOfValue } from "./evaluate.js";
import { takenInputs } from "./gates.js";
import { readsSwitch } from "./switches.js";

/** Whether code outside the scope can change it. */
export function isVolatile(place: Place): boolean {
  return place.parent !== null || (place.flags & (PlaceFlags.Local | PlaceFlags.Shared)) !== PlaceFlags.Local;
}

/** A call that tests the place, such as a type guard, is taken to leave it alone. */
function callsInTest(place: Place, node: FlowNode): boolean {
  return node.kind === FlowKind.Test && node.hasCall && !place.events.includes(node);
}

/** Whether other code may run after `fact` and before `offset`, where control stands at `end`. */
function mayCallBetween(place: Place, fact: FlowNode, end: FlowNode, offset: number): boolean {
  if (end.firstCall !== null && end.firstCall.end <= offset) return true;
  const seen = new Set([end]);
  for (const node of seen) {
    if (node.id <= fact.id) continue;
    if (callsInTest(place, node)) return true;
    const { kind, dominator, inputs } = node;
    for (const before of kind === FlowKind.Join || dominator === null ? inputs : [dominator, ...inputs]) {
      if (before.firstCall !== null) return true;
      seen.add(before);
    }
  }
  return false;
}

/** Whether the last thing learnt about a value may be untrue at `offset`, where control stands at `flow`. */
export function isStale(value: Value, flow: FlowNode, offset = Number.POSITIVE_INFINITY): boolean {
  return value.node !== null && mayCallBetween(value.place, value.node, flow, offset);
}

/** The type of a value at a position, from only those facts that must still hold there. */
export function freshType(value: Value, unset: Type, flow: FlowNode, offset?: number): Type {
  const { kind, node, parent, predicate, place } = value;
  if (node === null) return unset;
  if (kind === ValueKind.Loop || isStale(value, flow, offset))
    return place.flags & PlaceFlags.Local
      ? typeOfValue(withoutNarrowing(value), unset)
      : union2(unset, baseOf(value, unset));
  if (kind === ValueKind.Join)
    return unionOf(
      takenInputs(node, [...value.inputs.keys()]).map((at) => freshType(value.inputs[at], unset, node.inputs[at])),
    );
  if (predicate === null || parent === null || node.dominator === null) return typeOfValue(value, unset);
  return narrowByPredicate(predicate, node.flag, place, freshType(parent, unset, node.dominator));
}

/** An attribute that its class lacks has only the type that was assigned to it. */
function baseOf(value: Value, unset: Type): Type {
  return unset === NEVER ? typeOfValue(withoutNarrowing(value), unset) : NEVER;
}

function readsStaleFact(scope: Scope, node: Node): boolean {
  const isPlace = node.kind === NodeKind.Name || node.kind === NodeKind.Attribute || node.kind === NodeKind.Subscript;
  const flow = isPlace ? scope.unit.flowAt(node) : null;
  const place = isPlace && flow !== null ? placeOfExpression(flow.scope, node) : null;
  if (flow !== null && place !== null && isVolatile(place) && hasStalePart(valueAt(place, flow), flow, node.start))
    return true;
  let isFound = false;
  forEachChild(node, (child) => {
    isFound ||= readsStaleFact(scope, child);
  });
  return isFound;
}

/** Whether any fact about a value, and not only the last, may be stale. */
function hasStalePart(value: Value, flow: FlowNode, offset: number): boolean {
  const origin = withoutNarrowing(value);
  if (origin.kind === ValueKind.Join || origin.kind === ValueKind.Loop) return true;
  let first = value;
  while (first.parent?.node) first = first.parent;
  return isStale(first, flow, offset);
}

/** For a test whose outcome the types decide: whether they do so only by a fact that may be stale. */
export function isStaleTest(scope: Scope, test: Expression): boolean {
  if (readsSwitch(scope, test)) return true;
  if (!readsStaleFact(scope, test)) return false;
  const cx = Inference.silent(scope);
  cx.ignoresStaleFacts = true;
  return truthinessOf(inferExpression(cx, test)) !== truthinessOf(standaloneType(scope, test));
}

/** The same for a pattern, whose subject has to have the same type without those facts. */
export function isDecidedByStaleFact(predicate: Predicate): boolean {
  const { scope } = predicate;
  if (predicate.kind === PredicateKind.Test) return isStaleTest(scope, predicate.node);
  const { subject } = predicate.node;
  if (!readsStaleFact(scope, subject)) return false;
  const cx = Inference.silent(scope);
  cx.ignoresStaleFacts = true;
  // Facts that leave several cases open are what lets a `match` be exhaustive.
  const narrowed = standaloneType(scope, subject);
  return narrowed.kind !== TypeKind.Union && inferExpression(cx, subject) !== narrowed;
}
