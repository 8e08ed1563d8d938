// The open documents and notebooks, kept in step with the editor.
//
// This folder holds what the client has said: documents, settings and file events.

import {
  type DidChangeNotebookDocumentParams,
  type DidChangeTextDocumentParams,
  type DidCloseNotebookDocumentParams,
  type DidCloseTextDocumentParams,
  type DidOpenNotebookDocumentParams,
  type DidOpenTextDocumentParams,
  type NotebookCell,
  NotebookCellKind,
  type TextDocumentItem,
} from "vscode-languageserver";
import { isPythonFileName } from "../../project/files/paths.js";
import type { OpenDocument } from "../engine/messages.js";
import type { Router } from "../router.js";
import type { Encoding } from "../support/positions.js";
import { pathOfUri } from "../support/uris.js";
import { EditorText } from "./editor-text.js";

export interface DocumentEvent {
  readonly path: string;
  readonly cause: "opened" | "edited" | "closed";
  readonly document: OpenDocument | null;
}

interface Notebook {
  readonly uri: string;
  version: number;
  readonly cells: NotebookCell[];
}

function isPython({ uri, languageId }: TextDocumentItem): boolean {
  // A notebook that is opened as JSON has other positions than its code.
  return !uri.endsWith(".ipynb") && (/^python/i.test(languageId) || isPythonFileName(uri));
}

export class Documents {
  /** Text documents and notebook cells. */
  private readonly texts = new Map<string, EditorText>();
  private readonly notebooks = new Map<string, Notebook>();
  private readonly notebookOfCell = new Map<string, string>();

  constructor(
    router: Router,
    private readonly encoding: Encoding,
    private readonly emit: (event: DocumentEvent) => void,
  ) {
    router.onNotification("textDocument/didOpen", (params: DidOpenTextDocumentParams) => this.open(params));
    router.onNotification("textDocument/didChange", (params: DidChangeTextDocumentParams) => this.edit(params));
    router.onNotification("textDocument/didClose", (params: DidCloseTextDocumentParams) => this.close(params));
    router.onNotification("notebookDocument/didOpen", (params: DidOpenNotebookDocumentParams) =>
      this.openNotebook(params),
    );
    router.onNotification("notebookDocument/didChange", (params: DidChangeNotebookDocumentParams) =>
      this.editNotebook(params),
    );
    router.onNotification("notebookDocument/didClose", (params: DidCloseNotebookDocumentParams) =>
      this.closeNotebook(params),
    );
  }

  text(uri: string): EditorText | undefined {
    return this.texts.get(pathOfUri(uri));
  }

  /** For a cell, the path of its notebook. */
  pathOf(uri: string): string {
    const path = pathOfUri(uri);
    return this.notebookOfCell.get(path) ?? path;
  }

  isOpen(path: string): boolean {
    return this.texts.has(path) || this.notebooks.has(path);
  }

  isNotebook(path: string): boolean {
    return this.notebooks.has(path);
  }

  private open({ textDocument }: DidOpenTextDocumentParams): void {
    if (!isPython(textDocument)) return;
    const path = pathOfUri(textDocument.uri);
    const cause = this.texts.has(path) ? "edited" : "opened";
    this.texts.set(path, new EditorText(textDocument, this.encoding));
    this.announce(path, cause);
  }

  private edit({ textDocument, contentChanges }: DidChangeTextDocumentParams): void {
    const text = this.text(textDocument.uri);
    if (text === undefined) return;
    text.update(contentChanges, textDocument.version);
    this.announce(this.pathOf(textDocument.uri), "edited");
  }

  private close({ textDocument }: DidCloseTextDocumentParams): void {
    const path = pathOfUri(textDocument.uri);
    if (!this.notebookOfCell.has(path) && this.texts.delete(path)) this.announce(path, "closed");
  }

  private openNotebook({ notebookDocument, cellTextDocuments }: DidOpenNotebookDocumentParams): void {
    const { uri, version, cells } = notebookDocument;
    const path = pathOfUri(uri);
    this.notebooks.set(path, { uri, version, cells: [...cells] });
    for (const cell of cellTextDocuments) this.openCell(path, cell);
    this.announce(path, "opened");
  }

  private editNotebook({ notebookDocument, change }: DidChangeNotebookDocumentParams): void {
    const path = pathOfUri(notebookDocument.uri);
    const notebook = this.notebooks.get(path);
    if (notebook === undefined) return;
    notebook.version = notebookDocument.version;
    const { structure, data = [], textContent = [] } = change.cells ?? {};
    if (structure !== undefined) {
      notebook.cells.splice(structure.array.start, structure.array.deleteCount, ...(structure.array.cells ?? []));
      for (const { uri } of structure.didClose ?? []) this.closeCell(pathOfUri(uri));
      for (const cell of structure.didOpen ?? []) this.openCell(path, cell);
    }
    for (const cell of data) {
      const index = notebook.cells.findIndex(({ document }) => document === cell.document);
      if (index >= 0) notebook.cells[index] = cell;
    }
    for (const { document, changes } of textContent) this.text(document.uri)?.update(changes, document.version);
    this.announce(path, "edited");
  }

  private closeNotebook({ notebookDocument }: DidCloseNotebookDocumentParams): void {
    const path = pathOfUri(notebookDocument.uri);
    for (const [cell, owner] of this.notebookOfCell) if (owner === path) this.closeCell(cell);
    if (this.notebooks.delete(path)) this.announce(path, "closed");
  }

  private openCell(notebook: string, cell: TextDocumentItem): void {
    this.texts.set(pathOfUri(cell.uri), new EditorText(cell, this.encoding));
    this.notebookOfCell.set(pathOfUri(cell.uri), notebook);
  }

  private closeCell(path: string): void {
    this.texts.delete(path);
    this.notebookOfCell.delete(path);
  }

  private announce(path: string, cause: DocumentEvent["cause"]): void {
    this.emit({ path, cause, document: this.snapshot(path) });
  }

  private snapshot(path: string): OpenDocument | null {
    const notebook = this.notebooks.get(path);
    if (notebook === undefined) {
      const text = this.texts.get(path);
      return text === undefined ? null : { uri: text.uri, isNotebook: false, parts: [text.snapshot()] };
    }
    const parts = notebook.cells.flatMap(({ kind, document }) => {
      const text = this.text(document);
      return kind === NotebookCellKind.Code && text?.languageId === "python" ? [text.snapshot()] : [];
    });
    return { uri: notebook.uri, isNotebook: true, parts };
  }
}
