// One check of many files: what the cache has is reused, and threads do the rest.
//
// This folder checks files that do not change meanwhile, for `tyto check` and for the server's cache. It assumes
// resolved settings, and prints nothing.

import { UnkeptStorage } from "../project/files/storage.js";
import type { FileGroup } from "../project/tree.js";
import { scanPackage } from "../project/vocabulary/libraries.js";
import type { WordIndex } from "../project/vocabulary/word-index.js";
import type { Diagnostic } from "../rules/diagnostic.js";
import { ProjectCache } from "./cache/project-cache.js";
import type { Store } from "./cache/store.js";
import type { CheckResult, UnsavedTexts, Watcher } from "./pool.js";
import { checkInThreads } from "./pool.js";

/** From this many files on, the index of words is sure to be asked for, and is made while the threads warm up. */
const MANY_FILES = 10;

export class BatchRun {
  readonly reused: Diagnostic[] = [];
  private readonly missed: readonly FileGroup[];
  private readonly caches: readonly ProjectCache[];
  private readonly indexes = new Map<number, WordIndex>();
  private readonly packages = new Map<string, Int32Array>();
  private batches: CheckResult["batches"] = [];

  /** The cache speaks of the disk, so unsaved texts go with no store. */
  constructor(
    groups: readonly FileGroup[],
    store: Store | null,
    private readonly unsaved: UnsavedTexts = new Map(),
  ) {
    this.caches = store === null ? [] : groups.map(({ settings }) => new ProjectCache(store, settings));
    this.missed = groups.map(({ settings, files }, project) => ({
      settings,
      files: files.filter((path) => {
        const diagnostics = this.caches.at(project)?.recall(path) ?? null;
        for (const each of diagnostics ?? []) this.reused.push(each);
        return diagnostics === null;
      }),
    }));
  }

  get missedCount(): number {
    return this.missed.reduce((sum, { files }) => sum + files.length, 0);
  }

  /** Gives the diagnostics of the files that the cache did not have. */
  async check(watcher: Omit<Watcher, "wordsFor">): Promise<readonly Diagnostic[]> {
    const checking = checkInThreads(
      this.missed,
      this.caches.length > 0,
      {
        ...watcher,
        wordsFor: ({ wordsOf, installed }) =>
          installed === null ? this.wordsOf(wordsOf) : this.packageWords(wordsOf, installed),
      },
      this.unsaved,
    );
    if (this.missed.length > 0 && this.missed[0].files.length >= MANY_FILES) this.wordsOf(0);
    const { diagnostics, batches } = await checking;
    this.batches = batches;
    return diagnostics;
  }

  /** Throws if the cache cannot be written. */
  save(): void {
    for (const [index, cache] of this.caches.entries())
      cache.save(this.batches.filter(({ project }) => project === index).map(({ batch }) => batch));
  }

  private packageWords(project: number, name: string): Int32Array {
    const key = `${project} ${name}`;
    const keys =
      this.packages.get(key) ??
      this.caches.at(project)?.packageWords(name) ??
      scanPackage(this.missed[project].settings.program, name);
    this.packages.set(key, keys);
    return keys;
  }

  private wordsOf(project: number): WordIndex {
    const index =
      this.indexes.get(project) ??
      this.caches.at(project)?.words() ??
      new UnkeptStorage().words(this.missed[project].settings);
    this.indexes.set(project, index);
    return index;
  }
}
