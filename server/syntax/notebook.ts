// Reads a Jupyter notebook as one Python source: its code cells, one after another.

import type { Span } from "./ast.js";
import type { SourceProblem } from "./decode.js";

/** The span leaves out the line break that is added after every cell. */
export interface NotebookCell extends Span {
  /** The cell's place among all the notebook's cells, Markdown ones included. */
  readonly index: number;
}

export interface NotebookSource {
  readonly text: string;
  readonly cells: readonly NotebookCell[];
}

/** Cell magics that run the rest of their cell as Python in the notebook's own namespace. */
const PYTHON_CELL_MAGICS = new Set(["capture", "debug", "ipytest", "prun", "time", "timeit"]);

/** IPython runs a one-line cell as a magic even without the `%`. These forms could not be Python. */
const AUTOMAGIC =
  /^\s*(?:cat|cd|conda|cp|env|load_ext|ls|matplotlib|mkdir|mv|pip|rm|run|time|timeit|uv) +(?!(?:and|if|in|is|not|or)\b)(?:[\w~]|\.[./])[^\r\n]*\s*$/;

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
  let text = "";
  texts.forEach((source, index) => {
    if (source === null) return;
    cells.push({ start: text.length, end: text.length + source.length, index });
    text += `${blankCellMagic(source)}\n`;
  });
  return { text, cells };
}

/** The cell that holds an offset of the concatenated source. */
export function cellAt(notebook: NotebookSource, offset: number): NotebookCell | undefined {
  return notebook.cells.findLast((cell) => cell.start <= offset);
}

function blankCellMagic(source: string): string {
  const magic = /^\s*%%(\w*)[^\r\n]*/.exec(source);
  if (magic === null && !AUTOMAGIC.test(source)) return source;
  const length = magic !== null && PYTHON_CELL_MAGICS.has(magic[1]) ? magic[0].length : source.length;
  return source.slice(0, length).replace(/[^\r\n]/g, " ") + source.slice(length);
}

function isPython(language: unknown): boolean {
  return typeof language !== "string" || /python/i.test(language);
}

function field(value: unknown, name: string): unknown {
  return typeof value === "object" && value !== null ? Reflect.get(value, name) : undefined;
}
