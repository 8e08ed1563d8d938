// `--shard`: one machine's part of the files.

import { relative } from "node:path";
import { toSlashes } from "../project/files/paths.js";
import type { FileGroup } from "../project/tree.js";

export interface Shard {
  /** From one. */
  readonly index: number;
  readonly count: number;
}

/**
 * A run of neighbours, which mostly import one another. It is cut by the number of files, since their sizes, like
 * the order of native paths, differ between systems.
 */
export function shardOf(groups: readonly FileGroup[], root: string, { index, count }: Shard): FileGroup[] {
  const ordered = groups
    .flatMap(({ files }) => files.map((path) => ({ path, key: toSlashes(relative(root, path)) })))
    .sort((a, b) => (a.key < b.key ? -1 : 1));
  const boundary = (shards: number) => Math.floor((ordered.length * shards) / count);
  const own = new Set(ordered.slice(boundary(index - 1), boundary(index)).map(({ path }) => path));
  return groups.map(({ settings, files }) => ({ settings, files: files.filter((path) => own.has(path)) }));
}

/** What is about no checked file goes to the first shard, so that the shards together report it once. */
export function reportsOnSettings(shard: Shard | null): boolean {
  return shard === null || shard.index === 1;
}
