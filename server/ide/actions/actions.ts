// The code actions for a selection.
//
// This folder offers quick fixes and refactorings as edits. It changes no file.

import { isLibrary } from "../../project/files/source-file.js";
import type { SourceFile } from "../../project/model.js";
import type { Span } from "../../syntax/ast.js";
import { touches } from "../cursor/text.js";
import { organizeImports } from "../imports/organize.js";
import type { CodeAction, Problem, TextEdit, Workspace } from "../model.js";
import { implementAbstractMembers } from "./abstract-members.js";
import { extractFunction } from "./extract-function.js";
import { quickFixes } from "./fixes.js";
import { extractVariable, inlineVariable } from "./variables.js";

type Kind = CodeAction["kind"];

/** Gives no edits where it does not apply, or could not keep the program's behaviour. */
type Refactoring = (file: SourceFile, selection: Span, workspace: Workspace) => readonly TextEdit[];

function refactorings(): readonly (readonly [title: string, Kind, Refactoring])[] {
  return [
    ["Implement the abstract members", "refactor.rewrite", implementAbstractMembers],
    ["Extract into a variable", "refactor.extract", extractVariable],
    ["Extract into a function", "refactor.extract", extractFunction],
    ["Inline the variable", "refactor.inline", inlineVariable],
  ];
}

export function actionsFor(
  workspace: Workspace,
  file: SourceFile,
  selection: Span,
  problems: readonly Problem[],
  wants: (kind: Kind) => boolean,
): CodeAction[] {
  const actions = wants("quickfix") ? problems.flatMap((problem) => quickFixes(workspace, file, problem)) : [];
  const offer = (title: string, kind: Kind, edits: readonly TextEdit[]) => {
    if (edits.length > 0) actions.push({ title, kind, edits, fixes: null, isPreferred: false });
  };
  if (isLibrary(file.origin)) return actions;
  const { module, errors } = file.parsed();
  const isBroken = module.statements.some(
    (statement) => touches(statement, selection) && errors.some((error) => touches(error, statement)),
  );
  for (const [title, kind, refactor] of isBroken ? [] : refactorings())
    if (wants(kind)) offer(title, kind, refactor(file, selection, workspace));
  if (wants("source.organizeImports")) offer("Organize the imports", "source.organizeImports", organizeImports(file));
  return actions;
}
