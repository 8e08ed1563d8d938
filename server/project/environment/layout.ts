// Where an installation of Python keeps its packages and its standard library, on each platform and distribution.

import { join } from "node:path";
import type { PythonVersion } from "../../syntax/parsed.js";
import { isDirectory, isFile, realPath } from "../files/disk.js";
import { readListing } from "../files/listing.js";

/** What is known of the interpreter, which matters where several versions share a prefix. */
export interface Flavour {
  readonly version: PythonVersion | null;
  readonly isFreeThreaded: boolean;
}

export interface Layout {
  readonly version: PythonVersion | null;
  /** The name of the folder in `lib`, such as `python3.13t` or `pypy3.10`. Null on Windows. */
  readonly libraryName: string | null;
  readonly sitePackages: readonly string[];
  readonly standardLibrary: string | null;
}

const VERSIONED_NAME = /^(?:python|pypy)3\.(\d+)(t?)(?:\.exe)?$/;
const HOMEBREW_KEG = /^(.*)\/(?:Cellar|opt)\/python(?:@[\d.]+|-freethreading)?(?:\/|$)/;

export function flavourOfName(name: string): Flavour | null {
  const match = VERSIONED_NAME.exec(name);
  return match === null ? null : { version: Number(match[1]), isFreeThreaded: match[2] === "t" };
}

export function readLayout(prefix: string, flavour: Flavour, isVirtual: boolean): Layout {
  const library = chooseLibrary(prefix, flavour);
  if (library === null) return windowsLayout(prefix);
  const own = ["lib", "lib64"].map((lib) => join(prefix, lib, library.name));
  const candidates = own.map((folder) => join(folder, "site-packages"));
  if (!isVirtual) {
    const local = ["lib", "lib64"].map((lib) => join(prefix, "local", lib, library.name, "site-packages"));
    const debian = [`local/lib/${library.name}`, "lib/python3", `lib/${library.name}`];
    const homebrew = HOMEBREW_KEG.exec(prefix)?.[1];
    candidates.unshift(...debian.map((folder) => join(prefix, folder, "dist-packages")), ...local);
    if (homebrew !== undefined) candidates.unshift(join(homebrew, "lib", library.name, "site-packages"));
  }
  return {
    version: library.version,
    libraryName: library.name,
    sitePackages: distinctFolders(candidates),
    standardLibrary: isVirtual ? null : (own.find((folder) => isFile(join(folder, "os.py"))) ?? null),
  };
}

/** Those that exist, each once: `lib64` is often a link to `lib`. */
export function distinctFolders(paths: readonly string[]): string[] {
  const folders = paths.filter(isDirectory);
  const real = folders.length > 1 ? folders.map(realPath) : folders;
  return folders.filter((_, index) => real.indexOf(real[index]) === index);
}

function chooseLibrary(prefix: string, wanted: Flavour): (Flavour & { readonly name: string }) | null {
  // `/usr/lib` is long, so the usual name is tried before listing it.
  const usual = `python3.${wanted.version}${wanted.isFreeThreaded ? "t" : ""}`;
  if (wanted.version !== null && isDirectory(join(prefix, "lib", usual))) return { ...wanted, name: usual };
  const found = ["lib", "lib64"].flatMap((lib) => {
    const listing = readListing(join(prefix, lib));
    return [...listing.entries.keys()].flatMap((name) => {
      const flavour = flavourOfName(name);
      // Conda links `python3.1` to the real folder, for tools that read only one digit.
      const isReal = flavour !== null && flavour.version !== 1 && listing.hasDirectory(name);
      return isReal ? [{ ...flavour, name, hasPackages: isDirectory(join(listing.path, name, "site-packages")) }] : [];
    });
  });
  const rank = (entry: (typeof found)[number]) =>
    (entry.version === wanted.version ? 4000 : 0) +
    (entry.hasPackages ? 2000 : 0) +
    (entry.isFreeThreaded === wanted.isFreeThreaded ? 1000 : 0) +
    (entry.version ?? 0);
  return found.sort((a, b) => rank(b) - rank(a))[0] ?? null;
}

/** Older PyPy keeps `site-packages` at the top. */
function windowsLayout(prefix: string): Layout {
  const library = join(prefix, "Lib");
  const dll = [...readListing(prefix).entries.keys()].map((name) => /^python3(\d+)t?\.dll$/i.exec(name)).find(Boolean);
  return {
    version: dll ? Number(dll[1]) : null,
    libraryName: null,
    sitePackages: distinctFolders([join(library, "site-packages"), join(prefix, "site-packages")]),
    standardLibrary: isFile(join(library, "os.py")) ? library : null,
  };
}
