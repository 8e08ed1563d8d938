// Installs the locked dependencies, unless they are there already.

import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const root = new URL("..", import.meta.url);
const versionIn = (folder) => JSON.parse(readFileSync(new URL(`${folder}/package.json`, root), "utf8")).version;
const { devDependencies } = JSON.parse(readFileSync(new URL("package.json", root), "utf8"));
const isInstalled = ([name, version]) =>
  existsSync(new URL(`node_modules/${name}/package.json`, root)) && versionIn(`node_modules/${name}`) === version;

// This also runs as `prepare`, where it inherits the flags of a global install or a dry run, and must not run itself.
const INSTALL = "npm ci --include=dev --global=false --dry-run=false --ignore-scripts --no-audit --no-fund";

if (!Object.entries(devDependencies).every(isInstalled)) execSync(INSTALL, { cwd: root, stdio: ["ignore", 2, 2] });
