// One project's cached results in one run: those that can be reused, and what to store afterwards.
//
// This folder stores each file's diagnostics with what they depended on. It is disposable: whatever is damaged is a
// miss.

import type { FileGroup } from "../../project/tree.js";
import type { Diagnostic } from "../../rules/diagnostic.js";
import { type Batch, type PackedBatch, packBatch, withPaths } from "./batch.js";
import { localPath, portablePath } from "./digests.js";
import type { Store } from "./store.js";
import { Validator } from "./validate.js";

/** Each run that checks anything adds a batch. Past this many, the smallest are dropped, to be checked together. */
const MAX_BATCHES = 24;

export class ProjectCache {
  readonly diagnostics: Diagnostic[] = [];
  /** The files that have to be checked. */
  readonly missed: FileGroup;
  private readonly kept: Batch[];
  private readonly hasSeenChange: boolean;

  constructor(
    private readonly store: Store,
    { settings, files }: FileGroup,
  ) {
    const { root } = settings;
    const wanted = new Map(files.map((path) => [portablePath(root, path), path]));
    const validator = new Validator(settings);
    this.kept = store.load(settings).map((batch) => {
      const others = batch.entries.filter(({ path }) => !wanted.has(path));
      const valid = validator.validEntries(
        batch,
        batch.entries.filter(({ path }) => wanted.has(path)),
      );
      for (const { path, diagnostics } of valid) {
        wanted.delete(path);
        for (const each of diagnostics) this.diagnostics.push(withPaths(each, (other) => localPath(root, other)));
      }
      return { ...batch, entries: [...others, ...valid] };
    });
    this.missed = { settings, files: [...wanted.values()] };
    this.hasSeenChange = validator.hasSeenChange;
  }

  /** Throws if the cache cannot be written. */
  save(added: readonly PackedBatch[]): void {
    const { settings } = this.missed;

    if (added.length === 0 && !this.hasSeenChange) {
      if (this.kept.length > 0) this.store.touch(settings);
      return;
    }
    const older = this.kept
      .filter(({ entries }) => entries.length > 0)
      .sort((a, b) => b.entries.length - a.entries.length);
    this.store.save(settings, [...added, ...older.slice(0, MAX_BATCHES).map(packBatch)]);
    this.store.trim();
  }
}
