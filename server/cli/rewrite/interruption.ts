// Lets a write that has begun finish before a signal ends the process, so that no draft is left behind.

import { getEnvironmentData, isMainThread, setEnvironmentData } from "node:worker_threads";
import { sharedIntegers } from "../../project/threads.js";

const KEY = "tyto.writes";
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const PATIENCE_MS = 5000;

/** The places of the shared counters. */
const [WRITING, IS_ENDING] = [0, 1];

function counters(): Int32Array | null {
  const shared: unknown = getEnvironmentData(KEY);
  return shared instanceof Int32Array ? shared : null;
}

/** The main thread calls this before it starts a thread that may write. */
export function deferSignals(): void {
  if (counters() !== null) return;
  const shared = sharedIntegers(2);
  setEnvironmentData(KEY, shared);
  for (const signal of SIGNALS)
    process.once(signal, () => {
      Atomics.store(shared, IS_ENDING, 1);
      for (let count = Atomics.load(shared, WRITING); count > 0; count = Atomics.load(shared, WRITING))
        if (Atomics.wait(shared, WRITING, count, PATIENCE_MS) === "timed-out") break;
      // Windows cannot send itself the other two.
      process.kill(process.pid, process.platform === "win32" ? "SIGINT" : signal);
    });
}

export function uninterrupted(write: () => void): void {
  if (isMainThread) deferSignals();
  const shared = counters() ?? sharedIntegers(2);
  Atomics.add(shared, WRITING, 1);
  try {
    if (Atomics.load(shared, IS_ENDING) === 1) throw new Error("the run was interrupted");
    write();
  } finally {
    Atomics.sub(shared, WRITING, 1);
    Atomics.notify(shared, WRITING);
  }
}
