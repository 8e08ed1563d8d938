// Converts edits, which in a notebook may fall into several cells.

import { basename } from "node:path";
import type { ChangeAnnotation, TextEdit as LspEdit, WorkspaceEdit } from "vscode-languageserver";
import type { Change, FileEdits, Refusal, TextEdit } from "../../ide/model.js";
import { readSettingsText } from "../../project/files/disk.js";
import type { SourceFile } from "../../project/model.js";
import { counted, groupBy } from "../../project/words.js";
import { notebookEdits } from "../../rules/fixes/notebook.js";
import { uriOfPath } from "../support/uris.js";
import { Part, partAt } from "./places.js";
import { RequestRefused } from "./refused.js";
import type { Workspace } from "./workspace.js";

/** For answers that can edit their own document only. Null if the edits cannot be confined to it. */
export function editsWithin(part: Part, edits: readonly TextEdit[]): LspEdit[] | null {
  const converted: LspEdit[] = [];
  for (const edit of edits) {
    const isWholeLines = edit.start === edit.end && /[\r\n]$/.test(edit.text);
    if (part.holds(edit.start)) converted.push({ range: part.rangeOf(edit), newText: edit.text });
    // An import that was meant for an earlier cell does as well at the top of this one.
    else if (isWholeLines)
      converted.push({ range: part.rangeOf({ start: part.start, end: part.start }), newText: edit.text });
    else return null;
  }
  return converted;
}

const LISTED_FILES = 5;

/** An edit, and what the user has to be told with it. */
export interface Proposal {
  readonly edit: WorkspaceEdit | null;
  readonly notices: readonly string[];
}

/** The cells of a closed notebook have no addresses, so its JSON is edited as text. */
function editsOfClosedNotebook(workspace: Workspace, { file, edits }: FileEdits): [Part, TextEdit][] {
  const [json, notebook] = [readSettingsText(file.path), file.notebook()];
  if (json === null || notebook === null) return [];
  const part = new Part(uriOfPath(file.path), null, json, 0, workspace.client.encoding);
  return notebookEdits(json, notebook, edits).map((edit) => [part, edit]);
}

function isClosedNotebook(workspace: Workspace, file: SourceFile): boolean {
  return file.isNotebook && workspace.document(file.path) === undefined;
}

export function workspaceEdit(workspace: Workspace, { files, created = [], warning }: Change): WorkspaceEdit {
  const { takesVersionedEdits, confirmsEdits } = workspace.client;
  const annotations = new Map<string, ChangeAnnotation>();
  const annotated = (doubt: string | undefined) => {
    const label = confirmsEdits ? (doubt ?? warning) : undefined;
    if (label !== undefined) annotations.set(label, { label, needsConfirmation: true });
    return label === undefined ? {} : { annotationId: label };
  };
  const placed = files.flatMap((each) =>
    isClosedNotebook(workspace, each.file)
      ? editsOfClosedNotebook(workspace, each)
      : each.edits.map((edit): [Part, TextEdit] => [partAt(workspace, each.file, edit.start), edit]),
  );
  const documents = [...groupBy(placed, ([part]) => part)].map(([part, own]) => ({
    textDocument: { uri: part.uri, version: part.version },
    edits: own.map(([, edit]) => ({ range: part.rangeOf(edit), newText: edit.text, ...annotated(edit.doubt) })),
  }));
  if (!takesVersionedEdits)
    return { changes: Object.fromEntries(documents.map(({ textDocument, edits }) => [textDocument.uri, edits])) };
  const top = { line: 0, character: 0 };
  const creations = created.flatMap(({ path, text }) => [
    { kind: "create" as const, uri: uriOfPath(path), ...annotated(undefined) },
    {
      textDocument: { uri: uriOfPath(path), version: null },
      edits: [{ range: { start: top, end: top }, newText: text, ...annotated(undefined) }],
    },
  ]);
  const documentChanges = [...creations, ...documents];
  return annotations.size === 0
    ? { documentChanges }
    : { documentChanges, changeAnnotations: Object.fromEntries(annotations) };
}

/** What cannot be offered for confirmation is left out, and counted. */
export function proposalOf(workspace: Workspace, change: Change | Refusal): Proposal {
  if ("refusal" in change) throw new RequestRefused(change.refusal);
  const { confirmsEdits, createsFiles } = workspace.client;
  if (change.created?.length && !createsFiles)
    throw new RequestRefused("This editor cannot create a file for an edit. Create it, then try again");
  const left: string[] = [];
  const files = change.files.flatMap(({ file, edits }) => {
    const isKept = ({ doubt }: TextEdit) =>
      doubt === undefined || (confirmsEdits && !isClosedNotebook(workspace, file));
    left.push(...edits.filter((each) => !isKept(each)).map(() => basename(file.path)));
    return edits.some(isKept) ? [{ file, edits: edits.filter(isKept) }] : [];
  });
  const names = [...new Set(left)];
  const places =
    names.slice(0, LISTED_FILES).join(", ") +
    (names.length > LISTED_FILES ? ` and ${counted(names.length - LISTED_FILES, "more file")}` : "");
  const notices = [
    ...(left.length === 0
      ? []
      : [`Tyto left ${counted(left.length, "possible use")} unchanged, for lack of proof, in ${places}`]),
    ...(change.warning === undefined || confirmsEdits ? [] : [change.warning]),
    ...(change.notices ?? []),
  ];
  return { edit: files.length === 0 ? null : workspaceEdit(workspace, { ...change, files }), notices };
}
