// Finds the configuration that other checkers have in a folder, each in its own order of search.

import { join } from "node:path";
import { type ConfigFile, type Layer, valueAt } from "../config/layer.js";
import type { Layers } from "../config/sources.js";
import { isFile, readSettingsFile, readSettingsText } from "../files/disk.js";
import type { Variables } from "../files/user-directories.js";
import type { OtherChecker } from "../settings.js";
import { importMypyIni, importMypyToml } from "./mypy.js";
import { importPyright, PYRIGHT_TABLES } from "./pyright.js";

export const OTHER_CONFIG_NAMES: readonly string[] = ["mypy.ini", ".mypy.ini", "setup.cfg", "pyrightconfig.json"];

export interface OtherConfig {
  readonly checker: OtherChecker;
  readonly path: string;
  translate(env: Variables): Layers;
}

/** The checker is told by the file's suffix. */
export function otherConfigAt(path: string, root: string): OtherConfig {
  const checker = path.endsWith(".json") ? "pyright" : "mypy";
  const translate = (env: Variables): Layers => {
    const read = readSettingsFile(path);
    const text = "text" in read ? read.text : "";
    const file: ConfigFile = { path, text, toml: text };
    const { layers, problems } = checker === "mypy" ? importMypyIni(root, file, env) : importPyright(root, file, null);
    if ("text" in read) return { layers, problems };
    const message = `Cannot read the configuration file \`${path}\`: ${read.problem}`;
    const severity = isFile(path) ? "warning" : "fatal";
    return { layers, problems: [{ id: "invalid-configuration", severity, message, help: null, path, location: null }] };
  };
  return { checker, path, translate };
}

/** mypy's first. */
export function otherConfigsIn(folder: string, manifest: Layer | null): OtherConfig[] {
  const inFile = (name: string) => (isFile(join(folder, name)) ? otherConfigAt(join(folder, name), folder) : null);
  const inManifest = (checker: OtherChecker, tables: readonly string[]): OtherConfig | null => {
    const file = manifest?.file;
    if (!file || !tables.some((name) => valueAt(manifest.table, ["tool", name]) !== undefined)) return null;
    const translate = (env: Variables) =>
      checker === "mypy" ? importMypyToml(manifest, file, env) : importPyright(folder, file, manifest);
    return { checker, path: file.path, translate };
  };
  const inSetup = () => {
    const config = inFile("setup.cfg");
    return config !== null && /^\s*\[mypy[\]-]/m.test(readSettingsText(config.path) ?? "") ? config : null;
  };
  const mypy = inFile("mypy.ini") ?? inFile(".mypy.ini") ?? inManifest("mypy", ["mypy"]) ?? inSetup();
  const pyright = inFile("pyrightconfig.json") ?? inManifest("pyright", PYRIGHT_TABLES);
  return [mypy, pyright].filter((each) => each !== null);
}
