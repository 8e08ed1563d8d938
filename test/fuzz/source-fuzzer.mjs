// Runs mutated Python through the checker and every editor request, in a thread that is watched for hangs.

import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Worker } from "node:worker_threads";
import { buildSync } from "esbuild";

const beside = (path) => fileURLToPath(new URL(path, import.meta.url));
const LIMITS = { stackSizeMb: 256, maxYoungGenerationSizeMb: 96, maxOldGenerationSizeMb: 2048 };
const HANG_MS = 20_000;

/** `find` is what went wrong, if anything. A thread that has hung or died is `isSpent`. */
function runCase(worker, seed) {
  return new Promise((resolve) => {
    let current = { name: "main.py", texts: [] };
    let find = null;
    const finish = (failure) => {
      clearTimeout(timer);
      worker.removeAllListeners("message").removeAllListeners("error");
      resolve({ find: find ?? (failure && { ...current, report: failure }), isSpent: failure !== null });
    };
    const timer = setTimeout(() => finish(`No answer in ${HANG_MS / 1000} s`), HANG_MS);
    worker.on("error", (error) => finish(error.stack));
    worker.on("message", ({ started, found, isDone }) => {
      current = started ?? current;
      find = found ?? find;
      if (isDone) finish(null);
    });
    worker.postMessage(seed);
  });
}

/** Tries the seeds from `seed` upwards while `goesOn(count)`, and returns their number. */
export async function fuzzSource({ seed, goesOn, onFind, folders = [beside("../../fixtures")] }) {
  // The bundle finds the packed stubs beside itself.
  const outfile = beside(`../../dist/bench-fuzz-${process.pid}.cjs`);
  buildSync({ entryPoints: [beside("worker.ts")], bundle: true, platform: "node", outfile });
  const root = realpathSync(mkdtempSync(join(tmpdir(), "tyto-fuzz-")));
  const env = { HOME: root, XDG_CACHE_HOME: join(root, ".cache") };
  const start = () => new Worker(outfile, { workerData: { folders, root }, env, resourceLimits: LIMITS });
  let worker = start();
  let count = 0;
  for (; goesOn(count); count++) {
    const { find, isSpent } = await runCase(worker, seed + count);
    if (find !== null) onFind({ seed: seed + count, ...find });
    if (isSpent) worker = await worker.terminate().then(start);
  }
  await worker.terminate();
  for (const path of [outfile, root]) rmSync(path, { recursive: true });
  return count;
}
