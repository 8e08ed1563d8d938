// Starting the threads that run the checker.

import { join } from "node:path";
import { Worker } from "node:worker_threads";

/** Inference recurses deeply, and makes much short-lived garbage. */
const ENGINE_LIMITS = { stackSizeMb: 256, maxYoungGenerationSizeMb: 48, maxOldGenerationSizeMb: 8192 };

/** Runs one of the bundles beside the launcher in a new thread. */
export function startEngineThread(bundle: "check-worker" | "live-worker" | "server-worker", data?: unknown): Worker {
  return new Worker(join(__dirname, "tyto.js"), { workerData: { bundle, data }, resourceLimits: ENGINE_LIMITS });
}
