// Puts together the search path for modules.

import { basename, delimiter, join, resolve } from "node:path";
import { isIdentifier } from "../../syntax/identifier.js";
import { installedPaths } from "../environment/path-files.js";
import { BUNDLED_ROOT, isBundledPath } from "../files/bundled.js";
import { canonicalPath, spelledFrom } from "../files/canonical.js";
import { isDirectory, isFile, readSettingsText, statPath } from "../files/disk.js";
import { ancestry, childPath } from "../files/paths.js";
import { isLibrary } from "../files/source-file.js";
import type { Variables } from "../files/user-directories.js";
import { Origin } from "../model.js";
import type { ProjectProblem, PythonEnvironment, SearchPath } from "../settings.js";
import { SETTINGS } from "./declaration.js";
import {
  describeSource,
  type Found,
  findAll,
  findItems,
  findStrongest,
  type Layer,
  pathOf,
  problemAt,
} from "./layer.js";
import { readPytestSettings } from "./pytest.js";

export interface SearchPathClues {
  readonly layers: readonly Layer[];
  readonly root: string;
  /** The first-party folders where `environment.root` is not set. */
  readonly defaultRoots: () => SearchPath[];
  readonly environment: PythonEnvironment | null;
  readonly env: Variables;
  readonly cwd: string;
}

export function searchPath(path: string, origin: Origin, reason: string): SearchPath {
  return { path, origin, reason, mappedName: null };
}

export function resolveSearchPaths(clues: SearchPathClues, problems: ProjectProblem[]): SearchPath[] {
  const { layers, env, root } = clues;
  const configured = (items: readonly Found<string>[], origin: Origin) =>
    items.flatMap((item) => {
      const path = folderOf(item, env, problems);
      return path === null ? [] : [searchPath(path, origin, describeSource(item))];
    });
  const fromVariable = (env.PYTHONPATH ?? "")
    .split(delimiter)
    .filter((entry) => entry !== "")
    .map((entry) => searchPath(resolve(clues.cwd, entry), Origin.ExtraPath, "the `PYTHONPATH` variable"));
  const hasRoots = findAll(layers, SETTINGS.root).length > 0;
  const paths = [
    ...configured(findItems(layers, SETTINGS.extraPaths), Origin.ExtraPath),
    ...fromVariable.filter(({ path }) => isDirectory(path)),
    ...(hasRoots ? configured(findItems(layers, SETTINGS.root), Origin.FirstParty) : clues.defaultRoots()),
    ...standardLibrary(findStrongest(layers, SETTINGS.typeshed), env, problems),
    ...(clues.environment?.sitePackages ?? []).flatMap(installedPaths),
  ];
  return withoutRepeats(paths.map(spelledLike(root)));
}

export function conventionalRoots(root: string, projectName: string | null): SearchPath[] {
  const isRoot = (name: string) => isDirectory(join(root, name)) && !isPackage(join(root, name));
  const names = ["src"];
  if (projectName !== null && isDirectory(join(root, projectName, projectName))) names.push(projectName);
  names.push("python");
  return [
    ...names.filter(isRoot).map((name) => searchPath(join(root, name), Origin.FirstParty, `the \`${name}\` layout`)),
    ...enclosingPackage(root),
    searchPath(root, Origin.FirstParty, "the project's root"),
    ...pytestPaths(root),
  ];
}

function pytestPaths(root: string): SearchPath[] {
  const settings = readPytestSettings((name) =>
    isFile(join(root, name)) ? (readSettingsText(join(root, name)) ?? "") : "",
  );
  const folders = (settings.get("pythonpath") ?? []).map((each) => resolve(root, each)).filter(isDirectory);
  return folders.map((path) => searchPath(path, Origin.FirstParty, "pytest's `pythonpath`"));
}

/** Started inside a package, Tyto still resolves the package's own name, and with it relative imports. */
function enclosingPackage(root: string): SearchPath[] {
  let top: string | null = null;
  for (const folder of ancestry(root)) {
    if (!isPackage(folder) || !isIdentifier(basename(folder))) break;
    top = folder;
  }
  if (top === null) return [];
  return [
    { ...searchPath(top, Origin.FirstParty, "the project's root lies in this package"), mappedName: basename(top) },
  ];
}

export function isPackage(folder: string): boolean {
  return isFile(join(folder, "__init__.py")) || isFile(join(folder, "__init__.pyi"));
}

function folderOf(item: Found<string>, env: Variables, problems: ProjectProblem[]): string | null {
  const path = pathOf(item, env);
  const stats = statPath(path);
  if (typeof stats !== "string" && stats.isDirectory()) return path;
  const cause = typeof stats === "string" ? stats : "it is not a folder";
  problems.push(problemAt(item, { message: `Cannot search \`${path}\` for modules: ${cause}` }));
  return null;
}

/** Bundled beside the standard library, and needed with any typeshed. */
const OWN_PACKAGES = ["ty_extensions", "_tyto"];

function standardLibrary(custom: Found<string> | undefined, env: Variables, problems: ProjectProblem[]): SearchPath[] {
  const bundled = searchPath(BUNDLED_ROOT, Origin.StandardLibrary, "it is part of Tyto");
  if (custom === undefined) return [bundled];
  const path = join(pathOf(custom, env), "stdlib");
  if (isFile(join(path, "VERSIONS"))) {
    const extensions = OWN_PACKAGES.map((name) => ({
      ...bundled,
      path: childPath(BUNDLED_ROOT, name),
      mappedName: name,
    }));
    return [searchPath(path, Origin.StandardLibrary, describeSource(custom)), ...extensions];
  }
  const message = `\`${pathOf(custom, env)}\` is not a checkout of typeshed: it has no \`stdlib/VERSIONS\``;
  problems.push(problemAt(custom, { message }));
  return [bundled];
}

/** Installers record real paths. Where the project is reached through a link, each file must still have one name. */
function spelledLike(root: string): (entry: SearchPath) => SearchPath {
  return (entry) => {
    if (isBundledPath(entry.path) || entry.path === root) return entry;
    const path = canonicalPath(entry.path);
    return { ...entry, path: isLibrary(entry.origin) ? path : spelledFrom([root], path) };
  };
}

/** The first mention of a folder decides its place. One that is also first-party code counts as that. */
function withoutRepeats(paths: readonly SearchPath[]): SearchPath[] {
  const kept = new Map<string, SearchPath>();
  for (const entry of paths) {
    const key = `${entry.mappedName} ${entry.path}`;
    const origin = kept.get(key)?.origin;
    if (origin === undefined || (origin !== entry.origin && entry.origin === Origin.FirstParty)) kept.set(key, entry);
  }
  return [...kept.values()];
}
