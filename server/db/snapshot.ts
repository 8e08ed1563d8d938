// A view of the database at one revision.

import { Cancelled, runtime } from "./runtime.js";

export class Snapshot {
  readonly revision = runtime.revision;

  /** `isCancelled` is polled at query boundaries, so it has to be cheap. */
  constructor(private readonly isCancelled: (() => boolean) | null = null) {}

  /** Runs `work` against this revision. Throws `Cancelled` if an input has changed since, or on request. */
  run<T>(work: () => T): T {
    if (runtime.revision !== this.revision) throw new Cancelled();
    const outer = runtime.isCancelled;
    runtime.isCancelled = this.isCancelled;
    try {
      return work();
    } finally {
      runtime.isCancelled = outer;
    }
  }
}
