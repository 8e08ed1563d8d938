// The cache's folder: one file for each project and set of settings. A file that cannot be read is a miss.

import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { toSlashes } from "../../project/files/paths.js";
import type { ProjectSettings } from "../../project/settings.js";
import { type Batch, type PackedBatch, unpackBatch } from "./batch.js";
import { digestOf } from "./digests.js";

const MAX_BYTES = 256 * 2 ** 20;
const MAX_FILES = 500;
/** Only such files are ever deleted, since `--cache-dir` may name a folder that holds other things. */
const OWN_FILE = /^[\w-]{22}\.tyto-cache(?:\.\d+)?$/;
const SEAL_LENGTH = 22;

/** All of the settings that a diagnostic can depend on, without the place of the project. */
function fileNameFor({ root, program, rules, analysis, overrides }: ProjectSettings): string {
  const pattern = toSlashes(root).replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
  const portable = (key: string, value: unknown) => {
    if (key === "location" || key === "reason" || key === "environmentTrail") return undefined;
    if (value instanceof RegExp) return value.source.replaceAll(pattern, "\0");
    return typeof value === "string" ? value.replaceAll(root, "\0") : value;
  };
  return `${digestOf(JSON.stringify([basename(root), program, rules, analysis, overrides], portable))}.tyto-cache`;
}

/** Ties the data to this build, and shows whether it has been damaged. */
function sealOf(data: Uint8Array): string {
  return digestOf(readFileSync(join(__dirname, "build-id"), "utf8") + digestOf(data));
}

export class Store {
  constructor(readonly folder: string) {}

  load(settings: ProjectSettings): Batch[] {
    try {
      const bytes = readFileSync(this.pathFor(settings));
      const data = bytes.subarray(SEAL_LENGTH);
      return bytes.toString("latin1", 0, SEAL_LENGTH) === sealOf(data) ? deserialize(data).map(unpackBatch) : [];
    } catch {
      return [];
    }
  }

  /** Keeps a file that is in use from being the next to go. */
  touch(settings: ProjectSettings): void {
    const now = new Date();
    utimesSync(this.pathFor(settings), now, now);
  }

  /** Of two runs at once, the later one wins. */
  save(settings: ProjectSettings, batches: readonly PackedBatch[]): void {
    const path = this.pathFor(settings);
    const draft = `${path}.${process.pid}`;
    const data = serialize(batches);
    mkdirSync(this.folder, { recursive: true });
    try {
      writeFileSync(draft, Buffer.concat([Buffer.from(sealOf(data)), data]));
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  }

  /** Removes the files that have been used least recently, until the rest are within the limits. */
  trim(maxBytes = MAX_BYTES, maxFiles = MAX_FILES): { readonly files: number; readonly bytes: number } {
    const files = readdirSync(this.folder)
      .filter((name) => OWN_FILE.test(name))
      .flatMap((name) => {
        const stats = statSync(join(this.folder, name), { throwIfNoEntry: false });
        return stats?.isFile() ? { name, size: stats.size, used: stats.mtimeMs } : [];
      })
      .sort((a, b) => b.used - a.used);
    const removed = { files: 0, bytes: 0 };
    let total = 0;
    for (const [index, { name, size }] of files.entries()) {
      total += size;
      if (index < maxFiles && (index === 0 || total <= maxBytes)) continue;
      rmSync(join(this.folder, name), { force: true });
      removed.files++;
      removed.bytes += size;
    }
    return removed;
  }

  private pathFor(settings: ProjectSettings): string {
    return join(this.folder, fileNameFor(settings));
  }
}
