// Files and folders as inputs of the database, with the editor's unsaved documents laid over the disk.
//
// This folder is the only way to the disk, the bundled stubs and unsaved text. Whatever a query reads goes through it.

import { basename, dirname, isAbsolute } from "node:path";
import { Input } from "../../db/input.js";
import { isBundledPath, listBundledDirectory, readBundledFile } from "./bundled.js";
import {
  type Content,
  failedContent,
  type Overlay,
  overlayContent,
  readContent,
  sameContent,
  textContent,
} from "./content.js";
import { MISSING, readBytesOrNone } from "./disk.js";
import { Links } from "./links.js";
import { EntryKind, Listing, readListing } from "./listing.js";
import { ancestry, pathBelow } from "./paths.js";
import type { Storage } from "./storage.js";
import { UnkeptStorage } from "./storage.js";

/** An input whose value can also be had without recording a read. */
class Cell<V> {
  readonly input: Input<V>;

  constructor(
    public value: V,
    isDurable: boolean,
  ) {
    this.input = new Input(value, isDurable);
  }

  set(value: V): void {
    this.input.set(value);
    this.value = value;
  }
}

/**
 * `live` follows edits. `batch` serves one run in which nothing changes, so reads leave no record, unless it is
 * `traced`: then they are noted for the cache.
 */
export type Mode = "live" | "batch" | "traced";

export class FileSystem {
  readonly recordsReads: boolean;
  readonly isBatch: boolean;
  private readonly contents = new Map<string, Cell<Content>>();
  private readonly listings = new Map<string, Cell<Listing>>();
  private readonly overlays = new Map<string, Content>();
  private readonly overlayStamps = new Map<string, number>();
  overlayChanges = 0;
  /** For each path that has been reported as changed on disk, the value of `diskChanges` then. */
  private readonly diskStamps = new Map<string, number>();
  private readonly links = new Links();
  private refreshedAt = 0;
  diskChanges = 0;
  private anyChange: Input<number> | null = null;
  storage: Storage = new UnkeptStorage();

  constructor(
    mode: Mode,
    /** Where it is known beforehand: all the files that will be checked or shown. */
    private readonly subjects: ReadonlySet<string> | null = null,
  ) {
    this.recordsReads = mode !== "batch";
    this.isBatch = mode !== "live";
  }

  get subjectCount(): number {
    return this.subjects?.size ?? 0;
  }

  isOnlyImported(path: string): boolean {
    return this.subjects?.has(path) === false;
  }

  content(path: string): Input<Content> {
    let cell = this.contents.get(path);
    if (cell === undefined) {
      if (!this.isBatch) this.links.note(path);
      cell = new Cell(this.glanceAtContent(path), !this.recordsReads);
      this.contents.set(path, cell);
    }
    return cell.input;
  }

  listing(path: string): Listing {
    return this.listingCell(path).input.get();
  }

  /** The listing, without making the running query depend on it. */
  peekListing(path: string): Listing {
    return this.listingCell(path).value;
  }

  /** Reads past the cache, for a caller that keeps the result itself. */
  readContent(path: string): Content {
    return this.glanceAtContent(path);
  }

  /** Like `glanceAtListing`. */
  glanceAtContent(path: string): Content {
    if (!isBundledPath(path)) return this.overlayOf(path) ?? readContent(path);
    const text = readBundledFile(path);
    return text === null ? failedContent(MISSING) : textContent(text);
  }

  /** Reads past the cache, for a caller that keeps the result itself. */
  readListing(path: string): Listing {
    return this.glanceAtListing(path);
  }

  /** Reads past the cache and leaves no trace, for a caller that accounts for what it has read in its own way. */
  glanceAtListing(path: string): Listing {
    if (isBundledPath(path)) return listBundledDirectory(path);
    const listing = readListing(path);
    let entries: Map<string, EntryKind> | null = null;
    for (const document of this.overlays.keys()) {
      const rest = pathBelow(path, document);
      if (rest === null) continue;
      const name = rest.split(/[\\/]/, 1)[0];
      if (listing.entries.has(name)) continue;
      entries ??= new Map(listing.entries);
      entries.set(name, name === rest ? EntryKind.File : EntryKind.Directory);
    }
    return entries === null ? listing : new Listing(path, entries, null);
  }

  /** Like `glanceAtListing`. A file that cannot be read is empty. */
  glanceAtBytes(path: string): Uint8Array {
    const overlay = this.overlayOf(path);
    return overlay === undefined ? readBytesOrNone(path) : Buffer.from(overlay.text);
  }

  /** Makes the running query depend on every file, whether or not that has been read. */
  dependOnAll(): void {
    this.anyChange ??= new Input(0);
    this.anyChange.get();
  }

  overlayOf(path: string): Content | undefined {
    const { overlays } = this;
    if (overlays.size === 0) return undefined;
    return overlays.get(path) ?? overlays.get(this.links.twinsOf(path).find((twin) => overlays.has(twin)) ?? path);
  }

  /** Where the files and folders that have been read through links really are. */
  linkTargets(): string[] {
    return this.links.allTargets();
  }

  overlaidPaths(): string[] {
    return [...this.overlays.keys()];
  }

  /** The paths that have changed on disk after a given count of such changes. Null if any may have. */
  changedOnDiskSince(count: number): string[] | null {
    if (count === this.diskChanges) return [];
    return count < this.refreshedAt ? null : [...this.diskStamps].filter(([, at]) => at > count).map(([path]) => path);
  }

  /** The paths whose overlay has been set or removed after a given count of such changes. */
  overlaidSince(count: number): string[] {
    return [...this.overlayStamps].filter(([, stamp]) => stamp > count).map(([path]) => path);
  }

  /** Null goes back to the disk. An untitled document may have any name that is not an absolute path. */
  setOverlay(path: string, overlay: Overlay | null): void {
    const wasOpen = this.overlays.has(path);
    this.overlayStamps.set(path, ++this.overlayChanges);
    if (overlay === null) this.overlays.delete(path);
    else this.overlays.set(path, overlayContent(path, overlay));
    if (!wasOpen) this.links.note(path);
    for (const each of [path, ...this.links.twinsOf(path)]) this.refreshContent(each);
    if (wasOpen !== (overlay !== null) && isAbsolute(path)) this.refreshListings(foldersAbove([path]));
  }

  /** Takes in that these files or folders were created, changed or deleted. */
  applyChanges(reported: readonly string[]): void {
    const paths = this.links.widened(reported);
    const changed = new Set(paths);
    this.diskChanges++;
    for (const path of paths) this.diskStamps.set(path, this.diskChanges);
    const isCovered = (path: string) => ancestry(path).some((ancestor) => changed.has(ancestor));
    // Clients report a folder that was moved or deleted, and not what was in it.
    const mayBeFolder = paths.some((path) => !/\.(?:pyi?|ipynb)$/.test(basename(path)));
    const folders = foldersAbove(paths);
    if (mayBeFolder) for (const path of this.listings.keys()) if (isCovered(path)) folders.add(path);
    if (mayBeFolder) this.noteChange();
    for (const path of mayBeFolder ? [...this.contents.keys()].filter(isCovered) : changed) {
      if (this.contents.has(path)) this.links.note(path);
      this.refreshContent(path);
    }
    this.refreshListings(folders);
  }

  /** Reads everything again, for when events may have been lost. */
  refreshAll(): void {
    this.refreshedAt = ++this.diskChanges;
    this.diskStamps.clear();
    this.noteChange();
    for (const path of this.contents.keys()) this.refreshContent(path);
    this.refreshListings(this.listings.keys());
  }

  private listingCell(path: string): Cell<Listing> {
    let cell = this.listings.get(path);
    if (cell === undefined) {
      if (!this.isBatch) this.links.note(path);
      cell = new Cell(this.glanceAtListing(path), this.isBatch);
      this.listings.set(path, cell);
    }
    return cell;
  }

  private refreshContent(path: string): void {
    const cell = this.contents.get(path);
    const fresh = cell && this.readContent(path);
    if (cell !== undefined && fresh !== undefined && sameContent(cell.value, fresh)) return;
    if (fresh !== undefined) cell?.set(fresh);
    this.noteChange();
  }

  private noteChange(): void {
    this.anyChange?.set(this.anyChange.peek() + 1);
  }

  private refreshListings(paths: Iterable<string>): void {
    for (const path of paths) {
      const cell = this.listings.get(path);
      if (cell === undefined) continue;
      this.links.note(path);
      const fresh = this.readListing(path);
      if (!cell.value.matches(fresh)) cell.set(fresh);
    }
  }
}

/** All of them, since an event for a file may be the only news of the new folders that hold it. */
function foldersAbove(paths: readonly string[]): Set<string> {
  return new Set(paths.flatMap((path) => ancestry(dirname(path))));
}
