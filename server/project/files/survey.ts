// Finds out, by asking the disk, which Python files of a folder have changed. It needs no watcher, and so misses nothing.

import { defaultExcludedFolders } from "../config/globs.js";
import type { IgnoreScope } from "../discovery/ignore-files.js";
import { ignoreScopeAround, isEnvironmentListing } from "../discovery/walk.js";
import type { ProjectSettings } from "../settings.js";
import { isFile } from "./disk.js";
import { EntryKind, readListing } from "./listing.js";
import { childPath, isPythonFileName } from "./paths.js";
import { stampOf } from "./stamps.js";

interface Folder {
  readonly stamp: string | null;
  readonly files: readonly string[];
  readonly folders: readonly string[];
  readonly ignores: IgnoreScope | null;
  /** No Python file was anywhere below it. */
  isBarren: boolean;
}

const SKIPPED = new Set([...defaultExcludedFolders(), "__pycache__", "site-packages"]);

function readFolder(path: string, stamp: string | null, outer: IgnoreScope | null): Folder {
  const listing = readListing(path);
  const ignores = outer?.enter(listing) ?? null;
  const [files, folders]: string[][] = [[], []];
  for (const [name, kind] of isEnvironmentListing(listing) ? [] : listing.entries) {
    const child = childPath(path, name);
    if (kind === EntryKind.Directory) {
      if (!SKIPPED.has(name) && !ignores?.ignores(child, true)) folders.push(child);
    } else if (isPythonFileName(name) && listing.hasFile(name) && !ignores?.ignores(child, false)) files.push(child);
  }
  return { stamp, files, folders, ignores, isBarren: false };
}

/** It covers what the settings exclude, but no environment and nothing that version control ignores. */
export class DiskSurvey {
  private folders = new Map<string, Folder>();
  private stamps = new Map<string, string | null>();

  constructor(
    private readonly project: ProjectSettings,
    /** The time before which none of the files had been read. */
    private readonly since: number,
  ) {}

  get isStarted(): boolean {
    return this.folders.size > 0;
  }

  files(): string[] {
    return [...this.stamps.keys()];
  }

  /** The files that were created, changed or deleted since the last time. `more` are to be covered wherever they lie. */
  update(more: readonly string[]): string[] {
    const [folders, stamps] = [new Map<string, Folder>(), new Map<string, string | null>()];
    const visit = (path: string, outer: IgnoreScope | null) => {
      const [stamp, known] = [stampOf(path), this.folders.get(path)];
      const folder = stamp !== null && known?.stamp === stamp ? known : readFolder(path, stamp, outer);
      folders.set(path, folder);
      // Translations and assets may be thousands of folders. A watcher still tells of code that appears deep in them.
      if (folder.isBarren) return;
      const before = stamps.size;
      for (const file of folder.files) stamps.set(file, stampOf(file));
      for (const each of folder.folders) visit(each, folder.ignores);
      folder.isBarren = stamps.size === before;
    };
    visit(this.project.root, ignoreScopeAround(this.project, this.project.root));
    for (const path of more) if (!stamps.has(path) && isFile(path)) stamps.set(path, stampOf(path));
    const isFirst = !this.isStarted;
    const isAsRead = (path: string, stamp: string) =>
      isFirst ? Number.parseInt(stamp, 10) < this.since : this.stamps.get(path) === stamp;
    const changed = [...stamps]
      .filter(([path, stamp]) => stamp === null || !isAsRead(path, stamp))
      .map(([path]) => path);
    const gone = this.files().filter((path) => !stamps.has(path));
    [this.folders, this.stamps] = [folders, stamps];
    return [...changed, ...gone];
  }
}
