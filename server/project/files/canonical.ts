// One spelling for each file. Every path from outside goes through this once, so that the rest can compare strings.
//
// Links stay as they are, since Python takes a module's name from the link. The exception is a path that leads into the
// project by another way than the project's own: it is spelled from the project's folder.

import { basename, dirname, resolve } from "node:path";
import { isDirectory, realPath, statPath } from "./disk.js";
import { readListing } from "./listing.js";
import { childPath, isWithin } from "./paths.js";

const IS_WINDOWS = process.platform === "win32";

/** Under WSL, Windows' drives are in `/mnt`. */
function mayIgnoreCase(path: string): boolean {
  return process.platform !== "linux" || path.startsWith("/mnt/");
}

/** A drive has a capital, a host has none, and the prefix for long paths is left out. */
function withPlainTop(path: string): string {
  return path
    .replace(/^\\\\\?\\(?:UNC\\|(?=[a-z]:))/i, (prefix) => (prefix.length > 4 ? "\\\\" : ""))
    .replace(/^[a-z]:/, (drive) => drive.toUpperCase())
    .replace(/^\\\\[^\\]+\\[^\\]+/, (share) => share.toLowerCase());
}

/** macOS also takes composed and decomposed accents for the same. */
function folded(name: string): string {
  return name.normalize("NFC").toLowerCase();
}

/** Each name as its folder lists it. What does not exist keeps its spelling. */
function asListed(path: string): string {
  const parent = dirname(path);
  if (parent === path) return path;
  const [folder, name] = [asListed(parent), basename(path)];
  const { entries } = readListing(folder);
  if (entries.has(name) || typeof statPath(path) === "string") return childPath(folder, name);
  // What is found under no listed name has been given by its short name, such as `PROGRA~1`.
  const listed = [...entries.keys()].find((each) => folded(each) === folded(name));
  return childPath(folder, listed ?? (name.includes("~") ? basename(realPath(path)) : name));
}

/** Where the file itself lies, whether or not it exists or is a link. */
export function realLocation(path: string): string {
  const parent = dirname(path);
  if (parent === path) return path;
  const real = realPath(parent);
  return childPath(
    real !== parent || isDirectory(parent) ? (IS_WINDOWS ? withPlainTop(real) : real) : realLocation(parent),
    basename(path),
  );
}

/** `parts` are resolved as by `path.resolve`. */
export function canonicalPath(...parts: readonly string[]): string {
  const resolved = resolve(...parts);
  const path = IS_WINDOWS ? withPlainTop(resolved) : resolved;
  return mayIgnoreCase(path) ? asListed(path) : path;
}

/** A canonical path as seen from one of these folders, if links lead it into one. */
export function spelledFrom(homes: readonly string[], path: string): string {
  if (homes.length === 0 || homes.some((home) => isWithin(home, path))) return path;
  const real = isDirectory(path) ? canonicalPath(realPath(path)) : realLocation(path);
  for (const home of homes) {
    const realHome = canonicalPath(realPath(home));
    if (isWithin(realHome, real)) return home + real.slice(realHome.length);
  }
  return path;
}
