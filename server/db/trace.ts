// What results rest on, in a run that will re-validate nothing. It is kept apart from the memos, which can then be freed.

import type { Dependency } from "./runtime.js";

/** Stands for several reads. */
export class Trace implements Dependency {
  readBy = 0;
  /** Free for whoever walks the graph. */
  mark = 0;

  constructor(readonly reads: readonly Dependency[]) {}

  changedSince(): boolean {
    return true;
  }
}

const FEW_READS = 3;

function covers(inner: readonly Dependency[], reads: readonly Dependency[], own: Dependency): boolean {
  for (let index = 0; index < reads.length; index++)
    if (reads[index] !== own && !inner.includes(reads[index])) return false;
  return true;
}

/** One read that stands for all of these. It is often one of them, which has read the others. */
export function traceOf(reads: readonly Dependency[]): Dependency {
  if (reads.length === 1) return reads[0];
  for (let index = 0; index < reads.length && reads.length <= FEW_READS; index++) {
    const read = reads[index];
    if (read instanceof Trace && read.reads.length <= 4 * FEW_READS && covers(read.reads, reads, read)) return read;
  }
  return new Trace(reads);
}
