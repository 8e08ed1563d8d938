// Gathers the edits of a change, file by file.

import type { SourceFile } from "../../project/model.js";
import type { Span } from "../../syntax/ast.js";
import { spanOf } from "../cursor/text.js";
import { sortedEdits } from "../imports/insertion.js";
import type { FileEdits, TextEdit } from "../model.js";

export class EditSet {
  private readonly byPath = new Map<string, { readonly file: SourceFile; readonly edits: TextEdit[] }>();

  /** Adds none of them, and gives false, if one overlaps an edit that is there. Repeated edits count once. */
  addAll(file: SourceFile, edits: readonly TextEdit[]): boolean {
    const entry = this.byPath.get(file.path) ?? { file, edits: [] };
    const isRepeated = (a: TextEdit) =>
      entry.edits.some((b) => a.start === b.start && a.end === b.end && a.text === b.text);
    const fresh = edits.filter((each) => !isRepeated(each));
    if (fresh.some((a) => entry.edits.some((b) => a.start < b.end && b.start < a.end))) return false;
    entry.edits.push(...fresh);
    if (entry.edits.length > 0) this.byPath.set(file.path, entry);
    return true;
  }

  add(file: SourceFile, span: Span, text: string, doubt?: string): void {
    this.addAll(file, [{ ...spanOf(span), text, ...(doubt === undefined ? {} : { doubt }) }]);
  }

  files(): FileEdits[] {
    return [...this.byPath.values()].map(({ file, edits }) => ({ file, edits: sortedEdits(edits) }));
  }
}
