// What one running query has read so far.

/** Something a query can read: an input or another query's memo. */
export interface Dependency {
  /** Free for the frames that record it. */
  readBy: number;
  /** Whether its value may differ from what a reader saw at that revision. May run queries. */
  changedSince(revision: number): boolean;
}

/** What a result has read: a list, or in a traced run the number of a trace. */
export type Reads = readonly Dependency[] | number;

export const NO_CYCLE = 0x3fffffff;

export interface Frame {
  readonly depth: number;
  /** How many reads it has recorded. */
  readonly count: number;
  /** The depth of the outermost unfinished query whose provisional value went into this one. */
  cycleDepth: number;
  /** A cycle inside this one has not reached its fixed point. */
  isUnsettled: boolean;
  /** The frame for a query that this one runs. There is one for each depth, used again and again. */
  enter(): Frame;
  leave(): void;
  record(dependency: Dependency): void;
  recordAll(reads: Reads): void;
  /** From here on every read is recorded anew, so that `readsSince` the result misses none. */
  mark(): number;
  /** Null if nothing that was read can change. */
  readsSince(mark: number): Reads | null;
  /** What a result has read if it has read just this. */
  readsOf(dependency: Dependency): Reads;
}

/** A read that a nested query repeats is recorded again afterwards, so a list this long is worth sifting. */
const LONG_LIST = 64;

let stamps = 0;

/** Lists the reads themselves, so that they can be re-validated. */
export class LiveFrame implements Frame {
  count = 0;
  private readonly buffer: (Dependency | null)[] = [null];
  /** A dependency holds the stamp of the frame that recorded it last. */
  private stamp = 0;
  cycleDepth = NO_CYCLE;
  isUnsettled = false;
  private inner: LiveFrame | null = null;

  constructor(readonly depth: number) {}

  enter(): Frame {
    this.inner ??= new LiveFrame(this.depth + 1);
    const { inner } = this;
    inner.count = 0;
    inner.stamp = ++stamps;
    inner.cycleDepth = NO_CYCLE;
    inner.isUnsettled = false;
    return inner;
  }

  /** What stayed in the buffer would keep old results alive. */
  leave(): void {
    for (let index = 0; index < this.count; index++) this.buffer[index] = null;
  }

  record(dependency: Dependency): void {
    if (dependency.readBy === this.stamp) return;
    dependency.readBy = this.stamp;
    this.buffer[this.count++] = dependency;
  }

  recordAll(reads: Reads): void {
    if (this.depth === 0 || typeof reads === "number") return;
    for (let index = 0; index < reads.length; index++) this.record(reads[index]);
  }

  mark(): number {
    this.stamp = ++stamps;
    return this.count;
  }

  readsSince(mark: number): Reads | null {
    const { buffer, count } = this;
    if (count === mark) return null;
    const reads = new Array<Dependency>(count - mark);
    for (let index = mark; index < count; index++) {
      const read = buffer[index];
      if (read !== null) reads[index - mark] = read;
    }
    return reads.length > LONG_LIST ? [...new Set(reads)] : reads;
  }

  readsOf(dependency: Dependency): Reads {
    return [dependency];
  }
}
