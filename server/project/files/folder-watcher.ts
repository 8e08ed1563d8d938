// Watches folders for changes, for `--watch` and for editors that watch nothing themselves.

import { type FSWatcher, watch } from "node:fs";
import { lstat, readdir } from "node:fs/promises";
import { join } from "node:path";
import { clearInterval, setInterval } from "node:timers";
import { MAX_WATCHED_FOLDERS } from "../../limits.js";
import { causeOf, MISSING, statPath } from "./disk.js";
import { isWithin, pathBelow } from "./paths.js";

export interface DiskChange {
  readonly path: string;
  /** The file was there before and still is. */
  readonly isContentOnly: boolean;
}

const GATHER_MS = 40;
const POLL_MS = 500;
const HAS_RECURSIVE_WATCHES = process.platform === "darwin" || process.platform === "win32";
const SKIPPED = /^(?:\.(?!venv$).*|__pycache__|node_modules)$/;

/** Tells a folder from another that has been put in its place. Null if there is none. */
function identityOf(folder: string): string | null {
  const stats = statPath(folder);
  return typeof stats === "string" ? null : `${stats.dev} ${stats.ino} ${stats.birthtimeMs}`;
}

export class FolderWatcher {
  /** A watch dies with its folder, or moves away with it. So the outermost folders are also polled, by identity. */
  private readonly polled = new Map<string, string | null>();
  private timer: NodeJS.Timeout | undefined;
  private planned: { readonly deep: readonly string[]; readonly shallow: readonly string[] } = {
    deep: [],
    shallow: [],
  };
  private readonly watchers = new Map<string, FSWatcher>();
  private readonly deepFolders = new Set<string>();
  private gathered = new Map<string, DiskChange>();
  private plan = "";
  private hasWarned = false;

  constructor(
    private readonly emit: (changes: readonly DiskChange[]) => void,
    private readonly warn: (message: string) => void,
  ) {}

  /** Installing a package always touches the top of its library, so libraries need only be watched shallowly. */
  watch(deep: readonly string[], shallow: readonly string[]): void {
    for (const folder of this.replan(deep, shallow)) void this.adopt(folder);
  }

  /** Reports when one of these folders goes, comes or is replaced. One that is gone is awaited even if it is no longer named. */
  poll(folders: readonly string[]): void {
    const wanted = new Set(folders);
    for (const [folder, before] of this.polled)
      if (!wanted.has(folder) && before !== null && before === identityOf(folder)) this.polled.delete(folder);
    for (const folder of wanted) if (!this.polled.has(folder)) this.polled.set(folder, identityOf(folder));
    this.timer ??= setInterval(() => this.lookAtPolled(), POLL_MS).unref();
  }

  stop(): void {
    this.replan([], []);
    clearInterval(this.timer);
  }

  private lookAtPolled(): void {
    for (const [folder, before] of this.polled) {
      const now = identityOf(folder);
      this.polled.set(folder, now);
      if (before === now) continue;
      for (const each of this.watchers.keys()) if (isWithin(folder, each)) this.drop(each);
      this.watch(this.planned.deep, this.planned.shallow);
      this.gather({ path: folder, isContentOnly: false });
      // The settings in a project's folder may be others too.
      if (this.planned.deep.includes(folder))
        this.gather({ path: join(folder, "pyproject.toml"), isContentOnly: false });
    }
  }

  /** Like `watch`, for a caller that reads nothing until it is done, and so need not be told to read again. */
  async watchFirst(deep: readonly string[], shallow: readonly string[]): Promise<void> {
    for (const folder of this.replan(deep, shallow)) await this.addTree(folder);
  }

  /** Gives the deep folders that are not watched yet. */
  private replan(deep: readonly string[], shallow: readonly string[]): string[] {
    const plan = JSON.stringify([deep, shallow]);
    const isNew = plan !== this.plan;
    this.plan = plan;
    this.planned = { deep, shallow };
    if (isNew) {
      for (const folder of this.watchers.keys())
        if (!shallow.includes(folder) && !deep.some((root) => isWithin(root, folder))) this.drop(folder);
    }
    for (const folder of shallow) this.add(folder, false);
    // A folder that did not exist the last time may by now.
    return deep.filter((folder) => !this.deepFolders.has(folder));
  }

  private add(folder: string, recursive: boolean): boolean {
    if (this.watchers.has(folder)) return true;
    try {
      if (this.watchers.size >= MAX_WATCHED_FOLDERS)
        throw new Error(`there are more than ${MAX_WATCHED_FOLDERS} folders`);
      const watcher = watch(folder, { recursive, persistent: false }, (event, name) =>
        this.noticed(folder, name === null ? folder : join(folder, name), event === "change"),
      );
      this.watchers.set(
        folder,
        watcher.on("error", () => this.drop(folder)),
      );
      return true;
    } catch (error) {
      const cause = causeOf(error);
      if (cause !== MISSING && !this.hasWarned) {
        this.hasWarned = true;
        this.warn(`Changes in ${folder}, and perhaps in other folders, will not be noticed: ${cause}`);
      }
      return false;
    }
  }

  private drop(folder: string): void {
    this.watchers.get(folder)?.close();
    this.watchers.delete(folder);
    this.deepFolders.delete(folder);
  }

  private async addTree(folder: string): Promise<void> {
    if (HAS_RECURSIVE_WATCHES) this.drop(folder);
    if (!this.add(folder, HAS_RECURSIVE_WATCHES)) return;
    this.deepFolders.add(folder);
    if (HAS_RECURSIVE_WATCHES) return;
    const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
    if (entries.some(({ name }) => name === "pyvenv.cfg" || name === "conda-meta")) {
      this.deepFolders.delete(folder);
      return;
    }
    for (const entry of entries)
      if (entry.isDirectory() && !SKIPPED.test(entry.name)) await this.addTree(join(folder, entry.name));
  }

  private noticed(folder: string, path: string, isContentOnly: boolean): void {
    this.gather({ path, isContentOnly });
    if (isContentOnly || HAS_RECURSIVE_WATCHES) return;
    // A watch follows its folder when that is moved, and dies with it.
    if (this.watchers.has(path)) for (const each of this.watchers.keys()) if (isWithin(path, each)) this.drop(each);
    if (!this.deepFolders.has(folder) || SKIPPED.test(pathBelow(folder, path) ?? ".")) return;
    lstat(path).then(
      (stats) => (stats.isDirectory() ? this.adopt(path) : undefined),
      () => {},
    );
  }

  private async adopt(path: string): Promise<void> {
    await this.addTree(path);
    // For whatever was put there before the watch began.
    if (this.deepFolders.has(path)) this.gather({ path, isContentOnly: false });
  }

  private gather(change: DiskChange): void {
    if (this.gathered.size === 0) setTimeout(() => this.flush(), GATHER_MS).unref();
    if (!change.isContentOnly || !this.gathered.has(change.path)) this.gathered.set(change.path, change);
  }

  private flush(): void {
    const changes = [...this.gathered.values()];
    this.gathered = new Map();
    this.emit(changes);
  }
}
