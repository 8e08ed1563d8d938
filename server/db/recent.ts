// A bounded memory of recent results, for pure functions of several values that are too many to give each a memo.

import { type Dependency, NO_CYCLE, recordRead, runtime } from "./runtime.js";

interface Entry<K, V> {
  readonly hash: number;
  readonly key: K;
  readonly value: V;
  /** Whoever is given the value has read these too. */
  readonly reads: readonly Dependency[] | null;
  readonly revision: number;
}

/** Nothing is re-validated: a result that can change is used only within its revision. */
export class Recent<K, V> {
  private entries: (Entry<K, V> | null)[];

  /** The capacity is a power of two. Of two keys that fall on one place, the later stays. */
  constructor(
    private readonly capacity: number,
    private readonly isSameKey: (a: K, b: K) => boolean,
  ) {
    this.entries = new Array(capacity).fill(null);
  }

  find(hash: number, key: K): V | undefined {
    const entry = this.entries[hash & (this.capacity - 1)];
    if (entry === null || entry.hash !== hash || !this.isSameKey(entry.key, key)) return undefined;
    const { reads } = entry;
    if (reads === null) return entry.value;
    if (entry.revision !== runtime.revision) return undefined;
    for (let index = 0; index < reads.length; index++) recordRead(reads[index]);
    return entry.value;
  }

  /** Keeps the result, unless a cycle may still revise it or `isReusable` denies it. */
  compute(hash: number, key: K, compute: (key: K) => V, isReusable?: (value: V) => boolean): V {
    const { frame } = runtime;
    // Outside any query, reads are not recorded.
    if (frame.depth === 0) return compute(key);
    const { cycleDepth } = frame;
    const mark = frame.mark();
    frame.cycleDepth = NO_CYCLE;
    try {
      const value = compute(key);
      if (frame.cycleDepth === NO_CYCLE && isReusable?.(value) !== false)
        this.entries[hash & (this.capacity - 1)] = {
          hash,
          key,
          value,
          reads: frame.readsSince(mark),
          revision: runtime.revision,
        };
      return value;
    } finally {
      if (cycleDepth < frame.cycleDepth) frame.cycleDepth = cycleDepth;
    }
  }

  clear(): void {
    this.entries.fill(null);
  }
}
