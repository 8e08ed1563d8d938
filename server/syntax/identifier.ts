// What counts as an identifier.

let pattern: RegExp | undefined;

/** The end of the identifier at `start`, by Unicode's rules. It is `start` where there is none. */
export function identifierEnd(text: string, start: number): number {
  // Compiling the Unicode classes takes a millisecond, which most runs can save.
  pattern ??= /[\p{XID_Start}_]\p{XID_Continue}*/uy;
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : start;
}

/** Keywords count, as they do for `str.isidentifier`. */
export function isIdentifier(name: string): boolean {
  if (/^[ -~]*$/.test(name)) return /^[A-Za-z_]\w*$/.test(name);
  return identifierEnd(name, 0) === name.length;
}
