// Module names, and how paths map to them.

import { sep } from "node:path";
import { isIdentifier } from "../../syntax/identifier.js";
import type { Listing } from "../files/listing.js";
import { EntryKind } from "../files/listing.js";
import { pathBelow } from "../files/paths.js";
import type { SearchRoot } from "./search-root.js";

/** Modules that are loaded before the search path is consulted, or whose loss would leave nothing checkable. */
const UNSHADOWABLE = new Set(
  `_abc _ast _codecs _collections _functools _imp _io _locale _operator _signal _sre _stat _string _symtable _thread
  _tracemalloc _warnings _weakref atexit builtins errno faulthandler gc itertools marshal posix pwd sys time types
  typing_extensions ty_extensions _tyto`.split(/\s+/),
);

export function isUnshadowable(topLevelName: string): boolean {
  return UNSHADOWABLE.has(topLevelName);
}

export function topLevelOf(name: string): string {
  const dot = name.indexOf(".");
  return dot < 0 ? name : name.slice(0, dot);
}

/** Looser than an identifier: `importlib` loads names such as `0001_initial`, and relative imports work in them. */
function isNamePart(part: string): boolean {
  return /^\w+$/.test(part) || isIdentifier(part);
}

/** The dotted name of a file under a search root, whether or not importing that name gives the file. */
export function nameUnder(root: Pick<SearchRoot, "path" | "mappedName">, path: string): string | null {
  const stem = path.replace(/\.pyi?$/, "");
  if (stem === path) return null;
  if (stem === root.path) return root.mappedName;
  const parts = pathBelow(root.path, stem)?.split(sep);
  if (parts === undefined) return null;
  if (root.mappedName !== null) parts.unshift(...root.mappedName.split("."));
  else if (parts.length > 1) parts[0] = parts[0].replace(/-stubs$/, "");
  if (parts.at(-1) === "__init__") parts.pop();
  return parts.length > 0 && parts.every(isNamePart) ? parts.join(".") : null;
}

/** The names in a folder that an `import` statement might load. */
export function importableNames(listing: Listing): string[] {
  const names = [...listing.compiledModules()];
  for (const entry of listing.entries.keys()) {
    const stem = entry.replace(/\.pyi?$/, "");
    if (stem !== entry ? listing.hasFile(entry) : !entry.includes(".") && listing.hasDirectory(entry)) {
      names.push(stem.replace(/-stubs$/, ""));
    }
  }
  return names.filter((name) => name !== "__init__" && name !== "__pycache__" && isIdentifier(name));
}

/** Whether a folder has anything that could provide a top-level name. */
export function mayProvide(listing: Listing, name: string): boolean {
  const spellings = [name, `${name}.py`, `${name}.pyi`, `${name}-stubs`];
  return spellings.some((each) => listing.kindOf(each) !== EntryKind.Absent) || listing.compiledModules().has(name);
}

/** The package that a relative import with so many dots starts from. Null if there are too many. */
export function packageAbove(module: string, level: number, isPackage: boolean): string | null {
  let end = module.length;
  for (let climbed = isPackage ? 1 : 0; climbed < level && end >= 0; climbed++) end = module.lastIndexOf(".", end - 1);
  return end < 0 ? null : module.slice(0, end);
}
