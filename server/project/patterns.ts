// Matches paths and module names against compiled patterns.

import { ancestry, isWithin, pathBelow, toSlashes } from "./files/paths.js";
import type { PathFilter, PathPattern, Pattern } from "./settings.js";

export function matchesName(patterns: readonly Pattern[], name: string): boolean {
  for (let index = patterns.length - 1; index >= 0; index--) {
    if (patterns[index].regex.test(name)) return !patterns[index].isNegated;
  }
  return false;
}

function relativeSubject(base: string, path: string, isDirectory: boolean): string | null {
  const rest = pathBelow(base, path);
  return rest === null ? null : `${toSlashes(rest)}${isDirectory ? "/" : ""}`;
}

/** Whether the path itself is excluded, whatever holds of the folders above it. */
export function isExcluded(patterns: readonly PathPattern[], path: string, isDirectory: boolean): boolean {
  const slashed = toSlashes(path);
  for (let index = patterns.length - 1; index >= 0; index--) {
    const pattern = patterns[index];
    const subject = pattern.isRelative ? relativeSubject(pattern.base, path, isDirectory) : slashed;
    if (subject !== null && (isDirectory || !pattern.onlyDirectories) && pattern.regex.test(subject))
      return !pattern.isNegated;
  }
  return false;
}

/** Whether the path is excluded, or a folder between it and `top`. */
export function isExcludedBelow(
  patterns: readonly PathPattern[],
  top: string,
  path: string,
  isDirectory: boolean,
): boolean {
  return ancestry(path).some(
    (entry) => !isWithin(entry, top) && isExcluded(patterns, entry, isDirectory || entry !== path),
  );
}

/** A pattern that matches a folder includes all that is in it. */
export function isIncluded(patterns: readonly PathPattern[] | null, file: string): boolean {
  if (patterns === null) return true;
  const slashed = toSlashes(file);
  return patterns.some((pattern) => pattern.regex.test(slashed));
}

export function mayHoldIncluded(patterns: readonly PathPattern[] | null, directory: string): boolean {
  return patterns === null || patterns.some(({ base }) => isWithin(base, directory) || isWithin(directory, base));
}

export function passesFilter(filter: PathFilter, top: string, file: string): boolean {
  return isIncluded(filter.include, file) && !isExcludedBelow(filter.exclude, top, file, false);
}
