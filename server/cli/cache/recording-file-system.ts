// A file system that remembers what has been read from it, and which of that no query has recorded.

import type { Input } from "../../db/input.js";
import { isBundledPath } from "../../project/files/bundled.js";
import type { Content } from "../../project/files/content.js";
import { FileSystem } from "../../project/files/file-system.js";
import type { Listing } from "../../project/files/listing.js";
import { digestOf } from "./digests.js";

export class RecordingFileSystem extends FileSystem {
  /** The path of each input that holds a file's content. */
  readonly inputPaths = new Map<unknown, string>();
  /** Libraries are durable, so reading them leaves no edge. Any result may depend on these. */
  readonly unrecordedContents: (readonly [string, Content])[] = [];
  readonly unrecordedListings = new Set<Listing>();
  private isFillingInput = false;

  constructor(subjects: ReadonlySet<string>) {
    super("traced", subjects);
  }

  override content(path: string): Input<Content> {
    const input = this.fillingInput(() => super.content(path));
    this.inputPaths.set(input, path);
    return input;
  }

  override listing(path: string): Listing {
    return this.fillingInput(() => super.listing(path));
  }

  override peekListing(path: string): Listing {
    const listing = this.fillingInput(() => super.peekListing(path));
    this.unrecordedListings.add(listing);
    return listing;
  }

  override readContent(path: string): Content {
    const content = super.readContent(path);
    if (!this.isFillingInput && !isBundledPath(path)) this.unrecordedContents.push([path, content]);
    return content;
  }

  override readListing(path: string): Listing {
    const listing = super.readListing(path);
    if (!this.isFillingInput && !isBundledPath(path)) this.unrecordedListings.add(listing);
    return listing;
  }

  override fingerprint(bytes: Uint8Array): string {
    return digestOf(bytes);
  }

  private fillingInput<T>(read: () => T): T {
    this.isFillingInput = true;
    try {
      return read();
    } finally {
      this.isFillingInput = false;
    }
  }
}
