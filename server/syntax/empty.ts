// Empty lists for constants.

/** V8 takes `[]` for a list of integers. Code that is given it as well as lists of objects has two shapes to tell apart. */
export function emptyList(): never[] {
  return [null].filter((item) => item !== null);
}
