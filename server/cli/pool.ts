// Shares the files out among worker threads. Each takes a run of neighbours, which mostly import one another.

import { statSync } from "node:fs";
import { availableParallelism } from "node:os";
import type { Worker } from "node:worker_threads";
import type { ProjectSettings } from "../project/settings.js";
import { startEngineThread } from "../project/threads.js";
import type { FileGroup } from "../project/tree.js";
import type { Diagnostic } from "../rules/diagnostic.js";

/** A thread has to repeat the warm-up and much of the inference, so it needs this much source to be worth starting. */
const BYTES_PER_THREAD = 3_000_000;

export interface CheckOrder {
  readonly settings: readonly ProjectSettings[];
  readonly files: readonly { readonly path: string; readonly project: number }[];
  /** One flag per file, set by the thread that takes it. */
  readonly taken: Int32Array;
  /** Where this thread begins. It then helps the others from the end of their runs. */
  readonly first: number;
}

function sizeOf(path: string): number {
  try {
    return statSync(path).size;
  } catch {
    return 0;
  }
}

/** The index at which each thread starts, so that all get as many bytes. */
function startingPoints(sizes: readonly number[]): number[] {
  const total = sizes.reduce((sum, size) => sum + size, 0);
  const wanted =
    Number(process.env.TYTO_MAX_PARALLELISM || process.env.TY_MAX_PARALLELISM) ||
    Math.min(availableParallelism(), Math.floor(total / BYTES_PER_THREAD));
  const starts = [0];
  let before = 0;
  for (const [index, size] of sizes.entries()) {
    if (starts.length < wanted && index > 0 && before >= (total * starts.length) / wanted) starts.push(index);
    before += size;
  }
  return starts;
}

function run(worker: Worker, order: CheckOrder): Promise<Diagnostic[]> {
  return new Promise((resolve, reject) => {
    worker.once("message", resolve).once("error", reject).postMessage(order);
  });
}

export class CheckPool {
  private readonly firstWorker = startEngineThread("check-worker");

  async check(groups: readonly FileGroup[], follow: (countTaken: () => number) => void): Promise<Diagnostic[]> {
    const files = groups.flatMap((group, project) => group.files.map((path) => ({ path, project })));
    const shared = {
      settings: groups.map((group) => group.settings),
      files,
      taken: new Int32Array(new SharedArrayBuffer(4 * files.length)),
    };
    follow(() => shared.taken.reduce((sum, flag) => sum + flag, 0));
    const starts = startingPoints(files.map(({ path }) => sizeOf(path)));
    const results = starts.map((first, index) =>
      run(index === 0 ? this.firstWorker : startEngineThread("check-worker"), { ...shared, first }),
    );
    return (await Promise.all(results)).flat();
  }
}
