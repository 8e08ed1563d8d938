// The result of `and` and `or`, and of a chain of comparisons.

import { subtract } from "../../../types/algebra/intersection.js";
import { unionOf } from "../../../types/algebra/union.js";
import { ALWAYS_FALSY, ALWAYS_TRUTHY, Truthiness } from "../../../types/base.js";
import type { Type } from "../../../types/model.js";

/** Collects the result of a chain of `and` or of `or`, operand by operand. */
export class ShortCircuit {
  private readonly results: Type[] = [];
  private isDecided = false;

  constructor(private readonly stopsWhenTruthy: boolean) {}

  /** An operand that is not the last. */
  add(type: Type, truthiness: Truthiness): void {
    if (this.isDecided) return;
    if (truthiness === Truthiness.Ambiguous) {
      this.results.push(subtract(type, this.stopsWhenTruthy ? ALWAYS_FALSY : ALWAYS_TRUTHY));
    } else if ((truthiness === Truthiness.AlwaysTrue) === this.stopsWhenTruthy) {
      this.results.push(type);
      this.isDecided = true;
    }
  }

  finish(last: Type): Type {
    if (!this.isDecided) this.results.push(last);
    return unionOf(this.results);
  }
}
