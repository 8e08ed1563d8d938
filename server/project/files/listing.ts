// The contents of one folder. Looking names up here costs no system call and is exact in case on every file system.

import { readdirSync } from "node:fs";
import { causeOf, statPath } from "./disk.js";
import { childPath } from "./paths.js";

export enum EntryKind {
  Absent,
  File,
  Directory,
  /** A symbolic link, which is followed only when its kind is asked for. */
  Link,
}

const COMPILED_MODULE = /^([^.]+)\.(?:[^.]+\.)?(?:so|pyd)$/;

export class Listing {
  private linkKinds: Map<string, EntryKind> | null = null;
  private compiled: Set<string> | null = null;

  constructor(
    readonly path: string,
    private readonly kinds: ReadonlyMap<string, EntryKind>,
    /** Why the folder cannot be read. */
    readonly problem: string | null,
  ) {}

  /** Whoever reads these depends on every name in the folder. */
  get entries(): ReadonlyMap<string, EntryKind> {
    return this.kinds;
  }

  /** The folders, and the files whose names match. */
  narrowedTo(files: RegExp): Listing {
    const kept = [...this.kinds].filter(([name, kind]) => kind !== EntryKind.File || files.test(name));
    return new Listing(this.path, new Map(kept), this.problem);
  }

  /** Never `Link`. */
  kindOf(name: string): EntryKind {
    const kind = this.kinds.get(name) ?? EntryKind.Absent;
    return kind === EntryKind.Link ? this.follow(name) : kind;
  }

  hasFile(name: string): boolean {
    return this.kindOf(name) === EntryKind.File;
  }

  hasDirectory(name: string): boolean {
    return this.kindOf(name) === EntryKind.Directory;
  }

  /** The names of the extension modules here. */
  compiledModules(): ReadonlySet<string> {
    if (this.compiled !== null) return this.compiled;
    this.compiled = new Set();
    for (const name of this.kinds.keys()) {
      const stem = name.endsWith(".so") || name.endsWith(".pyd") ? COMPILED_MODULE.exec(name)?.[1] : undefined;
      if (stem !== undefined) this.compiled.add(stem);
    }
    return this.compiled;
  }

  /** Whether a fresh listing of the folder shows what this one has shown. */
  matches(fresh: Listing): boolean {
    if (this.problem !== fresh.problem || this.kinds.size !== fresh.entries.size) return false;
    for (const [name, kind] of this.kinds) if (fresh.entries.get(name) !== kind) return false;
    for (const [name, kind] of this.linkKinds ?? []) if (fresh.kindOf(name) !== kind) return false;
    return true;
  }

  private follow(name: string): EntryKind {
    this.linkKinds ??= new Map();
    let kind = this.linkKinds.get(name);
    if (kind === undefined) {
      const stats = statPath(childPath(this.path, name));
      kind = typeof stats === "string" ? EntryKind.Absent : kindOfEntry(stats);
      this.linkKinds.set(name, kind);
    }
    return kind;
  }
}

/** Pipes, sockets and devices count as absent, since reading one may never end. */
function kindOfEntry(entry: { isFile(): boolean; isDirectory(): boolean; isSymbolicLink(): boolean }): EntryKind {
  if (entry.isFile()) return EntryKind.File;
  if (entry.isDirectory()) return EntryKind.Directory;
  return entry.isSymbolicLink() ? EntryKind.Link : EntryKind.Absent;
}

export function readListing(path: string): Listing {
  const entries = new Map<string, EntryKind>();
  try {
    for (const entry of readdirSync(path, { withFileTypes: true })) entries.set(entry.name, kindOfEntry(entry));
    return new Listing(path, entries, null);
  } catch (error) {
    return new Listing(path, entries, causeOf(error));
  }
}
