// Waiting for the changes on disk that matter to a run.

import { dirname } from "node:path";
import { realLocation } from "../../project/files/canonical.js";
import { isDirectory, isFile } from "../../project/files/disk.js";
import { type DiskChange, FolderWatcher } from "../../project/files/folder-watcher.js";
import { foldersBehindLinks } from "../../project/files/links.js";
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
  private linkTargets: readonly string[] = [];
  private wake = () => {};

  constructor(private readonly options: CheckOptions) {
    const receive = (changes: readonly DiskChange[]) => {
      this.pending = this.pending.concat(changes);
      this.wake();
    };
    this.watcher = new FolderWatcher(receive, (message) => options.log.warn(message));
  }

  follow(tree: ProjectTree, linkTargets = this.linkTargets): Promise<void> {
    this.linkTargets = linkTargets;
    const named = this.options.paths.map((path) => tree.identify(path));
    const searched = tree.projects().flatMap(({ program }) => program.searchPaths);
    const libraries = searched
      .filter(({ origin, path }) => isLibrary(origin) && isDirectory(path))
      .map(({ path }) => path);
    const single = [...named, ...tree.watchFiles(), ...new Baselines(tree).paths()];
    const deep = [...tree.watchRoots().filter((path) => !libraries.includes(path)), ...named.filter(isDirectory)];
    const shallow = [...libraries, ...single.map(dirname), ...foldersBehindLinks(linkTargets, deep)];
    this.watcher.poll([...deep, ...shallow]);
    return this.watcher.watchFirst(deep, shallow);
  }

  /** The paths that have changed since the last call, as soon as there are any. */
  async next(tree: ProjectTree): Promise<string[]> {
    for (;;) {
      const paths = this.pending
        .splice(0)
        .flatMap((change) =>
          matters(change, tree) || this.linkTargets.includes(realLocation(change.path)) ? [change.path] : [],
        );
      if (paths.length > 0) return [...new Set(paths)];
      await new Promise<void>((wake) => {
        this.wake = wake;
      });
    }
  }
}
