// The state that all queries of one thread share: the revision, the running query and the cancellation flag.

/** Something a query can read: an input or another query's memo. */
export interface Dependency {
  /** The stamp of the frame that recorded it last. */
  readBy: number;
  /** Whether its value may differ from what a reader saw at that revision. May run queries. */
  changedSince(revision: number): boolean;
}

export const NO_CYCLE = 0x3fffffff;

/** A read that a nested query repeats is recorded again afterwards, so a list this long is worth sifting. */
const LONG_LIST = 64;

let stamps = 0;

/** What one running query has read so far. */
export class Frame {
  /** How many reads it has recorded. */
  count = 0;
  private readonly buffer: (Dependency | null)[] = [null];
  private stamp = 0;
  /** The depth of the outermost unfinished query whose provisional value went into this one. */
  cycleDepth = NO_CYCLE;
  /** A cycle inside this one has not reached its fixed point. */
  isUnsettled = false;

  private inner: Frame | null = null;

  constructor(readonly depth: number) {}

  /** The frame for a query that this one runs. There is one for each depth, used again and again. */
  enter(): Frame {
    this.inner ??= new Frame(this.depth + 1);
    const { inner } = this;
    inner.count = 0;
    inner.stamp = ++stamps;
    inner.cycleDepth = NO_CYCLE;
    inner.isUnsettled = false;
    return inner;
  }

  record(dependency: Dependency): void {
    if (dependency.readBy === this.stamp) return;
    dependency.readBy = this.stamp;
    this.buffer[this.count++] = dependency;
  }

  /** From here on every read is recorded anew, so that `readsSince` the result misses none. */
  mark(): number {
    this.stamp = ++stamps;
    return this.count;
  }

  readsSince(mark: number): readonly Dependency[] | null {
    const { buffer, count } = this;
    if (count === mark) return null;
    const reads = new Array<Dependency>(count - mark);
    for (let index = mark; index < count; index++) {
      const read = buffer[index];
      if (read !== null) reads[index - mark] = read;
    }
    return reads.length > LONG_LIST ? [...new Set(reads)] : reads;
  }

  replaceSince(mark: number, read: Dependency): void {
    while (this.count > mark) this.buffer[--this.count] = null;
    read.readBy = this.stamp;
    this.buffer[this.count++] = read;
  }

  /** What stayed in the buffer would keep old results alive. */
  leave(): void {
    for (let index = 0; index < this.count; index++) this.buffer[index] = null;
  }
}

class Runtime {
  revision = 1;
  /** Depth 0 stands for the caller outside any query. */
  frame = new Frame(0);
  /** No input will change, and reads are recorded only to tell in the end what each result rests on. */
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
