// Compact renderings of trees and findings, and the invariants that every tree must meet.

import { NodeKind } from "../../server/syntax/ast.js";
import { LineIndex } from "../../server/syntax/line-index.js";
import { forEachChild } from "../../server/syntax/visit.js";

export function childrenOf(node) {
  const children = [];
  forEachChild(node, (child) => children.push(child));
  return children;
}

export function descendants(node) {
  return [node, ...childrenOf(node).flatMap(descendants)];
}

/** An S-expression. */
export function show(node) {
  if (node.kind === NodeKind.Name || node.kind === NodeKind.Identifier) return node.name || "?";
  if (node.kind === NodeKind.Int) return String(node.value);
  if (node.kind === NodeKind.ExpressionStatement) return show(node.value);
  const label = node.operator ?? node.operators?.join(",") ?? NodeKind[node.kind];
  const children = childrenOf(node).map(show);
  return children.length === 0 ? label : `(${label} ${children.join(" ")})`;
}

/** One-based. */
export function linesOf(text, spans) {
  const index = new LineIndex(text);
  return spans.map(({ start }) => index.lineOf(start) + 1);
}

/** Throws unless children lie in order within their parents, and ids are distinct and in range within each unit. */
export function assertWellFormed(root) {
  const visit = (node, ids, count) => {
    if (node.nodeCount > 0 && ids.size > 0) return visit(node, new Set(), node.nodeCount);
    for (const { id } of [node, ...(node.parameterNames ?? [])]) {
      if (ids.has(id) || id < 0 || id >= count) throw new Error(`Bad id in ${show(node)}`);
      ids.add(id);
    }
    let offset = node.start;
    for (const child of childrenOf(node)) {
      if (child.start < offset) throw new Error(`A child starts too early in ${show(node)}`);
      visit(child, ids, count);
      offset = child.end;
    }
    if (offset > node.end) throw new Error(`A child ends too late in ${show(node)}`);
  };
  visit(root, new Set(), root.nodeCount);
}
