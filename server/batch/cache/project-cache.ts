// One project's files in the cache.
//
// This folder stores each file's diagnostics with what they depended on, and the project's indexes. A batch of results
// is never changed once written, so runs at the same time, shards and branches all add to one another. Whatever is
// damaged is a miss.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { digestOf } from "../../project/files/digest.js";
import { isFile } from "../../project/files/disk.js";
import { FileSystem } from "../../project/files/file-system.js";
import type { Shelf } from "../../project/files/storage.js";
import type { ProjectSettings } from "../../project/settings.js";
import { installFolders, scanPackage } from "../../project/vocabulary/libraries.js";
import type { ScannedFiles, WordIndex } from "../../project/vocabulary/word-index.js";
import { WordIndexer } from "../../project/vocabulary/word-index.js";
import type { Diagnostic } from "../../rules/diagnostic.js";
import type { Batch } from "./batch.js";
import type { Notes } from "./fingerprints.js";
import { Fingerprints } from "./fingerprints.js";
import type { Packed } from "./packed.js";
import { pack, sealOf } from "./packed.js";
import { Places } from "./places.js";
import { Present } from "./present.js";
import { StoredShelf } from "./shelf.js";
import type { StoredFile } from "./store.js";
import { type Store, SUFFIX } from "./store.js";
import { Validator } from "./validate.js";

/** Each run that checks anything adds a batch for each thread. Past this many, the least useful ones go. */
const MAX_BATCHES = 40;

/** The index of words is stored again once one file in so many has had to be scanned. */
const SCANNED_SHARE = 100;

const BATCH_NAME = /\.results-[\w-]+\.tyto-cache$/;

interface PackageWords {
  /** Of the folders that packages are installed into, where an upgrade renames a folder of metadata. */
  readonly digest: string;
  readonly words: Map<string, Int32Array>;
}

/** A large batch has cost much, and one that has just been used will be again. */
function usefulness({ size, usedAt }: StoredFile): number {
  return size / (60_000 + Math.max(0, Date.now() - usedAt));
}

export class ProjectCache {
  private readonly present: Present;
  private readonly places: Places;
  private readonly disk: Fingerprints;
  /** How the names of files start: of any project under these settings and this build, and of this one. */
  private readonly settingsPrefix: string;
  private readonly ownPrefix: string;
  /** Likeliest first. */
  private batchNames: readonly string[] = [];
  /** Null for a batch that is damaged or another project's. */
  private readonly validators = new Map<string, Validator | null>();
  private readonly used = new Set<string>();
  private readonly damaged = new Set<string>();
  private indexer: WordIndexer | null = null;
  private packages: PackageWords | null = null;
  private hasNewPackages = false;
  private readonly shelves = new Map<string, StoredShelf>();

  constructor(
    private readonly store: Store,
    private readonly settings: ProjectSettings,
    fileSystem = new FileSystem("batch"),
  ) {
    this.places = new Places(settings);
    this.settingsPrefix = `${digestOf(readFileSync(join(__dirname, "build-id"), "utf8") + this.places.digestOfSettings())}.`;
    this.ownPrefix = `${this.settingsPrefix}${digestOf(settings.root).slice(0, 8)}.`;
    this.disk = new Fingerprints(store.read<Notes>(this.nameOf("notes")));
    this.present = new Present(settings, this.places, fileSystem, this.disk, () => this.words());
    this.lookForBatches();
  }

  /** Takes in what other runs have stored or removed. */
  lookForBatches(): void {
    this.batchNames = this.namesLike(BATCH_NAME);
    for (const name of this.validators.keys()) if (!this.batchNames.includes(name)) this.validators.delete(name);
  }

  /** The file's diagnostics, if some batch has a result for it that holds. */
  recall(path: string): Diagnostic[] | null {
    this.present.catchUp();
    const portable = this.places.portable(path);
    for (const name of this.batchNames) {
      const diagnostics = this.validatorOf(name)?.recall(portable);
      if (!diagnostics) continue;
      this.used.add(name);
      return diagnostics;
    }
    return null;
  }

  words(): WordIndex {
    this.present.catchUp();
    if (this.indexer === null) {
      this.indexer = new WordIndexer(this.settings, this.disk);
      const name = this.namesLike(/\.words\./).find((each) => this.isRelevant(each));
      const stored = name === undefined ? null : this.store.read<ScannedFiles>(name);
      if (name !== undefined) this.used.add(name);
      if (stored !== null)
        this.indexer.adopt({ ...stored, paths: stored.paths.map((path) => this.places.local(path)) });
    }
    return this.indexer.update();
  }

  packageWords(name: string): Int32Array {
    this.packages ??= this.loadPackages();
    let keys = this.packages.words.get(name);
    if (keys === undefined) {
      keys = scanPackage(this.settings.program, name);
      this.packages.words.set(name, keys);
      this.hasNewPackages = true;
    }
    return keys;
  }

  shelf(name: string): Shelf {
    const shelf = this.shelves.get(name) ?? new StoredShelf(this.store, this.nameOf(name));
    this.shelves.set(name, shelf);
    return shelf;
  }

  /** Throws if the cache cannot be written. */
  saveShelves(): void {
    for (const shelf of this.shelves.values()) shelf.save();
  }

  /** Throws if the cache cannot be written. */
  save(added: readonly Packed[]): void {
    const { store, disk, indexer } = this;
    for (const name of this.used) store.touch(name);
    for (const name of this.damaged) store.remove(name);
    const names = added.map((batch) => this.nameOf(`results-${sealOf(batch)}`));
    for (const [index, batch] of added.entries()) store.write(names[index], batch);
    if (indexer !== null && indexer.scannedCount > 0) this.saveWords(indexer);
    if (this.hasNewPackages) store.write(this.nameOf("packages"), pack(this.packages));
    if (disk.hasNews) store.write(this.nameOf("notes"), pack(disk.prune()));
    else store.touch(this.nameOf("notes"));
    if (added.length === 0) return;
    const older = store.list(this.ownPrefix).filter(({ name }) => BATCH_NAME.test(name) && !names.includes(name));
    for (const { name } of older.sort((a, b) => usefulness(b) - usefulness(a)).slice(MAX_BATCHES)) store.remove(name);
    store.trim();
  }

  private loadPackages(): PackageWords {
    const digest = installFolders(this.settings.program)
      .map((folder) => this.disk.folderDigest(folder))
      .join();
    const stored = this.store.read<PackageWords>(this.nameOf("packages"));
    this.used.add(this.nameOf("packages"));
    return stored?.digest === digest ? stored : { digest, words: new Map() };
  }

  private saveWords(indexer: WordIndexer): void {
    const { paths, versions, starts, keys } = indexer.update();
    if (indexer.scannedCount * SCANNED_SHARE < paths.length) return;
    const portable = paths.map((path) => this.places.portable(path));
    this.store.write(
      this.nameOf("words"),
      pack({ paths: portable, versions, starts, keys } satisfies ScannedFiles, portable),
    );
  }

  private nameOf(kind: string): string {
    return this.ownPrefix + kind + SUFFIX;
  }

  private namesLike(kind: RegExp): string[] {
    try {
      const names = this.store
        .list(this.settingsPrefix)
        .map(({ name }) => name)
        .filter((name) => kind.test(name) && name.endsWith(SUFFIX));
      const isOwn = (name: string) => name.startsWith(this.ownPrefix);
      return [...names.filter(isOwn), ...names.filter((name) => !isOwn(name))];
    } catch {
      return [];
    }
  }

  /** What was stored in another folder may be of this project before a move. Most of its files are then here too. */
  private isRelevant(name: string): boolean {
    if (name.startsWith(this.ownPrefix)) return true;
    const sample = this.store.sampleOf(name);
    return 2 * sample.filter((path) => isFile(this.places.local(path))).length > sample.length;
  }

  private validatorOf(name: string): Validator | null {
    let validator = this.validators.get(name);
    if (validator === undefined) {
      const batch = this.isRelevant(name) ? this.store.read<Batch>(name) : null;
      if (batch === null && name.startsWith(this.ownPrefix)) this.damaged.add(name);
      validator = batch && new Validator(batch, this.places, this.present, this.settings.program.pythonVersionSource);
      this.validators.set(name, validator);
    }
    return validator;
  }
}
