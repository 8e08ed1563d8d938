// Fixes for a value of the wrong type: a forgotten `await`, a possible `None`, a missing argument, a wrong return annotation.

import { DefinitionKind, ScopeKind } from "../../binder/model.js";
import { placeText } from "../../binder/place-of.js";
import { checkAwait, declaredReturnType, definitionType, isEndReachable, lookupMember } from "../../infer/index.js";
import type { SourceFile } from "../../project/model.js";
import { insertion } from "../../rules/fixes/edits.js";
import type { Expression } from "../../syntax/ast.js";
import { NodeKind, ParameterKind } from "../../syntax/ast.js";
import { isExpression } from "../../syntax/visit.js";
import { unionOf } from "../../types/algebra/union.js";
import { resolveAlias } from "../../types/hierarchy.js";
import type { SignatureParameter } from "../../types/kinds/callables.js";
import { membersOf } from "../../types/kinds/sets.js";
import { isInstanceOf, isNone, KnownClass, noneType } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { isAssignable } from "../../types/relations/relate.js";
import { promote } from "../../types/transform/promote.js";
import { linesBefore, reindented } from "../actions/writing.js";
import { isValue, positionOf } from "../behaviour/order.js";
import { bodyAround, statementAround } from "../behaviour/uses.js";
import { signaturesOfCall } from "../cursor/calls.js";
import { expectedTypeAt } from "../cursor/expected.js";
import { mentionOf, placeOwning, visibleDefinitions } from "../cursor/mentions.js";
import { type Site, siteAt, siteOfDefinition, walk } from "../cursor/site.js";
import {
  covers,
  hasOwnLines,
  indentationAt,
  indentUnitOf,
  isFirstOnLine,
  lineBreakOf,
  sourceOf,
  spanOf,
  withParentheses,
} from "../cursor/text.js";
import { checkedTypeAt, inferenceAt, typeAt } from "../cursor/types.js";
import { writeAnnotation } from "../imports/annotations.js";
import { sortedEdits } from "../imports/insertion.js";
import { hintsIn } from "../inlay-hints.js";
import type { CodeAction, Problem } from "../model.js";
import { isPositional } from "../signatures/layout.js";
import { fix } from "./fix.js";

const MISUSES = new Set(
  `missing-attribute missing-union-attribute unsupported-operator invalid-argument-type no-matching-overload not-subscriptable
  not-iterable not-callable invalid-assignment invalid-explicit-return invalid-context-manager`.split(/\s+/),
);

/** The outermost values within a diagnostic that pass a test. */
function valuesIn(file: SourceFile, problem: Problem, test: (site: Site<Expression>) => boolean): Site<Expression>[] {
  const found: Site<Expression>[] = [];
  const visit = (site: Site) => {
    const isFound = covers(problem, site.node) && isValue(site) && !site.isInAnnotation && test(site);
    if (isFound && isValue(site)) found.push(site);
    return !isFound;
  };
  if (MISUSES.has(problem.code)) walk(statementAround(siteAt(file, problem.start)), visit, problem);
  return found;
}

/** Whether a value of a type would do where a site stands. False where that is not known. */
function wouldSuit(site: Site, type: Type): boolean {
  const outer = site.parent?.node;
  if (outer?.kind === NodeKind.Attribute)
    return membersOf(type).every((each) => lookupMember(each, outer.attribute.name) !== null);
  const expected = outer?.kind === NodeKind.Subscript ? null : expectedTypeAt(site);
  return expected !== null && isAssignable(type, expected);
}

export function awaitFixes(file: SourceFile, problem: Problem): CodeAction[] {
  const isPending = (site: Site) =>
    site.parent?.node.kind !== NodeKind.Await && isInstanceOf(typeAt(site), KnownClass.CoroutineType);
  return valuesIn(file, problem, isPending).flatMap((site) => {
    // A coroutine can be awaited once, so a variable's is awaited where it is made.
    const [definition, other] = site.node.kind === NodeKind.Name ? (mentionOf(site)?.definitions ?? []) : [];
    const made =
      definition?.kind === DefinitionKind.Assignment && other === undefined
        ? siteOfDefinition(definition)?.child(definition.node.value)
        : undefined;
    const { node, parent, scope } = made ?? site;
    const owner = bodyAround(made ?? site).parent?.node;
    const canAwait =
      scope.kind !== ScopeKind.Lambda && (owner?.kind === NodeKind.FunctionDef ? owner.isAsync : file.isNotebook);
    if (!canAwait || parent === null || node.kind > NodeKind.Subscript) return [];
    const outer = parent.node;
    const isOperand =
      outer.kind === NodeKind.Attribute ||
      (outer.kind === NodeKind.Subscript && outer.value === node) ||
      (outer.kind === NodeKind.Call && outer.callee === node);
    const edits = isOperand
      ? [insertion(node.start, "(await "), insertion(node.end, ")")]
      : [insertion(node.start, "await ")];
    return [
      fix("Add `await`", edits, problem, wouldSuit(site, checkAwait(inferenceAt(site), site.node, typeAt(site)))),
    ];
  });
}

export function noneFixes(file: SourceFile, problem: Problem): CodeAction[] {
  const text = file.text();
  const mayBeNone = (site: Site<Expression>) => {
    const members = membersOf(resolveAlias(typeAt(site)));
    return placeText(site.node) !== null && members.length > 1 && members.some(isNone);
  };
  const blamed = (site: Site<Expression>) =>
    mayBeNone(site) && !(problem.code.includes("attribute") && site.node.end === problem.end);
  return valuesIn(file, problem, blamed).flatMap((site) => {
    const statement = positionOf(site)?.statement.node;
    if (statement === undefined || !isFirstOnLine(text, statement.start)) return [];
    const source = sourceOf(text, site.node);
    const test = `${source} is not None`;
    const rest = unionOf(membersOf(resolveAlias(typeAt(site))).filter((each) => !isNone(each)));
    const asserted = fix(
      `Assert that \`${source}\` is not \`None\``,
      [linesBefore(text, statement, [`assert ${test}`])],
      problem,
      wouldSuit(site, rest),
    );
    // Skipping an assignment or a `return` would only move the fault.
    const maySkip =
      statement.kind === NodeKind.ExpressionStatement ||
      statement.kind === NodeKind.For ||
      statement.kind === NodeKind.AugmentedAssign;
    const margin = indentationAt(text, statement.start);
    const inner = margin + indentUnitOf(text);
    const guarded = {
      ...spanOf(statement),
      text: `if ${test}:${lineBreakOf(text)}${inner}${reindented(sourceOf(text, statement), margin, inner)}`,
    };
    return [
      asserted,
      ...(maySkip && hasOwnLines(text, statement) ? [fix(`Run it only if \`${test}\``, [guarded], problem)] : []),
    ];
  });
}

export function argumentFixes(file: SourceFile, problem: Problem): CodeAction[] {
  const isTheCall = ({ node }: Site) => node.kind === NodeKind.Call && covers(node, problem);
  const call = problem.code === "missing-argument" ? siteAt(file, problem.start).closest(isTheCall) : null;
  if (call?.node.kind !== NodeKind.Call) return [];
  const { args, keywords, end } = call.node;
  const { signatures, active } = signaturesOfCall(call, call.node);
  const isMissing = ({ name, kind, hasDefault }: SignatureParameter, index: number) =>
    !hasDefault &&
    (kind === ParameterKind.KeywordOnly || (isPositional(kind) && index >= args.length)) &&
    !keywords.some((each) => each.name?.name === name);
  const missing = signatures[active]?.parameters.filter(isMissing) ?? [];
  const last = [...args, ...keywords].sort((a, b) => a.end - b.end).at(-1);
  if (
    missing.length === 0 ||
    last?.end === end ||
    (keywords.length > 0 && missing[0].kind === ParameterKind.PositionalOnly)
  )
    return [];
  const variableFor = ({ name, type }: SignatureParameter) => {
    const definitions =
      name === null || placeOwning(call.scope, name) === null ? [] : visibleDefinitions(call.scope, name);
    return definitions.length > 0 && definitions.every((each) => isAssignable(definitionType(each), type))
      ? name
      : null;
  };
  const written = missing.map(
    (each) => (each.kind === ParameterKind.PositionalOnly ? "" : `${each.name}=`) + (variableFor(each) ?? "..."),
  );
  const edit =
    last === undefined
      ? insertion(end - 1, written.join(", "))
      : insertion(
          Math.min(withParentheses(file.parsed(), last, call.node.callee.end + 1).end, end - 1),
          `, ${written.join(", ")}`,
        );
  return [fix(`Add \`${written.join(", ")}\``, [edit], problem, missing.every(variableFor))];
}

export function returnFixes(file: SourceFile, problem: Problem): CodeAction[] {
  const header = siteAt(file, problem.start).closest(({ node }) => node.kind === NodeKind.FunctionDef);
  if (header?.node.kind !== NodeKind.FunctionDef) return [];
  const { node } = header;
  if (
    problem.code === "missing-return-annotation" ||
    (problem.code === "partly-annotated-function" && node.returns === null)
  ) {
    const place = { start: node.parameterList.end, end: node.parameterList.end };
    const [hint] = hintsIn(file, place, { variableTypes: false, callArgumentNames: false, returnTypes: true });
    const annotation = hint?.edits.find(({ start }) => start === place.start)?.text.trim();
    return annotation === undefined
      ? []
      : [fix(`Add \`${annotation}\``, hint.edits, problem, problem.code === "missing-return-annotation")];
  }
  const isWrong = problem.code === "invalid-explicit-return" || problem.code === "invalid-implicit-return";
  const body = header.child(node.body);
  const declared = isWrong && !node.body.hasYield ? declaredReturnType(body.scope.identity) : null;
  if (declared === null || node.returns === null) return [];
  const returned: Type[] = isEndReachable(body.scope) ? [noneType()] : [];
  walk(body, (site) => {
    if (site.node.kind === NodeKind.Return)
      returned.unshift(
        site.node.value === null
          ? noneType()
          : (checkedTypeAt(site.child(site.node.value)) ?? typeAt(site.child(site.node.value))),
      );
    return site.node.kind !== NodeKind.FunctionDef && !isExpression(site.node);
  });
  const isKept = returned.some((each) => membersOf(each).some((member) => isAssignable(member, declared)));
  const added = returned
    .flatMap(membersOf)
    .filter((each) => !isAssignable(each, declared))
    .map((each) => promote(each));
  const scope = header.scope.unit.typeParameterScopeOf(node) ?? header.scope;
  const written =
    added.length === 0
      ? null
      : writeAnnotation(unionOf([...(isKept ? [declared] : []), ...added]), scope, node.returns.start, body.scope);
  if (written === null) return [];
  return [
    fix(
      `Change the return type to \`${written.text}\``,
      sortedEdits([...written.imports, { ...spanOf(node.returns), text: written.text }]),
      problem,
      true,
    ),
  ];
}
