// Values that come from outside and change only with a new revision.

import type { Dependency } from "./frame.js";
import { recordRead, runtime } from "./runtime.js";

export class Input<V> implements Dependency {
  readBy = 0;
  private changedAt = 0;

  /** A durable input never changes, so reading it records nothing, nor does reading what is derived from it. */
  constructor(
    private value: V,
    readonly isDurable = false,
  ) {}

  get(): V {
    if (!this.isDurable) recordRead(this);
    return this.value;
  }

  /** For a caller that accounts for the read in its own way. */
  peek(): V {
    return this.value;
  }

  /** Starts a new revision, unless the value is the same. */
  set(value: V): void {
    if (value === this.value) return;
    if (this.isDurable) throw new Error("A durable input cannot change");
    if (runtime.frame.depth !== 0) throw new Error("An input cannot change while a query runs");
    this.value = value;
    this.changedAt = ++runtime.revision;
  }

  changedSince(revision: number): boolean {
    return this.changedAt > revision;
  }
}
