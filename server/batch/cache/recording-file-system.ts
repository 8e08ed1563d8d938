// A file system that tells what has been read from it: of a folder, each name that was looked for.

import type { Dependency } from "../../db/frame.js";
import type { Input } from "../../db/input.js";
import { recordRead } from "../../db/runtime.js";
import { isBundledPath } from "../../project/files/bundled.js";
import type { Content } from "../../project/files/content.js";
import { FileSystem } from "../../project/files/file-system.js";
import { type EntryKind, Listing } from "../../project/files/listing.js";
import { FolderQuestion, stemOf } from "./digests.js";

export class FolderRead implements Dependency {
  readBy = 0;

  constructor(
    readonly listing: Listing,
    readonly question: string,
  ) {}

  changedSince(): boolean {
    return false;
  }
}

class TracedListing extends Listing {
  private readonly reads = new Map<string, FolderRead>();

  constructor(
    private readonly plain: Listing,
    private readonly note: (read: FolderRead) => void,
  ) {
    super(plain.path, plain.entries, plain.problem);
  }

  override get entries(): ReadonlyMap<string, EntryKind> {
    this.ask(FolderQuestion.All);
    return this.plain.entries;
  }

  override narrowedTo(files: RegExp): Listing {
    this.ask(FolderQuestion.Like + files.source);
    return this.plain.narrowedTo(files);
  }

  override kindOf(name: string): EntryKind {
    this.ask(FolderQuestion.Stem + stemOf(name));
    return this.plain.kindOf(name);
  }

  override compiledModules(): ReadonlySet<string> {
    this.ask(FolderQuestion.Compiled);
    return this.plain.compiledModules();
  }

  private ask(question: string): void {
    const read = this.reads.get(question) ?? new FolderRead(this.plain, question);
    this.reads.set(question, read);
    this.note(read);
  }
}

export class RecordingFileSystem extends FileSystem {
  /** The path of each input that holds a file's content. */
  readonly inputPaths = new Map<unknown, string>();
  /** Libraries are durable, so reading them leaves no edge. Any result may depend on these. */
  readonly unrecordedContents: (readonly [string, Content])[] = [];
  readonly unrecordedFolderReads = new Set<FolderRead>();
  private readonly recorded = new Map<string, Listing>();
  private readonly unrecorded = new Map<string, Listing>();

  constructor(subjects: ReadonlySet<string>) {
    super("traced", subjects);
  }

  override content(path: string): Input<Content> {
    const input = super.content(path);
    this.inputPaths.set(input, path);
    return input;
  }

  override listing(path: string): Listing {
    return this.traced(path, this.recorded, recordRead);
  }

  override peekListing(path: string): Listing {
    return this.traced(path, this.unrecorded, (read) => this.unrecordedFolderReads.add(read));
  }

  override readListing(path: string): Listing {
    return isBundledPath(path) ? super.readListing(path) : this.peekListing(path);
  }

  override readContent(path: string): Content {
    const content = super.readContent(path);
    if (!isBundledPath(path)) this.unrecordedContents.push([path, content]);
    return content;
  }

  private traced(path: string, known: Map<string, Listing>, note: (read: FolderRead) => void): Listing {
    let listing = known.get(path);
    if (listing === undefined) {
      listing = new TracedListing(super.peekListing(path), note);
      known.set(path, listing);
    }
    return listing;
  }
}
