// `flatMap` for hot paths. V8's own calls into its runtime for each item, which makes it several times slower.

function isList<U>(value: U | readonly U[]): value is readonly U[] {
  return Array.isArray(value);
}

export function flatMapped<T, U>(list: readonly T[], map: (item: T, index: number) => U | readonly U[]): U[] {
  const results: U[] = [];
  for (let index = 0; index < list.length; index++) {
    const result = map(list[index], index);
    if (!isList(result)) results.push(result);
    else for (let at = 0; at < result.length; at++) results.push(result[at]);
  }
  return results;
}
