// What is known of a collection that was made without a declared type, beyond its type arguments.

import { sameEntries } from "../../db/equality.js";
import { mix, mixText } from "../interning.js";
import type { Type } from "../model.js";

export type RecordKey = string | number;

export class Contents {
  readonly hash: number;

  constructor(
    /** Its type arguments only say what it was seen to hold, so storing something else is no error. */
    readonly isInferred: boolean,
    /** For a record, a dict whose keys are all literals: the type under each. */
    readonly items: ReadonlyMap<RecordKey, Type> | null,
  ) {
    let hash = isInferred ? 1 : 2;
    for (const [key, type] of items ?? []) hash = mix(mixText(hash, String(key)), type.hash);
    this.hash = hash;
  }

  matches(other: Contents | null): boolean {
    if (other === null || other.isInferred !== this.isInferred) return false;
    return other.items === null || this.items === null
      ? other.items === this.items
      : sameEntries(other.items, this.items);
  }
}

export const INFERRED = new Contents(true, null);

export function contentsOf(isInferred: boolean, items: ReadonlyMap<RecordKey, Type> | null): Contents | null {
  if (items !== null) return new Contents(isInferred, items);
  return isInferred ? INFERRED : null;
}
