// The code actions for a selection, and the changes behind those that have to search the project.
//
// This folder offers quick fixes and refactorings as edits. It changes no file.

import type { RefactoringRequest } from "../../../protocol/extensions.js";
import { isLibrary } from "../../project/files/source-file.js";
import type { SourceFile } from "../../project/model.js";
import type { Span } from "../../syntax/ast.js";
import { touches } from "../cursor/text.js";
import { addDocstring } from "../docstrings/stub.js";
import { definitionFromUse, parameterFromUse } from "../fixes/create.js";
import { quickFixes } from "../fixes/fixes.js";
import { unusedImportFixes, withoutUnusedImports } from "../fixes/imports.js";
import { organizeImports } from "../imports/organize.js";
import { convertedImports } from "../imports/statements.js";
import type { Change, CodeAction, Problem, Refusal, TextEdit, Workspace } from "../model.js";
import { destinationsAt, moveSymbol } from "../moves/symbol.js";
import { changeSignature, changeSignatureOf, plansAt, withOptional } from "../signatures/change.js";
import { implementAbstractMembers } from "./abstract-members.js";
import { extractFunction } from "./extract-function.js";
import { extractVariable } from "./extract-variable.js";
import { inlinableFunctionAt, inlineCall, inlineFunction } from "./inline-call.js";
import { inlinableConstantAt, inlineConstant, inlineVariable } from "./inline-variable.js";

type Kind = CodeAction["kind"];
/** Gives no edits where it does not apply, or could not keep the program's behaviour. */
type Refactoring = (file: SourceFile, selection: Span, workspace: Workspace) => readonly TextEdit[];

function refactorings(): readonly (readonly [title: string, Kind, Refactoring])[] {
  return [
    ["Implement the abstract members", "refactor.rewrite", implementAbstractMembers],
    ["Add a docstring", "refactor.rewrite", addDocstring],
    ["Extract into a variable", "refactor.extract", extractVariable],
    ["Extract into a function", "refactor.extract", extractFunction],
    ["Inline the variable", "refactor.inline", inlineVariable],
    ["Inline the call", "refactor.inline", inlineCall],
    ["Make the import absolute", "refactor.rewrite", (file, selection) => convertedImports(file, selection, false)],
    ["Make the import relative", "refactor.rewrite", (file, selection) => convertedImports(file, selection, true)],
  ];
}

/** These are offered on what the file itself shows, and worked out when they are chosen. */
function requestsAt(file: SourceFile, offset: number, wants: (kind: Kind) => boolean): CodeAction[] {
  const actions: CodeAction[] = [];
  const offer = (title: string, kind: Kind, request: RefactoringRequest) =>
    actions.push({ title, kind, edits: [], request, fixes: null, isPreferred: false });
  if (wants("refactor.inline")) {
    const [fn, constant] = [inlinableFunctionAt(file, offset), inlinableConstantAt(file, offset)];
    if (fn !== null)
      offer(`Replace every call of \`${fn}\` with its body`, "refactor.inline", { kind: "inlineFunction" });
    if (constant !== null)
      offer(`Replace \`${constant}\` with its value`, "refactor.inline", { kind: "inlineConstant" });
  }
  for (const { name, to, isNew } of wants("refactor.move") ? destinationsAt(file, offset) : [])
    offer(`Move \`${name}\` to ${isNew ? "the new module " : ""}\`${to}\``, "refactor.move", { kind: "move", to });
  for (const { title, parameters } of wants("refactor.rewrite") ? plansAt(file, offset) : [])
    offer(title, "refactor.rewrite", { kind: "signature", parameters });
  return actions;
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
  if (wants("quickfix")) actions.push(...unusedImportFixes(workspace, file, selection));
  const { module, errors } = file.parsed();
  const isBroken = module.statements.some(
    (statement) => touches(statement, selection) && errors.some((error) => touches(error, statement)),
  );
  for (const [title, kind, refactor] of isBroken ? [] : refactorings())
    if (wants(kind)) offer(title, kind, refactor(file, selection, workspace));
  if (!isBroken) actions.push(...requestsAt(file, selection.start, wants));
  if (wants("source.organizeImports")) offer("Organize the imports", "source.organizeImports", organizeImports(file));
  if (wants("source.removeUnusedImports"))
    offer("Remove the unused imports", "source.removeUnusedImports", withoutUnusedImports(workspace, file));
  return actions;
}

export function changeFor(
  workspace: Workspace,
  file: SourceFile,
  offset: number,
  request: RefactoringRequest,
): Change | Refusal {
  if (isLibrary(file.origin)) return { refusal: `\`${file.moduleName()}\` belongs to a library` };
  switch (request.kind) {
    case "inlineFunction":
      return inlineFunction(workspace, file, offset);
    case "inlineConstant":
      return inlineConstant(workspace, file, offset);
    case "move":
      return moveSymbol(workspace, file, offset, request.to);
    case "signature":
      return changeSignature(workspace, file, offset, request.parameters);
    case "createDefinition": {
      const creation = definitionFromUse(file, offset);
      return creation === null ? { refusal: "There is no call here to make a definition from" } : { files: [creation] };
    }
    case "createParameter": {
      const wanted = parameterFromUse(file, offset);
      if (wanted === null) return { refusal: "There is no name here to make a parameter of" };
      return changeSignatureOf(workspace, wanted.fn, withOptional(wanted.fn, wanted.name));
    }
  }
}
