// Chooses the Python environment of a project.
//
// This folder finds a Python environment and its folders by reading files alone.

import { basename, delimiter, dirname, isAbsolute, join, resolve } from "node:path";
import { SETTINGS } from "../config/declaration.js";
import { describeSource, findStrongest, type Layer, pathOf, problemAt, valueAt } from "../config/layer.js";
import { readToml } from "../config/toml.js";
import { isDirectory, isFile, readSettingsText } from "../files/disk.js";
import { readListing } from "../files/listing.js";
import { ancestry } from "../files/paths.js";
import type { Variables } from "../files/user-directories.js";
import { homeDirectory } from "../files/user-directories.js";
import type { ProjectProblem, ProjectRequest, PythonEnvironment } from "../settings.js";
import { inspectEnvironment, isEnvironment } from "./inspect.js";
import { type Candidate, managedEnvironments, pdmInterpreter } from "./managers.js";
import { isListed, isStoreAlias } from "./microsoft-store.js";
import { shimSelection } from "./shims.js";

export interface EnvironmentClues {
  readonly request: ProjectRequest;
  readonly root: string;
  readonly manifest: Layer | null;
  readonly layers: readonly Layer[];
  /** A sub-project has an environment of its own, or else that of the project around it. */
  readonly isNested: boolean;
  readonly inherited: PythonEnvironment | null;
}

export interface EnvironmentSearch {
  readonly environment: PythonEnvironment | null;
  /** What was tried in vain. */
  readonly trail: readonly string[];
}

interface Step {
  /** What to say if it has no candidate. */
  readonly absence: string | null;
  /** Whether the user chose it, so that a fault in it is an error. */
  readonly isDeliberate?: boolean;
  candidates(): readonly Candidate[];
}

export function findEnvironment(clues: EnvironmentClues, problems: ProjectProblem[]): EnvironmentSearch {
  const { env } = clues.request;
  const trail: string[] = [];
  const setting = findStrongest(clues.layers, SETTINGS.python);
  if (setting !== undefined) {
    const path = pathOf(setting, env);
    const environment = inspectEnvironment(path, describeSource(setting), env);
    if (typeof environment !== "string") return { environment, trail };
    problems.push(problemAt(setting, { id: "invalid-environment", message: unusable(path, environment) }));
    trail.push(unusable(path, environment));
  }
  for (const step of clues.isNested ? [ownStep(clues)] : stepsFor(clues)) {
    const candidates = step.candidates();
    if (candidates.length === 0 && step.absence !== null) trail.push(step.absence);
    for (const { path, reason } of candidates) {
      const environment = inspectEnvironment(path, reason, env);
      if (typeof environment !== "string") return { environment, trail };
      trail.push(unusable(path, environment));
      if (!step.isDeliberate) continue;
      const message = `${unusable(path, environment)} (${reason})`;
      problems.push({ id: "invalid-environment", severity: "fatal", message, help: null, path: null, location: null });
    }
  }
  return { environment: clues.inherited, trail };
}

/** Every environment that a user might choose for a project, those that would be tried first. */
export function availableEnvironments(
  request: ProjectRequest,
  root: string,
  manifest: Layer | null,
): PythonEnvironment[] {
  const { env } = request;
  const home = homeDirectory(env) ?? root;
  const inside = (folder: string, reason: string) =>
    [...readListing(folder).entries.keys()].map((name) => ({ path: join(folder, name), reason }));
  const conda = readSettingsText(join(home, ".conda", "environments.txt"))?.split(/\r?\n/) ?? [];
  const candidates = [
    ...stepsFor({ request, root, manifest }).flatMap((step) => step.candidates()),
    ...[...managedEnvironments(root, manifest, env), ...inside(root, "it is in the project's folder")].filter(
      ({ path }) => isEnvironment(path),
    ),
    ...inside(env.WORKON_HOME ?? join(home, ".virtualenvs"), "virtualenvwrapper keeps it"),
    ...conda.filter((path) => isAbsolute(path)).map((path) => ({ path, reason: "conda lists it" })),
    ...inside(join(env.PYENV_ROOT ?? join(home, ".pyenv"), "versions"), "pyenv has installed it"),
  ];
  const found = candidates
    .map(({ path, reason }) => inspectEnvironment(path, reason, env))
    .filter((each) => typeof each !== "string");
  return found.filter((each, index) => found.findIndex(({ prefix }) => prefix === each.prefix) === index);
}

/** The environments that belong to the project in a folder. */
export function ownEnvironments(root: string, manifest: Layer | null, env: Variables): Candidate[] {
  const local = { path: join(root, ".venv"), reason: "it is the project's `.venv`" };
  const named = env.UV_PROJECT_ENVIRONMENT && !isAbsolute(env.UV_PROJECT_ENVIRONMENT) ? uvEnvironment(root, env) : [];
  const chosen = [...named, ...pdmInterpreter(root)];
  if (isDirectory(local.path)) return [...chosen, local];
  const plain = ["venv", "env", ".env"].map((name) => ({
    path: join(root, name),
    reason: `it is the project's \`${name}\``,
  }));
  return [
    ...chosen,
    ...[...managedEnvironments(root, manifest, env), ...plain].filter(({ path }) => isEnvironment(path)),
  ];
}

/** A relative path starts at the top of the workspace. */
function uvEnvironment(top: string, { UV_PROJECT_ENVIRONMENT: named }: Variables): Candidate[] {
  const path = named ? resolve(top, named) : null;
  return path !== null && isEnvironment(path) ? [{ path, reason: "`UV_PROJECT_ENVIRONMENT` names it" }] : [];
}

function unusable(path: string, fault: string): string {
  return `Cannot use \`${path}\` as the Python environment: ${fault}`;
}

function ownStep({ root, manifest, request }: Pick<EnvironmentClues, "root" | "manifest" | "request">): Step {
  return {
    absence: "The project has no `.venv` or `venv`, and no environment of Poetry, PDM, Pipenv, Hatch or pixi",
    candidates: () => ownEnvironments(root, manifest, request.env),
  };
}

function stepsFor(clues: Pick<EnvironmentClues, "root" | "manifest" | "request">): Step[] {
  const { root, manifest } = clues;
  const { env, cwd, fallbackPython } = clues.request;
  const named = (path: string | undefined, reason: string) => () =>
    path ? [{ path: resolve(cwd, path), reason }] : [];
  const isBase = isCondaBase(env);
  return [
    { absence: null, isDeliberate: true, candidates: named(fallbackPython, "it is selected in the editor") },
    {
      absence: "`VIRTUAL_ENV` is not set",
      isDeliberate: true,
      candidates: named(env.VIRTUAL_ENV, "`VIRTUAL_ENV` names it"),
    },
    {
      absence: "No conda environment other than the base is active",
      isDeliberate: true,
      candidates: named(isBase ? undefined : env.CONDA_PREFIX, "`CONDA_PREFIX` names it"),
    },
    { absence: null, candidates: () => uvEnvironment(root, env) },
    ownStep(clues),
    { absence: null, candidates: () => (manifest === null ? [] : workspaceEnvironment(root, env)) },
    { absence: null, candidates: named(isBase ? env.CONDA_PREFIX : undefined, "it is conda's base environment") },
    { absence: "No Python is on `PATH`", candidates: () => interpretersOnPath(root, env) },
  ];
}

function isCondaBase({ CONDA_PREFIX: prefix, CONDA_DEFAULT_ENV: name, _CONDA_ROOT: root }: Variables): boolean {
  if (!prefix) return false;
  if (root) return resolve(root) === resolve(prefix);
  return (name === "base" || name === "root") && basename(prefix) !== name;
}

/** The members of a uv workspace share the environment at its top. */
function workspaceEnvironment(root: string, env: Variables): Candidate[] {
  const name = env.UV_PROJECT_ENVIRONMENT || ".venv";
  const top = ancestry(dirname(root)).find((folder) => {
    const manifest = join(folder, "pyproject.toml");
    if (!isEnvironment(resolve(folder, name)) || !isFile(manifest)) return false;
    return valueAt(readToml(manifest).table, ["tool", "uv", "workspace"]) !== undefined;
  });
  return top === undefined ? [] : [{ path: resolve(top, name), reason: `it is the \`${name}\` of the uv workspace` }];
}

function interpretersOnPath(root: string, env: Variables): Candidate[] {
  const folders = (env.PATH ?? env.Path ?? "")
    .split(delimiter)
    .map((folder) => folder.replace(/^"(.*)"$/, "$1"))
    .filter(isAbsolute);
  const names = process.platform === "win32" ? ["python.exe", "python3.exe"] : ["python3", "python"];
  const candidates: Candidate[] = [];
  for (const folder of folders.map((each) => resolve(each))) {
    const isShims = basename(folder) === "shims";
    const paths = (isShims ? [...names, "python.bat", "python.cmd"] : names).map((name) => join(folder, name));
    const path = paths.find((each) => (isStoreAlias(each) ? isListed(each) : isFile(each)));
    if (path === undefined) continue;
    if (isShims) candidates.push(...shimSelection(folder, root, env));
    else candidates.push({ path, reason: `it is the Python on \`PATH\` (${path})` });
    // The first may be a launcher that belongs to no installation.
    if (candidates.length >= 2) break;
  }
  return candidates;
}
