// Editing users' files, and writing new ones.

import { existsSync, mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { overlayContent } from "../../project/files/content.js";
import { causeOf } from "../../project/files/disk.js";
import { counted } from "../../project/words.js";
import type { Edit } from "../../rules/fixes/edits.js";
import { applyEdits } from "../../rules/fixes/edits.js";
import { editNotebook } from "../../rules/fixes/notebook.js";
import { UsageError } from "../exit.js";
import type { Sources } from "../output/sources.js";
import { writeAtomically } from "../rewrite/atomic.js";
import type { FileChange } from "../rewrite/diff.js";
import { StoredFile } from "../rewrite/stored-file.js";

/** The offsets are into the Python source, which for a notebook is not the text that is stored. */
export function editStoredText(path: string, stored: string, edits: readonly Edit[]): string {
  const { notebook } = overlayContent(path, stored);
  return notebook === null ? applyEdits(stored, edits) : editNotebook(stored, notebook, edits);
}

/** Throws if the file cannot be written, or is no longer what the change was made for. */
export function saveChange({ path, before, after }: FileChange): void {
  const stored = new StoredFile(path);
  if (stored.text !== before) throw new Error("it has changed meanwhile");
  stored.replace(after);
}

export function refuseToOverwrite(paths: readonly string[], sources: Sources): void {
  const existing = paths.filter((path) => existsSync(path));
  if (existing.length === 0) return;
  const others = existing.length > 1 ? `, as do ${counted(existing.length - 1, "other")}` : "";
  throw new UsageError(`\`${sources.displayPath(existing[0])}\` exists${others}. Add \`--force\` to overwrite`);
}

export function writeOutputFile(path: string, text: string, sources: Sources): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeAtomically(path, Buffer.from(text));
  } catch (error) {
    throw new UsageError(`\`${sources.displayPath(path)}\` cannot be written: ${causeOf(error)}`);
  }
}
