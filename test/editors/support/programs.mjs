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
