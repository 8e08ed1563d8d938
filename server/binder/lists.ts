// The binder's many short lists. V8 gives an empty array room for 17 items at its first `push`, and most here get one.
import { emptyList } from "../syntax/empty.js";

/** What every list starts as. Nothing may add to it but through `appended`. */
export const UNFILLED = emptyList();

/** May give a new list, which the caller stores in place of the old. */
export function appended<T>(list: T[], item: T): T[] {
  if (list.length === 0) return [item];
  if (list.length === 1) return [list[0], item];
  list.push(item);
  return list;
}

/** V8 would take a new array for one of integers, and each place that stores into it would have two shapes to tell apart. */
const BLANKS = Array.from({ length: 1024 }, () => undefined);

/** A list by node id. */
export function blankList<T>(length: number): (T | undefined)[] {
  const list: (T | undefined)[] = BLANKS.slice(0, length);
  while (list.length < length) list.push(undefined);
  return list;
}

/** A skimmed file gains ids, and a store far past the end would make V8 use a hash table. */
export function putAt<T>(list: (T | undefined)[], id: number, item: T): void {
  while (list.length <= id) list.push(undefined);
  list[id] = item;
}
