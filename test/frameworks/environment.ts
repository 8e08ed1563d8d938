// Python environments with the real, pinned libraries. Each is installed once, into a cache folder.

import { execFile, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

const run = promisify(execFile);
export const SAMPLES = join(__dirname, "../../fixtures/frameworks");
const CACHE = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "tyto-tests");

function findPython() {
  const isRecent = (name) => spawnSync(name, ["-c", "import sys; sys.exit(sys.version_info < (3, 11))"]).status === 0;
  const python = ["python3", "python3.13", "python3.12", "python3.11", "python"].find(isRecent);
  if (python === undefined) throw new Error("The tests of frameworks need Python 3.11 or later on the PATH");
  return python;
}

/** The interpreter of an environment that has what a requirements file lists. */
export async function pythonWith(requirements) {
  const path = join(SAMPLES, requirements);
  const folder = join(CACHE, `python-${createHash("sha256").update(readFileSync(path)).digest("hex").slice(0, 12)}`);
  const python = join(folder, process.platform === "win32" ? "Scripts/python.exe" : "bin/python");
  const marker = join(folder, "complete");
  if (existsSync(marker) && existsSync(python)) return python;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(CACHE, { recursive: true });
  await run(findPython(), ["-m", "venv", folder]);
  await run(python, ["-m", "pip", "install", "--quiet", "--no-compile", "--requirement", path]);
  writeFileSync(marker, "");
  return python;
}
