// Requests whose answers change code: rename, code actions, and the imports of files that move.

import { dirname, resolve } from "node:path";
import type {
  CodeAction,
  CodeActionParams,
  Command,
  Diagnostic,
  Range,
  RenameFilesParams,
  RenameParams,
  TextDocumentPositionParams,
} from "vscode-languageserver";
import type { RefactorArguments } from "../../../../protocol/extensions.js";
import { APPLY_COMMAND, REFACTOR_COMMAND } from "../../../../protocol/extensions.js";
import * as ide from "../../../ide/features.js";
import type { CodeAction as IdeAction, Problem, TextEdit } from "../../../ide/model.js";
import { isFile } from "../../../project/files/disk.js";
import { compatibleFixes } from "../../../rules/fixes/edits.js";
import { pathOfUri } from "../../support/uris.js";
import type { Proposal } from "../edits.js";
import { proposalOf, workspaceEdit } from "../edits.js";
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

export function rename(workspace: Workspace, params: RenameParams): Proposal {
  const cursor = cursorOf(workspace, params);
  return proposalOf(
    workspace,
    cursor === null ? { files: [] } : ide.rename(workspace, cursor.file, cursor.offset, params.newName),
  );
}

export function refactor(workspace: Workspace, params: RefactorArguments): Proposal {
  const cursor = cursorOf(workspace, params);
  return proposalOf(
    workspace,
    cursor === null ? { files: [] } : ide.refactor(workspace, cursor.file, cursor.offset, params.request),
  );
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
    return fix ? [{ title: fix.title, kind: "quickfix", edits: fix.edits, fixes: problem, isPreferred: true }] : [];
  });
}

function wholeFileActions(workspace: Workspace, subject: Subject, wants: (kind: string) => boolean): IdeAction[] {
  const diagnostics = () => (subject.isChecked ? analyze(subject).diagnostics : []);
  const safeEdits = () =>
    compatibleFixes(diagnostics().flatMap(({ fix }) => (fix?.isSafe ? fix : []))).flatMap(({ edits }) => edits);
  const problems = () =>
    diagnostics().flatMap(({ code, primary }) =>
      primary === null ? [] : { code, start: primary.start, end: primary.end },
    );
  const all = [
    ["Apply all safe fixes", "source.fixAll.tyto", safeEdits],
    [
      "Add all missing imports",
      "source.addMissingImports",
      () => ide.addMissingImports(workspace, subject.file, problems()),
    ],
  ] as const;
  return all
    .map(([title, kind, edits]) => ({
      title,
      kind,
      edits: wants(kind) ? edits() : [],
      fixes: null,
      isPreferred: false,
    }))
    .filter(({ edits }) => edits.length > 0);
}

export function codeActions(
  workspace: Workspace,
  { textDocument, range, context }: CodeActionParams,
): (CodeAction | Command)[] | null {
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
  const { resolvesActions, appliesEdits, createsFiles, takesActionLiterals } = workspace.client;
  const ranked = [
    ...own,
    ...offered.map((each) => (own.some(({ fixes }) => fixes === each.fixes) ? { ...each, isPreferred: false } : each)),
  ];
  const actions = [...ranked, ...wholeFileActions(workspace, subject, wants)].flatMap(
    ({ title, kind, edits, request, fixes, isPreferred }): CodeAction[] => {
      const fixed = fixes && problems.get(fixes);
      const action = { title, kind, isPreferred, diagnostics: fixed ? [fixed] : undefined };
      if (request === undefined) return [{ ...action, edit: workspaceEdit(workspace, { files: [{ file, edits }] }) }];
      if (request.kind === "move" && !createsFiles && !isFile(resolve(dirname(file.path), request.to))) return [];
      const position = !fixed ? range.start : request.kind === "createDefinition" ? fixed.range.end : fixed.range.start;
      const data: RefactorArguments = { textDocument, position, request };
      if (resolvesActions && takesActionLiterals) return [{ ...action, data }];
      return appliesEdits ? [{ ...action, command: { title, command: REFACTOR_COMMAND, arguments: [data] } }] : [];
    },
  );
  if (takesActionLiterals) return actions;
  return appliesEdits
    ? actions.map(({ title, edit, command }) => command ?? { title, command: APPLY_COMMAND, arguments: [edit] })
    : [];
}

export function willRenameFiles(workspace: Workspace, { files }: RenameFilesParams): Proposal {
  const moves = files.map(({ oldUri, newUri }) => ({ from: pathOfUri(oldUri), to: pathOfUri(newUri) }));
  return proposalOf(workspace, ide.editsForMoves(workspace, moves));
}
