// Finds the cached results whose facts all still hold.

import { readFileSync } from "node:fs";
import { readContent } from "../../project/files/content.js";
import { type Listing, readListing } from "../../project/files/listing.js";
import type { SourceFile } from "../../project/model.js";
import type { ProjectSettings } from "../../project/settings.js";
import { type Batch, type Entry, type Fact, FactKind, moveSpans } from "./batch.js";
import { contentDigest, digestOf, listingDigest, localPath } from "./digests.js";
import type { Outline } from "./outline.js";
import { type Disk, WordFacts } from "./word-facts.js";

export class Validator implements Disk {
  private hasSeenOwnChange = false;
  private readonly listings = new Map<string, Listing>();
  private readonly listingDigests = new Map<string, string>();
  private readonly byteDigests = new Map<string, string>();
  private readonly texts = new Map<string, string>();
  private readonly changed = new Map<string, Outline | null>();
  private readonly wordFacts: WordFacts;
  private open: ((path: string) => SourceFile) | null = null;

  constructor(private readonly settings: ProjectSettings) {
    this.wordFacts = new WordFacts(settings, this);
  }

  /** Whether anything on disk has been found to differ from what the cache saw. */
  get hasSeenChange(): boolean {
    return this.hasSeenOwnChange || this.wordFacts.hasSeenChange;
  }

  listing(path: string): Listing {
    const listing = this.listings.get(path) ?? readListing(localPath(this.settings.root, path));
    this.listings.set(path, listing);
    return listing;
  }

  digestOfBytes(path: string): string {
    const digest = this.byteDigests.get(path) ?? digestOfFile(localPath(this.settings.root, path));
    this.byteDigests.set(path, digest);
    return digest;
  }

  /** Looks only at the facts that these entries depend on. */
  validEntries(batch: Batch, entries: readonly Entry[]): Entry[] {
    const { root, facts, starts, edges } = batch;
    const count = starts.length - 1;
    const isNeeded = new Uint8Array(count);
    for (const { node } of entries) isNeeded[node] = 1;
    const verdicts = new Array<boolean | undefined>(facts.length);
    for (let node = count - 1; node >= 0; node--) {
      for (let edge = starts[node]; isNeeded[node] && edge < starts[node + 1]; edge++) {
        const index = edges[edge] >> 1;
        if (edges[edge] & 1) verdicts[index] ??= this.holds(facts[index], batch);
        else isNeeded[index] = 1;
      }
    }
    const isStale = new Uint8Array(count);
    for (let node = 0; node < count; node++) {
      for (let edge = starts[node]; isNeeded[node] && !isStale[node] && edge < starts[node + 1]; edge++) {
        const index = edges[edge] >> 1;
        if (edges[edge] & 1 ? !verdicts[index] : isStale[index]) isStale[node] = 1;
      }
    }
    // A message may name a folder, such as one that was searched for a module.
    const oldPlace = root === this.settings.root ? null : JSON.stringify(root).slice(1, -1);
    const namesOldPlace = ({ diagnostics }: Entry) =>
      oldPlace !== null && JSON.stringify(diagnostics).includes(oldPlace);
    return entries.filter((entry) => !isStale[entry.node] && !namesOldPlace(entry));
  }

  private holds(fact: Fact, batch: Batch): boolean {
    if (fact.kind === FactKind.Word || fact.kind === FactKind.NoOtherWord) return this.wordFacts.holds(fact, batch);
    const now = fact.kind === FactKind.Listing ? this.listingNow(fact.path) : this.textNow(fact.path, fact.seenIn);
    if (now === fact.seenIn) return true;

    this.hasSeenOwnChange = true;
    const file = fact.kind === FactKind.Outline || fact.kind === FactKind.Body ? this.parse(fact.path, now) : null;
    if (file === null || fact.digest !== (fact.kind === FactKind.Body ? file.bodyDigest(fact.index) : file.digest))
      return false;
    fact.seenIn = now;
    if (fact.bodyBounds !== null) {
      const bounds = file.bodyBounds();
      moveSpans(batch.entries, fact.path, fact.bodyBounds, bounds);
      fact.bodyBounds = bounds;
    }
    return true;
  }

  private listingNow(path: string): string {
    const digest = this.listingDigests.get(path) ?? listingDigest(this.listing(path));
    this.listingDigests.set(path, digest);
    return digest;
  }

  private textNow(path: string, expected: string): string {
    let digest = this.texts.get(path);
    if (digest === undefined) {
      const local = localPath(this.settings.root, path);
      digest = this.digestOfBytes(path) === expected ? expected : contentDigest(readContent(local));
      this.texts.set(path, digest);
    }
    return digest;
  }

  private parse(path: string, digest: string): Outline | null {
    let file = this.changed.get(path);
    if (file === undefined) {
      // The parser is loaded only once a file has changed.
      const { Outline, fileOpener }: typeof import("./outline.js") = require("./outline.js");
      this.open ??= fileOpener(this.settings);
      const source = this.open(localPath(this.settings.root, path));
      try {
        const outline = new Outline(source);
        file = isAsRead(source, digest) ? outline : null;
      } catch (error) {
        // This thread's stack is too small for the deepest trees.
        if (!(error instanceof RangeError)) throw error;
        file = null;
      }
      this.changed.set(path, file);
    }
    return file;
  }
}

function digestOfFile(path: string): string {
  try {
    return digestOf(readFileSync(path));
  } catch {
    return "unreadable";
  }
}

/** Whether the file has stayed the same between the two times that it was read. */
function isAsRead(file: SourceFile, digest: string): boolean {
  const content = { ...file.encoding(), text: file.text(), notebook: file.notebook(), problem: file.readProblem() };
  return content.problem === null && contentDigest(content) === digest;
}
