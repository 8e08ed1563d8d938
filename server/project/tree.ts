// The project at the top of a run or a workspace folder, the sub-projects in it, and the files that belong to each.

import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname } from "node:path";
import type { Layer } from "./config/layer.js";
import { resolveProject } from "./config/resolve.js";
import { isPackage } from "./config/search-paths.js";
import {
  CONFIG_FILE_NAMES,
  type FolderConfig,
  type Layers,
  readConfigFile,
  readFolderConfig,
  readUserConfig,
  requestLayers,
  userConfigPaths,
} from "./config/sources.js";
import { IGNORE_FILE_NAMES, type IgnoreScope } from "./discovery/ignore-files.js";
import {
  admitsFile,
  admitsFolder,
  ignoreScopeAround,
  isEnvironmentListing,
  isExcludedScript,
  Walk,
} from "./discovery/walk.js";
import { ownEnvironments } from "./environment/find.js";
import { isBundledPath } from "./files/bundled.js";
import { canonicalPath, spelledFrom } from "./files/canonical.js";
import { isDirectory, isFile } from "./files/disk.js";
import { type Listing, readListing } from "./files/listing.js";
import { ancestry, childPath, isWithin, pathBelow } from "./files/paths.js";
import { isLibrary } from "./files/source-file.js";
import { otherConfigAt, otherConfigsIn } from "./other-checkers/find.js";
import type { ProjectProblem, ProjectRequest, ProjectSettings } from "./settings.js";

export interface FileGroup {
  readonly settings: ProjectSettings;
  /** Absolute and sorted. */
  readonly files: readonly string[];
}

export interface Discovery {
  readonly groups: readonly FileGroup[];
  readonly problems: readonly ProjectProblem[];
}

interface EnteredFolder {
  readonly scope: IgnoreScope | null;
}

/** Reads configuration once. When `isAffectedBy` a change, make a new tree. */
export class ProjectTree {
  readonly root: ProjectSettings;
  /** The project of each folder that has been looked at. */
  private readonly byFolder = new Map<string, ProjectSettings>();
  private readonly entered = new Map<string, EnteredFolder | null>();

  constructor(request: ProjectRequest) {
    // `process.env` itself cannot be sent to a worker.
    this.root = loadRoot({ ...request, cwd: canonicalPath(request.cwd), env: { ...request.env } });
  }

  /** The one spelling of a path that the user has given. */
  identify(path: string): string {
    return spelledFrom([this.root.root], canonicalPath(this.root.request.cwd, path));
  }

  /** Relative paths start at the working directory. With none, the whole project is searched. */
  discover(paths: readonly string[]): Discovery {
    const walk = new Walk(this.root, this, paths.length > 0 && this.root.source.pathsOverrideInclude);
    const requested = paths.length === 0 ? [this.root.root] : paths.map((path) => this.identify(path));
    for (const path of new Set(requested)) walk.addRequested(path);
    const groups = new Map<ProjectSettings, string[]>();
    for (const [path, settings] of [...walk.files].sort(([a], [b]) => (a < b ? -1 : 1))) {
      const files = groups.get(settings);
      if (files === undefined) groups.set(settings, [path]);
      else files.push(path);
    }
    return { groups: [...groups].map(([settings, files]) => ({ settings, files })), problems: walk.problems };
  }

  /** Of a file. Files outside the root belong to the root's project. */
  projectFor(path: string): ProjectSettings {
    const folder = dirname(path);
    if (pathBelow(this.root.root, folder) === null) return this.root;
    let project = this.byFolder.get(folder);
    if (project === undefined) {
      const outer = this.projectFor(folder);
      const mayStartHere = CONFIG_FILE_NAMES.some((name) => isFile(childPath(folder, name)));
      project = mayStartHere ? this.projectIn(readListing(folder), outer) : outer;
      this.byFolder.set(folder, project);
    }
    return project;
  }

  projectIn(listing: Listing, outer: ProjectSettings): ProjectSettings {
    if (!CONFIG_FILE_NAMES.some((name) => listing.hasFile(name))) return outer;
    const project = this.byFolder.get(listing.path) ?? this.loadNested(listing.path, outer) ?? outer;
    this.byFolder.set(listing.path, project);
    return project;
  }

  /** The projects that have been met so far, the root's first. */
  projects(): ProjectSettings[] {
    return [...new Set([this.root, ...this.byFolder.values()])];
  }

  /** Of all the projects that have been met so far, each once. */
  problems(): ProjectProblem[] {
    const problems = this.projects().flatMap((project) => project.problems);
    const keyOf = ({ path, location, message }: ProjectProblem) => `${path} ${location?.start} ${message}`;
    return [...new Map(problems.map((problem) => [keyOf(problem), problem])).values()];
  }

  /** Whether searching the whole project finds this file, or would once it is saved. */
  includes(path: string): boolean {
    const entered = this.enter(dirname(path));
    if (entered === null) return false;
    const project = this.projectFor(path);
    return (
      admitsFile(this.root, project, path) && !entered.scope?.ignores(path, false) && !isExcludedScript(project, path)
    );
  }

  /** Whether a change to this file or folder may alter settings, an environment or which files are checked. */
  isAffectedBy(path: string): boolean {
    const name = basename(path);
    if (name === "__pycache__" || name.includes(".pyc")) return false;
    if (SETUP_NAMES.has(name)) return true;
    if (CONFIG_FILE_NAMES.includes(name) || IGNORE_FILE_NAMES.includes(name)) {
      const folder = dirname(path);
      const isLeftOut = isWithin(this.root.root, folder) && !this.byFolder.has(folder) && this.enter(folder) === null;
      if (!isLeftOut) return true;
    }
    return this.projects().some((project) => isSetUpFrom(project, path));
  }

  /** The folders to watch, with all that is in them. */
  watchRoots(): string[] {
    const paths = this.projects().flatMap(({ root, program }) => [
      root,
      ...program.searchPaths.map(({ path, mappedName }) =>
        mappedName === null || isDirectory(path) ? path : dirname(path),
      ),
    ]);
    const folders = [...new Set(paths)].filter((path) => !isBundledPath(path));
    return folders.filter((path) => !folders.some((other) => pathBelow(other, path) !== null));
  }

  /** Configuration files that may lie outside `watchRoots`, whether or not they exist yet. */
  watchFiles(): string[] {
    const read = this.root.layers.flatMap(({ file }) => (file === null ? [] : [file.path]));
    return [...new Set([...read, ...userConfigPaths(this.root.request.env)])];
  }

  /** Null if a search of the whole project does not reach the folder. */
  private enter(folder: string): EnteredFolder | null {
    let entered = this.entered.get(folder);
    if (entered === undefined) {
      entered = isWithin(this.root.root, folder) ? this.enterAnew(folder) : null;
      this.entered.set(folder, entered);
    }
    return entered;
  }

  private enterAnew(folder: string): EnteredFolder | null {
    const top = this.root;
    if (folder === top.root) return { scope: ignoreScopeAround(top, folder)?.enter(readListing(folder)) ?? null };
    const outer = this.enter(dirname(folder));
    if (outer === null || !admitsFolder(top, this.projectFor(folder), folder) || outer.scope?.ignores(folder, true))
      return null;
    const listing = readListing(folder);
    return isEnvironmentListing(listing) ? null : { scope: outer.scope?.enter(listing) ?? null };
  }

  /** A sub-project has settings for the checker, or a `pyproject.toml` and an environment. */
  private loadNested(folder: string, parent: ProjectSettings): ProjectSettings | null {
    const { request } = parent;
    const prefix = parent.program.environment?.prefix;
    const isInstalled = prefix !== undefined && isWithin(prefix, folder) && !isWithin(prefix, parent.root);
    if (request.configFile !== undefined || pathBelow(this.root.root, folder) === null || isInstalled) return null;
    const { layers: own, manifest, others, problems } = readFolderConfig(folder);
    const withRole = (...roles: Layer["role"][]) => parent.layers.filter(({ role }) => roles.includes(role));
    const inherited = withRole("project", "inherited").map((layer): Layer => ({ ...layer, role: "inherited" }));
    // Other checkers read one file for a whole run, so theirs counts only where nothing above is configured.
    const isConfigured = own.length > 0 || (others.length > 0 && inherited.length === 0);
    if (!isConfigured && ownEnvironments(folder, manifest, request.env).length === 0) return null;
    const layers = [...withRole("implied", "user"), ...(own.length > 0 ? own : inherited), ...withRole("request")];
    const rootReason = `it is a sub-project with its own ${isConfigured ? "configuration" : "environment"}`;
    return resolveProject({ request, root: folder, rootReason, layers, manifest, others, parent, problems });
  }
}

const SETUP_NAMES = new Set(
  `.venv venv .pixi pyvenv.cfg site-packages poetry.toml hatch.toml Pipfile .pdm-python .python-version .tool-versions
  mise.toml .mise.toml mise.local.toml`.split(/\s+/),
);

function isSetUpFrom({ root, layers, program }: ProjectSettings, path: string): boolean {
  if (layers.some(({ file }) => file?.path === path)) return true;
  // These decide whether `src` and `python` are roots.
  const layoutFolder = basename(path).startsWith("__init__.py") ? dirname(path) : path;
  if (layoutFolder === childPath(root, "src") || layoutFolder === childPath(root, "python")) {
    const isRoot = isDirectory(layoutFolder) && !isPackage(layoutFolder);
    if (isRoot !== program.searchPaths.some((entry) => entry.path === layoutFolder)) return true;
  }
  return program.searchPaths.some(
    (entry) =>
      isLibrary(entry.origin) &&
      (isWithin(entry.path, path) || (isWithin(path, entry.path) && !isDirectory(entry.path))),
  );
}

function loadRoot(request: ProjectRequest): ProjectSettings {
  const start = canonicalPath(request.cwd, request.project ?? ".");
  const {
    folder: root,
    manifest,
    others,
    ...own
  } = request.configFile === undefined ? findRoot(start) : namedRoot(start, request);
  const sources: Layers[] = [readUserConfig(request.env, root), own, requestLayers(request)];
  const problems = sources.flatMap((source) => source.problems);
  if (request.project !== undefined && !isDirectory(start)) {
    const message = `The project \`${start}\` is not a folder`;
    problems.push({ id: "io", severity: "fatal", message, help: null, path: null, location: null });
  }
  const marker =
    request.configFile === undefined ? (own.layers[0]?.title ?? others[0]?.path ?? manifest?.title) : undefined;
  const rootReason = marker === undefined ? "it is where Tyto was started" : `it holds \`${basename(marker)}\``;
  const layers = sources.flatMap((source) => source.layers);
  return resolveProject({ request, root, rootReason, layers, manifest, others, parent: null, problems });
}

function namedRoot(folder: string, { cwd, configFile, env }: ProjectRequest): FolderConfig {
  const path = canonicalPath(cwd, configFile ?? "");
  const isOthers = /\.(?:ini|cfg|json)$/.test(path);
  const layers = isOthers ? otherConfigAt(path, folder).translate(env) : readConfigFile(path, "project", folder);
  return { folder, manifest: null, others: otherConfigsIn(folder, readFolderConfig(folder).manifest), ...layers };
}

/**
 * The nearest folder with settings for the checker, else the nearest in the repository with another checker's, else
 * the nearest with a `pyproject.toml`, else the start.
 */
function findRoot(start: string): FolderConfig {
  let nearest: FolderConfig | null = null;
  let other: FolderConfig | null = null;
  let isInRepository = true;
  for (const folder of ancestry(start)) {
    const config = readFolderConfig(folder);
    if (config.layers.length > 0 || ((nearest ?? other) === null && config.problems.length > 0)) return config;
    // A file in the home folder holds the user's defaults, and marks no project.
    const mayHoldOther = isInRepository && (folder === start || folder !== homedir());
    if (config.others.length > 0 && mayHoldOther && (nearest === null || existsSync(childPath(folder, ".git"))))
      other ??= config;
    if (config.manifest !== null) nearest ??= config;
    isInRepository &&= !existsSync(childPath(folder, ".git"));
  }
  return other ?? nearest ?? { folder: start, manifest: null, others: [], layers: [], problems: [] };
}
