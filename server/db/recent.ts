// A bounded memory of recent results, for pure functions of several values that are too many to give each a memo.

import { NO_CYCLE, type Reads } from "./frame.js";
import { runtime } from "./runtime.js";

interface Entry<A, B, V> {
  readonly first: A;
  readonly second: B;
  readonly value: V;
  /** Whoever is given the value has read these too. */
  readonly reads: Reads | null;
  readonly revision: number;
}

/** Nothing is re-validated: a result that can change is used only within its revision. */
export class Recent<A, B, V> {
  private readonly entries: (Entry<A, B, V> | null)[];
  /** Kept beside the entries so that a miss touches no other object. */
  private readonly hashes: Int32Array;

  /** The capacity is a power of two. Of two keys that fall on one place, the later stays. */
  constructor(
    private readonly capacity: number,
    /** For a second part of the key that is not compared by identity. */
    private readonly isSame: ((a: B, b: B) => boolean) | null = null,
  ) {
    this.entries = new Array(capacity).fill(null);
    this.hashes = new Int32Array(capacity);
  }

  find(hash: number, first: A, second: B): V | undefined {
    const place = hash & (this.capacity - 1);
    const entry = this.hashes[place] === hash ? this.entries[place] : null;
    if (entry === null || entry.first !== first) return undefined;
    if (entry.second !== second && this.isSame?.(entry.second, second) !== true) return undefined;
    const { reads } = entry;
    if (reads === null) return entry.value;
    if (entry.revision !== runtime.revision) return undefined;
    runtime.frame.recordAll(reads);
    return entry.value;
  }

  /** Keeps the result, unless a cycle may still revise it or `isReusable` denies it. */
  compute(
    hash: number,
    first: A,
    second: B,
    compute: (first: A, second: B) => V,
    isReusable?: (value: V) => boolean,
  ): V {
    const { frame } = runtime;
    // Outside any query, reads are not recorded.
    if (frame.depth === 0) return compute(first, second);
    const { cycleDepth } = frame;
    const mark = frame.mark();
    frame.cycleDepth = NO_CYCLE;
    try {
      const value = compute(first, second);
      if (frame.cycleDepth === NO_CYCLE && isReusable?.(value) !== false) {
        const place = hash & (this.capacity - 1);
        this.hashes[place] = hash;
        this.entries[place] = { first, second, value, reads: frame.readsSince(mark), revision: runtime.revision };
      }
      return value;
    } finally {
      if (cycleDepth < frame.cycleDepth) frame.cycleDepth = cycleDepth;
    }
  }

  clear(): void {
    this.entries.fill(null);
  }
}
