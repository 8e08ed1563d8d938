// Without a memory of its pairs, relating two families of mutually recursive types would walk every path through them.

import { Contains } from "../base.js";
import type { Type } from "../model.js";
import type { Solving } from "./relate.js";

interface Verdict {
  readonly source: Type;
  readonly target: Type;
  /** How many bounds the solver had once the pair had added its own. */
  readonly mark: number;
}

/** What one relation has found out about the recursive pairs inside the outermost one. */
export class Verdicts {
  private readonly held: Verdict[] = [];
  private readonly failed: Verdict[] = [];
  private depth = 0;

  constructor(private readonly solving: Solving | null) {}

  decide(source: Type, target: Type, test: () => boolean): boolean {
    const { held, failed } = this;
    const solving = ((source.contains | target.contains) & Contains.TypeVar) === 0 ? null : this.solving;
    const isSamePair = (each: Verdict) => each.source === source && each.target === target;
    if (held.some((each) => isSamePair(each) && each.mark <= (solving?.mark() ?? 0))) return true;
    if (failed.some(isSamePair)) return false;
    const before = held.length;
    this.depth++;
    const holds = test();
    this.depth--;
    // What held inside may have rested on the assumption that this pair holds.
    if (!holds || this.depth === 0) held.length = before;
    if (this.depth === 0) failed.length = 0;
    else if (holds) held.push({ source, target, mark: solving?.mark() ?? 0 });
    else if (solving === null) failed.push({ source, target, mark: 0 });
    return holds;
  }
}
