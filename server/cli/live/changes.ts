// Waiting for the changes on disk that matter to a run.

import { dirname, resolve } from "node:path";
import { isDirectory, isFile } from "../../project/files/disk.js";
import { type DiskChange, FolderWatcher } from "../../project/files/folder-watcher.js";
import { isPythonFileName } from "../../project/files/paths.js";
import { isLibrary } from "../../project/files/source-file.js";
import type { ProjectTree } from "../../project/tree.js";
import { Baselines } from "../../rules/baseline/baselines.js";
import type { CheckOptions } from "../options.js";

function matters({ path, isContentOnly }: DiskChange, tree: ProjectTree): boolean {
  if (isPythonFileName(path) || tree.isAffectedBy(path) || new Baselines(tree).paths().includes(path)) return true;
  // What is no longer there may have been a folder.
  return !isContentOnly && !isFile(path) && !/[\\/](?:\.[^\\/]*|__pycache__)$/.test(path);
}

export class Changes {
  private readonly watcher: FolderWatcher;
  private pending: DiskChange[] = [];
  private wake = () => {};

  constructor(private readonly options: CheckOptions) {
    const receive = (changes: readonly DiskChange[]) => {
      this.pending = this.pending.concat(changes);
      this.wake();
    };
    this.watcher = new FolderWatcher(receive, (message) => options.log.warn(message));
  }

  follow(tree: ProjectTree): Promise<void> {
    const named = this.options.paths.map((path) => resolve(this.options.request.cwd, path));
    const searched = tree.projects().flatMap(({ program }) => program.searchPaths);
    const libraries = searched
      .filter(({ origin, path }) => isLibrary(origin) && isDirectory(path))
      .map(({ path }) => path);
    const single = [...named, ...tree.watchFiles(), ...new Baselines(tree).paths()];
    return this.watcher.watchFirst(
      [...tree.watchRoots().filter((path) => !libraries.includes(path)), ...named.filter(isDirectory)],
      [...libraries, ...single.map(dirname)],
    );
  }

  /** The paths that have changed since the last call, as soon as there are any. */
  async next(tree: ProjectTree): Promise<string[]> {
    for (;;) {
      const paths = this.pending.splice(0).flatMap((change) => (matters(change, tree) ? [change.path] : []));
      if (paths.length > 0) return [...new Set(paths)];
      await new Promise<void>((wake) => {
        this.wake = wake;
      });
    }
  }
}
