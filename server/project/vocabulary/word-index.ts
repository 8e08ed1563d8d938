// The words of all of a project's files on disk, packed so that threads can share them and the cache can store them.

import { sameItems } from "../../db/equality.js";
import { checkCancelled } from "../../db/runtime.js";
import type { ProjectSettings } from "../settings.js";
import { sharedIntegers } from "../threads.js";
import { fillFilter, mayBeIn, powerOfTwoBelow, wordsIn } from "./words.js";

export interface ScannedFiles {
  /** Sorted. */
  readonly paths: readonly string[];
  readonly versions: readonly string[];
  /** File `n` has the keys from `starts[n]` up to `starts[n + 1]`. */
  readonly starts: Int32Array;
  readonly keys: Int32Array;
}

/** With a hash table over the keys. A link is one more than a place in `keys`, and zero ends a chain. */
export interface WordIndex extends ScannedFiles {
  readonly heads: Int32Array;
  readonly links: Int32Array;
  readonly filter: Int32Array;
}

export interface SourceReader {
  sources(settings: ProjectSettings): readonly string[];
  /** Differs whenever the content does. Null if that cannot be told. */
  versionOf(path: string): string | null;
  read(path: string): { readonly version: string; readonly bytes: Uint8Array };
}

interface Scan {
  readonly version: string;
  readonly keys: Int32Array;
}

function pack(paths: readonly string[], scans: readonly Scan[]): WordIndex {
  const starts = new Int32Array(scans.length + 1);
  for (const [file, { keys }] of scans.entries()) starts[file + 1] = starts[file] + keys.length;
  const count = starts[scans.length];
  const [keys, links] = [sharedIntegers(count), sharedIntegers(count)];
  for (const [file, scan] of scans.entries()) keys.set(scan.keys, starts[file]);
  const heads = sharedIntegers(powerOfTwoBelow(count));
  const mask = heads.length - 1;
  // From the end, so that each chain is in the order of the files.
  for (let place = count - 1; place >= 0; place--) {
    links[place] = heads[keys[place] & mask];
    heads[keys[place] & mask] = place + 1;
  }
  // Most keys are in many files.
  const filter = fillFilter(sharedIntegers(powerOfTwoBelow(count >> 2)), keys);
  return { paths, versions: scans.map(({ version }) => version), starts, keys, heads, links, filter };
}

export function keysOfFile({ starts, keys }: ScannedFiles, file: number): Int32Array {
  return keys.subarray(starts[file], starts[file + 1]);
}

function fileAt({ starts }: ScannedFiles, place: number): number {
  let [low, high] = [0, starts.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (starts[middle] <= place) low = middle;
    else high = middle;
  }
  return low;
}

export function hasKey({ heads, links, keys, filter }: WordIndex, key: number): boolean {
  if (!mayBeIn(filter, key)) return false;
  let link = heads[key & (heads.length - 1)];
  while (link !== 0 && keys[link - 1] !== key) link = links[link - 1];
  return link !== 0;
}

/** Visits the files that have a key, in order, until one is accepted. */
export function someHolder(index: WordIndex, key: number, accepts: (file: number) => boolean): boolean {
  const { heads, links, keys } = index;
  for (let link = heads[key & (heads.length - 1)]; link !== 0; link = links[link - 1])
    if (keys[link - 1] === key && accepts(fileAt(index, link - 1))) return true;
  return false;
}

/** Scans only the files that have changed since it last did. If it is cancelled, the next call goes on from there. */
export class WordIndexer {
  private scans = new Map<string, Scan>();
  private index: WordIndex | null = null;
  scannedCount = 0;

  constructor(
    private readonly settings: ProjectSettings,
    private readonly reader: SourceReader,
  ) {}

  adopt(files: ScannedFiles): void {
    this.scans = new Map(
      files.paths.map((path, file) => [path, { version: files.versions[file], keys: keysOfFile(files, file) }]),
    );
  }

  update(): WordIndex {
    const paths = this.reader.sources(this.settings);
    const scans = paths.map((path) => this.scanOf(path));
    if (this.index === null || !sameItems(paths, this.index.paths)) {
      this.index = pack(paths, scans);
      this.adopt(this.index);
    }
    return this.index;
  }

  private scanOf(path: string): Scan {
    checkCancelled();
    const known = this.scans.get(path);
    if (known !== undefined && known.version === this.reader.versionOf(path)) return known;
    const { version, bytes } = this.reader.read(path);
    const scan = { version, keys: wordsIn(bytes).keys };
    this.scans.set(path, scan);
    this.scannedCount++;
    this.index = null;
    return scan;
  }
}
