// Quick fixes for diagnostics.
//
// This folder has a file for each family of fixes. None is preferred unless it makes its diagnostic go away.

import type { SourceFile } from "../../project/model.js";
import { isRule } from "../../rules/registry/rules.js";
import type { CodeAction, Problem, Workspace } from "../model.js";
import { definitionFromUse, parameterFromUse } from "./create.js";
import { fix } from "./fix.js";
import { importFixes, namesakeFixes } from "./imports.js";
import { nearMissFixes } from "./near-misses.js";
import { suppression, unusedSuppressionFixes } from "./suppressions.js";
import { argumentFixes, awaitFixes, noneFixes, returnFixes } from "./values.js";

function creationFixes(file: SourceFile, problem: Problem): CodeAction[] {
  const { code } = problem;
  const isUndefined = code === "unresolved-reference";
  const made = isUndefined || code === "missing-attribute" ? definitionFromUse(file, problem.end) : null;
  const wanted = isUndefined || code === "unknown-argument" ? parameterFromUse(file, problem.start) : null;
  const fixes: CodeAction[] = [];
  if (made?.file === file) fixes.push(fix(made.title, made.edits, problem));
  else if (made !== null) fixes.push({ ...fix(made.title, [], problem), request: { kind: "createDefinition" } });
  if (wanted === null) return fixes;
  const title = `Add the parameter \`${wanted.name}\` to \`${wanted.fn.detail.name}\``;
  return [...fixes, { ...fix(title, [], problem), request: { kind: "createParameter" } }];
}

export function quickFixes(workspace: Workspace, file: SourceFile, problem: Problem): CodeAction[] {
  const { code } = problem;
  if (code === "unused-ignore-comment" || code === "unused-type-ignore-comment")
    return unusedSuppressionFixes(file, problem);
  const [likely, unlikely] = importFixes(workspace, file, problem);
  const fixes = [
    ...awaitFixes(file, problem),
    ...namesakeFixes(file, problem),
    ...likely,
    ...nearMissFixes(workspace, file, problem),
    ...unlikely,
    ...noneFixes(file, problem),
    ...returnFixes(file, problem),
    ...argumentFixes(file, problem),
    ...creationFixes(file, problem),
    ...(isRule(code) ? [suppression(file, problem)] : []),
  ];
  const preferred = fixes.find(({ isPreferred }) => isPreferred);
  return fixes.map((each) => ({ ...each, isPreferred: each === preferred }));
}
