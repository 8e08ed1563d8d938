// Finds a dotted name in a list of search roots, as Python's import system and PEP 561 would.

import { basename, dirname } from "node:path";
import type { Keyed } from "../../db/query.js";
import { TableQuery } from "../../db/query.js";
import type { PythonVersion } from "../../syntax/parsed.js";
import type { Listing } from "../files/listing.js";
import { childPath } from "../files/paths.js";
import { Origin } from "../model.js";
import type { SearchRoot } from "./search-root.js";

/** One place that provides a module or, for a namespace package, a part of it. */
export interface Portion {
  readonly root: SearchRoot;
  /** The package's folder. Null for a plain module, and for a package that an import hook only implies. */
  readonly directory: string | null;
  readonly file: string | null;
  readonly isPackage: boolean;
  readonly isCompiled: boolean;
  /** The `-stubs` folder that it lies in. */
  readonly stubPackage: string | null;
  /** A bare folder in an extra path that a real package hides. Its stubs still replace that package's modules. */
  readonly givesOnlyStubs: boolean;
}

export interface Search extends Keyed {
  readonly roots: readonly SearchRoot[];
  readonly version: PythonVersion;
  readonly withStubs: boolean;
  /** The stubs that ship with Tyto for installed packages without types, unless they are turned off. */
  readonly bundledStubs: SearchRoot | null;
}

const STUBS = "-stubs";
const LEGACY_NAMESPACE = /^[^#\n]*\b(?:extend_path\(\s*__path__\s*,\s*__name__|declare_namespace\(\s*__name__)\s*\)/m;

const portionLists = new TableQuery("findPortions", (search: Search, name: string): readonly Portion[] => {
  const dot = name.lastIndexOf(".");
  const part = name.slice(dot + 1);
  const parents = dot < 0 ? null : portionLists.get(search, name.slice(0, dot));
  if (part === "") return [];
  const found = parents === null ? topLevel(search, part) : children(search, parents, name, part);
  addMapped(search, name, found);
  return found.length > 1 ? visiblePortions(found) : found;
});

/** The portions that make up a module, in the order in which its submodules are sought. */
export function findPortions(search: Search, name: string): readonly Portion[] {
  for (let dot = name.indexOf("."); dot >= 0; dot = name.indexOf(".", dot + 1))
    if (portionLists.get(search, name.slice(0, dot)).length === 0) return [];
  return portionLists.get(search, name);
}

/** The portion that gives a module its file, if any has one. */
export function leadingPortion(portions: readonly Portion[]): Portion | null {
  return portions.find((portion) => !isNamespace(portion)) ?? portions[0] ?? null;
}

function topLevel(search: Search, name: string): Portion[] {
  const own: Portion[] = [];
  const installedStubs: Portion[] = [];
  const installed: Portion[] = [];
  for (const root of search.roots) {
    if (root.mappedName !== null || root.versions()?.has(name, search.version) === false) continue;
    const listing = root.listing(root.path);
    const isInstalled = root.origin === Origin.SitePackages || root.origin === Origin.Editable;
    if (search.withStubs && listing.hasDirectory(name + STUBS)) {
      const directory = childPath(root.path, name + STUBS);
      (isInstalled ? installedStubs : own).push(packageAt(search, root, directory, directory));
    }
    const portion = portionIn(search, root, listing, name, null);
    if (portion === null) continue;
    (isInstalled ? installed : own).push(portion);
    // Nothing later can add to a plain module or to the standard library, so later folders need not be listed.
    if (!isInstalled && (!portion.isPackage || root.origin === Origin.StandardLibrary) && !mayBeOverlay(portion)) break;
  }
  const bundled =
    own.length + installedStubs.length === 0 && lacksTypes(installed) ? bundledPortion(search, name) : null;
  return own.concat(bundled ?? installedStubs, installed);
}

/** Whether these are the portions of an installed module that has neither stubs nor a `py.typed` marker. */
function lacksTypes(portions: readonly Portion[]): boolean {
  const portion = leadingPortion(portions);
  if (portion?.root.origin !== Origin.SitePackages || portion.file?.endsWith(".pyi")) return false;
  return portion.directory === null || !portion.root.listing(portion.directory).hasFile("py.typed");
}

function bundledPortion(search: Search, name: string): Portion | null {
  const root = search.bundledStubs;
  return root && portionIn(search, root, root.listing(root.path), name, childPath(root.path, name));
}

function children(search: Search, parents: readonly Portion[], fullName: string, name: string): Portion[] {
  const found: Portion[] = [];
  for (const { root, directory, stubPackage, givesOnlyStubs } of parents) {
    if (directory === null || root.versions()?.has(fullName, search.version) === false) continue;
    const portion = portionIn(search, root, root.listing(directory), name, stubPackage);
    if (portion === null) continue;
    if (!givesOnlyStubs || portion.file?.endsWith(".pyi")) found.push(portion);
    else if (isNamespace(portion) && search.withStubs) found.push({ ...portion, givesOnlyStubs });
  }
  // Distributions share a namespace such as `google`, so each part of it has to be installed to get its stubs.
  const isShared = found[0]?.root === search.bundledStubs && isNamespace(parents[0]);
  if (isShared && !lacksTypes(found.slice(1))) found.shift();
  return found;
}

function addMapped(search: Search, name: string, found: Portion[]): void {
  for (const root of search.roots) {
    if (root.mappedName === name) {
      const portion = portionIn(search, root, root.listing(dirname(root.path)), basename(root.path), null);
      if (portion !== null) found.push(portion);
    } else if (root.mappedName?.startsWith(`${name}.`)) {
      found.push({
        root,
        directory: null,
        file: null,
        isPackage: true,
        isCompiled: false,
        stubPackage: null,
        givesOnlyStubs: false,
      });
    }
  }
}

/** Within one folder, a package beats a module, and a module beats a folder without `__init__`. */
function portionIn(
  search: Search,
  root: SearchRoot,
  listing: Listing,
  name: string,
  stubPackage: string | null,
): Portion | null {
  const asPackage = listing.hasDirectory(name)
    ? packageAt(search, root, childPath(listing.path, name), stubPackage)
    : null;
  if (asPackage !== null && !isNamespace(asPackage)) return asPackage;
  const file = sourceIn(search, listing, name);
  const isCompiled = file === null && listing.compiledModules().has(name);
  if (file === null && !isCompiled) return asPackage;
  return { root, directory: null, file, isPackage: false, isCompiled, stubPackage, givesOnlyStubs: false };
}

function packageAt(search: Search, root: SearchRoot, directory: string, stubPackage: string | null): Portion {
  const listing = root.listing(directory);
  const file = sourceIn(search, listing, "__init__");
  const isCompiled = file === null && listing.compiledModules().has("__init__");
  return { root, directory, file, isPackage: true, isCompiled, stubPackage, givesOnlyStubs: false };
}

function sourceIn(search: Search, listing: Listing, stem: string): string | null {
  if (search.withStubs && listing.hasFile(`${stem}.pyi`)) return childPath(listing.path, `${stem}.pyi`);
  return listing.hasFile(`${stem}.py`) ? childPath(listing.path, `${stem}.py`) : null;
}

function isNamespace(portion: Portion): boolean {
  return portion.file === null && !portion.isCompiled;
}

/** A real module hides what follows it, and namespace packages wherever they stand. */
function visiblePortions(found: readonly Portion[]): readonly Portion[] {
  const last = found.findIndex((portion) => !isNamespace(portion) && !isOpen(portion));
  if (last < 0) return found;
  const earlier = found.slice(0, last);
  const isSpread = earlier.some((portion) => !isNamespace(portion) && isLegacyNamespace(portion));
  if (isSpread) return found;
  const kept = earlier.flatMap((portion) => {
    if (!isNamespace(portion) || portion.stubPackage !== null || portion.directory === null) return [portion];
    return portion.root.origin === Origin.ExtraPath ? [{ ...portion, givesOnlyStubs: true }] : [];
  });
  return [...kept, found[last]];
}

/** Whether submodules that it lacks may come from the portions after it. */
function isOpen(portion: Portion): boolean {
  if (!portion.isPackage) return false;
  if (portion.stubPackage !== null) return isPartial(portion.root, portion.stubPackage, portion.directory);
  return mayBeOverlay(portion) || isLegacyNamespace(portion);
}

/** Stubs in an extra path usually cover only part of a package. */
function mayBeOverlay({ root, file, isPackage }: Portion): boolean {
  return root.origin === Origin.ExtraPath && isPackage && file?.endsWith(".pyi") === true;
}

/** The nearest `py.typed` decides. */
function isPartial(root: SearchRoot, stubPackage: string, directory: string | null): boolean {
  for (let folder = directory ?? stubPackage; folder.length >= stubPackage.length; folder = dirname(folder)) {
    if (root.listing(folder).hasFile("py.typed")) return /partial/i.test(root.text(childPath(folder, "py.typed")));
  }
  return false;
}

function isLegacyNamespace({ root, file, isPackage }: Portion): boolean {
  if (!isPackage || file === null || !file.endsWith(".py")) return false;
  const text = root.text(file);
  return (text.includes("extend_path") || text.includes("declare_namespace")) && LEGACY_NAMESPACE.test(text);
}
