// A file system in memory, with files and folders and no links. Paths are absolute.

import { basename, dirname, resolve } from "./node/path.js";

interface Common {
  readonly id: number;
  changedAt: number;
}

export interface FileEntry extends Common {
  readonly kind: "file";
  bytes(): Uint8Array;
}

export interface FolderEntry extends Common {
  readonly kind: "folder";
  readonly children: Map<string, Entry>;
}

export type Entry = FileEntry | FolderEntry;

export function diskError(code: "ENOENT" | "ENOTDIR" | "EISDIR" | "EINVAL" | "EBADF", path: string): Error {
  return Object.assign(new Error(`${code}: ${path}`), { code });
}

class MemoryDisk {
  private lastId = 0;
  private readonly entries = new Map<string, Entry>([["/", this.newFolder()]]);

  find(path: string): Entry | undefined {
    return this.entries.get(resolve(path));
  }

  makeFolder(given: string): FolderEntry {
    const path = resolve(given);
    const entry = this.entries.get(path) ?? this.add(path, this.newFolder());
    if (entry.kind === "file") throw diskError("ENOTDIR", path);
    return entry;
  }

  /** `load` is called when the file is first read. Missing folders are made. */
  write(path: string, load: () => Uint8Array): void {
    if (this.find(path)?.kind === "folder") throw diskError("EISDIR", path);
    let loaded: Uint8Array | null = null;
    const bytes = () => {
      loaded ??= load();
      return loaded;
    };
    this.add(resolve(path), { kind: "file", id: ++this.lastId, changedAt: Date.now(), bytes });
  }

  /** A folder that this leaves empty goes too: it would be a namespace package that the user cannot see. */
  remove(given: string, keptFolder = "/"): void {
    const path = resolve(given);
    if (!this.entries.delete(path)) return;
    const parent = this.makeFolder(dirname(path));
    parent.children.delete(basename(path));
    parent.changedAt = Date.now();
    if (parent.children.size === 0 && dirname(path) !== keptFolder) this.remove(dirname(path), keptFolder);
  }

  private newFolder(): FolderEntry {
    return { kind: "folder", id: ++this.lastId, changedAt: Date.now(), children: new Map() };
  }

  private add(path: string, entry: Entry): Entry {
    const parent = this.makeFolder(dirname(path));
    if (!this.entries.has(path)) parent.changedAt = Date.now();
    parent.children.set(basename(path), entry);
    this.entries.set(path, entry);
    return entry;
  }
}

export const disk = new MemoryDisk();
