// The Python source in one file, or the reason that there is none.

import { closeSync, openSync, readFileSync, readSync } from "node:fs";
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

/** Holds nearly any source file. Reading into it spares asking for the size, and the memory for each file. */
let scratch: Buffer | null = null;
const SCRATCH_BYTES = 1 << 19;

/** The bytes are good until the next call. */
function readBytes(path: string): Uint8Array {
  scratch ??= Buffer.allocUnsafeSlow(SCRATCH_BYTES);
  const descriptor = openSync(path, "r");
  try {
    let length = 0;
    while (length < SCRATCH_BYTES) {
      const count = readSync(descriptor, scratch, length, SCRATCH_BYTES - length, null);
      if (count === 0) return scratch.subarray(0, length);
      length += count;
    }
    return Buffer.concat([scratch, readFileSync(descriptor)]);
  } finally {
    closeSync(descriptor);
  }
}

export function readContent(path: string): Content {
  try {
    const decoded = decodeSource(readBytes(path));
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
