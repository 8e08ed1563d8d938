// The several paths that symbolic links give to one file or folder. A change under one of them is a change under all.

import { dirname, isAbsolute } from "node:path";
import { realLocation } from "./canonical.js";
import { isDirectory, realPath, statPath } from "./disk.js";
import { isPythonFileName, isWithin } from "./paths.js";

export class Links {
  private readonly targets = new Map<string, string>();
  /** By real path, the other paths that have been read. */
  private readonly names = new Map<string, Set<string>>();

  /** Follows the path anew, since its link may have been pointed elsewhere. */
  note(path: string): void {
    if (!isAbsolute(path)) return;
    this.names.get(this.targets.get(path) ?? "")?.delete(path);
    const real = realPath(path);
    // A link whose target is gone for the moment still leads there.
    const target = real === path && typeof statPath(path) === "string" ? (this.targets.get(path) ?? path) : real;
    if (target === path) this.targets.delete(path);
    else {
      this.targets.set(path, target);
      this.names.set(target, (this.names.get(target) ?? new Set<string>()).add(path));
    }
  }

  allTargets(): string[] {
    return [...new Set(this.targets.values())];
  }

  /** The other paths, of those that have been noted, for the same file or folder. */
  twinsOf(path: string): string[] {
    if (this.targets.size === 0 || !isAbsolute(path)) return [];
    const real = this.targets.get(path) ?? path;
    return [real, ...(this.names.get(real) ?? [])].filter((each) => each !== path);
  }

  /** With every path that leads to one of them, into one of them or to the folder around it. */
  widened(paths: readonly string[]): string[] {
    if (this.targets.size === 0) return [...paths];
    const all = new Set(paths);
    for (const real of paths.filter(isAbsolute).map(realLocation)) {
      for (const folder of this.names.get(dirname(real)) ?? []) all.add(folder + real.slice(dirname(real).length));
      const targets = isPythonFileName(real)
        ? [real]
        : [...this.names.keys()].filter((target) => isWithin(real, target));
      for (const target of targets) for (const name of this.names.get(target) ?? []) all.add(name);
    }
    return [...all];
  }
}

/** The folders to watch for the targets of links, besides those that are watched in depth. */
export function foldersBehindLinks(targets: readonly string[], watched: readonly string[]): string[] {
  const covered = watched.map(realPath);
  const outside = targets.filter((target) => !covered.some((folder) => isWithin(folder, target)));
  return [...new Set(outside.map((target) => (isDirectory(target) ? target : dirname(target))))];
}
