// Starting the threads that run the checker.

import { readdirSync } from "node:fs";
import { getPriority, setPriority } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";

/** Inference recurses deeply, and makes much short-lived garbage. */
const ENGINE_LIMITS = { stackSizeMb: 256, maxYoungGenerationSizeMb: 96, maxOldGenerationSizeMb: 8192 };

/** Enough to keep four helpers off the engine's core, and little enough that they still run on a busy machine. */
const HELPER_NICENESS = 7;

/**
 * V8 compiles and collects on four threads however few cores there are, and they take the engine's core in turns.
 * Linux has a priority for each thread. Call this while V8's are the only others.
 */
export function favourEngineThreads(): void {
  if (process.platform !== "linux") return;
  try {
    const niceness = Math.min(getPriority() + HELPER_NICENESS, 19);
    for (const thread of readdirSync("/proc/self/task").map(Number))
      if (thread !== process.pid) setPriority(thread, niceness);
  } catch {
    // A sandbox may forbid it, which only costs a little time.
  }
}

/** Runs one of the bundles beside the launcher in a new thread. */
export function startEngineThread(bundle: "check-worker" | "live-worker" | "server-worker", data?: unknown): Worker {
  return new Worker(join(__dirname, "tyto.js"), { workerData: { bundle, data }, resourceLimits: ENGINE_LIMITS });
}
