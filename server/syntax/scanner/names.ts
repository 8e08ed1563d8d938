// Interned identifiers: equal names are one string, so comparing them and looking them up costs a pointer test.

import { KEYWORDS, Token } from "./token.js";

const SLOTS = 1 << 15;

/** A fixed-size cache in front of the engine's own string table, so memory stays flat. */
export const slotNames: string[] = new Array<string>(SLOTS).fill("");
export const slotTokens = new Uint8Array(SLOTS);

const keyHolder: Record<string, boolean> = Object.create(null);

/** Property keys are the engine's canonical strings. Unlike a slice, they do not keep the source text alive. */
export function intern(name: string): string {
  let canonical = name;
  keyHolder[name] = true;
  for (const key in keyHolder) canonical = key;
  delete keyHolder[name];
  return canonical;
}

/** The slot that holds the name between two offsets, until the next call. */
export function slotOfName(text: string, start: number, end: number, hash: number): number {
  const slot = (hash ^ (hash >>> 15)) & (SLOTS - 1);
  const cached = slotNames[slot];
  const name = text.slice(start, end);
  if (cached !== name) {
    slotNames[slot] = intern(name);
    slotTokens[slot] = KEYWORDS.get(name) ?? Token.Name;
  }
  return slot;
}
