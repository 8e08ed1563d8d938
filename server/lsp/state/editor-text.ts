// The text of one open document or notebook cell, with its incrementally parsed tree.

import type { Position, TextDocumentContentChangeEvent, TextDocumentItem } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { IncrementalTree } from "../../ide/structure/tree.js";
import type { DocumentPart } from "../engine/messages.js";
import { type Encoding, offsetOfColumn, Positions } from "../support/positions.js";

export class EditorText {
  readonly uri: string;
  readonly languageId: string;
  readonly tree = new IncrementalTree();
  private document: TextDocument;

  constructor(
    { uri, languageId, version, text }: TextDocumentItem,
    private readonly encoding: Encoding,
  ) {
    if (typeof text !== "string") throw new Error(`${uri} was opened without its text`);
    this.uri = uri;
    this.languageId = languageId;
    this.document = TextDocument.create(uri, languageId, version, text);
  }

  update(changes: readonly TextDocumentContentChangeEvent[], version: number): void {
    TextDocument.update(this.document, [], version);
    for (const change of changes) {
      if (typeof change.text !== "string") throw new Error(`A change to ${this.uri} has no text`);
      const before = this.document.getText();
      const { start: from, end: to } = "range" in change && change.range ? change.range : { start: null, end: null };
      const ends = [from === null ? 0 : this.offsetAt(from), to === null ? before.length : this.offsetAt(to)];
      const [start, end] = ends.sort((a, b) => a - b);
      this.tree.edit(start, end, change.text.length);
      if (before[start - 1] === "\r" || change.text.endsWith("\r")) {
        // Two halves of a line break may meet, which the document's own table of lines would count twice.
        TextDocument.update(
          this.document,
          [{ text: before.slice(0, start) + change.text + before.slice(end) }],
          version,
        );
      } else {
        const range = { start: this.document.positionAt(start), end: this.document.positionAt(end) };
        TextDocument.update(this.document, [{ range, text: change.text }], version);
      }
    }
  }

  snapshot(): DocumentPart {
    return { uri: this.uri, version: this.document.version, text: this.document.getText() };
  }

  positions(): Positions {
    return new Positions(this.document.getText(), this.encoding);
  }

  private offsetAt({ line, character }: Position): number {
    const start = this.document.offsetAt({ line, character: 0 });
    const end = this.document.offsetAt({ line, character: Number.MAX_SAFE_INTEGER });
    return offsetOfColumn(this.document.getText(), start, end, character, this.encoding);
  }
}
