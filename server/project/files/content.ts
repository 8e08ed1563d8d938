// The Python source in one file, or the reason that there is none.

import { readFileSync } from "node:fs";
import { type DecodedSource, decodeSource } from "../../syntax/decode.js";
import { type NotebookSource, notebookFromCells, readNotebook } from "../../syntax/notebook.js";
import { causeOf } from "./disk.js";

export type SourceEncoding = Omit<DecodedSource, "text">;

export interface Content extends DecodedSource {
  readonly notebook: NotebookSource | null;
  readonly problem: string | null;
}

/** An editor's text of a document, or of each cell of a notebook with null for those that are not Python. */
export type Overlay = string | readonly (string | null)[];

export function textContent(text: string): Content {
  return { text, encoding: "utf-8", hasBom: false, notebook: null, problem: null };
}

export function failedContent(problem: string): Content {
  return { ...textContent(""), problem };
}

function notebookContent(notebook: NotebookSource): Content {
  return { ...textContent(notebook.text), notebook };
}

function jsonContent(json: string): Content {
  const notebook = readNotebook(json);
  return "problem" in notebook ? failedContent(notebook.problem) : notebookContent(notebook);
}

export function overlayContent(path: string, overlay: Overlay): Content {
  if (typeof overlay !== "string") return notebookContent(notebookFromCells(overlay));
  return path.endsWith(".ipynb") ? jsonContent(overlay) : textContent(overlay);
}

export function readContent(path: string): Content {
  try {
    const decoded = decodeSource(readFileSync(path));
    if ("problem" in decoded) return failedContent(decoded.problem);
    if (path.endsWith(".ipynb")) return jsonContent(decoded.text);
    return { text: decoded.text, encoding: decoded.encoding, hasBom: decoded.hasBom, notebook: null, problem: null };
  } catch (error) {
    return failedContent(causeOf(error));
  }
}

export function sameContent(a: Content, b: Content): boolean {
  return (
    a.text === b.text &&
    a.problem === b.problem &&
    JSON.stringify(a.notebook?.cells) === JSON.stringify(b.notebook?.cells)
  );
}
