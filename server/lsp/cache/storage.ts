// The cache as the engine's thread sees it. It reads results here, and leaves writing them to the filler.

import { ProjectCache } from "../../batch/cache/project-cache.js";
import { Store } from "../../batch/cache/store.js";
import { causeOf } from "../../project/files/disk.js";
import type { FileSystem } from "../../project/files/file-system.js";
import type { Shelf, Storage } from "../../project/files/storage.js";
import type { ProjectSettings } from "../../project/settings.js";
import type { WordIndex } from "../../project/vocabulary/word-index.js";
import { log } from "../support/log.js";

export class CacheStorage implements Storage {
  private readonly store = Store.at(undefined);
  private readonly caches = new WeakMap<ProjectSettings, ProjectCache>();
  /** Those with results that may have to be saved. */
  private readonly shelved = new Set<ProjectCache>();

  constructor(private readonly fileSystem: FileSystem) {}

  of(settings: ProjectSettings): ProjectCache {
    const cache = this.caches.get(settings) ?? new ProjectCache(this.store, settings, this.fileSystem);
    this.caches.set(settings, cache);
    return cache;
  }

  words(settings: ProjectSettings): WordIndex {
    return this.of(settings).words();
  }

  packageWords(settings: ProjectSettings, name: string): Int32Array {
    return this.of(settings).packageWords(name);
  }

  shelf(settings: ProjectSettings, name: string): Shelf {
    this.shelved.add(this.of(settings));
    return this.of(settings).shelf(name);
  }

  saveShelves(): void {
    try {
      for (const cache of this.shelved) cache.saveShelves();
    } catch (error) {
      log.debug(`The cache cannot be written: ${causeOf(error)}`);
    }
    this.shelved.clear();
  }
}
