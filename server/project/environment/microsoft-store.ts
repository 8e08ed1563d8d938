// Python from the Microsoft Store. Its command is an alias that can be listed, but neither read nor followed.

import { basename, dirname, join } from "node:path";
import { readListing } from "../files/listing.js";
import type { PythonEnvironment } from "../settings.js";
import type { EnvironmentFault } from "./inspect.js";
import { distinctFolders, flavourOfName } from "./layout.js";

const PACKAGE = /^PythonSoftwareFoundation\.Python\.3\.(\d+)_/i;

/** Unlike `isFile`, this sees an alias. */
export function isListed(path: string): boolean {
  const name = basename(path).toLowerCase();
  return [...readListing(dirname(path)).entries.keys()].some((each) => each.toLowerCase() === name);
}

export function isStoreAlias(path: string): boolean {
  return /[\\/]Microsoft[\\/]WindowsApps[\\/](?:[^\\/]+[\\/])?python[\d.]*\.exe$/i.test(path);
}

/** Each version has a folder beside the aliases. What `pip` installs goes to the package's own data. */
export function inspectStoreAlias(alias: string, reason: string): PythonEnvironment | EnvironmentFault {
  const parent = dirname(alias);
  const isInPackage = PACKAGE.test(basename(parent));
  const aliases = isInPackage ? dirname(parent) : parent;
  const wanted = flavourOfName(basename(alias))?.version;
  const [newest] = (isInPackage ? [basename(parent)] : [...readListing(aliases).entries.keys()])
    .map((name) => ({ name, version: Number(PACKAGE.exec(name)?.[1]) }))
    .filter(({ version }) => version === (wanted ?? version))
    .sort((a, b) => b.version - a.version);
  if (newest === undefined) return "it only opens the Microsoft Store";
  const { name, version } = newest;
  const prefix = join(aliases, "../../Packages", name, "LocalCache/local-packages", `Python3${version}`);
  const sitePackages = distinctFolders([join(prefix, "site-packages")]);
  return {
    prefix,
    isVirtual: false,
    reason,
    version,
    versionSource: `the name of ${name}`,
    sitePackages,
    standardLibrary: null,
  };
}
