// Where the indexes of a project come from. The cache keeps them between runs.

import type { ProjectSettings } from "../settings.js";
import { scanPackage } from "../vocabulary/libraries.js";
import { projectSources } from "../vocabulary/project-files.js";
import type { SourceReader, WordIndex } from "../vocabulary/word-index.js";
import { WordIndexer } from "../vocabulary/word-index.js";
import { readBytesOrNone } from "./disk.js";
import { readListing } from "./listing.js";
import { stampOf } from "./stamps.js";

/** Results that follow from one file alone, as JSON. Each is good for one version of its file. */
export interface Shelf {
  get(path: string, version: string): string | undefined;
  put(path: string, version: string, json: string): void;
}

export interface Storage {
  /** Of the files as they are on disk now. */
  words(settings: ProjectSettings): WordIndex;
  /** The keys of the words of an installed top-level package. */
  packageWords(settings: ProjectSettings, name: string): Int32Array;
  /** Null where nothing is kept. */
  shelf(settings: ProjectSettings, name: string): Shelf | null;
}

const BY_STAMPS: SourceReader = {
  sources: (settings) => projectSources(settings, readListing),
  versionOf: stampOf,
  read: (path) => ({ version: stampOf(path) ?? "", bytes: readBytesOrNone(path) }),
};

/** Keeps nothing beyond its own life. */
export class UnkeptStorage implements Storage {
  private readonly indexers = new WeakMap<ProjectSettings, WordIndexer>();

  words(settings: ProjectSettings): WordIndex {
    const indexer = this.indexers.get(settings) ?? new WordIndexer(settings, BY_STAMPS);
    this.indexers.set(settings, indexer);
    return indexer.update();
  }

  packageWords({ program }: ProjectSettings, name: string): Int32Array {
    return scanPackage(program, name);
  }

  shelf(): null {
    return null;
  }
}
