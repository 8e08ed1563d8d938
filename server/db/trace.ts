// What results depend on, in a run that will re-validate nothing. Traces are numbers, so that reading a result touches
// no other object, the collector never sees them, and the memos can be freed.

import { type Dependency, type Frame, NO_CYCLE, type Reads } from "./frame.js";
import { runtime } from "./runtime.js";

/** A trace is the offset of its cells: a mark, the number of its reads, and those. A negative one is a source. */
const HEADER = 2;
const FEW_READS = 3;

export class TraceLog {
  private cells = new Int32Array(1 << 16);
  private used = 1;
  private readonly sources: Dependency[] = [];

  /** The trace that stands for one input or the like. */
  ofSource(source: Dependency): number {
    source.readBy ||= -this.sources.push(source);
    return source.readBy;
  }

  sourceOf(trace: number): Dependency {
    return this.sources[-trace - 1];
  }

  /** One trace that stands for a run of others. It is often one of them, which has read the rest. */
  join(reads: readonly number[], from: number, to: number): number {
    const count = to - from;
    if (count <= FEW_READS) {
      let newest = reads[from];
      for (let index = from + 1; index < to; index++) if (reads[index] > newest) newest = reads[index];
      if (newest > 0 && this.covers(newest, reads, from, to)) return newest;
    }
    const trace = this.used;
    this.used += HEADER + count;
    if (this.used > this.cells.length) this.grow();
    const { cells } = this;
    cells[trace + 1] = count;
    for (let index = 0; index < count; index++) cells[trace + HEADER + index] = reads[from + index];
    return trace;
  }

  countOf(trace: number): number {
    return this.cells[trace + 1];
  }

  readOf(trace: number, index: number): number {
    return this.cells[trace + HEADER + index];
  }

  /** Free for whoever walks the graph, and zero at first. */
  markOf(trace: number): number {
    return this.cells[trace];
  }

  setMark(trace: number, mark: number): void {
    this.cells[trace] = mark;
  }

  private covers(trace: number, reads: readonly number[], from: number, to: number): boolean {
    const { cells } = this;
    const first = trace + HEADER;
    const end = first + Math.min(cells[trace + 1], 4 * FEW_READS);
    for (let index = from; index < to; index++) {
      if (reads[index] === trace) continue;
      let at = first;
      while (at < end && cells[at] !== reads[index]) at++;
      if (at === end) return false;
    }
    return true;
  }

  private grow(): void {
    const cells = new Int32Array(2 * this.used);
    cells.set(this.cells);
    this.cells = cells;
  }
}

/** Where in some frame's buffer a trace with these low bits was put last. A wrong place only repeats a read. */
const PLACES = new Int32Array(1 << 10);

class TracedFrame implements Frame {
  count = 0;
  private readonly buffer = [0];
  /** Reads before this place do not count as recorded. */
  private floor = 0;
  cycleDepth = NO_CYCLE;
  isUnsettled = false;
  private inner: TracedFrame | null = null;

  constructor(
    readonly depth: number,
    private readonly log: TraceLog,
  ) {}

  enter(): Frame {
    this.inner ??= new TracedFrame(this.depth + 1, this.log);
    const { inner } = this;
    inner.count = 0;
    inner.floor = 0;
    inner.cycleDepth = NO_CYCLE;
    inner.isUnsettled = false;
    return inner;
  }

  leave(): void {}

  record(dependency: Dependency): void {
    this.recordAll(this.log.ofSource(dependency));
  }

  recordAll(trace: Reads): void {
    if (typeof trace !== "number") return;
    const { buffer, count } = this;
    const place = PLACES[trace & 0x3ff];
    if (place < count && buffer[place] === trace && place >= this.floor) return;
    PLACES[trace & 0x3ff] = count;
    if (count < buffer.length) buffer[count] = trace;
    else buffer.push(trace);
    this.count = count + 1;
  }

  mark(): number {
    this.floor = this.count;
    return this.count;
  }

  /** Those reads are replaced by their trace, which keeps the list short. */
  readsSince(mark: number): Reads | null {
    const { buffer, count } = this;
    if (count === mark) return null;
    if (count > mark + 1) buffer[mark] = this.log.join(buffer, mark, count);
    this.count = mark + 1;
    this.floor = mark;
    return buffer[mark];
  }

  readsOf(dependency: Dependency): Reads {
    return this.log.ofSource(dependency);
  }
}

/** From now on no input changes in this thread, and no result from before may be read. */
export function startTracing(): TraceLog {
  const log = new TraceLog();
  runtime.frame = new TracedFrame(0, log);
  runtime.isTracing = true;
  return log;
}
