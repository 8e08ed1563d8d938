// Operations on absolute, normalized paths. They skip the normalizing that makes `node:path` slow.

import { dirname, sep } from "node:path";

export function childPath(directory: string, name: string): string {
  return directory.endsWith(sep) ? directory + name : directory + sep + name;
}

/** The rest of `path` below `directory`, or null if it is not below it. */
export function pathBelow(directory: string, path: string): string | null {
  if (path.length <= directory.length || !path.startsWith(directory)) return null;
  if (directory.endsWith(sep)) return path.slice(directory.length);
  return path[directory.length] === sep ? path.slice(directory.length + 1) : null;
}

export function isWithin(directory: string, path: string): boolean {
  return path === directory || pathBelow(directory, path) !== null;
}

/** The path itself, then each folder above it. */
export function ancestry(path: string): string[] {
  const paths = [path];
  for (let child = path, parent = dirname(child); parent !== child; child = parent, parent = dirname(child)) {
    paths.push(parent);
  }
  return paths;
}

export function toSlashes(path: string): string {
  return sep === "/" ? path : path.replaceAll(sep, "/");
}

export function isPythonFileName(name: string): boolean {
  return name.endsWith(".py") || name.endsWith(".pyi") || name.endsWith(".ipynb") || name.endsWith(".pyw");
}
