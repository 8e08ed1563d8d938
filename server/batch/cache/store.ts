// The cache's folder. Each file appears whole or not at all, and one that cannot be read is a miss.

import {
  closeSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join, resolve } from "node:path";
import { cacheDirectory } from "../../project/files/user-directories.js";
import type { Packed } from "./packed.js";
import { HEAD_BYTES, sampleIn, unpack } from "./packed.js";

const MAX_BYTES = 512 * 2 ** 20;
const MAX_FILES = 2000;

export const SUFFIX = ".tyto-cache";

/** Only such files are ever deleted, since `--cache-dir` may name a folder that holds other things. */
const OWN_FILE = /^[\w-]{22}(?:\.[\w-]+)*\.tyto-cache(?:\.\d+)?$/;

export interface StoredFile {
  readonly name: string;
  readonly size: number;
  readonly usedAt: number;
}

export class Store {
  constructor(readonly folder: string) {}

  /** The folder that was named, else that of `TYTO_CACHE_DIR`, else the user's. */
  static at(named: string | undefined): Store {
    const folder = named || process.env.TYTO_CACHE_DIR;
    return new Store(folder ? resolve(folder) : join(cacheDirectory(process.env), "checks"));
  }

  /** The files whose names start like this, the most recently used first. Throws if the folder cannot be read. */
  list(prefix = ""): StoredFile[] {
    return readdirSync(this.folder)
      .filter((name) => name.startsWith(prefix) && OWN_FILE.test(name))
      .flatMap((name) => {
        const stats = statSync(join(this.folder, name), { throwIfNoEntry: false });
        return stats?.isFile() ? { name, size: stats.size, usedAt: stats.mtimeMs } : [];
      })
      .sort((a, b) => b.usedAt - a.usedAt);
  }

  read<V>(name: string): V | null {
    try {
      return unpack<V>(readFileSync(join(this.folder, name)));
    } catch {
      return null;
    }
  }

  sampleOf(name: string): readonly string[] {
    try {
      const [head, descriptor] = [Buffer.alloc(HEAD_BYTES), openSync(join(this.folder, name), "r")];
      try {
        readSync(descriptor, head);
      } finally {
        closeSync(descriptor);
      }
      return sampleIn(head).filter((path) => typeof path === "string");
    } catch {
      return [];
    }
  }

  /** Keeps a file that is in use from being the next to go. Another run may just have removed it. */
  touch(name: string): void {
    try {
      utimesSync(join(this.folder, name), new Date(), new Date());
    } catch {
      // It goes a little sooner.
    }
  }

  /** Throws if it cannot. */
  write(name: string, packed: Packed): void {
    const path = join(this.folder, name);
    const draft = `${path}.${process.pid}`;
    mkdirSync(this.folder, { recursive: true });
    try {
      writeFileSync(draft, packed);
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  }

  remove(name: string): void {
    rmSync(join(this.folder, name), { force: true });
  }

  /** Removes the files that have been used least recently, until the rest are within the limits. */
  trim(maxBytes = MAX_BYTES, maxFiles = MAX_FILES): { readonly files: number; readonly bytes: number } {
    const removed = { files: 0, bytes: 0 };
    let total = 0;
    for (const [index, { name, size }] of this.list().entries()) {
      total += size;
      if (index < maxFiles && (index === 0 || total <= maxBytes)) continue;
      this.remove(name);
      removed.files++;
      removed.bytes += size;
    }
    return removed;
  }
}
