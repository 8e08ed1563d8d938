// How the cache names paths, so that it stays valid when the project or its environment is somewhere else.

import { basename } from "node:path";
import { isBundledPath } from "../../project/files/bundled.js";
import { digestOf } from "../../project/files/digest.js";
import { isFile } from "../../project/files/disk.js";
import { childPath, isWithin, pathBelow, toSlashes } from "../../project/files/paths.js";
import { isLibrary } from "../../project/files/source-file.js";
import type { ProjectSettings } from "../../project/settings.js";

/** No path has this character. */
const MARK = "\0";

function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
}

/** Replaces each of some texts with its counterpart in one pass, the longest first. */
export function replacer(from: readonly string[], to: readonly string[]): (text: string) => string {
  const pattern = new RegExp(
    from
      .toSorted((a, b) => b.length - a.length)
      .map(escaped)
      .join("|"),
    "g",
  );
  return (text) => text.replace(pattern, (found) => to[from.indexOf(found)]);
}

export class Places {
  /** The root, and then the libraries and the search paths outside it. */
  readonly folders: readonly string[];
  private readonly innermostFirst: readonly number[];

  constructor(private readonly settings: ProjectSettings) {
    const { root, program } = settings;
    const others = program.searchPaths.filter(
      ({ path, origin }) => !isBundledPath(path) && (isLibrary(origin) || !isWithin(root, path)),
    );
    this.folders = [root, ...others.map(({ path }) => path)];
    this.innermostFirst = [...this.folders.keys()].sort((a, b) => this.folders[b].length - this.folders[a].length);
  }

  portable(path: string): string {
    for (const index of this.innermostFirst) {
      const rest = path === this.folders[index] ? "" : pathBelow(this.folders[index], path);
      if (rest !== null) return MARK + String.fromCharCode(48 + index) + rest;
    }
    return path;
  }

  local(path: string): string {
    if (path[0] !== MARK) return path;
    const folder = this.folders[path.charCodeAt(1) - 48];
    if (folder === undefined) return path;
    return path.length === 2 ? folder : childPath(folder, path.slice(2));
  }

  /** Of all the settings that a diagnostic can depend on. */
  digestOfSettings(): string {
    const { root, program, rules, analysis, overrides } = this.settings;
    const { environment, pythonVersion, pythonPlatform, searchPaths, usesThirdPartyStubs, dependencies } = program;
    const pattern = escaped(toSlashes(root));
    const portable = (key: string, value: unknown) => {
      if (key === "location" || key === "reason") return undefined;
      if (value instanceof RegExp) return value.source.replaceAll(pattern, MARK);
      return typeof value === "string" && value !== "" ? this.portable(value).replaceAll(toSlashes(root), MARK) : value;
    };
    // Where the root lies on a search path or is a package, its name is part of its modules' names.
    const prefixes = this.folders.map((folder) => pathBelow(folder, root));
    const name = ["__init__.py", "__init__.pyi"].some((each) => isFile(childPath(root, each))) ? basename(root) : null;
    const imports = [searchPaths, usesThirdPartyStubs, dependencies, environment === null, prefixes, name];
    return digestOf(JSON.stringify([pythonVersion, pythonPlatform, imports, rules, analysis, overrides], portable));
  }
}
