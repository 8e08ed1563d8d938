// Replacing the uses of a variable with its value.

import type { Place } from "../../binder/model.js";
import { DefinitionKind, isSoleTarget, PlaceFlags, ScopeKind } from "../../binder/model.js";
import type { SourceFile } from "../../project/model.js";
import type { Expression, Span } from "../../syntax/ast.js";
import { NodeKind } from "../../syntax/ast.js";
import type { Effects } from "../behaviour/effects.js";
import { acts, commute, Does, effectsOf, isConstant, isHarmless } from "../behaviour/effects.js";
import { hasFinalizer, isTakenOver, isWeaklyHeld, needsItsMethod, readsVariablesByName } from "../behaviour/frames.js";
import { Liveness } from "../behaviour/liveness.js";
import { positionOf } from "../behaviour/order.js";
import type { Use } from "../behaviour/uses.js";
import {
  bodyAround,
  hasMangledName,
  isDeferred,
  isRepeated,
  manglerAt,
  meansTheSame,
  variableUses,
} from "../behaviour/uses.js";
import { mentionAt, mentionOf } from "../cursor/mentions.js";
import { type Site, siteAt, siteOfDefinition, someNode } from "../cursor/site.js";
import { covers, hasOwnLines, sourceOf } from "../cursor/text.js";
import { typeAt } from "../cursor/types.js";
import { sortedEdits } from "../imports/insertion.js";
import { isMainGuard } from "../imports/loading.js";
import type { Change, Refusal, TextEdit, Workspace } from "../model.js";
import { mentionsOfSymbol } from "../navigation/references.js";
import { editableFiles, mayReplace, placeOfMention } from "../rename/family.js";
import { blockOf } from "./selection.js";
import { removalOfStatement, replacedByValue } from "./writing.js";

interface Assignment {
  readonly statement: Site;
  readonly value: Site<Expression>;
  readonly place: Place;
}

function assignmentAt(file: SourceFile, offset: number): Assignment | null {
  const site = siteAt(file, offset);
  if (site.node.kind !== NodeKind.Name) return null;
  const [definition, other] = mentionOf(site)?.definitions ?? [];
  if (definition === undefined || other !== undefined || definition.scope.unit.file !== file) return null;
  const isPlain =
    (definition.kind === DefinitionKind.Assignment && isSoleTarget(definition)) ||
    definition.kind === DefinitionKind.Annotated;
  const statement = isPlain ? siteOfDefinition(definition) : null;
  const { place, scope } = definition;
  if (!isPlain || statement === null || definition.node.value === null || place === null) return null;
  const isVariable =
    (scope.kind === ScopeKind.Function || scope.kind === ScopeKind.Module) && place.flags & PlaceFlags.Local;
  if (!isVariable || place.flags & PlaceFlags.Shared || !hasOwnLines(file.text(), statement.node)) return null;
  return { statement, value: statement.child(definition.node.value), place };
}

/** The reads that get the value, if nothing else can see it and they can get no other. */
function readsOf({ statement, place }: Assignment): Use[] | null {
  const body = bodyAround(statement);
  const uses = variableUses([body]).filter((use) => use.place === place);
  const following = blockOf(statement).filter(({ node }) => node.start > statement.node.start);
  const rewriter = following.find(({ node }) => uses.some((use) => use.writes && covers(node, use.site.node)));
  const isAssignment = rewriter?.node.kind === NodeKind.Assign;
  const end =
    rewriter === undefined ? (following.at(-1)?.node.end ?? 0) : isAssignment ? rewriter.node.end : rewriter.node.start;
  const reads = uses.filter(
    (use) => !use.writes && use.site.node.start > statement.node.end && use.site.node.end <= end,
  );
  const others = uses.filter((use) => !reads.includes(use));
  const isCaptured = ({ site }: Use) => isDeferred(site, place.scope);
  if (others.some(isCaptured) || (reads.some(isCaptured) && place.definitions.length > 1)) return null;
  return new Liveness(others).exitsOf(statement.node, body, false).next ? null : reads;
}

/** Whether evaluating the value at a read gives what evaluating it at the assignment did. */
function isStillTheSame({ statement, value, place }: Assignment, own: Effects, { site }: Use): boolean {
  const free = variableUses([value]).filter(
    (use) => !use.place || use.place.scope === value.scope || !covers(value.node, use.place.scope.node),
  );
  if (!free.every(({ name }) => meansTheSame(name, value.scope, site.scope))) return false;
  if (
    site.scope !== value.scope &&
    someNode(value.node, (node) => needsItsMethod(node) || node.kind === NodeKind.Named)
  )
    return false;
  if (hasMangledName(value.node) && manglerAt(site) !== manglerAt(value)) return false;
  if (isDeferred(site, place.scope))
    return isConstant(own) && !isRepeated(statement) && own.reads.every(({ definitions }) => definitions.length === 1);
  const block = blockOf(statement).filter(
    ({ node }) => statement.node.start < node.start && node.start <= site.node.start,
  );
  const position = positionOf(site);
  const isDirect = position?.statement.node === block.at(-1)?.node;
  // Elsewhere it might not be evaluated at all, or several times, or under another handler.
  if (!isDirect && (!isHarmless(own) || (own.does & Does.Create && isRepeated(site, statement.node)))) return false;
  return commute(own, effectsOf(position !== null && isDirect ? [...block.slice(0, -1), ...position.earlier] : block));
}

/** A module's variable may be read by its name, so it stays. It is read in functions only if `isFixed` says that it may be. */
function inlining(assignment: Assignment, isFixed: boolean): TextEdit[] {
  const { statement, value, place } = assignment;
  const reads = someNode(bodyAround(statement).node, readsVariablesByName) ? null : readsOf(assignment);
  if (reads === null || reads.length === 0) return [];
  const own = effectsOf([value]);
  const stays = place.scope.kind === ScopeKind.Module && !isInScript(statement);
  const isRepeatable = isHarmless(own) && !(own.does & Does.Create);
  if (((stays || reads.length > 1) && !isRepeatable) || !reads.every((use) => isStillTheSame(assignment, own, use)))
    return [];
  if (stays && !isFixed && reads.some(({ site }) => isDeferred(site, place.scope))) return [];
  const isOwner = acts(own.does) && hasFinalizer(typeAt(value));
  if (reads.some(({ site }) => (isOwner && !isTakenOver(site)) || (!isRepeatable && isWeaklyHeld(site)))) return [];
  const source = sourceOf(value.file.text(), value.node);
  const edits = reads.flatMap(({ site }) => replacedByValue(site, value.node, source) ?? []);
  return edits.length < reads.length ? [] : sortedEdits(stays ? edits : [removalOfStatement(statement), ...edits]);
}

/** Nothing imports a notebook, or what a script does under `if __name__ == "__main__"`. */
function isInScript(statement: Site): boolean {
  return statement.file.isNotebook || statement.closest(({ node }) => isMainGuard(node)) !== null;
}

export function inlineVariable(file: SourceFile, { start }: Span): TextEdit[] {
  const assignment = assignmentAt(file, start);
  return assignment === null ? [] : inlining(assignment, false);
}

/** The name of a module's constant that can be inlined if no other file changes it. */
export function inlinableConstantAt(file: SourceFile, offset: number): string | null {
  const assignment = assignmentAt(file, offset);
  if (assignment?.place.scope.kind !== ScopeKind.Module || inlining(assignment, false).length > 0) return null;
  return inlining(assignment, true).length > 0 ? assignment.place.name : null;
}

export function inlineConstant(workspace: Workspace, file: SourceFile, offset: number): Change | Refusal {
  const assignment = assignmentAt(file, offset);
  const start = mentionAt(file, offset);
  const edits = assignment === null ? [] : inlining(assignment, true);
  if (start === null || edits.length === 0) return { refusal: "There is no constant here to inline" };
  const replacer = mentionsOfSymbol(start, editableFiles(workspace, start)).find(mayReplace);
  if (replacer !== undefined)
    return { refusal: `\`${start.name}\` is given another value in ${placeOfMention(replacer)}` };
  return { files: [{ file, edits }] };
}
