// Applies `.ignore` files and, inside a repository, Git's ignore files.

import { join, resolve } from "node:path";
import type { Ignore } from "ignore";
import { isFile, readSettingsText, statPath } from "../files/disk.js";
import { EntryKind, type Listing } from "../files/listing.js";
import { ancestry, pathBelow, toSlashes } from "../files/paths.js";
import { configHome, homeDirectory, type Variables } from "../files/user-directories.js";

export const IGNORE_FILE_NAMES: readonly string[] = [".gitignore", ".ignore"];

interface IgnoreFile {
  readonly folder: string;
  readonly matcher: Ignore;
  /** By folder, for those that it ignores and that are entered all the same. */
  readonly inside: Map<string, Ignore>;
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

function newMatcher(): Ignore {
  // Loaded on demand, since many runs meet no ignore file.
  const ignore: typeof import("ignore") = require("ignore");
  return ignore({ ignorecase: false, allowRelativePaths: true });
}

/**
 * The library takes all that is in an ignored folder to be ignored. But the walk has entered this one, by request or by
 * a `!` in another file, and there Git judges each path by the patterns alone.
 */
function matcherIn({ matcher, inside }: IgnoreFile, parent: string): Ignore {
  if (parent === "" || !matcher.ignores(parent)) return matcher;
  let own = inside.get(parent);
  if (own === undefined) {
    const folders = [...parent.matchAll(/\//g)].map(({ index }) => parent.slice(0, index + 1));
    own = newMatcher()
      .add(matcher)
      .add(folders.map((folder) => `!/${folder.replace(/[\\*?[\]]/g, "\\$&")}`));
    inside.set(parent, own);
  }
  return own;
}

function verdict(files: readonly IgnoreFile[], path: string, isDirectory: boolean): boolean | null {
  for (const file of files) {
    const below = pathBelow(file.folder, path);
    if (below === null) continue;
    const relative = toSlashes(below);
    const matcher = matcherIn(file, relative.slice(0, relative.lastIndexOf("/") + 1));
    const { ignored, unignored } = matcher.test(relative + (isDirectory ? "/" : ""));
    if (ignored || unignored) return ignored;
  }
  return null;
}

function load(folder: string, path: string | null): IgnoreFile[] {
  const text = path === null ? null : readSettingsText(path);
  if (text === null || !/^[^#\s]/m.test(text)) return [];
  return [{ folder, matcher: newMatcher().add(text), inside: new Map() }];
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
