// When expressions are evaluated and what they can affect: what refactorings need to know to keep behaviour.

import { inferExpression } from "../../infer/index.js";
import type { SourceFile } from "../../project/model.js";
import { Access, type Expression, type Node, NodeKind, type Span } from "../../syntax/ast.js";
import { parseAnnotation } from "../../syntax/parse.js";
import { forEachChild, isExpression } from "../../syntax/visit.js";
import { isEquivalent } from "../../types/relations/relate.js";
import { isStatement, type Site, siteAt, someNode } from "../cursor/site.js";
import { isTypePosition } from "../cursor/strings.js";
import { occurrencesOf, sourceOf, withParentheses } from "../cursor/text.js";
import { checkedTypeAt, inferenceAt } from "../cursor/types.js";

/** Whether evaluating a node may change something, or depend on when it happens. */
function hasEffects(node: Node): boolean {
  return someNode(
    node,
    ({ kind }) =>
      kind === NodeKind.Call || (kind >= NodeKind.Await && kind <= NodeKind.YieldFrom) || kind === NodeKind.Named,
  );
}

/** Whether each evaluation of the parent evaluates the child exactly once. */
function isEvaluatedOnce({ node, parent }: Site): boolean {
  const outer = parent?.node;
  switch (outer?.kind) {
    case NodeKind.BoolOperation:
      return outer.operands[0] === node;
    case NodeKind.Conditional:
      return outer.test === node;
    case NodeKind.Compare:
      return outer.left === node || outer.comparators[0] === node;
    case NodeKind.IfClause:
      return parent?.parent?.node.start === outer.start;
    case NodeKind.ListComprehension:
    case NodeKind.SetComprehension:
    case NodeKind.DictComprehension:
    case NodeKind.Generator:
      return outer.clauses[0] === node;
    case NodeKind.ComprehensionClause:
    case NodeKind.For:
      return outer.iterable === node;
    case NodeKind.With:
      return outer.items[0] === node;
    case NodeKind.WithItem:
      return outer.manager === node;
    case NodeKind.Match:
      return outer.subject === node;
    case NodeKind.Assign:
    case NodeKind.AnnotatedAssign:
    case NodeKind.AugmentedAssign:
      return outer.value === node;
    case NodeKind.Lambda:
    case NodeKind.While:
    case NodeKind.Assert:
    case NodeKind.Delete:
    case NodeKind.Try:
    case NodeKind.FunctionDef:
    case NodeKind.ClassDef:
    case NodeKind.TypeAlias:
    case NodeKind.Str:
      return false;
    default:
      return true;
  }
}

/** The statement of an expression that can just as well be evaluated directly before that statement; else null. */
export function statementToHoistFrom(start: Site): Site | null {
  let site = start;
  for (; !isStatement(site.node) && site.parent !== null; site = site.parent) {
    if (!isEvaluatedOnce(site)) return null;
    const { node, parent } = site;
    const outer = parent.node;
    const isFirstEvaluated =
      outer.kind === NodeKind.Conditional || "clauses" in outer || outer.kind === NodeKind.Assign;
    let isAfterEffect = false;
    forEachChild(outer, (sibling) => {
      isAfterEffect ||= !isFirstEvaluated && sibling.start < node.start && hasEffects(sibling);
    });
    if (isAfterEffect) return null;
  }
  return isStatement(site.node) ? site : null;
}

/** Whether the checker narrows types by the expression at a site, or by the test that it is part of. */
export function isPartOfTest(start: Site): boolean {
  for (let site = start; site.parent !== null && !isStatement(site.node); site = site.parent) {
    const outer = site.parent.node;
    if (
      ("test" in outer && outer.test === site.node) ||
      outer.kind === NodeKind.BoolOperation ||
      outer.kind === NodeKind.Match
    )
      return true;
  }
  return false;
}

/** Whether an expression's type comes from where it stands, as that of `[]` or of a lambda does. */
export function takesTypeFromContext(site: Site<Expression>): boolean {
  if (someNode(site.node, ({ kind }) => kind === NodeKind.Lambda)) return true;
  const [checked, alone] = [checkedTypeAt(site), inferExpression(inferenceAt(site), site.node)];
  return checked !== null && checked !== alone && !isEquivalent(checked, alone);
}

/** A name that occurs nowhere in the text. */
export function freshName(text: string, stem: string): string {
  let name = stem;
  for (let number = 2; occurrencesOf(text, name).length > 0; number++) name = `${stem}_${number}`;
  return name;
}

export function trimmed(text: string, { start, end }: Span): Span {
  const selected = text.slice(start, end);
  return { start: start + selected.length - selected.trimStart().length, end: start + selected.trimEnd().length };
}

/** The value that is selected, with or without its parentheses. */
export function selectedExpression(file: SourceFile, selection: Span): Site<Expression> | null {
  const parsed = file.parsed();
  const span = trimmed(parsed.text, selection);
  let first = span.start;
  while (parsed.text[first] === "(" || /\s/.test(parsed.text[first] ?? "")) first++;
  const isSelected = ({ node }: Site) => {
    const widest = withParentheses(parsed, node, span.start);
    return isExpression(node) && [node, widest].some(({ start, end }) => start === span.start && end === span.end);
  };
  const site =
    span.start < span.end
      ? (siteAt(file, span.start).closest(isSelected) ?? siteAt(file, first).closest(isSelected))
      : null;
  if (site === null || !isExpression(site.node) || site.isInAnnotation || isTypePosition(site)) return null;
  const { node } = site;
  const isValue =
    !("access" in node && node.access !== Access.Load) &&
    node.kind !== NodeKind.Starred &&
    node.kind !== NodeKind.Slice;
  const hasSlice = node.kind === NodeKind.Tuple && node.elements.some(({ kind }) => kind === NodeKind.Slice);
  return isValue && !hasSlice ? (site.parent?.child(node) ?? null) : null;
}

/** The expression's text, fit to stand after `=` or `return`. */
export function standaloneText(text: string, node: Expression): string {
  const source = sourceOf(text, node);
  const { errors } = parseAnnotation(source, 0, false);
  return errors.length > 0 || node.kind === NodeKind.Named ? `(${source})` : source;
}
