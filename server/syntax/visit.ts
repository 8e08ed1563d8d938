// Generic walks over the syntax tree.

import { type Expression, type Interpolation, type Node, NodeKind } from "./ast.js";

type Visitor = (child: Node) => void;

/** Visits a node's children in source order. A body's `parameterNames` are copies, and not among them. */
export function forEachChild(node: Node, visit: Visitor): void {
  switch (node.kind) {
    case NodeKind.Name:
    case NodeKind.Identifier:
      return;
    case NodeKind.Attribute:
      visit(node.value);
      visit(node.attribute);
      return;
    case NodeKind.Call:
      visit(node.callee);
      visitMerged(node.args, node.keywords, visit);
      return;
    case NodeKind.Subscript:
      visit(node.value);
      visit(node.index);
      return;
    case NodeKind.FString:
    case NodeKind.TString:
      visitParts(node.parts, visit);
      return;
    case NodeKind.Interpolation:
      visit(node.value);
      if (node.format !== null) visitParts(node.format, visit);
      return;
    case NodeKind.Tuple:
    case NodeKind.List:
    case NodeKind.Set:
      visitAll(node.elements, visit);
      return;
    case NodeKind.Dict:
      visitAll(node.items, visit);
      return;
    case NodeKind.DictItem:
      if (node.key !== null) visit(node.key);
      visit(node.value);
      return;
    case NodeKind.ListComprehension:
    case NodeKind.SetComprehension:
    case NodeKind.DictComprehension:
    case NodeKind.Generator:
      if (node.key !== null) visit(node.key);
      visit(node.element);
      visitAll(node.clauses, visit);
      return;
    case NodeKind.ComprehensionClause:
      visit(node.target);
      visit(node.iterable);
      visitAll(node.conditions, visit);
      return;
    case NodeKind.Binary:
      visit(node.left);
      visit(node.right);
      return;
    case NodeKind.Unary:
      visit(node.operand);
      return;
    case NodeKind.BoolOperation:
      visitAll(node.operands, visit);
      return;
    case NodeKind.Compare:
      visit(node.left);
      visitAll(node.comparators, visit);
      return;
    case NodeKind.Conditional:
      visit(node.whenTrue);
      visit(node.test);
      visit(node.whenFalse);
      return;
    case NodeKind.Named:
    case NodeKind.AugmentedAssign:
      visit(node.target);
      visit(node.value);
      return;
    case NodeKind.Lambda:
      visitAll(node.parameters, visit);
      visit(node.body);
      return;
    case NodeKind.Await:
    case NodeKind.YieldFrom:
    case NodeKind.Starred:
    case NodeKind.ExpressionStatement:
    case NodeKind.Decorator:
    case NodeKind.ValuePattern:
      visit(node.value);
      return;
    case NodeKind.Yield:
    case NodeKind.Return:
      if (node.value !== null) visit(node.value);
      return;
    case NodeKind.Slice:
      if (node.lower !== null) visit(node.lower);
      if (node.upper !== null) visit(node.upper);
      if (node.step !== null) visit(node.step);
      return;
    case NodeKind.Keyword:
      if (node.name !== null) visit(node.name);
      visit(node.value);
      return;
    case NodeKind.Assign:
      visitAll(node.targets, visit);
      visit(node.value);
      return;
    case NodeKind.AnnotatedAssign:
      visit(node.target);
      visit(node.annotation);
      if (node.value !== null) visit(node.value);
      return;
    case NodeKind.If:
      visitAll(node.clauses, visit);
      return;
    case NodeKind.IfClause:
      if (node.test !== null) visit(node.test);
      visitAll(node.body, visit);
      return;
    case NodeKind.While:
      visit(node.test);
      visitAll(node.body, visit);
      visitAll(node.orElse, visit);
      return;
    case NodeKind.For:
      visit(node.target);
      visit(node.iterable);
      visitAll(node.body, visit);
      visitAll(node.orElse, visit);
      return;
    case NodeKind.With:
      visitAll(node.items, visit);
      visitAll(node.body, visit);
      return;
    case NodeKind.WithItem:
      visit(node.manager);
      if (node.target !== null) visit(node.target);
      return;
    case NodeKind.Try:
      visitAll(node.body, visit);
      visitAll(node.handlers, visit);
      visitAll(node.orElse, visit);
      visitAll(node.finalBody, visit);
      return;
    case NodeKind.ExceptHandler:
      if (node.type !== null) visit(node.type);
      if (node.name !== null) visit(node.name);
      visitAll(node.body, visit);
      return;
    case NodeKind.Match:
      visit(node.subject);
      visitAll(node.cases, visit);
      return;
    case NodeKind.MatchCase:
      visit(node.pattern);
      if (node.guard !== null) visit(node.guard);
      visitAll(node.body, visit);
      return;
    case NodeKind.FunctionDef:
      visitAll(node.decorators, visit);
      visit(node.name);
      visitAll(node.typeParameters, visit);
      visitAll(node.parameters, visit);
      if (node.returns !== null) visit(node.returns);
      visit(node.body);
      return;
    case NodeKind.Parameter:
      visit(node.name);
      if (node.annotation !== null) visit(node.annotation);
      if (node.defaultValue !== null) visit(node.defaultValue);
      return;
    case NodeKind.TypeParameter:
      visit(node.name);
      if (node.bound !== null) visit(node.bound);
      if (node.defaultValue !== null) visit(node.defaultValue);
      return;
    case NodeKind.ClassDef:
      visitAll(node.decorators, visit);
      visit(node.name);
      visitAll(node.typeParameters, visit);
      visitMerged(node.bases, node.keywords, visit);
      visitAll(node.body, visit);
      return;
    case NodeKind.TypeAlias:
      visit(node.name);
      visitAll(node.typeParameters, visit);
      visit(node.value);
      return;
    case NodeKind.Module:
    case NodeKind.FunctionBody:
      visitAll(node.statements, visit);
      return;
    case NodeKind.Import:
    case NodeKind.Global:
    case NodeKind.Nonlocal:
      visitAll(node.names, visit);
      return;
    case NodeKind.ImportFrom:
      if (node.module !== null) visit(node.module);
      visitAll(node.names, visit);
      return;
    case NodeKind.ImportAlias:
      visit(node.name);
      if (node.asName !== null) visit(node.asName);
      return;
    case NodeKind.Raise:
      if (node.exception !== null) visit(node.exception);
      if (node.cause !== null) visit(node.cause);
      return;
    case NodeKind.Assert:
      visit(node.test);
      if (node.message !== null) visit(node.message);
      return;
    case NodeKind.Delete:
      visitAll(node.targets, visit);
      return;
    case NodeKind.SequencePattern:
    case NodeKind.OrPattern:
      visitAll(node.patterns, visit);
      return;
    case NodeKind.MappingPattern:
      visitMerged(node.keys, node.patterns, visit);
      if (node.rest !== null) visit(node.rest);
      return;
    case NodeKind.ClassPattern:
      visit(node.cls);
      visitMerged(node.patterns, node.keywords, visit);
      return;
    case NodeKind.KeywordPattern:
      visit(node.name);
      visit(node.pattern);
      return;
    case NodeKind.StarPattern:
      if (node.name !== null) visit(node.name);
      return;
    case NodeKind.AsPattern:
      if (node.pattern !== null) visit(node.pattern);
      if (node.name !== null) visit(node.name);
      return;
  }
}

function visitAll(nodes: readonly Node[], visit: Visitor): void {
  for (let index = 0; index < nodes.length; index++) visit(nodes[index]);
}

function visitParts(parts: readonly (string | Interpolation)[], visit: Visitor): void {
  for (const part of parts) if (typeof part !== "string") visit(part);
}

/** Visits two lists whose nodes may be interleaved in the source. */
function visitMerged(first: readonly Node[], second: readonly Node[], visit: Visitor): void {
  let next = 0;
  for (let index = 0; index < first.length; index++) {
    while (next < second.length && second[next].start < first[index].start) visit(second[next++]);
    visit(first[index]);
  }
  while (next < second.length) visit(second[next++]);
}

/** Or else the first. */
function lastStartingBy(nodes: readonly Node[], offset: number): Node {
  let low = 0;
  let high = nodes.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (nodes[middle].start <= offset) low = middle;
    else high = middle;
  }
  return nodes[low];
}

/**
 * The nodes around an offset, from `root` to the innermost. A node's end counts as inside it, as a cursor just after
 * a name is on that name; where two siblings touch, the later one wins.
 */
export function nodePath(root: Node, offset: number): Node[] {
  const path = [root];
  for (let depth = 0; depth < path.length; depth++) {
    const node = path[depth];
    const enter = (child: Node) => {
      if (child.start <= offset && offset <= child.end) path[depth + 1] = child;
    };
    if (node.kind !== NodeKind.Module && node.kind !== NodeKind.FunctionBody) forEachChild(node, enter);
    else if (node.statements.length > 0) enter(lastStartingBy(node.statements, offset));
  }
  return path;
}

/** Uses no recursion, so it is safe on a tree of any height. */
export function isTallerThan(root: Node, limit: number): boolean {
  let level = [root];
  for (let height = 0; height < limit && level.length > 0; height++) {
    const below: Node[] = [];
    const collect = (child: Node) => below.push(child);
    for (const node of level) forEachChild(node, collect);
    level = below;
  }
  return level.length > 0;
}

export function isExpression(node: Node): node is Expression {
  return node.kind <= NodeKind.Missing;
}
