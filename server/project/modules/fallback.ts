// The folders around a file that stand in for the search path where it fails.

import { dirname, isAbsolute } from "node:path";
import type { FileSystem } from "../files/file-system.js";
import type { Listing } from "../files/listing.js";
import { ancestry, isWithin } from "../files/paths.js";

function isPackage(listing: Listing): boolean {
  return listing.hasFile("__init__.py") || listing.hasFile("__init__.pyi");
}

function isProject(listing: Listing): boolean {
  return listing.hasFile("pyproject.toml") || listing.hasFile("tyto.toml") || listing.hasFile("ty.toml");
}

/** Nearest first, as far as the project's root. Outside the project, as far as the first that is no package. */
function listingsAbove(fileSystem: FileSystem, path: string, projectRoot: string): Listing[] {
  const listings: Listing[] = [];
  if (!isAbsolute(path)) return listings;
  const isInside = isWithin(projectRoot, path);
  for (const folder of ancestry(dirname(path))) {
    const listing = fileSystem.listing(folder);
    listings.push(listing);
    if (isInside ? folder === projectRoot : !isPackage(listing)) break;
  }
  return listings;
}

/** Scripts and test runners put a file's folder, or one above it, on the search path. Packages are never cut open. */
export function foldersToImportFrom(fileSystem: FileSystem, path: string, projectRoot: string): readonly string[] {
  return listingsAbove(fileSystem, path, projectRoot)
    .filter((listing) => !isPackage(listing) || isProject(listing))
    .map((listing) => listing.path);
}

/** Where a file's dotted name may start: at the nearest project, or just outside the packages that hold it. */
export function foldersToNameFrom(fileSystem: FileSystem, path: string, projectRoot: string): string[] {
  const listings = listingsAbove(fileSystem, path, projectRoot);
  const outside = listings.findIndex((listing) => !isPackage(listing));
  const candidates = [listings.find(isProject), outside > 0 ? listings[outside] : undefined];
  return candidates.flatMap((listing) => listing?.path ?? []);
}
