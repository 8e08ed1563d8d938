// The digests of what is on disk. They are noted with its stamps, so that the next run reads only what has been touched.

import { IGNORE_FILE_NAMES } from "../../project/discovery/ignore-files.js";
import { readContent } from "../../project/files/content.js";
import { digestOf } from "../../project/files/digest.js";
import { readBytesOrNone, statPath } from "../../project/files/disk.js";
import { EntryKind, type Listing, readListing } from "../../project/files/listing.js";
import { childPath } from "../../project/files/paths.js";
import { stampOf } from "../../project/files/stamps.js";
import type { ProjectSettings } from "../../project/settings.js";
import { isSourceName, projectSources } from "../../project/vocabulary/project-files.js";
import type { SourceReader } from "../../project/vocabulary/word-index.js";
import { listingDigest } from "./digests.js";

/** Good on one machine only. After a move no stamp matches, and everything is read once. */
export interface Notes {
  /** By path: the digest of the bytes or of the listing, and then the stamp. */
  readonly digests: Map<string, string>;
  /** The files whose words count, with the stamps of the folders and ignore files that the search read. */
  search: { readonly filter: string; readonly stamps: Map<string, string>; readonly files: readonly string[] } | null;
  /** By the digest of a source that is no longer as a batch saw it: the answers that it has given. */
  readonly answers: Map<string, Map<string, string>>;
}

const DIGEST_LENGTH = 22;

/** A folder's stamp says nothing of where its links lead. */
function hasLinks({ entries }: Listing): boolean {
  for (const kind of entries.values()) if (kind === EntryKind.Link) return true;
  return false;
}

export class Fingerprints implements SourceReader {
  private readonly notes: Notes;
  hasNews = false;
  private readonly seen = new Map<string, string>();
  private readonly asked = new Set<string>();
  private sourceFiles: readonly string[] | null = null;

  constructor(notes: Notes | null) {
    this.notes = notes ?? { digests: new Map(), search: null, answers: new Map() };
  }

  /** Until this is called, each path is looked at once. */
  lookAgain(): void {
    this.seen.clear();
    this.sourceFiles = null;
  }

  versionOf(path: string): string {
    return this.seen.get(path) ?? this.noted(path, path) ?? this.read(path).version;
  }

  read(path: string): { readonly version: string; readonly bytes: Uint8Array } {
    const stamp = stampOf(path);
    const bytes = readBytesOrNone(path);
    const version = bytes.length === 0 && readContent(path).problem !== null ? "unreadable" : digestOf(bytes);
    this.note(path, version, version.length === DIGEST_LENGTH ? stamp : null);
    return { version, bytes };
  }

  folderDigest(path: string): string {
    const key = `${path}\0`;
    const known = this.seen.get(key) ?? this.noted(key, path);
    if (known !== undefined) return known;
    const stamp = stampOf(path);
    const listing = readListing(path);
    const digest = listingDigest(listing);
    this.note(key, digest, hasLinks(listing) ? null : stamp);
    return digest;
  }

  sources(settings: ProjectSettings): readonly string[] {
    this.sourceFiles ??= this.search(settings);
    return this.sourceFiles;
  }

  /** `version` starts with a digest. */
  answersOf(version: string): Map<string, string> {
    const answers = this.notes.answers.get(version) ?? new Map<string, string>();
    this.notes.answers.set(version, answers);
    this.asked.add(version);
    return answers;
  }

  /** Leaves out what is about files that are gone or have changed again. */
  prune(): Notes {
    const { digests, answers } = this.notes;
    const current = new Set(this.seen.values());
    for (const [path, note] of digests) {
      if (this.seen.has(path) || typeof statPath(path.replace(/\0$/, "")) !== "string")
        current.add(note.slice(0, DIGEST_LENGTH));
      else digests.delete(path);
    }
    for (const key of answers.keys())
      if (!this.asked.has(key) && !current.has(key.slice(0, DIGEST_LENGTH))) answers.delete(key);
    return this.notes;
  }

  private noted(key: string, path: string): string | undefined {
    const note = this.notes.digests.get(key);
    if (note === undefined || note.slice(DIGEST_LENGTH) !== stampOf(path)) return undefined;
    const digest = note.slice(0, DIGEST_LENGTH);
    this.seen.set(key, digest);
    return digest;
  }

  private note(key: string, digest: string, stamp: string | null): void {
    this.seen.set(key, digest);
    if (stamp === null) return;
    this.notes.digests.set(key, digest + stamp);
    this.hasNews = true;
  }

  private search(settings: ProjectSettings): readonly string[] {
    const filter = JSON.stringify(settings.source, (_, value: unknown) =>
      value instanceof RegExp ? value.source : value,
    );
    const { search } = this.notes;
    if (search?.filter === filter && [...search.stamps].every(([path, stamp]) => (stampOf(path) ?? "?") === stamp))
      return search.files;
    const stamps = new Map<string, string>();
    const files = projectSources(settings, (path) => {
      const stamp = stampOf(path);
      const listing = readListing(path);
      const linksToSource = [...listing.entries].some(([name, kind]) => kind === EntryKind.Link && isSourceName(name));
      stamps.set(path, linksToSource ? "" : (stamp ?? ""));
      for (const name of IGNORE_FILE_NAMES)
        if (listing.hasFile(name)) stamps.set(childPath(path, name), stampOf(childPath(path, name)) ?? "");
      return listing;
    });
    this.notes.search = { filter, stamps, files };
    this.hasNews ||= ![...stamps.values()].includes("");
    return files;
  }
}
