// Questions about folders that may lie inside one another.

import { homedir, tmpdir } from "node:os";
import { dirname } from "node:path";
import { isWithin, pathBelow } from "../../project/files/paths.js";

export function innermostFolder<T extends { readonly path: string }>(
  folders: readonly T[],
  path: string,
): T | undefined {
  let best: T | undefined;
  for (const folder of folders)
    if (isWithin(folder.path, path) && folder.path.length > (best?.path.length ?? -1)) best = folder;
  return best;
}

/** Those that lie in none of the others, each once. */
export function outermost(folders: readonly string[]): string[] {
  return [...new Set(folders)].filter((path) => !folders.some((other) => pathBelow(other, path) !== null));
}

/** A stray script makes its folder a project, even where that is far too much to search or to watch. */
export function isVast(folder: string): boolean {
  return dirname(folder) === folder || isWithin(folder, homedir()) || folder === tmpdir();
}
