// The statements or the expression that a selection stands for.

import { ScopeKind } from "../../binder/model.js";
import { denotedType, isDunder } from "../../infer/index.js";
import type { SourceFile } from "../../project/model.js";
import type { Expression, Node, Span } from "../../syntax/ast.js";
import { NodeKind } from "../../syntax/ast.js";
import { isExpression } from "../../syntax/visit.js";
import { TypeKind } from "../../types/base.js";
import { isNone } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { isValue } from "../behaviour/order.js";
import { statementAround } from "../behaviour/uses.js";
import { listNameOf } from "../cursor/mentions.js";
import { isStatement, type Site, siteAt } from "../cursor/site.js";
import { isTypePosition } from "../cursor/strings.js";
import { covers, endOfCodeBefore, hasOwnLines, startOfCodeAfter, withParentheses } from "../cursor/text.js";
import { typeAt } from "../cursor/types.js";

function trimmed(text: string, { start, end }: Span): Span {
  const selected = text.slice(start, end);
  return { start: start + selected.length - selected.trimStart().length, end: start + selected.trimEnd().length };
}

/** Whether the text of an expression matters where it stands, and not only its value. */
export function isReadAsText(site: Site): boolean {
  const isLiteralPlace = ({ node }: Site) =>
    (node.kind === NodeKind.Interpolation && node.isDebug) ||
    (node.kind >= NodeKind.ValuePattern && node.kind <= NodeKind.OrPattern);
  return site.isInAnnotation || site.closest(isLiteralPlace) !== null;
}

/** An alias or a type variable has its meaning only as the very value of an assignment. */
export function isTypeValue(value: Type): boolean {
  if (value.kind === TypeKind.KnownValue) return true;
  return (
    !isNone(value) && value.kind !== TypeKind.Dynamic && value.kind !== TypeKind.Literal && denotedType(value) !== null
  );
}

export function isDocstring({ node, parent }: Site): boolean {
  if (node.kind !== NodeKind.ExpressionStatement || node.value.kind !== NodeKind.Str) return false;
  const kind = parent?.node.kind;
  return kind === NodeKind.Module || kind === NodeKind.FunctionBody || kind === NodeKind.ClassDef;
}

/** Checkers and other tools read these without running them. */
function isDeclaration(site: Site): boolean {
  const statement = statementAround(site);
  if (isDocstring(statement)) return true;
  if (statement.node.kind !== NodeKind.Assign || statement.scope.kind === ScopeKind.Function) return false;
  return isDunder(listNameOf(site) ?? "") || isTypeValue(typeAt(statement.child(statement.node.targets[0])));
}

/** The value that is selected, with or without its parentheses, if it can be computed elsewhere. */
export function selectedExpression(file: SourceFile, selection: Span): Site<Expression> | null {
  const parsed = file.parsed();
  const span = trimmed(parsed.text, selection);
  if (span.start >= span.end) return null;
  let first = span.start;
  while (parsed.text[first] === "(" || /\s/.test(parsed.text[first] ?? "")) first++;
  const isSelected = ({ node }: Site) => {
    const widest = withParentheses(parsed, node, span.start);
    return isExpression(node) && [node, widest].some(({ start, end }) => start === span.start && end === span.end);
  };
  const site = siteAt(file, span.start).closest(isSelected) ?? siteAt(file, first).closest(isSelected);
  if (site === null || !isValue(site)) return null;
  return isReadAsText(site) || isTypePosition(site) || isDeclaration(site) ? null : site;
}

/** Whole statements of one block, on lines of their own. */
export function selectedStatements(file: SourceFile, selection: Span): Site[] | null {
  const parsed = file.parsed();
  const span = { start: startOfCodeAfter(parsed, selection.start), end: endOfCodeBefore(parsed, selection.end) };
  const first = span.start < span.end ? siteAt(file, span.start).closest(({ node }) => isStatement(node)) : null;
  if (!first || first.node.start !== span.start || !hasOwnLines(parsed.text, span)) return null;
  const sites = blockOf(first).filter(({ node }) => covers(span, node));
  return sites.at(-1)?.node.end === span.end ? sites : null;
}

/** A statement and those beside it. */
export function blockOf({ node, parent }: Site): Site[] {
  if (parent === null) return [];
  const outer = parent.node;
  const blocks: readonly (readonly Node[])[] = [
    "statements" in outer ? outer.statements : [],
    "body" in outer && Array.isArray(outer.body) ? outer.body : [],
    "orElse" in outer ? outer.orElse : [],
    "finalBody" in outer ? outer.finalBody : [],
  ];
  return (blocks.find((each) => each.includes(node)) ?? []).map((each) => parent.child(each));
}
