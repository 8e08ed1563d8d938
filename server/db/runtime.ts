// The state that all queries of one thread share: the revision, the running query and the cancellation flag.

import { type Dependency, type Frame, LiveFrame, NO_CYCLE } from "./frame.js";

class Runtime {
  revision = 1;
  /** Depth 0 stands for the caller outside any query. */
  frame: Frame = new LiveFrame(0);
  /** No input will change, and reads are recorded only to tell in the end what each result depends on. */
  isTracing = false;
  isCancelled: (() => boolean) | null = null;
  onExecute: ((query: string, key: object) => void) | null = null;
}

export const runtime = new Runtime();

/** Thrown through running queries to abandon them. Code that catches errors must let it pass. */
export class Cancelled extends Error {
  constructor() {
    super("The work was cancelled");
  }
}

/** Queries call this as they start; long loops that run none should call it themselves. */
export function checkCancelled(): void {
  if (runtime.isCancelled?.()) throw new Cancelled();
}

export function recordRead(dependency: Dependency): void {
  if (runtime.frame.depth !== 0) runtime.frame.record(dependency);
}

/** Whether the running query has used a value that a cycle may still revise. */
export function isProvisional(): boolean {
  return runtime.frame.cycleDepth !== NO_CYCLE;
}

/** Runs `work`, telling `listener` of each query that is executed rather than reused. */
export function observeQueries<T>(listener: (query: string, key: object) => void, work: () => T): T {
  const outer = runtime.onExecute;
  runtime.onExecute = listener;
  try {
    return work();
  } finally {
    runtime.onExecute = outer;
  }
}
