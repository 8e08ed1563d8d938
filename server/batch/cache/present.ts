// The sources as they are now, an editor's unsaved text included, and their answers to the questions that facts ask.

import { basename, isAbsolute } from "node:path";
import { checkCancelled } from "../../db/runtime.js";
import type { Content } from "../../project/files/content.js";
import { readContent } from "../../project/files/content.js";
import type { FileSystem } from "../../project/files/file-system.js";
import type { Listing } from "../../project/files/listing.js";
import { isWithin } from "../../project/files/paths.js";
import type { ProjectSettings } from "../../project/settings.js";
import { WordTable } from "../../project/vocabulary/table.js";
import type { WordIndex } from "../../project/vocabulary/word-index.js";
import { wordsIn } from "../../project/vocabulary/words.js";
import type { Source } from "./batch.js";
import { SourceKind, WHOLE_TEXT } from "./batch.js";
import { answerAboutFolder, censusDigest, contentDigest, digestOfWordAnswer, listingDigest } from "./digests.js";
import type { Fingerprints } from "./fingerprints.js";
import type { Outline } from "./outline.js";
import type { Places } from "./places.js";
export class Present {
  /** Changes whenever an answer may have. */
  version = 0;
  private seenOverlayChanges: number;
  private seenDiskChanges: number;
  private readonly outlines = new Map<string, { readonly digest: string; readonly outline: Outline | null }>();
  private readonly listings = new Map<string, Listing>();
  private readonly overlayDigests = new WeakMap<Content, string>();
  private census: string | null = null;
  private table: WordTable | null = null;

  constructor(
    private readonly settings: ProjectSettings,
    private readonly places: Places,
    private readonly fileSystem: FileSystem,
    private readonly disk: Fingerprints,
    private readonly words: () => WordIndex,
  ) {
    this.seenOverlayChanges = fileSystem.overlayChanges;
    this.seenDiskChanges = fileSystem.diskChanges;
  }

  /** Takes in the changes that the file system has been told of. */
  catchUp(): void {
    const { overlayChanges, diskChanges } = this.fileSystem;
    if (overlayChanges === this.seenOverlayChanges && diskChanges === this.seenDiskChanges) return;
    if (diskChanges !== this.seenDiskChanges) {
      this.disk.lookAgain();
      this.outlines.clear();
    }
    [this.seenOverlayChanges, this.seenDiskChanges] = [overlayChanges, diskChanges];
    this.listings.clear();
    [this.census, this.table] = [null, null];
    this.version++;
  }

  /** The open documents whose text is not what the disk has. */
  private unsavedPaths(): string[] {
    const paths = this.fileSystem.overlaidPaths();
    return paths.filter((path) => isAbsolute(path) && this.fileDigest(path) !== this.disk.versionOf(path));
  }

  isSame({ kind, path, digest }: Source): boolean {
    checkCancelled();
    if (kind === SourceKind.Words) return digest === this.censusNow();
    if (kind === SourceKind.Folder) {
      const mayHoldNewFile = this.fileSystem
        .overlaidPaths()
        .some((open) => isWithin(path, open) && this.disk.versionOf(open) === "unreadable");
      return digest === (mayHoldNewFile ? listingDigest(this.listing(path)) : this.disk.folderDigest(path));
    }
    if (this.fileDigest(path) === digest) return true;
    // The digest of a file that is not plain UTF-8 is not that of its bytes.
    return this.fileSystem.overlayOf(path) === undefined && contentDigest(readContent(path)) === digest;
  }

  /** Null if there is none. */
  answer({ kind, path }: Source, question: string): string | null {
    if (kind === SourceKind.Folder) return answerAboutFolder(this.listing(path), question);
    if (kind === SourceKind.Words) {
      const compute = () => digestOfWordAnswer(this.places, this.wordTable().answer(question));
      return this.censusNow() === "" ? compute() : this.noted(this.censusNow(), question, compute);
    }
    if (question === WHOLE_TEXT) return null;
    const digest = this.fileDigest(path);
    const compute = () => this.outlineOf(path, digest)?.answer(question) ?? null;
    // The name of a file says whether it is a stub or a package.
    return this.fileSystem.overlayOf(path) === undefined
      ? this.noted(digest + basename(path), question, compute)
      : compute();
  }

  private noted(version: string, question: string, compute: () => string | null): string | null {
    const answers = this.disk.answersOf(version);
    const noted = answers.get(question);
    if (noted !== undefined) return noted;
    const answer = compute();
    if (answer !== null) answers.set(question, answer);
    this.disk.hasNews = true;
    return answer;
  }

  private fileDigest(path: string): string {
    const overlay = this.fileSystem.overlayOf(path);
    if (overlay === undefined) return this.disk.versionOf(path);
    const digest = this.overlayDigests.get(overlay) ?? contentDigest(overlay);
    this.overlayDigests.set(overlay, digest);
    return digest;
  }

  private listing(path: string): Listing {
    const listing = this.listings.get(path) ?? this.fileSystem.glanceAtListing(path);
    this.listings.set(path, listing);
    return listing;
  }

  private censusNow(): string {
    if (this.census === null) {
      const paths = this.disk.sources(this.settings);
      const digests = paths.map((path) => this.disk.versionOf(path));
      this.census = this.unsavedPaths().length > 0 ? "" : censusDigest(this.places, paths, digests);
    }
    return this.census;
  }

  private wordTable(): WordTable {
    if (this.table === null) {
      const table = new WordTable(this.words());
      for (const path of this.unsavedPaths())
        if (table.admits(path, this.settings.root)) table.set(path, wordsIn(this.fileSystem.glanceAtBytes(path)));
      this.table = table;
    }
    return this.table;
  }

  private outlineOf(path: string, digest: string): Outline | null {
    const known = this.outlines.get(path);
    if (known?.digest === digest) return known.outline;
    const content = this.fileSystem.glanceAtContent(path);
    // It may have changed again since its digest was taken.
    const isAsRead =
      content.problem === null && (contentDigest(content) === digest || content.hasBom || content.encoding !== "utf-8");
    let outline: Outline | null = null;
    try {
      // The parser is loaded only once a file has changed.
      const { outlineOfText }: typeof import("./outline.js") = require("./outline.js");
      if (isAsRead) outline = outlineOfText(path, content.text);
    } catch (error) {
      // The main thread's stack is too small for the deepest trees.
      if (!(error instanceof RangeError)) throw error;
    }
    this.outlines.set(path, { digest, outline });
    return outline;
  }
}
