// Binding expressions and assignment targets, in the order in which Python evaluates them.

import {
  type Call,
  type Comprehension,
  type Expression,
  type Interpolation,
  type Lambda,
  type Name,
  type Named,
  NodeKind,
} from "../../syntax/ast.js";
import { dominates, FlowKind, type FlowNode } from "../flow.js";
import { appended } from "../lists.js";
import { type AssignTarget, type Definition, DefinitionKind, type Place, ScopeKind } from "../model.js";
import { trackName, trackPlace } from "../place-of.js";
import { type Value, valueAt } from "../values.js";
import type { Binder } from "./binder.js";
import { bindCondition, bindOperands } from "./conditions.js";

export function bindAll(binder: Binder, nodes: readonly Expression[]): void {
  for (let index = 0; index < nodes.length; index++) bindExpression(binder, nodes[index]);
}

export function bindOptional(binder: Binder, node: Expression | null): void {
  if (node !== null) bindExpression(binder, node);
}

function isSurelyBound(binder: Binder, name: string): boolean {
  const write = binder.scope.symbols.get(name)?.writes.at(-1);
  return write !== undefined && write.definition !== null && dominates(write, binder.flow);
}

function bindName(binder: Binder, node: Name): void {
  if (binder.isInspecting) binder.unit.markInspected(node);
  if (binder.catchers.length > 0 && !isSurelyBound(binder, node.name)) binder.mayRaise();
}

/** These only look at their arguments. */
const INSPECTORS = new Set(
  "isinstance issubclass hasattr callable len type bool id cast reveal_type assert_type assert_never".split(" "),
);

function bindCall(binder: Binder, node: Call): void {
  const { callee } = node;
  binder.scope.calls = appended(binder.scope.calls, node);
  bindExpression(binder, callee);
  const wasInspecting = binder.isInspecting;
  const name = callee.kind === NodeKind.Attribute ? callee.attribute : callee;
  const called = name.kind === NodeKind.Name || name.kind === NodeKind.Identifier ? name.name : "";
  if (called === "reveal_type") binder.isInspecting = true;
  bindAll(binder, node.args);
  for (let index = 0; index < node.keywords.length; index++) bindExpression(binder, node.keywords[index].value);
  binder.isInspecting = wasInspecting;
  if (!INSPECTORS.has(called)) binder.ranOtherCode(node);
}

function bindParts(binder: Binder, parts: readonly (string | Interpolation)[]): void {
  for (const part of parts) {
    if (typeof part === "string") continue;
    bindExpression(binder, part.value);
    if (part.format !== null) bindParts(binder, part.format);
    binder.mayRaise();
  }
}

export function bindExpression(binder: Binder, node: Expression): void {
  binder.mark(node);
  switch (node.kind) {
    case NodeKind.Name:
      bindName(binder, node);
      return;
    case NodeKind.Attribute:
      bindExpression(binder, node.value);
      if (!binder.scope.unit.file.isStub) binder.scope.attributes = appended(binder.scope.attributes, node);
      binder.mark(node);
      break;
    case NodeKind.Subscript:
      bindExpression(binder, node.value);
      bindExpression(binder, node.index);
      binder.mark(node);
      break;
    case NodeKind.Call:
      bindCall(binder, node);
      break;
    case NodeKind.FString:
    case NodeKind.TString:
      bindParts(binder, node.parts);
      return;
    case NodeKind.Tuple:
    case NodeKind.List:
    case NodeKind.Set:
      bindAll(binder, node.elements);
      return;
    case NodeKind.Dict:
      for (const item of node.items) {
        bindOptional(binder, item.key);
        bindExpression(binder, item.value);
      }
      return;
    case NodeKind.ListComprehension:
    case NodeKind.SetComprehension:
    case NodeKind.DictComprehension:
    case NodeKind.Generator:
      bindComprehension(binder, node);
      break;
    case NodeKind.Binary:
      bindExpression(binder, node.left);
      bindExpression(binder, node.right);
      break;
    case NodeKind.Unary:
      bindExpression(binder, node.operand);
      if (node.operand.kind === NodeKind.Int || node.operand.kind === NodeKind.Bool) return;
      break;
    case NodeKind.BoolOperation: {
      const stopped = bindOperands(binder, node.operands.slice(0, -1), node.operator === "and");
      bindExpression(binder, node.operands[node.operands.length - 1]);
      binder.flow = binder.join([...stopped, binder.flow]);
      return;
    }
    case NodeKind.Compare:
      bindExpression(binder, node.left);
      bindAll(binder, node.comparators);
      if (node.operators.length === 1 && (node.operators[0] === "is" || node.operators[0] === "is not")) return;
      break;
    case NodeKind.Conditional: {
      const { whenTrue, whenFalse } = bindCondition(binder, node.test);
      binder.flow = whenTrue;
      bindExpression(binder, node.whenTrue);
      const afterTrue = binder.flow;
      binder.flow = whenFalse;
      bindExpression(binder, node.whenFalse);
      binder.flow = binder.join([afterTrue, binder.flow]);
      return;
    }
    case NodeKind.Named:
      bindNamed(binder, node);
      return;
    case NodeKind.Lambda:
      bindLambda(binder, node);
      return;
    case NodeKind.Await:
    case NodeKind.Yield:
    case NodeKind.YieldFrom:
      bindOptional(binder, node.value);
      binder.ranOtherCode(node);
      break;
    case NodeKind.Starred:
      bindOptional(binder, node.value);
      break;
    case NodeKind.Slice:
      bindOptional(binder, node.lower);
      bindOptional(binder, node.upper);
      bindOptional(binder, node.step);
      return;
    default:
      return;
  }
  binder.mayRaise();
}

export function isAssignTarget(node: Expression): node is AssignTarget {
  return node.kind === NodeKind.Name || node.kind === NodeKind.Attribute || node.kind === NodeKind.Subscript;
}

/** Evaluates what a store needs first, and gives the place that it writes to. */
export function prepareStore(binder: Binder, target: AssignTarget): Place | null {
  if (target.kind === NodeKind.Name) binder.mark(target);
  else bindExpression(binder, target);
  return trackPlace(binder.scope, target);
}

export function bindTarget(
  binder: Binder,
  target: Expression,
  describe: (leaf: AssignTarget, place: Place | null) => Definition,
): void {
  if (isAssignTarget(target)) binder.define(describe(target, prepareStore(binder, target)));
  else if (target.kind === NodeKind.Starred) bindTarget(binder, target.value, describe);
  else if (target.kind === NodeKind.Tuple || target.kind === NodeKind.List) {
    binder.mayRaise();
    for (const element of target.elements) bindTarget(binder, element, describe);
  } else bindExpression(binder, target);
}

function bindNamed(binder: Binder, node: Named): void {
  const { target } = node;
  bindExpression(binder, node.value);
  if (target.kind !== NodeKind.Name) {
    bindExpression(binder, target);
    return;
  }
  let owner = binder;
  while (owner.scope.kind === ScopeKind.Comprehension && owner.outer !== null) owner = owner.outer;
  // Where Python rejects the assignment, it stays inside the comprehension.
  if (binder.isInIterable || owner.scope.kind === ScopeKind.Class) owner = binder;
  const place = trackName(owner.scope, target.name);
  const definition = owner.describe(DefinitionKind.Named, place, node, target, binder.scope);
  owner.register(definition);
  binder.apply(definition, FlowKind.Bind, trackName(binder.scope, target.name));
}

function bindLambda(binder: Binder, node: Lambda): void {
  for (const parameter of node.parameters) bindOptional(binder, parameter.defaultValue);
  const inner = binder.anonymous(ScopeKind.Lambda, node);
  node.parameters.forEach(({ name }, index) => {
    inner.define(inner.describe(DefinitionKind.LambdaParameter, trackName(inner.scope, name.name), node, name, index));
  });
  bindExpression(inner, node.body);
  inner.finish();
}

function bindComprehension(binder: Binder, node: Comprehension): void {
  if (node.clauses.length > 0) bindExpression(binder, node.clauses[0].iterable);
  binder.mayRaise();
  const inner = binder.anonymous(ScopeKind.Comprehension, node);
  const filtered: FlowNode[] = [];
  for (const clause of node.clauses) {
    inner.isInIterable = true;
    if (clause !== node.clauses[0]) bindExpression(inner, clause.iterable);
    inner.isInIterable = false;
    bindTarget(inner, clause.target, (leaf, place) =>
      inner.describe(DefinitionKind.Comprehension, place, clause, leaf, clause.target),
    );
    filtered.push(...bindOperands(inner, clause.conditions, true));
  }
  bindOptional(inner, node.key);
  bindExpression(inner, node.element);
  inner.flow = inner.join([...filtered, inner.flow]);
  inner.finish();
  if (inner.scope.calls.length > 0) binder.ranOtherCode(node);
  for (const place of inner.scope.symbols.values())
    if (place.definitions.length === 0 && place.writes.length > 0)
      exportAssignments(binder, valueAt(place, inner.flow));
}

/** Repeats, after a comprehension, the `:=` assignments that its last round may have left. It is taken to run. */
function exportAssignments(binder: Binder, last: Value): void {
  const before = binder.flow;
  const place = trackName(binder.scope, last.place.name);
  const paths = last.mayBeUnset ? [before] : [];
  const values = new Set([last]);
  for (const { parent, inputs, node } of values) {
    if (parent !== null) values.add(parent);
    for (const input of inputs) values.add(input);
    if (!node?.definition) continue;
    binder.flow = before;
    binder.apply(node.definition, FlowKind.Bind, place);
    paths.push(binder.flow);
  }
  binder.flow = binder.join(paths);
}
