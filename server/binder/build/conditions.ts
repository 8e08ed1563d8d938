// Conditions: the branches that they make, and the places that they may narrow.

import { type Expression, NodeKind } from "../../syntax/ast.js";
import { dominates, FlowKind, type FlowNode } from "../flow.js";
import { appended } from "../lists.js";
import { DefinitionKind, type Place, type Predicate, PredicateKind, type Scope } from "../model.js";
import { trackPlace } from "../place-of.js";
import type { Binder } from "./binder.js";
import { bindExpression } from "./expressions.js";
import { hasElements, staticOutcome } from "./static-tests.js";

export interface Branches {
  readonly whenTrue: FlowNode;
  readonly whenFalse: FlowNode;
}

function addPlace(scope: Scope, node: Expression, places: Place[]): void {
  if (node.kind === NodeKind.Named) addPlace(scope, node.value, places);
  const place = trackPlace(scope, node);
  if (place !== null && !places.includes(place)) places.push(place);
}

/** Errs on the side of too many: narrowing decides what a test really says about each. */
export function collectSubjects(scope: Scope, node: Expression, places: Place[]): void {
  switch (node.kind) {
    case NodeKind.Name:
      addPlace(scope, node, places);
      break;
    case NodeKind.Attribute:
    case NodeKind.Subscript:
      addPlace(scope, node, places);
      // The member may be the tag of a union.
      addPlace(scope, node.value, places);
      break;
    case NodeKind.Named:
      addPlace(scope, node.target, places);
      collectSubjects(scope, node.value, places);
      break;
    case NodeKind.Call: {
      const isConversion = node.callee.kind === NodeKind.Name && node.callee.name === "bool";
      // A type guard that is called through its class takes the receiver first.
      for (const argument of node.args.slice(0, node.callee.kind === NodeKind.Attribute ? 2 : 1))
        (isConversion ? collectSubjects : addPlace)(scope, argument, places);
      // The class of a member may be the tag of a union.
      const tested = node.callee.kind === NodeKind.Name && node.callee.name === "isinstance" ? node.args[0] : undefined;
      if (tested?.kind === NodeKind.Attribute || tested?.kind === NodeKind.Subscript)
        addPlace(scope, tested.value, places);
      for (const keyword of node.keywords) addPlace(scope, keyword.value, places);
      break;
    }
    case NodeKind.Compare: {
      const isOrdering = node.operators.every((operator) => operator[0] === "<" || operator[0] === ">");
      for (const operand of [node.left, ...node.comparators])
        if (!isOrdering || operand.kind === NodeKind.Call || operand.kind === NodeKind.Named)
          collectSubjects(scope, operand, places);
      break;
    }
    case NodeKind.Unary:
      if (node.operator === "not") collectSubjects(scope, node.operand, places);
      break;
    case NodeKind.BoolOperation:
      for (const operand of node.operands) collectSubjects(scope, operand, places);
      break;
    case NodeKind.Conditional:
      for (const part of [node.test, node.whenTrue, node.whenFalse]) collectSubjects(scope, part, places);
      break;
  }
}

/** Whether a value says something about other places. Plain copies are left out: they are common and seldom do. */
function isCondition(node: Expression): boolean {
  switch (node.kind) {
    case NodeKind.Compare:
    case NodeKind.Call:
      return true;
    case NodeKind.Unary:
      return node.operator === "not";
    case NodeKind.BoolOperation:
      return node.operands.some(isCondition);
    case NodeKind.Conditional:
      return isCondition(node.test) || isCondition(node.whenTrue) || isCondition(node.whenFalse);
    default:
      return false;
  }
}

/** The assignment of a condition to the tested name, if that is its only value here. Adds that condition's subjects. */
function aliasedCondition(binder: Binder, node: Expression, places: Place[]): FlowNode | null {
  const write = node.kind === NodeKind.Name ? binder.scope.symbols.get(node.name)?.writes.at(-1) : undefined;
  const definition = write?.definition;
  if (write === undefined || definition?.kind !== DefinitionKind.Assignment) return null;
  const { value } = definition.node;
  if (definition.detail !== definition.target || !isCondition(value) || !dominates(write, binder.flow)) return null;
  collectSubjects(binder.scope, value, places);
  return write;
}

/** The node that control reaches from `before` when the predicate turns out as `outcome`. */
export function testNode(
  binder: Binder,
  before: FlowNode,
  predicate: Predicate,
  outcome: boolean,
  places: readonly Place[],
  related: FlowNode | null,
): FlowNode {
  const node = binder.branch(FlowKind.Test, before);
  node.predicate = predicate;
  node.flag = outcome;
  node.related = related;
  for (const place of places) place.events = appended(place.events, node);
  return node;
}

/** Whether taking the truth of a value runs none of the program's code. */
function hasPlainTruth(node: Expression): boolean {
  if (node.kind === NodeKind.Named) return hasPlainTruth(node.value);
  if (node.kind === NodeKind.Compare) return node.operators.every((each) => each === "is" || each === "is not");
  return node.kind === NodeKind.Int || node.kind === NodeKind.Bool || hasElements(node) !== null;
}

function bindTest(binder: Binder, node: Expression): Branches {
  const outerCalls = binder.callsInTest;
  binder.callsInTest = 0;
  bindExpression(binder, node);
  const { flow, scope, callsInTest } = binder;
  binder.callsInTest = outerCalls;
  const outcome = staticOutcome(binder.unit.file, node);
  if (outcome !== null) {
    const dead = binder.branch(FlowKind.Dead, flow);
    return { whenTrue: outcome ? flow : dead, whenFalse: outcome ? dead : flow };
  }
  if (binder.catchers.length > 0 && !hasPlainTruth(node)) binder.mayRaise();
  const places: Place[] = [];
  collectSubjects(scope, node, places);
  const assignment = aliasedCondition(binder, node, places);
  const predicate: Predicate = { slots: null, kind: PredicateKind.Test, scope, node };
  const whenTrue = testNode(binder, flow, predicate, true, places, assignment);
  const whenFalse = testNode(binder, flow, predicate, false, places, assignment);
  whenTrue.hasCall = whenFalse.hasCall = callsInTest > 0;
  return { whenTrue, whenFalse };
}

/** Binds operands in turn while each turns out as `goesOn`. Gives the paths that stop early. */
export function bindOperands(binder: Binder, operands: readonly Expression[], goesOn: boolean): FlowNode[] {
  return operands.map((operand) => {
    const { whenTrue, whenFalse } = bindCondition(binder, operand);
    binder.flow = goesOn ? whenTrue : whenFalse;
    return goesOn ? whenFalse : whenTrue;
  });
}

/** The caller moves control to one of the branches. */
export function bindCondition(binder: Binder, node: Expression): Branches {
  if (node.kind === NodeKind.Unary && node.operator === "not") {
    binder.mark(node);
    const { whenTrue, whenFalse } = bindCondition(binder, node.operand);
    return { whenTrue: whenFalse, whenFalse: whenTrue };
  }
  if (node.kind !== NodeKind.BoolOperation) return bindTest(binder, node);
  binder.mark(node);
  const isAnd = node.operator === "and";
  const stopped = binder.join(bindOperands(binder, node.operands, isAnd));
  return { whenTrue: isAnd ? binder.flow : stopped, whenFalse: isAnd ? stopped : binder.flow };
}
