// The binder's many short lists. V8 gives an empty array room for 17 items at its first `push`, and most here get one.

/** May give a new list, which the caller stores in place of the old. */
export function appended<T>(list: T[], item: T): T[] {
  if (list.length === 0) return [item];
  if (list.length === 1) return [list[0], item];
  list.push(item);
  return list;
}
