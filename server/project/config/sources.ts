// Gathers the layers of settings: a folder's configuration files, the user's, and the request's.

import { join } from "node:path";
import { isFile } from "../files/disk.js";
import { configHome, type Variables } from "../files/user-directories.js";
import { OTHER_CONFIG_NAMES, type OtherConfig, otherConfigsIn } from "../other-checkers/find.js";
import type { ProjectProblem, ProjectRequest } from "../settings.js";
import { isTable, type Table } from "./kinds.js";
import { type Layer, problemAt, valueAt } from "./layer.js";
import { parseToml, readToml, type TomlDocument } from "./toml.js";
import { validateLayer } from "./validate.js";

export const CONFIG_FILE_NAMES: readonly string[] = ["tyto.toml", "ty.toml", "pyproject.toml", ...OTHER_CONFIG_NAMES];

export interface Layers {
  readonly layers: readonly Layer[];
  readonly problems: readonly ProjectProblem[];
}

export interface FolderConfig extends Layers {
  readonly folder: string;
  /** The whole of the folder's `pyproject.toml`. */
  readonly manifest: Layer | null;
  readonly others: readonly OtherConfig[];
}

export function documentLayer({ file, table }: TomlDocument, role: Layer["role"], base: string): Layer {
  return { role, title: file.path, table, base, file, keys: [] };
}

function validated(layers: readonly Layer[], problems: readonly (ProjectProblem | null)[] = []): Layers {
  return { layers, problems: [...problems.filter((problem) => problem !== null), ...layers.flatMap(validateLayer)] };
}

export function readConfigFile(path: string, role: Layer["role"], base: string): Layers {
  const document = readToml(path);
  return validated([documentLayer(document, role, base)], [document.problem]);
}

/** The `[tool.NAME]` table of a `pyproject.toml` or a script. */
export function toolLayers(manifest: Layer | null, name: string): Layers | null {
  const keys = ["tool", name];
  const table = valueAt(manifest?.table, keys);
  if (manifest === null || table === undefined) return null;
  if (isTable(table)) return validated([{ ...manifest, table, keys }]);
  return validated([], [problemAt({ layer: manifest, keys }, { message: `\`tool.${name}\` must be a table` })]);
}

/** Only one source counts: Tyto's names come before ty's, and a file of its own before `pyproject.toml`. */
export function readFolderConfig(folder: string): FolderConfig {
  const manifestPath = join(folder, "pyproject.toml");
  const document = isFile(manifestPath) ? readToml(manifestPath) : null;
  const manifest = document === null ? null : documentLayer(document, "project", folder);
  const named = (name: string) => {
    const path = join(folder, `${name}.toml`);
    return isFile(path) ? readConfigFile(path, "project", folder) : toolLayers(manifest, name);
  };
  const { layers, problems } = named("tyto") ?? named("ty") ?? validated([]);
  return {
    folder,
    manifest,
    others: otherConfigsIn(folder, manifest),
    layers,
    problems: document?.problem ? [document.problem, ...problems] : problems,
  };
}

export function userConfigPaths(env: Variables): string[] {
  const home = configHome(env);
  return home === null ? [] : ["tyto", "ty"].map((name) => join(home, name, `${name}.toml`));
}

export function readUserConfig(env: Variables, root: string): Layers {
  const path = userConfigPaths(env).find(isFile);
  return path === undefined ? validated([]) : readConfigFile(path, "user", root);
}

export function requestLayers(request: ProjectRequest): Layers {
  const layerOf = (title: string, table: Table): Layer => {
    return { role: "request", title, table, base: request.cwd, file: null, keys: [] };
  };
  const layers: Layer[] = [];
  const problems: ProjectProblem[] = [];
  if (isTable(request.inlineConfiguration)) layers.push(layerOf("the editor's settings", request.inlineConfiguration));
  for (const text of request.configOverrides ?? []) {
    const { table, problem } = parseToml({ path: "", text, toml: text });
    const layer = layerOf(`\`--config ${text}\``, table);
    const help = "Write `key = value` as in `tyto.toml`, with quotes around a string";
    if (problem !== null) problems.push(problemAt({ layer, keys: [] }, { message: problem.message, help }));
    layers.push(layer);
  }
  const flags: [string, string, string, unknown][] = [
    ["--python", "environment", "python", request.python],
    ["--python-version", "environment", "python-version", request.pythonVersion],
    ["--python-platform", "environment", "python-platform", request.pythonPlatform],
    ["--typeshed", "environment", "typeshed", request.typeshed],
    ["--extra-search-path", "environment", "extra-paths", request.extraSearchPaths],
    ["--exclude", "src", "exclude", request.exclude],
    ["--respect-ignore-files", "src", "respect-ignore-files", request.respectIgnoreFiles],
    ["--exclude-scripts", "src", "exclude-scripts", request.excludeScripts],
    ["--output-format", "terminal", "output-format", request.outputFormat],
    ["--error-on-warning", "terminal", "error-on-warning", request.errorOnWarning],
  ];
  for (const [flag, section, key, value] of flags) {
    if (value !== undefined) layers.push(layerOf(`\`${flag}\``, { [section]: { [key]: value } }));
  }
  if (request.preset !== undefined) layers.push(layerOf("`--preset`", { preset: request.preset }));
  if (request.baseline !== undefined) layers.push(layerOf("`--baseline`", { baseline: request.baseline }));
  return validated(layers, problems);
}
