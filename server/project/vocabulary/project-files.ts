// The files whose words count as the project's. They are the same whichever files are being checked.

import { MAX_INDEXED_FOLDERS } from "../../limits.js";
import type { IgnoreScope } from "../discovery/ignore-files.js";
import { admitsFolder, ignoreScopeAround, isEnvironmentListing } from "../discovery/walk.js";
import { EntryKind, type Listing } from "../files/listing.js";
import { childPath, isWithin } from "../files/paths.js";
import { Origin } from "../model.js";
import type { ProjectSettings } from "../settings.js";

export function isSourceName(name: string): boolean {
  return name.endsWith(".py") || name.endsWith(".pyi");
}

/** The project's root, and the extra paths and editable installs that lie outside it. */
function topFolders({ root, program }: ProjectSettings): readonly string[] {
  const outside = program.searchPaths.filter(
    ({ origin, path }) => origin !== Origin.StandardLibrary && origin !== Origin.SitePackages && !isWithin(root, path),
  );
  return [root, ...outside.map(({ path }) => path)];
}

/**
 * Generated code is often excluded or ignored, and still imported. So those settings keep out only what is no package.
 * `include` keeps nothing out, since tests that are not checked still derive from the project's classes.
 */
export function projectSources(settings: ProjectSettings, list: (path: string) => Listing): readonly string[] {
  const files = new Set<string>();
  const pending: (readonly [Listing, IgnoreScope | null])[] = topFolders(settings).map((path) => [
    list(path),
    ignoreScopeAround(settings, path),
  ]);
  for (const [listing, outer] of pending) {
    const scope = outer?.enter(listing) ?? null;
    for (const [name, kind] of listing.entries) {
      if (kind !== EntryKind.Directory) {
        if (isSourceName(name) && listing.hasFile(name)) files.add(childPath(listing.path, name));
        continue;
      }
      if (name.startsWith(".") || name === "__pycache__" || pending.length >= MAX_INDEXED_FOLDERS) continue;
      const inner = list(childPath(listing.path, name));
      const isAdmitted =
        inner.hasFile("__init__.py") ||
        (admitsFolder(settings, settings, inner.path, true) &&
          !scope?.ignores(inner.path, true) &&
          !isEnvironmentListing(inner));
      if (isAdmitted) pending.push([inner, scope]);
    }
  }
  return [...files].sort();
}
