// The order in which a statement evaluates its parts, and moving a part ahead of the statement.

import type { Expression, Node } from "../../syntax/ast.js";
import { Access, NodeKind } from "../../syntax/ast.js";
import { isExpression } from "../../syntax/visit.js";
import { isStatement, type Site, someNode } from "../cursor/site.js";
import { typeAt } from "../cursor/types.js";
import { commute, effectsOf, isConstant } from "./effects.js";
import { hasFinalizer } from "./frames.js";
import { isBoundAt, statementAround } from "./uses.js";

/** The children that each evaluation of a node evaluates exactly once, in order. */
function operandsOf(node: Node): readonly (Node | string | null)[] {
  switch (node.kind) {
    case NodeKind.Call:
      return [node.callee, ...node.args, ...node.keywords];
    case NodeKind.Subscript:
      return [node.value, node.index];
    case NodeKind.Slice:
      return [node.lower, node.upper, node.step];
    case NodeKind.Tuple:
    case NodeKind.List:
      return node.access === Access.Load ? node.elements : [];
    case NodeKind.Set:
      return node.elements;
    case NodeKind.Dict:
      return node.items;
    case NodeKind.DictItem:
      return [node.key, node.value];
    case NodeKind.FString:
      return node.parts;
    case NodeKind.Binary:
      return [node.left, node.right];
    case NodeKind.Unary:
      return [node.operand];
    case NodeKind.BoolOperation:
      return [node.operands[0]];
    case NodeKind.Compare:
      return [node.left, node.comparators[0]];
    case NodeKind.ListComprehension:
    case NodeKind.SetComprehension:
    case NodeKind.DictComprehension:
    case NodeKind.Generator:
    case NodeKind.If:
      return [node.clauses[0]];
    case NodeKind.ComprehensionClause:
    case NodeKind.For:
      return [node.iterable];
    case NodeKind.Conditional:
    case NodeKind.IfClause:
    case NodeKind.Assert:
      return [node.test];
    case NodeKind.With:
      return [node.items[0]];
    case NodeKind.WithItem:
      return [node.manager];
    case NodeKind.Match:
      return [node.subject];
    case NodeKind.Raise:
      return [node.exception, node.cause];
    case NodeKind.Assign:
      return [node.value, node.targets[0]];
    case NodeKind.AugmentedAssign:
      return [node.target, node.value];
    case NodeKind.Delete:
      return [node.targets[0]];
    case NodeKind.Attribute:
    case NodeKind.Keyword:
    case NodeKind.Starred:
    case NodeKind.Interpolation:
    case NodeKind.Named:
    case NodeKind.Await:
    case NodeKind.Yield:
    case NodeKind.YieldFrom:
    case NodeKind.Return:
    case NodeKind.AnnotatedAssign:
    case NodeKind.ExpressionStatement:
      return [node.value];
    default:
      return [];
  }
}

/** An operand as the values that it is made of, where putting those together does nothing. */
function valuesIn(site: Site): Site[] {
  const { node } = site;
  if (node.kind === NodeKind.Keyword && node.name !== null) return [site.child(node.value)];
  if (node.kind === NodeKind.DictItem && node.key !== null) return [site.child(node.key), site.child(node.value)];
  return [site];
}

export interface Position {
  readonly statement: Site;
  /** What the statement has evaluated by then, in order. */
  readonly earlier: readonly Site[];
}

/** Null unless each run of its statement evaluates the site exactly once. */
export function positionOf(start: Site): Position | null {
  const earlier: Site[] = [];
  let site = start;
  while (!isStatement(site.node)) {
    const { node, parent } = site;
    if (parent === null) return null;
    const operands = operandsOf(parent.node).filter((each) => each !== null && typeof each !== "string");
    const index = operands.indexOf(node);
    if (index < 0) return null;
    earlier.unshift(...operands.slice(0, index).flatMap((each) => valuesIn(parent.child(each))));
    site = parent;
  }
  return { statement: site, earlier };
}

/** Whether a site is an expression that a variable could stand for. */
export function isValue(site: Site): site is Site<Expression> {
  const { node } = site;
  if (!isExpression(node) || ("access" in node && node.access !== Access.Load)) return false;
  const isSlice = ({ kind }: Node) => kind === NodeKind.Slice;
  return (
    node.kind !== NodeKind.Starred && !isSlice(node) && !(node.kind === NodeKind.Tuple && node.elements.some(isSlice))
  );
}

export interface Hoist {
  readonly statement: Site;
  /** The earlier values that have to be computed ahead of the statement too, to keep their turn. */
  readonly along: readonly Site<Expression>[];
}

/** How the evaluation of a site can move to just before its statement; null if it cannot. */
export function hoistOf(site: Site): Hoist | null {
  const position = positionOf(site);
  if (position === null) {
    const statement = statementAround(site);
    const own = effectsOf([site]);
    const isMovable =
      isConstant(own) &&
      site.scope === statement.scope &&
      own.reads.every((place) => place.scope !== site.scope || isBoundAt(place, statement) === true) &&
      !someNode(
        site.node,
        ({ kind }) => kind === NodeKind.Attribute || (kind >= NodeKind.Binary && kind <= NodeKind.Compare),
      ) &&
      commute(own, effectsOf([statement]));
    return isMovable ? { statement, along: [] } : null;
  }
  const along: Site<Expression>[] = [];
  for (const each of position.earlier.toReversed()) {
    if (commute(effectsOf([each]), effectsOf([site, ...along]))) continue;
    const value = receiverOfCallee(each) ?? each;
    if (!isValue(value) || hasFinalizer(typeAt(value))) return null;
    along.unshift(value);
  }
  return { statement: position.statement, along };
}

/** Looking up a method can stay where it is, once the object has been computed. */
function receiverOfCallee(site: Site): Site | null {
  const { node, parent } = site;
  if (node.kind !== NodeKind.Attribute || parent?.node.kind !== NodeKind.Call || parent.node.callee !== node)
    return null;
  return node.value.kind === NodeKind.Name ? null : site.child(node.value);
}
