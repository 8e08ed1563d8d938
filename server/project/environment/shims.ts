// The Python behind a shim: a script with which pyenv, pyenv-win, asdf or mise picks one of the versions that it has.

import { basename, dirname, join, resolve } from "node:path";
import { valueAt } from "../config/layer.js";
import { readToml } from "../config/toml.js";
import { isDirectory, isFile, readSettingsText } from "../files/disk.js";
import { readListing } from "../files/listing.js";
import { ancestry } from "../files/paths.js";
import type { Variables } from "../files/user-directories.js";
import { homeDirectory } from "../files/user-directories.js";
import type { Candidate } from "./managers.js";

/** Strongest first. Each is the list of versions that one source names, if it names any. */
type Selections = readonly (string | null | undefined)[];

interface Manager {
  readonly name: string;
  readonly installs: string;
  readonly selections: Selections;
}

function plainVersions(path: string): string | undefined {
  return readSettingsText(path)?.replace(/#.*/g, "").trim();
}

function toolVersions(path: string): string | undefined {
  return /^[ \t]*python[ \t]+([^#\r\n]+)/m.exec(readSettingsText(path) ?? "")?.[1];
}

/** `python` is a version, a list of them, or a table with `version`. */
function miseVersions(path: string): string | undefined {
  const tools = isFile(path) ? [valueAt(readToml(path).table, ["tools", "python"])].flat() : [];
  return tools
    .map((tool) => valueAt(tool, ["version"]) ?? tool)
    .filter((each) => typeof each === "string")
    .join(" ");
}

const MISE_FILES = [
  "mise.local.toml",
  "mise.toml",
  ".mise.toml",
  "mise/config.toml",
  ".config/mise.toml",
  ".config/mise/config.toml",
];

/** `data` holds the folder of shims. asdf and mise both keep their versions in `installs`. */
function managerAt(data: string, root: string, env: Variables): Manager {
  const folders = ancestry(root);
  const installs = join(data, "installs", "python");
  if (!isDirectory(installs)) {
    const files = [...folders.map((folder) => join(folder, ".python-version")), join(data, "version")];
    return {
      name: "pyenv",
      installs: join(data, "versions"),
      selections: [env.PYENV_VERSION, ...files.map(plainVersions)],
    };
  }
  const home = homeDirectory(env) ?? root;
  if (!/mise/i.test(basename(data)) && resolve(env.MISE_DATA_DIR ?? "/") !== data) {
    const name = env.ASDF_TOOL_VERSIONS_FILENAME ?? ".tool-versions";
    const files = [...folders, home].map((folder) => join(folder, name));
    return { name: "asdf", installs, selections: [env.ASDF_PYTHON_VERSION, ...files.map(toolVersions)] };
  }
  const config = env.MISE_CONFIG_DIR ?? join(env.XDG_CONFIG_HOME ?? join(home, ".config"), "mise");
  const local = folders.flatMap((folder) => [
    ...MISE_FILES.map((name) => miseVersions(join(folder, name))),
    toolVersions(join(folder, ".tool-versions")),
  ]);
  const global = miseVersions(env.MISE_GLOBAL_CONFIG_FILE ?? join(config, "config.toml"));
  return { name: "mise", installs, selections: [env.MISE_PYTHON_VERSION, ...local, global] };
}

/** A prefix stands for the newest release under it. Previews and free-threaded builds have to be asked for. */
function installedFor(wanted: string, installed: readonly string[]): string | undefined {
  const name = wanted.replace(/^python-(?=\d)/, "");
  if (installed.includes(name)) return name;
  const [, stem, suffix] = /^(.*?)((?<=\d)t)?$/.exec(name) ?? [];
  const isRelease = (each: string) => {
    const rest = stem === "latest" ? `.${each}` : each.startsWith(stem) ? each.slice(stem.length) : "";
    return new RegExp(`^(?:[.-]\\d+)+${suffix ?? ""}$`).test(rest);
  };
  return installed.filter(isRelease).sort((a, b) => b.localeCompare(a, "en", { numeric: true }))[0];
}

/** None where the manager leaves the choice to the rest of `PATH`. */
export function shimSelection(shims: string, root: string, env: Variables): Candidate[] {
  const { name, installs, selections } = managerAt(dirname(shims), root, env);
  const installed = [...readListing(installs).entries.keys()];
  for (const wanted of selections.find(Boolean)?.split(/[\s:]+/) ?? []) {
    if (wanted === "system") break;
    const version = installedFor(wanted, installed);
    if (version !== undefined)
      return [{ path: join(installs, version), reason: `${name} selects it for the Python on \`PATH\`` }];
  }
  return [];
}
