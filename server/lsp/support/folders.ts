// Questions about folders that may lie inside one another.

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
