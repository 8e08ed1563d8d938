// Moving an expression into a variable before its statement.

import { ScopeKind } from "../../binder/model.js";
import type { SourceFile } from "../../project/model.js";
import type { Span } from "../../syntax/ast.js";
import { NodeKind } from "../../syntax/ast.js";
import { hasFinalizer, isTakenOver, isWeaklyHeld, readsVariablesByName } from "../behaviour/frames.js";
import { hoistOf } from "../behaviour/order.js";
import { bodyAround } from "../behaviour/uses.js";
import { someNode } from "../cursor/site.js";
import { isFirstOnLine, spanOf } from "../cursor/text.js";
import { typeAt } from "../cursor/types.js";
import { sortedEdits } from "../imports/insertion.js";
import type { TextEdit } from "../model.js";
import { selectedExpression } from "./selection.js";
import { computedAhead, FreshNames, linesBefore, replacedByAtom, standaloneText } from "./writing.js";

export function extractVariable(file: SourceFile, selection: Span): TextEdit[] {
  const text = file.text();
  const site = selectedExpression(file, selection);
  if (site === null || site.node.kind === NodeKind.Name) return [];
  const hoist = hoistOf(site);
  // A variable in a class would be a member, which an enum or a metaclass takes notice of.
  if (hoist === null || hoist.statement.scope.kind === ScopeKind.Class) return [];
  const { statement, along } = hoist;
  if (!isFirstOnLine(text, statement.node.start) || someNode(bodyAround(site).node, readsVariablesByName)) return [];
  const isTemporary = site.node.kind === NodeKind.Call || site.node.kind === NodeKind.Await;
  if (isTemporary && ((hasFinalizer(typeAt(site)) && !isTakenOver(site)) || isWeaklyHeld(site))) return [];
  const names = new FreshNames(text);
  const ahead = computedAhead(along, names);
  const name = names.take("extracted");
  const assignment = `${name} = ${standaloneText(site)}`;
  if (site.parent === statement && statement.node.kind === NodeKind.ExpressionStatement)
    return [{ ...spanOf(statement.node), text: assignment }];
  return sortedEdits([
    linesBefore(text, statement.node, [...ahead.lines, assignment]),
    ...ahead.edits,
    replacedByAtom(site, name),
  ]);
}
