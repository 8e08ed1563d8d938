// Starting the threads that run the checker.

import { join } from "node:path";
import { Worker } from "node:worker_threads";

/** Inference recurses deeply, and makes much short-lived garbage. */
const ENGINE_LIMITS = {
  stackSizeMb: 256,
  maxYoungGenerationSizeMb: 48,
  maxOldGenerationSizeMb: 8192,
};

/** With this, what is inferred for a folder dies young. It pays for its memory only in a long check. */
const LARGE_YOUNG_GENERATION_MB = 192;

/** Runs one of the bundles beside the launcher in a new thread. */
export function startEngineThread(
  bundle: "check-worker" | "live-worker" | "tools-worker" | "server-worker",
  hasMuchWork = false,
): Worker {
  const resourceLimits = hasMuchWork
    ? { ...ENGINE_LIMITS, maxYoungGenerationSizeMb: LARGE_YOUNG_GENERATION_MB }
    : ENGINE_LIMITS;
  return new Worker(join(__dirname, "tyto.js"), { workerData: { bundle }, resourceLimits });
}

/** Where there are no threads to share with, as in a browser, the memory is plain. */
export function sharedIntegers(count: number): Int32Array {
  return typeof SharedArrayBuffer === "undefined"
    ? new Int32Array(count)
    : new Int32Array(new SharedArrayBuffer(4 * count));
}

/** The launcher's first argument for the process that fills the server's cache. Its order follows, as JSON. */
export const FILL_COMMAND = "--fill-cache";
