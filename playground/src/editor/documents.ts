// The tabs, as the workspace of CodeMirror's client. Keeps the server and its disk in step with them.

import { type LSPClient, LSPPlugin, Workspace } from "@codemirror/lsp-client";
import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { FileChangeType, type Location, type WorkspaceEdit } from "vscode-languageserver";
import { pathOfUri } from "../../../server/lsp/support/uris.js";
import type { Server } from "../engine/server.js";
import { PROJECT_ROOT } from "../host/places.js";
import type { ProjectFile } from "../state/project.js";
import { Document } from "./document.js";
import { changesOf, offsetOf } from "./positions.js";

export interface DocumentListener {
  extensionsOf(document: Document): Extension;
  edited(): void;
  /** Another tab is active, or tabs have come or gone. */
  shown(): void;
}

export class Documents extends Workspace {
  all: Document[] = [];
  active: Document | null = null;

  constructor(
    client: LSPClient,
    readonly server: Server,
    private readonly listener: DocumentListener,
  ) {
    super(client);
  }

  get files(): Document[] {
    return this.all.filter(({ isPython }) => isPython);
  }

  get own(): Document[] {
    return this.all.filter(({ isStub }) => !isStub);
  }

  find(uri: string): Document | undefined {
    return this.all.find((document) => document.uri === uri);
  }

  // A file is open for as long as it exists, whether or not it has a view.
  openFile(): void {}
  closeFile(): void {}

  syncFiles() {
    return this.files.flatMap((file) => {
      const plugin = file.view && LSPPlugin.get(file.view);
      if (!plugin || plugin.unsyncedChanges.empty || file.isStub) return [];
      const update = { file, prevDoc: file.doc, changes: plugin.unsyncedChanges };
      file.doc = plugin.view.state.doc;
      file.version++;
      plugin.clear();
      return [update];
    });
  }

  add({ name, text }: ProjectFile, index = this.own.length): Document {
    const document = this.create(name, `${PROJECT_ROOT}/${name}`, text, false);
    this.all.splice(index, 0, document);
    this.store(document, FileChangeType.Created);
    if (document.isPython) this.client.didOpen(document);
    return document;
  }

  remove(document: Document): void {
    this.all = this.all.filter((each) => each !== document);
    document.view?.destroy();
    if (document.isStub) return;
    if (document.isPython) this.client.didClose(document.uri);
    this.store(document, FileChangeType.Deleted);
  }

  show(document: Document): void {
    this.active = document;
    this.listener.shown();
  }

  override async displayFile(uri: string): Promise<EditorView | null> {
    const document = this.find(uri) ?? (await this.openStub(uri));
    if (document === null) return null;
    this.show(document);
    document.getView().focus();
    return document.getView();
  }

  async reveal({ uri, range }: Location): Promise<void> {
    const view = await this.displayFile(uri);
    if (view === null) return;
    const anchor = offsetOf(view.state.doc, range.start);
    view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
  }

  applyEdit({ changes = {} }: WorkspaceEdit): void {
    for (const [uri, edits] of Object.entries(changes)) {
      const view = this.find(uri)?.getView();
      view?.dispatch({ changes: changesOf(view.state.doc, edits), userEvent: "refactor" });
    }
  }

  private async openStub(uri: string): Promise<Document | null> {
    const path = pathOfUri(uri);
    const text = await this.server.readStub(path);
    if (text === null) return null;
    if (!this.find(uri)) this.all.push(this.create(path.replace(/^.*?\/typeshed\/\w+\//, ""), path, text, true));
    return this.find(uri) ?? null;
  }

  private create(name: string, path: string, text: string, isStub: boolean): Document {
    return new Document(name, path, text, isStub, (document) => [
      this.listener.extensionsOf(document),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (!docChanged) return;
        if (document.isPython) this.client.sync();
        else document.doc = state.doc;
        this.store(document, FileChangeType.Changed);
        this.listener.edited();
      }),
    ]);
  }

  private store({ uri, path, text, isPython }: Document, type: FileChangeType): void {
    this.server.write(path, type === FileChangeType.Deleted ? null : text);
    if (isPython && type === FileChangeType.Changed) return;
    // Its folders may have come or gone with it.
    const changes = [{ uri, type }];
    for (let depth = path.split("/").length - 3; depth > 0 && type !== FileChangeType.Changed; depth--)
      changes.push({ uri: uri.split("/").slice(0, -depth).join("/"), type });
    this.client.notification("workspace/didChangeWatchedFiles", { changes });
  }
}
