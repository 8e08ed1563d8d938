// All that Tyto changes about how V8 runs.

import { readdirSync } from "node:fs";
import { getPriority, setPriority } from "node:os";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { runtime } from "../db/runtime.js";

// Each gain is how much slower a cold check of Rich and of Django is without those flags: the best of five runs in
// turns, on 2 cores with Node 20.

/**
 * Only flags that can change at any moment belong here. V8 aborts if the limit on the size of one inlined function
 * changes during a compilation, or if the kind of marking changes once a heap exists.
 */
const ENGINE_FLAGS = [
  // The engine is a great deal of lukewarm code. Inlining any but small functions delays more than it gains. 22%, 14%.
  "--max-inlined-bytecode-size-cumulative=120",
  "--max-inlined-bytecode-size-absolute=400",
  // For the same reason, these passes of the optimizing compiler take longer than the time that they save. 10%, 5%.
  "--no-turbo-loop-peeling",
  "--no-turbo-store-elimination",
  "--no-turbo-move-optimization",
  "--no-turbo-escape",
  "--no-turbo-inline-array-builtins",
  // A site is pretenured for good once the library stubs have outlived a collection, though its later objects die young.
  // 7%, 5%, and 20% of Django's memory.
  "--no-allocation-site-pretenuring",
  // Most of what a check allocates dies with its file, if the young generation is large enough from the start. 8%, 1%.
  "--semi-space-growth-factor=32",
];

/** As in 113 for 11.3. */
const V8_VERSION = process.versions.v8.split(".", 2).reduce((sum, part) => sum * 10 + Number(part), 0);

/** V8 prints an error for a flag that it does not know, so versions after that of Node 26 are left as they are. */
const IS_TUNED = V8_VERSION <= 146 && !process.env.TYTO_NO_TUNING;

/** Only what is really hot is worth optimizing. 6%, 10%. */
function tieringFlags(usesAllCores: boolean): readonly string[] {
  if (V8_VERSION <= 113)
    return [
      `--interrupt-budget=${usesAllCores ? 450_000 : 150_000}`,
      // Hot functions meet new kinds of node and type all the time, which would keep putting off their turn.
      "--no-reset-ticks-on-ic-update",
      "--no-reset-interrupt-on-ic-update",
    ];
  if (V8_VERSION < 129) return [`--invocation-count-for-turbofan=${usesAllCores ? 8000 : 4000}`];
  // From Node 23 on there is a middle tier. At V8's own thresholds its queue takes hundreds of megabytes.
  return ["--invocation-count-for-maglev=1000", "--invocation-count-for-turbofan=60000"];
}

/**
 * Flags hold for the whole process, and under any but the default ones V8 rejects every code cache, Node's own too.
 * So this is for when all threads have loaded. `usesAllCores` says that no core is left for V8 to compile on.
 */
export function tuneForEngine(usesAllCores = false): void {
  if (!IS_TUNED) return;
  // A collection's helpers could only take the core of another engine. 15%, 8%.
  if (usesAllCores) setFlagsFromString("--no-parallel-scavenge");
  for (const flag of [...ENGINE_FLAGS, ...tieringFlags(usesAllCores)]) setFlagsFromString(flag);
}

/** While lenient, a full collection lets the heap grow to 61 times what it found alive: some 550 MB, if that was only the code. 0%, 11%. */
export function letHeapGrow(isLenient: boolean): void {
  if (IS_TUNED) setFlagsFromString(`--heap-growing-percent=${isLenient ? 6000 : 0}`);
}

/** Enough to keep four helpers off the engine's core, and little enough that they still run on a busy machine. */
const HELPER_NICENESS = 7;

/**
 * V8 compiles and collects on four threads however few cores there are, and they take the engine's core in turns.
 * Linux has a priority for each thread. Call this while V8's are the only others. 0%, 8%.
 */
export function favourEngineThreads(): void {
  if (!IS_TUNED || process.platform !== "linux") return;
  try {
    const niceness = Math.min(getPriority() + HELPER_NICENESS, 19);
    for (const thread of readdirSync("/proc/self/task").map(Number))
      if (thread !== process.pid) setPriority(thread, niceness);
  } catch {
    // A sandbox may forbid it, which only costs a little time.
  }
}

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
  if (!IS_TUNED) return;
  const { steps, threads, usesAllCores, isLong } = tuning;
  if (Atomics.add(steps, Step.Loaded, 1) === threads - 1) {
    tuneForEngine(usesAllCores);
    if (isLong) letHeapGrow(true);
    Atomics.store(steps, Step.Tuned, 1);
  }
  if (isLong) collectOnceTuned(tuning);
}
