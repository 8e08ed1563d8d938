// Guards for the operations on types that can lead back to themselves without running a query.

import { QueryLocal } from "../db/query-local.js";

const isGuarded = new QueryLocal(false);

/** Inside a guard an operation may be cut short, so what it gives there must not be remembered. */
export function isInsideGuard(): boolean {
  return isGuarded.get();
}

export class RecursionGuard<Step> {
  private readonly steps = new QueryLocal<readonly Step[]>([]);

  /** The steps that the running query has under way, outermost first. */
  open(): readonly Step[] {
    return this.steps.get();
  }

  within<R>(step: Step, work: () => R): R {
    return this.steps.with([...this.steps.get(), step], () => isGuarded.with(true, work));
  }
}
