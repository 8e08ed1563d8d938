// Shares the files out among worker threads. Each takes a run of neighbours, which mostly import one another.

import { statSync } from "node:fs";
import type { Worker } from "node:worker_threads";
import type { ProjectSettings } from "../project/settings.js";
import { sharedIntegers, startEngineThread } from "../project/threads.js";
import type { FileGroup } from "../project/tree.js";
import type { Tuning } from "../project/v8-tuning.js";
import type { WordIndex } from "../project/vocabulary/word-index.js";
import { type Diagnostic, plainDiagnostic } from "../rules/diagnostic.js";
import type { Packed } from "./cache/packed.js";
import { usableCores, usableMemory } from "./machine.js";

/** A thread has to repeat the warm-up and much of the inference, so it needs this much source to be worth starting. */
const BYTES_PER_THREAD = 1_500_000;
/** The first two threads warm up side by side, and share little but the standard library. */
const BYTES_FOR_TWO_THREADS = 250_000;
/** V8 compiles and collects for each thread on another core. Where there is none to spare, a third thread costs more. */
const BYTES_PER_THREAD_WITHOUT_SPARE_CORE = 7_000_000;

/** From this much source on, threads get more room for their garbage. */
const MUCH_WORK_BYTES = 40_000_000;

/** What a thread may come to hold, with room for its garbage. */
const MEMORY_PER_THREAD = 600 * 2 ** 20;

/** How often a thread that has died, as from lack of memory, is replaced before the run gives up. */
const MAX_REPLACEMENTS = 3;

export interface CheckOrder {
  readonly settings: readonly ProjectSettings[];
  readonly files: readonly { readonly path: string; readonly project: number }[];
  /** For each file, the number of the thread that has taken it, or zero. */
  readonly taken: Int32Array;
  readonly thread: number;
  /** Its one element is the index of the file that the thread is on, or -1. */
  readonly current: Int32Array;
  /** Its one element counts the indexes of words that have been sent to the thread. */
  readonly wordsSent: Int32Array;
  readonly tuning: Tuning;
  /** Where this thread begins. It then helps the others from the end of their runs. */
  readonly first: number;
  /** Whether to record what each file's result depends on. */
  readonly isForCache: boolean;
  readonly unsaved: UnsavedTexts;
}

/** By path, texts that stand in for what is on disk. */
export type UnsavedTexts = ReadonlyMap<string, string>;

export interface CheckResult {
  readonly diagnostics: readonly Diagnostic[];
  readonly batches: readonly { readonly project: number; readonly batch: Packed }[];
}

/** Diagnostics are sent on as they gather, so that few are left to take in at the end. The last message has the batches. */
export type CheckMessage =
  CheckResult | { readonly diagnostics: readonly Diagnostic[]; readonly batches: null } | WordRequest;

/** The thread waits for the index of a project's words, or for those of a package. Each is made once for all threads. */
export interface WordRequest {
  readonly wordsOf: number;
  readonly installed: string | null;
}

export interface Watcher {
  /** Is given a way to count the files that have been begun. */
  follow(countTaken: () => number): void;
  onFound(diagnostics: readonly Diagnostic[]): void;
  wordsFor(request: WordRequest): WordIndex | Int32Array;
}

/** The thread that the launcher started before the arguments were read. */
let spare: Worker | null = null;

/** Until it is given work, it does not keep the process alive. */
export function offerThread(thread: Worker): void {
  thread.unref();
  spare = thread;
}

export function dismissSpareThread(): void {
  void spare?.terminate();
  spare = null;
}

function takeThread(hasMuchWork = false): Worker {
  if (hasMuchWork) dismissSpareThread();
  const thread = spare ?? startEngineThread("check-worker", hasMuchWork);
  spare = null;
  thread.ref();
  return thread;
}

function sizeOf(path: string): number {
  try {
    return statSync(path).size;
  } catch {
    return 0;
  }
}

function threadsWorthStarting(bytes: number): number {
  const cores = usableCores();
  const pair = bytes < BYTES_FOR_TWO_THREADS ? 1 : Math.min(cores, 2);
  const withSpareCores = Math.min(cores >> 1, Math.floor(bytes / BYTES_PER_THREAD));
  const worthwhile = Math.max(
    pair,
    withSpareCores,
    Math.min(cores, Math.floor(bytes / BYTES_PER_THREAD_WITHOUT_SPARE_CORE)),
  );
  return Math.max(1, Math.min(worthwhile, Math.floor(usableMemory() / MEMORY_PER_THREAD)));
}

/** The index at which each thread starts, so that all get as many bytes. */
function startingPoints(sizes: readonly number[], total: number): number[] {
  const wanted =
    Number(process.env.TYTO_MAX_PARALLELISM || process.env.TY_MAX_PARALLELISM) || threadsWorthStarting(total);
  const starts = [0];
  let before = 0;
  for (const [index, size] of sizes.entries()) {
    if (starts.length < wanted && index > 0 && before >= (total * starts.length) / wanted) starts.push(index);
    before += size;
  }
  return starts;
}

export interface ThreadPlan {
  /** The index of each thread's first file. */
  readonly starts: readonly number[];
  readonly tuning: Tuning;
  /** The bytes of all the files. */
  readonly total: number;
}

export function planThreads(paths: readonly string[]): ThreadPlan {
  const sizes = paths.map(sizeOf);
  const total = sizes.reduce((sum, size) => sum + size, 0);
  const starts = startingPoints(sizes, total);
  const tuning = {
    steps: sharedIntegers(3),
    threads: starts.length,
    usesAllCores: starts.length >= usableCores(),
    isLong: total >= BYTES_FOR_TWO_THREADS,
  };
  return { starts, tuning, total };
}

/** If the thread dies, that is reported on the file that it was on, and a new one does the rest of its work again. */
async function run(worker: Worker, order: CheckOrder, watcher: Watcher, replacements = 0): Promise<CheckResult> {
  const { files, taken, thread, current } = order;
  Atomics.store(current, 0, -1);
  try {
    return await new Promise((resolve, reject) => {
      const found: (readonly Diagnostic[])[] = [];
      const onMessage = (message: CheckMessage) => {
        if ("wordsOf" in message) {
          worker.postMessage(watcher.wordsFor(message));
          Atomics.add(order.wordsSent, 0, 1);
          Atomics.notify(order.wordsSent, 0);
          return;
        }
        const { diagnostics, batches } = message;
        found.push(diagnostics);
        if (batches === null) watcher.onFound(diagnostics);
        else resolve({ diagnostics: found.flat(), batches });
      };
      worker.on("message", onMessage).once("error", reject).postMessage(order);
    });
  } catch (error) {
    const culprit = Atomics.load(current, 0);
    if (culprit < 0 || replacements === MAX_REPLACEMENTS) throw error;
    Atomics.store(taken, culprit, -1);
    for (const index of taken.keys()) Atomics.compareExchange(taken, index, thread, 0);
    const rest = await run(takeThread(), order, watcher, replacements + 1);
    const message = `Tyto failed on this file: ${error instanceof Error ? error.message : error}`;
    return {
      ...rest,
      diagnostics: [...rest.diagnostics, plainDiagnostic("internal-error", "fatal", message, files[culprit].path)],
    };
  }
}

export async function checkInThreads(
  groups: readonly FileGroup[],
  isForCache: boolean,
  watcher: Watcher,
  unsaved: UnsavedTexts,
): Promise<CheckResult> {
  const files = groups.flatMap((group, project) => group.files.map((path) => ({ path, project })));
  if (files.length === 0) {
    dismissSpareThread();
    return { diagnostics: [], batches: [] };
  }
  const shared = {
    settings: groups.map((group) => group.settings),
    files,
    taken: sharedIntegers(files.length),
    isForCache,
    unsaved,
  };
  watcher.follow(() => shared.taken.reduce((sum, thread) => sum + (thread === 0 ? 0 : 1), 0));
  const { starts, tuning, total } = planThreads(files.map(({ path }) => path));
  const results = await Promise.all(
    starts.map((first, index) =>
      run(
        takeThread(total >= MUCH_WORK_BYTES && usableMemory() >= 2 * MEMORY_PER_THREAD * starts.length),
        { ...shared, first, thread: index + 1, tuning, current: sharedIntegers(1), wordsSent: sharedIntegers(1) },
        watcher,
      ),
    ),
  );
  return {
    diagnostics: results.flatMap(({ diagnostics }) => diagnostics),
    batches: results.flatMap(({ batches }) => batches),
  };
}
