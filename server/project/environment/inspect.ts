// Learns what an environment holds from its files alone. Its interpreter is never run.

import { basename, dirname, join, resolve } from "node:path";
import { MAX_EXTENDED_ENVIRONMENTS } from "../../limits.js";
import { canonicalPath } from "../files/canonical.js";
import { isDirectory, isFile, readSettingsFile, realPath, statPath } from "../files/disk.js";
import { homeDirectory, type Variables } from "../files/user-directories.js";
import type { PythonEnvironment } from "../settings.js";
import { distinctFolders, type Flavour, flavourOfName, type Layout, readLayout } from "./layout.js";
import { inspectStoreAlias, isListed, isStoreAlias } from "./microsoft-store.js";

/** Why a path gives no environment, as a clause. */
export type EnvironmentFault = string;

/** `path` is an interpreter, a virtual environment or a `sys.prefix`. */
export function inspectEnvironment(
  given: string,
  reason: string,
  env: Variables,
): PythonEnvironment | EnvironmentFault {
  const path = canonicalPath(typeof statPath(given) === "string" && isListed(`${given}.exe`) ? `${given}.exe` : given);
  if (isStoreAlias(path)) return inspectStoreAlias(path, reason);
  const stats = statPath(path);
  if (typeof stats === "string") return stats;
  if (stats.isDirectory()) return inspectPrefix(path, null, reason, env);
  // A virtual environment's interpreter is a link to another, so links are followed only outside one.
  if (isVirtualEnvironment(prefixOf(dirname(path)))) return inspectPrefix(prefixOf(dirname(path)), null, reason, env);
  const real = canonicalPath(realPath(path));
  if (![path, real].some((name) => /^(?:python|pypy|graalpy)/i.test(basename(name)))) {
    return "it is neither a Python interpreter nor a folder";
  }
  const flavour = flavourOfName(basename(real)) ?? flavourOfName(basename(path));
  return inspectPrefix(prefixOf(dirname(real)), flavour, reason, env);
}

export function isVirtualEnvironment(folder: string): boolean {
  return isFile(join(folder, "pyvenv.cfg"));
}

export function isEnvironment(folder: string): boolean {
  return isVirtualEnvironment(folder) || isDirectory(join(folder, "conda-meta"));
}

/** On Windows, an installation's interpreter lies in the prefix itself. */
function prefixOf(interpreterFolder: string): string {
  return /^(?:bin|scripts)$/i.test(basename(interpreterFolder)) ? dirname(interpreterFolder) : interpreterFolder;
}

function inspectPrefix(
  prefix: string,
  flavour: Flavour | null,
  reason: string,
  env: Variables,
): PythonEnvironment | EnvironmentFault {
  if (isVirtualEnvironment(prefix)) return inspectVirtual(prefix, reason, env, 0);
  const layout = readLayout(prefix, flavour ?? defaultFlavour(prefix), false);
  if (layout.sitePackages.length === 0 && layout.standardLibrary === null) return "it has no `site-packages` folder";
  return {
    prefix,
    isVirtual: false,
    reason,
    version: layout.version,
    versionSource: `the layout of ${prefix}`,
    sitePackages: [...userSitePackages(layout, env), ...layout.sitePackages],
    standardLibrary: layout.standardLibrary,
  };
}

function defaultFlavour(prefix: string): Flavour {
  return flavourOfName(basename(realPath(join(prefix, "bin", "python3")))) ?? { version: null, isFreeThreaded: false };
}

function inspectVirtual(
  prefix: string,
  reason: string,
  env: Variables,
  depth: number,
): PythonEnvironment | EnvironmentFault {
  const configPath = join(prefix, "pyvenv.cfg");
  const file = readSettingsFile(configPath);
  if ("problem" in file) return `its \`pyvenv.cfg\` cannot be read: ${file.problem}`;
  const config = parseVenvConfig(file.text);
  const stated = /^3\.(\d+)/.exec(config.get("version_info") ?? config.get("version") ?? "");
  const layout = readLayout(
    prefix,
    { version: stated === null ? null : Number(stated[1]), isFreeThreaded: false },
    true,
  );
  if (layout.sitePackages.length === 0) return "it has no `site-packages` folder";

  const version = stated === null ? layout.version : Number(stated[1]);
  const base = baseLayout(prefix, config, { version, isFreeThreaded: layout.libraryName?.endsWith("t") ?? false });
  const sitePackages = [...layout.sitePackages];
  const extended = config.get("extends-environment");
  if (extended !== undefined && depth < MAX_EXTENDED_ENVIRONMENTS) {
    const parent = inspectVirtual(resolve(prefix, extended), reason, env, depth + 1);
    if (typeof parent !== "string") sitePackages.push(...parent.sitePackages);
  }
  if (base !== null && config.get("include-system-site-packages")?.toLowerCase() === "true") {
    sitePackages.push(...userSitePackages(base, env), ...base.sitePackages);
  }
  return {
    prefix,
    isVirtual: true,
    reason,
    version,
    versionSource: stated === null ? `the layout of ${prefix}` : configPath,
    sitePackages: [...new Set(sitePackages)],
    standardLibrary: base?.standardLibrary ? canonicalPath(base.standardLibrary) : null,
  };
}

/** Of the installation that a virtual environment was made from. */
function baseLayout(prefix: string, config: ReadonlyMap<string, string>, flavour: Flavour): Layout | null {
  const home = config.get("home");
  if (home === undefined) return null;
  const layout = readLayout(prefixOf(realPath(resolve(prefix, home))), flavour, false);
  if (layout.standardLibrary !== null && (layout.version ?? flavour.version) === flavour.version) return layout;
  // `home` may be a folder of links, such as `/usr/local/bin`.
  const linked = readLayout(prefixOf(dirname(realPath(join(prefix, "bin", "python")))), flavour, false);
  return linked.standardLibrary === null ? layout : linked;
}

function userSitePackages({ libraryName, version }: Layout, env: Variables): string[] {
  const home = homeDirectory(env);
  if (env.PYTHONNOUSERSITE || home === null) return [];
  if (libraryName === null) {
    return distinctFolders(env.APPDATA ? [join(env.APPDATA, "Python", `Python3${version}`, "site-packages")] : []);
  }
  return distinctFolders([
    join(env.PYTHONUSERBASE || join(home, ".local"), "lib", libraryName, "site-packages"),
    join(home, "Library/Python", `3.${version}`, "lib/python/site-packages"),
  ]);
}

/** As `site.py` reads it: `key = value` lines, with keys in any case. */
function parseVenvConfig(text: string): Map<string, string> {
  const config = new Map<string, string>();
  for (const line of text.split("\n")) {
    const equals = line.indexOf("=");
    if (equals > 0) config.set(line.slice(0, equals).trim().toLowerCase(), line.slice(equals + 1).trim());
  }
  return config;
}
