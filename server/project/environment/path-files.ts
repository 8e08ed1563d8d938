// Reads the `.pth` files of a site-packages folder, and the import hooks that editable installs start from them.

import { basename, dirname, join, resolve } from "node:path";
import { isDirectory, readSettingsText } from "../files/disk.js";
import { type Listing, readListing } from "../files/listing.js";
import { isWithin } from "../files/paths.js";
import { Origin } from "../model.js";
import type { SearchPath } from "../settings.js";

const STRING = String.raw`[rRuU]?(?:'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*")`;

/** The folder itself, then all that its `.pth` files add. */
export function installedPaths(sitePackages: string): SearchPath[] {
  return siteDirectory(sitePackages, "the environment's packages", new Set());
}

function siteDirectory(folder: string, reason: string, seen: Set<string>): SearchPath[] {
  if (seen.has(folder)) return [];
  seen.add(folder);
  const listing = readListing(folder);
  const paths: SearchPath[] = [{ path: folder, origin: Origin.SitePackages, reason, mappedName: null }];
  const names = [...listing.entries.keys()].filter((name) => name.endsWith(".pth") && !name.startsWith("."));
  for (const name of names.sort()) {
    const source = join(folder, name);
    for (const line of (readSettingsText(source) ?? "").split("\n")) {
      if (/^import[ \t]/.test(line)) paths.push(...pathsOfCode(line, listing, source, seen));
      else paths.push(...pathOfLine(line, folder, source));
    }
  }
  return paths;
}

function pathOfLine(line: string, folder: string, source: string): SearchPath[] {
  if (line.startsWith("#") || line.trim() === "") return [];
  const path = resolve(folder, line.trimEnd());
  const origin = isWithin(folder, path) ? Origin.SitePackages : Origin.Editable;
  return isDirectory(path) ? [{ path, origin, reason: source, mappedName: null }] : [];
}

/** Python would run the line. Only the forms that installers write are understood. */
function pathsOfCode(line: string, listing: Listing, source: string, seen: Set<string>): SearchPath[] {
  const added = [...line.matchAll(new RegExp(String.raw`addsitedir\(\s*(${STRING})`, "g"))]
    .map((match) => resolve(listing.path, stringValue(match[1])))
    .filter(isDirectory)
    .flatMap((folder) => siteDirectory(folder, source, seen));
  const hook = `${/^import\s+(\w*editable\w*|_\w+)\s*(?:;|$)/.exec(line)?.[1]}.py`;
  return listing.hasFile(hook) ? [...added, ...mappedModules(join(listing.path, hook))] : added;
}

/** setuptools writes a `MAPPING` dictionary. Hatchling and PDM, through `editables`, write `map_module` calls. */
function mappedModules(hook: string): SearchPath[] {
  const text = readSettingsText(hook) ?? "";
  const mapping = new RegExp(String.raw`^MAPPING\b[^=\n]*=\s*\{((?:${STRING}|[\s:,])*)\}`, "m").exec(text)?.[1] ?? "";
  const pairs = [
    ...mapping.matchAll(new RegExp(String.raw`(${STRING})\s*:\s*(${STRING})`, "g")),
    ...text.matchAll(new RegExp(String.raw`\.map_module\(\s*(${STRING})\s*,\s*(${STRING})`, "g")),
  ];
  return [...pairs.map((pair) => mappedModule(hook, pair)), ...redirectedModules(hook, text)];
}

function mappedModule(hook: string, [, name, target]: readonly string[]): SearchPath {
  const stem = resolve(dirname(hook), stringValue(target)).replace(/\.pyi?$|(?:\.[^.\\/]+)?\.(?:so|pyd)$/, "");
  const path = basename(stem) === "__init__" ? dirname(stem) : stem;
  return { path, origin: Origin.Editable, reason: hook, mappedName: stringValue(name) };
}

/** scikit-build-core lists every module: those in the source, and then those that it has built. */
function redirectedModules(hook: string, text: string): SearchPath[] {
  const table = String.raw`\{(?:${STRING}|[\s:,])*\}`;
  const tables = new RegExp(String.raw`^install\(\s*${table}\s*,\s*${table}`, "m").exec(text)?.[0] ?? "";
  const all = [...tables.matchAll(new RegExp(String.raw`(${STRING})\s*:\s*(${STRING})`, "g"))].map((pair) =>
    mappedModule(hook, pair),
  );
  const paths = new Map(all.toReversed().map(({ mappedName, path }) => [mappedName, path]));
  // One that lies in its package's folder is found from there.
  return all.filter(({ mappedName, path }) => {
    const parent = mappedName?.includes(".") ? mappedName.replace(/\.[^.]*$/, "") : null;
    return path === paths.get(mappedName) && paths.get(parent) !== dirname(path);
  });
}

function stringValue(literal: string): string {
  const content = literal.replace(/^[rRuU]?.|.$/g, "");
  if (/^[rR]/.test(literal)) return content;
  return content.replace(/\\(x[\da-f]{2}|u[\da-f]{4}|U000[\da-f]{5}|.)/g, (whole, code: string) => {
    if (code.length > 1) return String.fromCodePoint(Number.parseInt(code.slice(1), 16));
    return "\\'\"".includes(code) ? code : whole;
  });
}
