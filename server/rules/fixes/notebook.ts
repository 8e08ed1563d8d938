// Editing the cells of a notebook, leaving every other byte of its JSON as it is.

import type { Span } from "../../syntax/ast.js";
import type { NotebookSource } from "../../syntax/notebook.js";
import { applyEdits, type Edit } from "./edits.js";

/** For each cell, the string literals that make up its source. The JSON must be valid. */
function sourceLiterals(json: string): Span[][] {
  const cells: Span[][] = [];
  /** For each open object its latest key, and for each open array its index. */
  const path: (string | number)[] = [];
  const punctuation = /["{}[\],]/g;
  let expectsKey = false;
  for (let match = punctuation.exec(json); match !== null; match = punctuation.exec(json)) {
    const [character] = match;
    const inner = path.at(-1);
    if (character === '"') {
      let end = match.index + 1;
      while (json[end] !== '"') end += json[end] === "\\" ? 2 : 1;
      punctuation.lastIndex = ++end;
      const [top, index, key] = path;
      if (expectsKey) path[path.length - 1] = JSON.parse(json.slice(match.index, end));
      else if (top === "cells" && typeof index === "number" && key === "source") {
        cells[index] ??= [];
        cells[index].push({ start: match.index, end });
      }
    } else if (character === "{" || character === "[") path.push(character === "{" ? "" : 0);
    else if (character !== ",") path.pop();
    else if (typeof inner === "number") path[path.length - 1] = inner + 1;
    expectsKey = character === "{" || (character === "," && typeof inner === "string");
  }
  return cells;
}

function editCell(json: string, literals: readonly Span[], edits: readonly Edit[]): Edit {
  const { start } = literals[0];
  const { end } = literals[literals.length - 1];
  const spellings = new Map<string, string>();
  const pieces = literals.map((literal) => {
    const spelling = json.slice(literal.start, literal.end);
    const piece: string = JSON.parse(spelling);
    spellings.set(piece, spelling);
    return piece;
  });
  const source = applyEdits(pieces.join(""), edits);
  // A source is stored as a list of lines, or as one string.
  const lines = literals.length > 1 ? source.split(/(?<=\n)/) : [source];
  const separator = literals.length > 1 ? json.slice(literals[0].end, literals[1].start) : "";
  return { start, end, text: lines.map((line) => spellings.get(line) ?? JSON.stringify(line)).join(separator) };
}

/** The edits are in order, at offsets into the notebook's joined source. */
export function notebookEdits(json: string, notebook: NotebookSource, edits: readonly Edit[]): Edit[] {
  const literals = sourceLiterals(json);
  return notebook.cells.flatMap(({ start, end, index }) => {
    const own = edits
      .filter((edit) => start <= edit.start && edit.start <= end)
      .map((edit) => ({ start: edit.start - start, end: Math.min(edit.end, end) - start, text: edit.text }));
    return own.length === 0 || literals[index] === undefined ? [] : [editCell(json, literals[index], own)];
  });
}

export function editNotebook(json: string, notebook: NotebookSource, edits: readonly Edit[]): string {
  return applyEdits(json, notebookEdits(json, notebook, edits));
}
