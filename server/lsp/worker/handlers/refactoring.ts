// Requests whose answers change code: rename, code actions, and the imports of files that move.

import { basename } from "node:path";
import type {
  CodeAction,
  CodeActionParams,
  Diagnostic,
  Range,
  RenameFilesParams,
  RenameParams,
  TextDocumentPositionParams,
  WorkspaceEdit,
} from "vscode-languageserver";
import * as ide from "../../../ide/features.js";
import type { CodeAction as IdeAction, Problem, TextEdit } from "../../../ide/model.js";
import { pathOfUri } from "../../support/uris.js";
import { isClosedNotebook, workspaceEdit } from "../edits.js";
import { RequestRefused } from "../refused.js";
import { cursorOf, type Subject, subjectOf } from "../subject.js";
import type { Workspace } from "../workspace.js";
import { analyze } from "./diagnostics.js";

export function prepareRename(workspace: Workspace, params: TextDocumentPositionParams): Range | null {
  const cursor = cursorOf(workspace, params);
  const span = cursor && ide.prepareRename(cursor.file, cursor.offset);
  if (cursor === null || span === null) return null;
  if ("refusal" in span) throw new RequestRefused(span.refusal);
  return cursor.part.rangeOf(span);
}

export function rename(workspace: Workspace, params: RenameParams): WorkspaceEdit | null {
  const cursor = cursorOf(workspace, params);
  if (cursor === null) return null;
  const changes = ide.rename(workspace, cursor.file, cursor.offset, params.newName);
  if ("refusal" in changes) throw new RequestRefused(changes.refusal);
  const notebook = changes.find(({ file }) => isClosedNotebook(workspace, file));
  if (notebook !== undefined)
    throw new RequestRefused(
      `The notebook \`${basename(notebook.file.path)}\` uses this name too: open it, then rename again`,
    );
  return workspaceEdit(workspace, changes);
}

function editsKey(edits: readonly TextEdit[]): string {
  return JSON.stringify(edits.map(({ start, end, text }) => [start, end, text]));
}

/** The fixes that rules bring along, which `tyto check --fix` applies too. */
function ruleFixes(subject: Subject, problems: readonly Problem[]): IdeAction[] {
  return problems.flatMap((problem) => {
    const fix = analyze(subject).diagnostics.find(
      ({ code, primary }) => code === problem.code && primary?.start === problem.start,
    )?.fix;
    return fix
      ? [{ title: fix.title, kind: "quickfix", edits: fix.edits, fixes: problem, isPreferred: fix.isSafe }]
      : [];
  });
}

export function codeActions(
  workspace: Workspace,
  { textDocument, range, context }: CodeActionParams,
): CodeAction[] | null {
  const subject = subjectOf(workspace, textDocument);
  if (subject === null) return null;
  const { file, part } = subject;
  const problems = new Map<Problem, Diagnostic>();
  for (const diagnostic of context.diagnostics ?? []) {
    const { code, source = "tyto" } = diagnostic;
    if (typeof code === "string" && source === "tyto")
      problems.set({ ...part.spanOf(diagnostic.range), code }, diagnostic);
  }
  const wants = (kind: string) => context.only?.some((only) => kind === only || kind.startsWith(`${only}.`)) ?? true;
  const offered = ide.codeActions(workspace, file, part.spanOf(range), [...problems.keys()], wants);
  const isOffered = ({ edits }: IdeAction) => offered.some((other) => editsKey(other.edits) === editsKey(edits));
  const own = wants("quickfix") ? ruleFixes(subject, [...problems.keys()]).filter((fix) => !isOffered(fix)) : [];
  return [...own, ...offered].map(({ title, kind, edits, fixes, isPreferred }) => {
    const fixed = fixes && problems.get(fixes);
    return {
      title,
      kind,
      isPreferred,
      diagnostics: fixed ? [fixed] : undefined,
      edit: workspaceEdit(workspace, [{ file, edits }]),
    };
  });
}

export function willRenameFiles(workspace: Workspace, { files }: RenameFilesParams): WorkspaceEdit | null {
  const moves = files.map(({ oldUri, newUri }) => ({ from: pathOfUri(oldUri), to: pathOfUri(newUri) }));
  const changes = ide.editsForMoves(workspace, moves).filter(({ file }) => !isClosedNotebook(workspace, file));
  return changes.length === 0 ? null : workspaceEdit(workspace, changes);
}
