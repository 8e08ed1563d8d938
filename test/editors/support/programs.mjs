// Finding and running other programs.

import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";

/** The full path of a program on `PATH`, or undefined. */
export function which(name) {
  return process.env.PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
}

/** Resolves to `{ stdout, stderr }`. A failure rejects, with all that the program printed. */
export async function run(command, args, options = {}) {
  const running = promisify(execFile)(command, args, { maxBuffer: 1 << 26, ...options });
  running.child.stdin.end();
  try {
    return await running;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout ?? ""}`);
  }
}

/** Ends the process with a message where Debian's packages cannot be installed. */
export async function installSystemPackages(packages) {
  if (packages.length === 0) return;
  if (process.getuid?.() !== 0 || !which("apt-get")) {
    console.error(`These tests need the system packages ${packages.join(", ")}. Install them and run again.`);
    process.exit(1);
  }
  console.log(`Installing ${packages.join(", ")}`);
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  await run("apt-get", ["update"], { env });
  await run("apt-get", ["install", "-y", "--no-install-recommends", ...packages], { env });
}
