// Finds the environments that Poetry, PDM, Pipenv, Hatch and pixi make for a project, by the rules that they name them with.

import { basename, join, resolve } from "node:path";
import { expandPath, type Layer, valueAt } from "../config/layer.js";
import { readToml } from "../config/toml.js";
import { isDirectory, isFile, readSettingsText, realPath } from "../files/disk.js";
import { readListing } from "../files/listing.js";
import { ancestry, isWithin } from "../files/paths.js";
import { cacheHome, dataHome, homeDirectory, nativeConfigHome, type Variables } from "../files/user-directories.js";
import { isVirtualEnvironment } from "./inspect.js";

export interface Candidate {
  readonly path: string;
  readonly reason: string;
}

/** Paths that may not exist, best first. */
export function managedEnvironments(root: string, manifest: Layer | null, env: Variables): Candidate[] {
  const pixi = { path: join(root, ".pixi", "envs", "default"), reason: "it is pixi's default environment" };
  const name = textAt(manifest?.table, "project.name") ?? textAt(manifest?.table, "tool.poetry.name");
  const pipenv = pipenvEnvironments(root, env).map((path) => ({ path, reason: "Pipenv made it for this project" }));
  if (manifest === null) return [pixi, ...pipenv];
  const poetry = poetryEnvironments(root, name ?? "non-package-mode", env);
  const hatch = hatchEnvironments(root, name, manifest, env);
  return [
    pixi,
    ...pipenv,
    ...poetry.map((path) => ({ path, reason: "Poetry made it for this project" })),
    ...hatch.map((path) => ({ path, reason: "it is Hatch's default environment for this project" })),
  ];
}

function textAt(table: unknown, name: string): string | null {
  const value = valueAt(table, name.split("."));
  return typeof value === "string" ? value : null;
}

function tableIn(folder: string | null, ...path: string[]): unknown {
  const file = folder === null ? null : join(folder, ...path);
  return file !== null && isFile(file) ? readToml(file).table : undefined;
}

function within(folder: string | null, name: string): string | null {
  return folder === null ? null : join(folder, name);
}

function expandHome(path: string, env: Variables): string {
  return path.replace(/^~(?=$|[\\/])/, (tilde) => homeDirectory(env) ?? tilde);
}

function normalizedName(name: string): string {
  return name.toLowerCase().replace(/[-_.]+/g, "-");
}

/** These tools tell projects of one name apart by the same digest of their path. */
function pathDigest(path: string): string {
  // Loading `crypto` takes milliseconds, so it waits until a manager's folder has been seen.
  const { createHash }: typeof import("node:crypto") = require("node:crypto");
  return createHash("sha256").update(path).digest("base64url").slice(0, 8);
}

function poetryEnvironments(root: string, projectName: string, env: Variables): string[] {
  const configFolder = env.POETRY_CONFIG_DIR ?? within(nativeConfigHome(env), "pypoetry");
  const tables = [tableIn(root, "poetry.toml"), tableIn(configFolder, "config.toml")];
  const setting = (name: string) => tables.map((table) => textAt(table, name)).find((value) => value !== null);
  const defaultCache = within(cacheHome(env), process.platform === "win32" ? "pypoetry/Cache" : "pypoetry");
  const cache = env.POETRY_CACHE_DIR ?? setting("cache-dir") ?? defaultCache;
  const template = env.POETRY_VIRTUALENVS_PATH ?? setting("virtualenvs.path") ?? within(cache, "virtualenvs");
  if (template === null) return [];
  const folder = resolve(root, expandHome(template.replace("{cache-dir}", cache ?? ""), env));
  const stem = normalizedName(projectName)
    .replace(/[ $`!*@"\\\r\n\t]/g, "_")
    .slice(0, 42);
  const names = [...readListing(folder).entries.keys()].filter((name) => name.startsWith(`${stem}-`));
  if (names.length === 0) return [];

  const real = realPath(root);
  const base = `${stem}-${pathDigest(process.platform === "win32" ? real.toLowerCase() : real)}`;
  const chosen = `${base}-py${valueAt(tableIn(folder, "envs.toml"), [base, "minor"])}`;
  const rank = (name: string) => (name === chosen ? 1000 : Number(name.slice(name.lastIndexOf(".") + 1)));
  return names
    .filter((name) => name.startsWith(`${base}-py`))
    .sort((a, b) => rank(b) - rank(a))
    .map((name) => join(folder, name));
}

function hatchEnvironments(root: string, projectName: string | null, manifest: Layer, env: Variables): string[] {
  const explicit =
    textAt(tableIn(root, "hatch.toml"), "envs.default.path") ?? textAt(manifest.table, "tool.hatch.envs.default.path");
  if (explicit !== null) return [resolve(root, expandHome(explicit, env))];
  const config = env.HATCH_CONFIG
    ? tableIn(env.HATCH_CONFIG)
    : tableIn(process.platform === "win32" ? dataHome(env) : nativeConfigHome(env), "hatch", "config.toml");
  const data = env.HATCH_DATA_DIR ?? textAt(config, "dirs.data") ?? within(dataHome(env), "hatch");
  const template = textAt(config, "dirs.env.virtual") ?? within(data, "env/virtual");
  if (template === null) return [];
  const folder = resolve(root, expandHome(template, env));
  const name = projectName === null ? null : normalizedName(projectName);
  if (name === null) return [];
  // In a folder of the project's own, or in `~/.virtualenvs`, environments are not nested by project.
  const named = join(folder, name);
  if (isVirtualEnvironment(named)) return isWithin(root, folder) || basename(folder) === ".virtualenvs" ? [named] : [];
  if (!isDirectory(named)) return [];
  const spellings = new Set([root, realPath(root), root.toLowerCase()]);
  return [...spellings].map((path) => join(named, pathDigest(path), name));
}

/** `pdm use` saves the path of the interpreter. */
export function pdmInterpreter(root: string): Candidate[] {
  const saved = readSettingsText(join(root, ".pdm-python"))?.trim();
  const path = saved ? resolve(root, saved) : null;
  return path !== null && isFile(path) ? [{ path, reason: "PDM has saved it in `.pdm-python`" }] : [];
}

/** Pipenv looks for its file this many folders up. */
const PIPFILE_DEPTH = 3;

function pipenvEnvironments(root: string, env: Variables): string[] {
  const folder = ancestry(root)
    .slice(0, PIPFILE_DEPTH)
    .find((each) => isFile(join(each, "Pipfile")));
  const home = homeDirectory(env);
  if (folder === undefined || (home === null && !env.WORKON_HOME)) return [];
  const usual =
    process.platform === "win32" ? "~/.virtualenvs" : join(env.XDG_DATA_HOME ?? "~/.local/share", "virtualenvs");
  const store = resolve(folder, expandPath(env.WORKON_HOME || usual, env));
  // A `.venv` that is a file holds the environment's name or its path.
  const named = readSettingsText(join(folder, ".venv"))?.trim() || env.PIPENV_CUSTOM_VENV_NAME;
  if (named) return [/[\\/]/.test(named) ? resolve(folder, named) : join(store, named)];
  const made = [...new Set([folder, realPath(folder)])].map((each) => {
    const stem = basename(each)
      .replace(/[ &$`!*@"()[\]\\\r\n\t]/g, "_")
      .slice(0, 42);
    return join(store, `${stem}-${pathDigest(join(each, "Pipfile"))}`);
  });
  return [...made, join(folder, ".venv")];
}
