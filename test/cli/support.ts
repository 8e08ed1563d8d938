// Runs the built command as a user would.

import { spawn, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { setImmediate } from "node:timers/promises";
import { afterEach, onTestFinished } from "vitest";
import { folderWith, write } from "../project/support.js";

export const TYTO = join(__dirname, "../../dist/tyto.js");
export const CONCISE = "--output-format=concise";

// These tests block their thread, which has to answer the test runner in between.
afterEach(() => setImmediate());

/** Each diagnostic of concise output as `place rule`, without its column. */
export function brief(output) {
  return [...output.matchAll(/^(?:(.*?)(?:(:\d+):\d+)?: )?(?:error|warning|info|fatal)\[([\w-]+)\] /gm)].map(
    ([, path = "", line = "", rule]) => `${path}${line} ${rule}`.trim(),
  );
}

/** A temporary project, with a home of its own so that nothing of this machine's is read. */
export function project(files) {
  const root = folderWith(files);
  const home = folderWith({});
  const environment = (env) => ({ HOME: home, XDG_CONFIG_HOME: home, XDG_CACHE_HOME: home, ...env });
  const run = (args, { env = {}, cwd = "." } = {}) => {
    const options = { cwd: resolve(root, cwd), env: environment(env), encoding: "utf8", timeout: 50_000 };
    const { status, stdout, stderr } = spawnSync(process.execPath, [TYTO, ...args], options);
    return { status, stdout, stderr, found: brief(stdout) };
  };
  const start = (...args) => {
    const child = spawn(process.execPath, [TYTO, ...args], { cwd: root, env: environment({}) });
    onTestFinished(() => child.kill());
    return child;
  };
  return {
    root,
    home,
    environment,
    run,
    start,
    check: (...args) => run(["check", CONCISE, ...args]),
    at: (name) => join(root, name),
    read: (name, encoding = "utf8") => readFileSync(join(root, name), encoding),
    write: (more) => write(root, more),
  };
}

export function notebook(...sources) {
  const cells = sources.map((source) =>
    source === null
      ? { cell_type: "markdown", metadata: {}, source: ["Notes"] }
      : { cell_type: "code", metadata: {}, outputs: [], source: source.split(/(?<=\n)/) },
  );
  return JSON.stringify({ cells, metadata: {}, nbformat: 4, nbformat_minor: 5 }, null, 1);
}
