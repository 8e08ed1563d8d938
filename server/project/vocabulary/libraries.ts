// The words of the standard library and of installed packages, which do not change while a program lives.

import { sep } from "node:path";
import { BUNDLED_ROOT, readBundledBytes } from "../files/bundled.js";
import type { FileSystem } from "../files/file-system.js";
import { EntryKind, type Listing } from "../files/listing.js";
import { WORDS_NAME } from "../files/pack-format.js";
import { childPath } from "../files/paths.js";
import { Origin } from "../model.js";
import { importableNames } from "../modules/names.js";
import type { ProgramSettings } from "../settings.js";
import { WordCollector, Words } from "./words.js";

let standard: Words | null = null;

/** The build scans the stubs. */
export function standardWords(): Words {
  standard ??= new Words(
    new Int32Array(Uint8Array.from(readBundledBytes(BUNDLED_ROOT + sep + WORDS_NAME) ?? []).buffer),
  );
  return standard;
}

const NOT_INTERFACE = new Set(["__pycache__", "tests", "test"]);

/** A stub speaks for its module. Without one, a compiled module's names are found only among the strings in it. */
function holdsNames(listing: Listing, name: string, isTyped: boolean): boolean {
  const isCompiled = /\.(?:so|pyd)$/.test(name);
  if (name.endsWith(".pyi")) return true;
  if (!name.endsWith(".py") && (!isCompiled || isTyped)) return false;
  return !listing.hasFile(`${name.slice(0, name.indexOf("."))}.pyi`);
}

export class InstalledWords {
  private readonly folders: readonly string[];
  private readonly scanned = new Map<string, Words>();

  constructor({ searchPaths }: ProgramSettings) {
    this.folders = searchPaths.filter(({ origin }) => origin === Origin.SitePackages).map(({ path }) => path);
  }

  /** The top-level packages and modules. The cache notes this read, and an upgrade renames a folder of metadata here. */
  names(fileSystem: FileSystem): readonly string[] {
    const list = (folder: string) => (fileSystem.isBatch ? fileSystem.listing(folder) : fileSystem.readListing(folder));
    return [...new Set(this.folders.flatMap((folder) => importableNames(list(folder))))].sort();
  }

  of(topLevel: string, fileSystem: FileSystem): Words {
    let words = this.scanned.get(topLevel);
    if (words === undefined) {
      const collector = new WordCollector();
      const scan = (listing: Listing, isWanted: (name: string) => boolean, isInTyped = false): void => {
        const isTyped = isInTyped || listing.hasFile("py.typed");
        for (const [name, kind] of listing.entries) {
          if (!isWanted(name)) continue;
          const path = childPath(listing.path, name);
          const isTopFolder = this.folders.includes(listing.path) && listing.hasDirectory(name);
          if (kind === EntryKind.Directory || isTopFolder)
            scan(fileSystem.glanceAtListing(path), (inner) => !NOT_INTERFACE.has(inner), isTyped);
          else if (holdsNames(listing, name, isTyped) && listing.hasFile(name))
            collector.scan(fileSystem.glanceAtBytes(path));
        }
      };
      for (const folder of this.folders)
        scan(fileSystem.glanceAtListing(folder), (name) => name.replace(/-stubs$|\..*/, "") === topLevel);
      words = collector.finish();
      this.scanned.set(topLevel, words);
    }
    return words;
  }
}
