// One folder of the search path.

import type { FileSystem } from "../files/file-system.js";
import type { Listing } from "../files/listing.js";
import { childPath } from "../files/paths.js";
import { isLibrary } from "../files/source-file.js";
import { Origin } from "../model.js";
import type { SearchPath } from "../settings.js";
import { VersionTable } from "./versions.js";

export class SearchRoot {
  readonly path: string;
  readonly origin: Origin;
  readonly mappedName: string | null;
  readonly isDurable: boolean;
  private readonly listings = new Map<string, Listing>();
  private table: VersionTable | null = null;

  constructor(
    settings: Omit<SearchPath, "reason">,
    private readonly fileSystem: FileSystem,
  ) {
    this.path = settings.path;
    this.origin = settings.origin;
    this.mappedName = settings.mappedName;
    this.isDurable = isLibrary(settings.origin);
  }

  /** Of this folder or one below it. */
  listing(path: string): Listing {
    if (!this.isDurable) return this.fileSystem.listing(path);
    let listing = this.listings.get(path);
    if (listing === undefined) {
      listing = this.fileSystem.readListing(path);
      this.listings.set(path, listing);
    }
    return listing;
  }

  text(path: string): string {
    return (this.isDurable ? this.fileSystem.readContent(path) : this.fileSystem.content(path).get()).text;
  }

  /** Which Python versions have each module; null outside the standard library. */
  versions(): VersionTable | null {
    if (this.origin !== Origin.StandardLibrary) return null;
    this.table ??= new VersionTable(this.text(childPath(this.path, "VERSIONS")));
    return this.table;
  }
}
