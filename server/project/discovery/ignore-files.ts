// Applies `.ignore` files and, inside a repository, Git's ignore files.

import { dirname, join, resolve } from "node:path";
import type { Ignore } from "ignore";
import { isFile, readSettingsText, statPath } from "../files/disk.js";
import { EntryKind, type Listing } from "../files/listing.js";
import { ancestry, pathBelow, toSlashes } from "../files/paths.js";
import { configHome, homeDirectory, type Variables } from "../files/user-directories.js";

export const IGNORE_FILE_NAMES: readonly string[] = [".gitignore", ".ignore"];

interface IgnoreFile {
  readonly folder: string;
  readonly matcher: Ignore;
}

/** The ignore files that apply in one folder. */
export class IgnoreScope {
  private constructor(
    private readonly env: Variables,
    /** Nearest first, as in `gitFiles`. They win over Git's. */
    private readonly plainFiles: readonly IgnoreFile[],
    /** Null outside a repository. */
    private readonly gitFiles: readonly IgnoreFile[] | null,
  ) {}

  /** The scope in which `path` itself lies. */
  static around(path: string, env: Variables): IgnoreScope {
    return ancestry(path)
      .slice(1)
      .reduceRight(
        (scope, folder) => scope.within(folder, (name) => typeof statPath(join(folder, name)) !== "string"),
        new IgnoreScope(env, [], null),
      );
  }

  enter(listing: Listing): IgnoreScope {
    return this.within(listing.path, (name) => listing.kindOf(name) !== EntryKind.Absent);
  }

  ignores(path: string, isDirectory: boolean): boolean {
    return verdict(this.plainFiles, path, isDirectory) ?? verdict(this.gitFiles ?? [], path, isDirectory) ?? false;
  }

  private within(folder: string, has: (name: string) => boolean): IgnoreScope {
    let { plainFiles, gitFiles } = this;
    if (has(".git") || has(".jj")) gitFiles = repositoryFiles(folder, this.env);
    if (gitFiles !== null && has(".gitignore")) gitFiles = [...load(folder, join(folder, ".gitignore")), ...gitFiles];
    if (has(".ignore")) plainFiles = [...load(folder, join(folder, ".ignore")), ...plainFiles];
    const isSame = plainFiles === this.plainFiles && gitFiles === this.gitFiles;
    return isSame ? this : new IgnoreScope(this.env, plainFiles, gitFiles);
  }
}

function verdict(files: readonly IgnoreFile[], path: string, isDirectory: boolean): boolean | null {
  for (const { folder, matcher } of files) {
    const relative = pathBelow(folder, path);
    if (relative === null) continue;
    const { ignored, unignored } = matcher.test(toSlashes(relative) + (isDirectory ? "/" : ""));
    if (unignored) return false;
    // The library also answers for the folders above the path. The walk has entered those, by request or by a `!`.
    const parent = pathBelow(folder, dirname(path));
    if (ignored && (parent === null || !matcher.ignores(`${toSlashes(parent)}/`))) return true;
  }
  return null;
}

function load(folder: string, path: string | null): IgnoreFile[] {
  const text = path === null ? null : readSettingsText(path);
  if (text === null || !/^[^#\s]/m.test(text)) return [];
  // Loaded on demand, since many runs meet no ignore file.
  const ignore: typeof import("ignore") = require("ignore");
  return [{ folder, matcher: ignore({ ignorecase: false, allowRelativePaths: true }).add(text) }];
}

function repositoryFiles(top: string, env: Variables): IgnoreFile[] {
  return [...load(top, join(commonGitFolder(top), "info", "exclude")), ...load(top, globalIgnoreFile(env))];
}

/** In a worktree or a submodule, `.git` is a file that names the real folder. */
function commonGitFolder(top: string): string {
  const named = /^gitdir: (.*)/.exec(readSettingsText(join(top, ".git")) ?? "")?.[1];
  if (named === undefined) return join(top, ".git");
  const folder = resolve(top, named.trim());
  return resolve(folder, readSettingsText(join(folder, "commondir"))?.trim() ?? ".");
}

function globalIgnoreFile(env: Variables): string | null {
  const home = homeDirectory(env);
  if (home === null) return null;
  const folder = join(process.platform === "win32" ? join(home, ".config") : (configHome(env) ?? home), "git");
  for (const config of [join(home, ".gitconfig"), join(folder, "config")].filter(isFile)) {
    const path = /^\s*excludesfile\s*=\s*"?([^"\r\n]*[^"\s])/im.exec(readSettingsText(config) ?? "")?.[1];
    if (path !== undefined) return resolve(home, path.replace(/^~[\\/]/, ""));
  }
  return join(folder, "ignore");
}
