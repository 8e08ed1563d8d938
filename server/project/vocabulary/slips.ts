// The names that a slip of the hand turns into a given one.

import type { KeySet } from "./words.js";
import { extendHash, keyOf, keysOf, type Role, SEED } from "./words.js";

const codesOf = (text: string) => Array.from(text, (letter) => letter.charCodeAt(0));
const LOWER_CASE = codesOf("abcdefghijklmnopqrstuvwxyz");
const UPPER_CASE = codesOf("ABCDEFGHIJKLMNOPQRSTUVWXYZ");
const UNDERSCORE = 95;

/** Puts up to two characters in place of `name.slice(at, resume)`. Zero is no character. */
type Visit = (at: number, resume: number, first: number, second: number) => void;

function forEachSlip(name: string, visit: Visit): void {
  const first = name.search(/[^_]/) + 1;
  const letters = /[a-z]/.test(name) ? LOWER_CASE : UPPER_CASE;
  const isDigit = (at: number) => name[at] >= "0" && name[at] <= "9";
  for (let at = first; at + 1 < name.length; at++) visit(at, at + 2, name.charCodeAt(at + 1), name.charCodeAt(at));
  for (let at = first; at < name.length; at++) if (!isDigit(at)) visit(at, at + 1, 0, 0);
  for (let at = first; at <= name.length; at++) {
    for (const letter of letters) visit(at, at, letter, 0);
    visit(at, at, UNDERSCORE, 0);
  }
  for (let at = first; at < name.length; at++) {
    if (isDigit(at)) continue;
    for (const letter of letters) visit(at, at + 1, letter, 0);
    const isUpperCase = name[at] >= "A" && name[at] <= "Z";
    for (const other of isUpperCase ? UPPER_CASE : [UNDERSCORE, name[at].toUpperCase().charCodeAt(0)])
      visit(at, at + 1, other, 0);
  }
}

function collect(name: string, accepts: (...slip: Parameters<Visit>) => boolean): string[] {
  const slips = new Set<string>();
  forEachSlip(name, (at, resume, first, second) => {
    if (!accepts(at, resume, first, second)) return;
    const inserted = first === 0 ? "" : second === 0 ? String.fromCharCode(first) : String.fromCharCode(first, second);
    slips.add(name.slice(0, at) + inserted + name.slice(resume));
  });
  if (slips.size > 0)
    for (const sibling of [name, name.replace(/[s_]$/, ""), `${name}s`, `${name}_`]) slips.delete(sibling);
  return [...slips];
}

/**
 * The likeliest first. Names that differ in a digit, in their first letter, or in an underscore or an `s` at the end
 * are left out: those are usually siblings, such as `x1` and `x2`, `get` and `aget`, or `item` and `items`.
 */
export function slipsOf(name: string): readonly string[] {
  return collect(name, () => true);
}

/** Those of the slips whose first key is in a set. A name has about a thousand, so the others are never spelt out. */
export function slipsIn(words: KeySet, role: Role, name: string): readonly string[] {
  if (/[^\w]/.test(name)) return slipsOf(name).filter((slip) => words.has(keysOf(role, slip)[0]));
  const prefixes = [SEED];
  for (let at = 0; at < name.length; at++) prefixes.push(extendHash(prefixes[at], name.charCodeAt(at)));
  return collect(name, (at, resume, first, second) => {
    let hash = first === 0 ? prefixes[at] : extendHash(prefixes[at], first);
    if (second !== 0) hash = extendHash(hash, second);
    for (let next = resume; next < name.length; next++) hash = extendHash(hash, name.charCodeAt(next));
    return words.has(keyOf(role, hash));
  });
}

/** The first key of each slip. */
export function slipKeys(role: Role, name: string): number[] {
  const keys: number[] = [];
  slipsIn({ has: (key) => keys.push(key) < 0 }, role, name);
  return keys;
}
