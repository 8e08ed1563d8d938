// The dotted names by which settings may refer to a file.

import { basename, dirname } from "node:path";
import { ancestry, pathBelow, toSlashes } from "../files/paths.js";
import type { SearchPath } from "../settings.js";
import { isPackage } from "./search-paths.js";

/** Its name from each search path that holds it, and from the folder above its outermost package. */
export function moduleNamesOf(path: string, searchPaths: readonly SearchPath[]): string[] {
  const outside = ancestry(dirname(path)).find((folder) => !isPackage(folder)) ?? dirname(path);
  const bases = [outside, ...searchPaths.map((each) => each.path)];
  const stem = basename(path).startsWith("__init__.") ? dirname(path) : path.replace(/\.\w+$/, "");
  return bases.flatMap((base) => pathBelow(base, stem) ?? []).map((rest) => toSlashes(rest).replaceAll("/", "."));
}
