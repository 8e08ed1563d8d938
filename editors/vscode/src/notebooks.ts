// Makes the problems of closed notebooks lead to their cells.
//
// A cell has an address only while its notebook is loaded. So a notebook with problems is loaded without being shown, and
// the server then reports them cell by cell.

import { type Disposable, languages, type Uri, workspace } from "vscode";

/** A notebook's outputs may be large. The problems of the others name their cells in their messages. */
const MAX_LOADED = 20;

export function loadNotebooksWithProblems(): Disposable {
  const hasProblems = (uri: Uri) =>
    uri.scheme === "file" &&
    uri.path.endsWith(".ipynb") &&
    languages.getDiagnostics(uri).some(({ source }) => source === "tyto");
  return languages.onDidChangeDiagnostics(({ uris }) => {
    const room = Math.max(0, MAX_LOADED - workspace.notebookDocuments.length);
    // One that cannot be loaded keeps its problems on the file.
    for (const uri of uris.filter(hasProblems).slice(0, room))
      workspace.openNotebookDocument(uri).then(undefined, () => {});
  });
}
