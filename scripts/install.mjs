// Installs the locked dependencies, unless they are there already.

import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const root = new URL("..", import.meta.url);
const versionIn = (folder) => JSON.parse(readFileSync(new URL(`${folder}/package.json`, root), "utf8")).version;
const { devDependencies } = JSON.parse(readFileSync(new URL("package.json", root), "utf8"));
const isInstalled = ([name, version]) =>
  existsSync(new URL(`node_modules/${name}/package.json`, root)) && versionIn(`node_modules/${name}`) === version;

if (!Object.entries(devDependencies).every(isInstalled))
  execSync("npm ci --no-audit --no-fund", { cwd: root, stdio: ["ignore", 2, 2] });
