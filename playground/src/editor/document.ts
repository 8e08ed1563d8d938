// One tab: a file of the project, or a stub that navigation has led to.

import type { WorkspaceFile } from "@codemirror/lsp-client";
import { type Extension, Text } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { Diagnostic } from "vscode-languageserver";
import { uriOfPath } from "../../../server/lsp/support/uris.js";
import { isPython } from "../state/project.js";

export class Document implements WorkspaceFile {
  readonly languageId = "python";
  readonly uri: string;
  readonly isPython: boolean;
  /** The text that the server has. */
  doc: Text;
  version = 0;
  diagnostics: readonly Diagnostic[] = [];
  /** Made when first needed. */
  view: EditorView | null = null;

  constructor(
    readonly name: string,
    readonly path: string,
    text: string,
    readonly isStub: boolean,
    private readonly extensionsOf: (document: Document) => Extension,
  ) {
    this.uri = uriOfPath(path);
    this.isPython = isPython(name);
    this.doc = Text.of(text.split(/\r\n?|\n/));
  }

  get text(): string {
    return (this.view?.state.doc ?? this.doc).toString();
  }

  getView(): EditorView {
    this.view ??= new EditorView({ doc: this.doc, extensions: this.extensionsOf(this) });
    return this.view;
  }
}
