// State that belongs to one run of a query, such as a guard against recursion.

import type { Frame } from "./frame.js";
import { runtime } from "./runtime.js";

/**
 * A query that is started meanwhile sees the initial value, so no memo depends on who asked for it first.
 * Nothing outlasts `with`, however the work ends.
 */
export class QueryLocal<T> {
  private value: T;
  private owner: Frame | null = null;

  constructor(private readonly initial: T) {
    this.value = initial;
  }

  get(): T {
    return this.owner === runtime.frame ? this.value : this.initial;
  }

  with<R>(value: T, work: () => R): R {
    const { value: outerValue, owner: outerOwner } = this;
    this.value = value;
    this.owner = runtime.frame;
    try {
      return work();
    } finally {
      this.value = outerValue;
      this.owner = outerOwner;
    }
  }
}
