// Lists that take no more room than they need.

/** V8 takes `[]` for a list of integers. Code that is given it as well as lists of objects has two shapes to tell apart. */
export function emptyList(): never[] {
  return [null].filter((item) => item !== null);
}

export const EMPTY: readonly never[] = emptyList();

/** A list that was grown by `push` or `filter` has spare room, which nothing long-lived should keep. */
export function compact<T>(list: readonly T[]): readonly T[] {
  return list.length === 0 ? EMPTY : list.slice();
}
