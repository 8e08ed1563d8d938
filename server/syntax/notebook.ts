// Reads a Jupyter notebook as one Python source: its code cells, one after another.

import type { Span } from "./ast.js";
import type { SourceProblem } from "./decode.js";
import { namesBoundByMagics, pythonOfCell } from "./ipython.js";

/** The span leaves out the line break that is added after every cell. */
export interface NotebookCell extends Span {
  /** The cell's place among all the notebook's cells, Markdown ones included. */
  readonly index: number;
  /** The names that its magics bind. See `ANY_NAME`. */
  readonly boundByMagics: readonly string[];
}

export interface NotebookSource {
  readonly text: string;
  readonly cells: readonly NotebookCell[];
}

export function readNotebook(json: string): NotebookSource | SourceProblem {
  let notebook: unknown;
  try {
    notebook = JSON.parse(json);
  } catch (error) {
    return { problem: `the notebook is not valid JSON: ${error instanceof Error ? error.message : error}` };
  }
  const cells = field(notebook, "cells");
  if (!Array.isArray(cells)) return { problem: "the notebook has no `cells` list; only format 4 is supported" };
  const metadata = field(notebook, "metadata");
  const language = field(field(metadata, "language_info"), "name") ?? field(field(metadata, "kernelspec"), "language");
  if (!isPython(language)) return notebookFromCells([]);
  const texts: (string | null)[] = [];
  for (const cell of cells) {
    if (
      field(cell, "cell_type") !== "code" ||
      !isPython(field(field(field(cell, "metadata"), "vscode"), "languageId"))
    ) {
      texts.push(null);
      continue;
    }
    const lines = [field(cell, "source")].flat();
    if (!lines.every((line) => typeof line === "string")) {
      return { problem: `the \`source\` of cell ${texts.length + 1} is not text` };
    }
    texts.push(lines.join(""));
  }
  return notebookFromCells(texts);
}

/** Null stands for a cell that is not Python. Every other cell keeps its length and its lines. */
export function notebookFromCells(texts: readonly (string | null)[]): NotebookSource {
  const cells: NotebookCell[] = [];
  const sources = texts.filter((each) => each !== null);
  let text = "";
  texts.forEach((source, index) => {
    if (source === null) return;
    cells.push({
      start: text.length,
      end: text.length + source.length,
      index,
      boundByMagics: namesBoundByMagics(source),
    });
    text += `${pythonOfCell(source, sources)}\n`;
  });
  return { text, cells };
}

/** The cell that holds an offset of the concatenated source. */
export function cellAt(notebook: NotebookSource, offset: number): NotebookCell | undefined {
  return notebook.cells.findLast((cell) => cell.start <= offset);
}

function isPython(language: unknown): boolean {
  return typeof language !== "string" || /python/i.test(language);
}

function field(value: unknown, name: string): unknown {
  return typeof value === "object" && value !== null ? Reflect.get(value, name) : undefined;
}
