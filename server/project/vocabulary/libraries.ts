// The words of the standard library and of installed packages, which do not change while a program lives.

import { sep } from "node:path";
import { BUNDLED_ROOT, readBundledBytes } from "../files/bundled.js";
import { readBytesOrNone } from "../files/disk.js";
import { EntryKind, type Listing, readListing } from "../files/listing.js";
import { WORDS_NAME } from "../files/pack-format.js";
import { childPath } from "../files/paths.js";
import { Origin } from "../model.js";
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

export function installFolders({ searchPaths }: ProgramSettings): readonly string[] {
  return searchPaths.filter(({ origin }) => origin === Origin.SitePackages).map(({ path }) => path);
}

/** The keys of the words of one top-level package or module. */
export function scanPackage(settings: ProgramSettings, topLevel: string): Int32Array {
  const folders = installFolders(settings);
  const collector = new WordCollector();
  const scan = (listing: Listing, isWanted: (name: string) => boolean, isInTyped = false): void => {
    const isTyped = isInTyped || listing.hasFile("py.typed");
    for (const [name, kind] of listing.entries) {
      if (!isWanted(name)) continue;
      const path = childPath(listing.path, name);
      const isTopFolder = folders.includes(listing.path) && listing.hasDirectory(name);
      if (kind === EntryKind.Directory || isTopFolder)
        scan(readListing(path), (inner) => !NOT_INTERFACE.has(inner), isTyped);
      else if (holdsNames(listing, name, isTyped) && listing.hasFile(name)) collector.scan(readBytesOrNone(path));
    }
  };
  for (const folder of folders) scan(readListing(folder), (name) => name.replace(/-stubs$|\..*/, "") === topLevel);
  return collector.finish().keys;
}
