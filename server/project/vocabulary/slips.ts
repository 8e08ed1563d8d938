// The names that a slip of the hand turns into a given one.

const LOWER_CASE = "abcdefghijklmnopqrstuvwxyz";

/**
 * The likeliest first. Names that differ in a digit, in their first letter, or in an underscore or an `s` at the end
 * are left out: those are usually siblings, such as `x1` and `x2`, `get` and `aget`, or `item` and `items`.
 */
export function slipsOf(name: string): readonly string[] {
  const first = name.search(/[^_]/) + 1;
  const letters = /[a-z]/.test(name) ? LOWER_CASE : LOWER_CASE.toUpperCase();
  const [swapped, shorter, longer, replaced]: string[][] = [[], [], [], []];
  for (let at = first; at <= name.length; at++) {
    const [before, letter, after] = [name.slice(0, at), name.charAt(at), name.slice(at + 1)];
    for (const other of `${letters}_`) longer.push(before + other + letter + after);
    if (letter === "") break;
    if (after !== "") swapped.push(before + after[0] + letter + after.slice(1));
    if (/\d/.test(letter)) continue;
    shorter.push(before + after);
    const alphabet = /[A-Z]/.test(letter) ? letters + LOWER_CASE.toUpperCase() : `${letters}_${letter.toUpperCase()}`;
    for (const other of alphabet) replaced.push(before + other + after);
  }
  const slips = new Set([...swapped, ...shorter, ...longer, ...replaced]);
  for (const sibling of [name, name.replace(/[s_]$/, ""), `${name}s`, `${name}_`]) slips.delete(sibling);
  return [...slips];
}
