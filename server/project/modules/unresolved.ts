// The notes on an import that was not found.

import { MAX_LISTED_PATHS } from "../../limits.js";
import { isBundledPath } from "../files/bundled.js";
import { Origin } from "../model.js";
import type { ProgramSettings, SearchPath } from "../settings.js";
import type { VersionTable } from "./versions.js";

export function explainUnresolved(name: string, settings: ProgramSettings, versions: VersionTable | null): string[] {
  const { pythonVersion, pythonVersionSource, searchPaths } = settings;
  const range = versions?.rangeOf(name) ?? null;
  if (range !== null && (pythonVersion < range.first || pythonVersion > range.last)) {
    const change =
      pythonVersion < range.first ? `added in Python 3.${range.first}` : `removed in Python 3.${range.last + 1}`;
    return [
      `The standard library's \`${range.module}\` was ${change}`,
      `Python 3.${pythonVersion} is assumed, from ${pythonVersionSource}`,
    ];
  }
  const listed = searchPaths.slice(0, MAX_LISTED_PATHS);
  const notes = [
    "Searched these paths, in order:",
    ...listed.map((path, index) => `  ${index + 1}. ${describeSearchPath(path)}`),
  ];
  if (searchPaths.length > listed.length) {
    notes.push(`  and ${searchPaths.length - listed.length} more, which \`tyto explain environment\` lists`);
  }
  if (settings.environment === null) {
    notes.push("No Python environment was found; name one with `--python` or `environment.python`");
  }
  return notes;
}

export function describeSearchPath({ path, origin, mappedName }: SearchPath): string {
  if (isBundledPath(path)) return "the bundled typeshed (standard library)";
  return `${path} (${kindOf(origin)}${mappedName === null ? "" : ` of \`${mappedName}\``})`;
}

function kindOf(origin: Origin): string {
  switch (origin) {
    case Origin.FirstParty:
      return "first-party code";
    case Origin.ExtraPath:
      return "extra path";
    case Origin.StandardLibrary:
      return "standard library";
    case Origin.SitePackages:
      return "site-packages";
    case Origin.Editable:
      return "editable install";
  }
}
