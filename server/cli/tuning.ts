// Tunes V8 for a check. Flags hold for the whole process, so the threads go through its steps together.

import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { runtime } from "../db/runtime.js";
import { letHeapGrow, tuneForEngine } from "../project/threads.js";

export interface Tuning {
  /** Three shared counters, by `Step`. */
  readonly steps: Int32Array;
  readonly threads: number;
  /** Whether the threads take all of the cores. */
  readonly usesAllCores: boolean;
  /** Whether there is so much to check that a full collection is sure to come. */
  readonly isLong: boolean;
}

enum Step {
  Loaded,
  Tuned,
  Collected,
}

export function collectGarbage(): void {
  setFlagsFromString("--expose-gc");
  runInNewContext("gc()");
}

/**
 * V8 runs its first full collection early, whatever it is told, and that one sets the heap's limit. Nearly all that a
 * check keeps stays alive, so it is cheapest to get it over with while the heap is empty, and to set the limit high.
 */
function collectOnceTuned({ steps, threads }: Tuning): void {
  runtime.onExecute = () => {
    if (Atomics.load(steps, Step.Tuned) === 0) return;
    runtime.onExecute = null;
    collectGarbage();
    if (Atomics.add(steps, Step.Collected, 1) === threads - 1) letHeapGrow(false);
  };
}

/** Each thread calls this when it has loaded. None waits for the others. */
export function joinTuning(tuning: Tuning): void {
  const { steps, threads, usesAllCores, isLong } = tuning;
  if (Atomics.add(steps, Step.Loaded, 1) === threads - 1) {
    tuneForEngine(usesAllCores);
    if (isLong) letHeapGrow(true);
    Atomics.store(steps, Step.Tuned, 1);
  }
  if (isLong) collectOnceTuned(tuning);
}
