// Extracting an expression into a variable, and inlining a variable.

import { type AssignmentDefinition, DefinitionKind, isSoleTarget, PlaceFlags, ScopeKind } from "../../binder/model.js";
import { placeText } from "../../binder/place-of.js";
import { valueAt } from "../../binder/values.js";
import { definitionType, denotedType } from "../../infer/index.js";
import type { SourceFile } from "../../project/model.js";
import { type Expression, NodeKind, type Span } from "../../syntax/ast.js";
import { NEVER, TypeKind } from "../../types/base.js";
import { membersOf } from "../../types/kinds/sets.js";
import { isInstanceOf, isNone, KnownClass } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { listNameOf, mentionsIn, placeOwning } from "../cursor/mentions.js";
import { isStatement, type Site, siteAt, siteOfDefinition, walk } from "../cursor/site.js";
import {
  commentAt,
  endOfLine,
  hasOwnLines,
  indentationAt,
  isFirstOnLine,
  isWordAt,
  lineBreakOf,
  sourceOf,
  spanOf,
  startOfCodeAfter,
  startOfLine,
  startOfNextLine,
} from "../cursor/text.js";
import { typeAt } from "../cursor/types.js";
import { sortedEdits } from "../imports/insertion.js";
import type { Reference, TextEdit, Workspace } from "../model.js";
import { referencesAt } from "../navigation/references.js";
import {
  freshName,
  isPartOfTest,
  selectedExpression,
  standaloneText,
  statementToHoistFrom,
  takesTypeFromContext,
} from "./evaluation.js";

/** Whether something other than the expression's value matters where it stands. */
export function isBoundToItsPlace(site: Site<Expression>): boolean {
  const { node, parent } = site;
  const isInspected = site.closest((each) => each.node.kind === NodeKind.Interpolation && each.node.isDebug) !== null;
  const isCallee = parent?.node.kind === NodeKind.Call && parent.node.callee === node && node.kind === NodeKind.Name;
  const statement = site.closest((each) => isStatement(each.node));
  const declares = statement?.node.kind === NodeKind.Assign && /^__\w+__$/.test(listNameOf(site) ?? "");
  const assigned = statement?.node.kind === NodeKind.Assign ? typeAt(statement.child(statement.node.targets[0])) : null;
  const makesType = assigned !== null && isTypeValue(assigned);
  const narrows = isPartOfTest(site) && (placeText(node) !== null || !isOpaqueToNarrowing(site));
  const isStatementValue =
    parent?.node.kind === NodeKind.ExpressionStatement && (node.kind === NodeKind.Str || typeAt(site) === NEVER);
  return isInspected || isCallee || declares || makesType || narrows || isStatementValue || takesTypeFromContext(site);
}

/** An alias or a type variable has its meaning only as the very value of an assignment. */
export function isTypeValue(value: Type): boolean {
  if (value.kind === TypeKind.KnownValue) return true;
  return (
    !isNone(value) && value.kind !== TypeKind.Dynamic && value.kind !== TypeKind.Literal && denotedType(value) !== null
  );
}

/** Arithmetic and the results of ordinary calls tell a test nothing about their operands. */
function isOpaqueToNarrowing(site: Site<Expression>): boolean {
  const { node } = site;
  if (node.kind === NodeKind.Binary) return true;
  if (node.kind !== NodeKind.Call || site.file.text().startsWith("len(", node.start)) return false;
  const type = typeAt(site);
  return type.kind === TypeKind.Instance && type.cls.known !== KnownClass.Bool;
}

export function extractVariable(file: SourceFile, selection: Span): TextEdit[] {
  const text = file.text();
  const site = selectedExpression(file, selection);
  const statement = site && statementToHoistFrom(site);
  if (
    site === null ||
    statement === null ||
    site.scope.kind === ScopeKind.Class ||
    !isFirstOnLine(text, statement.node.start)
  )
    return [];
  if (
    site.node.kind === NodeKind.Name ||
    site.parent?.node.kind === NodeKind.ExpressionStatement ||
    isBoundToItsPlace(site)
  )
    return [];
  const name = freshName(text, "extracted");
  const { start } = statement.node;
  const isSoleArgument =
    site.node.kind === NodeKind.Generator &&
    site.parent?.node.end === site.node.end &&
    site.parent.node.kind === NodeKind.Call;
  const padded = (isWordAt(text, site.node.start - 1) ? " " : "") + name + (isWordAt(text, site.node.end) ? " " : "");
  return [
    {
      start,
      end: start,
      text: `${name} = ${standaloneText(text, site.node)}${lineBreakOf(text)}${indentationAt(text, start)}`,
    },
    { ...spanOf(site.node), text: isSoleArgument ? `(${name})` : padded },
  ];
}

/** Whether the value is the same, and as good as the same object, whenever it is evaluated. */
function isConstant(site: Site): boolean {
  let result = true;
  walk(site, (part) => {
    const { node, scope } = part;
    if (node.kind === NodeKind.Name) {
      const place = placeOwning(scope, node.name);
      const [only] = place?.definitions ?? [];
      const isRebound =
        place !== null &&
        (place.writes.length > 1 || (place.flags & PlaceFlags.Shared) !== 0 || only?.kind === DefinitionKind.For);
      // An operator reads what a mutable operand holds at the time.
      const isImmutable = node === site.node || membersOf(typeAt(part)).every(isScalar);
      result &&= !isRebound && isImmutable;
    } else {
      const isOperation = node.kind >= NodeKind.Binary && node.kind <= NodeKind.Conditional;
      result &&=
        isOperation || (node.kind >= NodeKind.Str && node.kind <= NodeKind.Ellipsis) || node.kind === NodeKind.Tuple;
    }
  });
  return result;
}

function isScalar(type: Type): boolean {
  const scalars = [KnownClass.Int, KnownClass.Float, KnownClass.Bool, KnownClass.Str, KnownClass.Bytes];
  return type.kind === TypeKind.Literal || scalars.some((known) => isInstanceOf(type, known));
}

function needsParentheses(value: Expression, source: string, { node, parent }: Site): boolean {
  const outer = parent?.node;
  const isAtom = value.kind <= NodeKind.Generator && !(value.kind === NodeKind.Tuple && !value.isParenthesized);
  if (isAtom) return value.kind === NodeKind.Int && outer?.kind === NodeKind.Attribute;
  if (source.length > value.end - value.start) return false;
  if (value.kind === NodeKind.Tuple || value.kind >= NodeKind.Named)
    return outer?.kind !== NodeKind.Return && outer?.kind !== NodeKind.Assign;
  if (outer?.kind === NodeKind.Call) return outer.callee === node;
  const isListed = outer?.kind === NodeKind.Tuple || outer?.kind === NodeKind.List || outer?.kind === NodeKind.Keyword;
  return !isListed && outer !== undefined && !isStatement(outer) && outer.kind !== NodeKind.IfClause;
}

/** A value that is used once, first thing in the next statement, is evaluated at the same moment there. */
function isUsedAtOnce(definition: AssignmentDefinition, [use, ...others]: readonly Site[]): boolean {
  const statement = others.length === 0 ? statementToHoistFrom(use) : null;
  return (
    statement?.node.start === startOfCodeAfter(use.file.parsed(), definition.node.end) &&
    definition.scope === use.scope &&
    indentationAt(use.file.text(), statement.node.start) === indentationAt(use.file.text(), definition.node.start)
  );
}

export function inlineVariable(file: SourceFile, { start }: Span, workspace: Workspace): TextEdit[] {
  const text = file.text();
  const { node, scope } = siteAt(file, start);
  const place = node.kind === NodeKind.Name ? placeOwning(scope, node.name) : null;
  const definition = place?.definitions.length === 1 && place.flags === PlaceFlags.Local ? place.definitions[0] : null;
  if (place === null || definition?.kind !== DefinitionKind.Assignment || !isSoleTarget(definition)) return [];
  const statement = siteOfDefinition(definition);
  const isVariable = place.scope.kind === ScopeKind.Function || place.scope.kind === ScopeKind.Module;
  if (statement === null || !isVariable || !hasOwnLines(text, definition.node)) return [];
  const uses = mentionsIn(file, place.name).flatMap(({ site }) =>
    site.node !== definition.target &&
    (site.node.kind === NodeKind.Name || site.node.kind === NodeKind.Str) &&
    placeOwning(site.scope, place.name) === place
      ? [site]
      : [],
  );
  const value = statement.child(definition.node.value);
  const source = standaloneText(text, value.node);
  const isReached = (use: Site) => {
    const flow = use.scope === place.scope && use.quotedIn === null ? use.scope.unit.flowAt(use.node) : null;
    const isInFString = use.closest((each) => each.node.kind === NodeKind.Interpolation) !== null;
    return (
      use.node.kind === NodeKind.Name &&
      flow !== null &&
      !valueAt(place, flow).mayBeUnset &&
      !(isInFString && /["'\\#{:!=\n]/.test(source))
    );
  };
  if (uses.length === 0 || !uses.every(isReached) || takesTypeFromContext(value)) return [];
  if (!isUsedAtOnce(definition, uses) && !isConstant(value)) return [];
  // What a test has found out about the variable would not be known of its value.
  if (uses.length > 1 && uses.some((use) => typeAt(use) !== definitionType(definition))) return [];
  const isImported = (each: Reference) => each.file.path !== file.path;
  if (place.scope.kind === ScopeKind.Module && referencesAt(workspace, file, start).some(isImported)) return [];
  const comment = commentAt(file.parsed(), endOfLine(text, definition.node.end) - 1);
  const removed =
    comment === null
      ? { start: startOfLine(text, definition.node.start), end: startOfNextLine(text, definition.node.end) }
      : { start: definition.node.start, end: comment.start };
  if (comment !== null && sourceOf(text, comment).includes("ignore")) return [];
  return sortedEdits([
    { ...removed, text: "" },
    ...uses.map((use) => ({
      ...spanOf(use.node),
      text: needsParentheses(value.node, source, use) ? `(${source})` : source,
    })),
  ]);
}
