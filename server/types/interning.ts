// The table that makes equal types one object, so that `===` compares them.

import type { Keyed } from "../db/query.js";
import { checkCancelled } from "../db/runtime.js";

import { PerProgram } from "../project/current.js";
import type { Program } from "../project/model.js";

export interface Interned extends Keyed {
  readonly hash: number;

  /** Whether `other`, which has the same hash, is of this class and has the same parts. */
  matches(other: Interned): other is this;
}

export function mix(hash: number, part: number): number {
  const mixed = Math.imul(hash ^ part, 0x2c1b3c6d);
  return (mixed ^ (mixed >>> 15)) & 0x3fffffff;
}

export function mixAll(seed: number, parts: readonly { readonly hash: number }[]): number {
  let hash = seed;
  for (let index = 0; index < parts.length; index++) hash = mix(hash + 1, parts[index].hash);
  return hash;
}

/** Long texts are sampled: a collision only costs a comparison. */
export function mixText(seed: number, text: string): number {
  let hash = seed + text.length;
  const step = (text.length >> 6) + 1;
  for (let index = 0; index < text.length; index += step) hash = (Math.imul(hash, 31) + text.charCodeAt(index)) | 0;
  return mix(hash, 0);
}

const INITIAL_CAPACITY = 1 << 14;
/** Set in each stored hash, so that zero means an empty place. */
const TAKEN = 1 << 29;

function emptyEntries(capacity: number): (Interned | null)[] {
  return new Array<Interned | null>(capacity).fill(null);
}

class InternTable {
  private entries = emptyEntries(INITIAL_CAPACITY);
  /** Kept beside the entries so that probing touches no other object. */
  private hashes = new Int32Array(INITIAL_CAPACITY);
  private size = 0;
  private released = new Map<number, WeakRef<Interned>[]>();

  intern<T extends Interned>(candidate: T): T {
    const hash = candidate.hash | TAKEN;
    const { entries, hashes } = this;
    const mask = hashes.length - 1;
    let index = hash & mask;
    for (; hashes[index] !== 0; index = (index + 1) & mask) {
      const entry = hashes[index] === hash ? entries[index] : null;
      if (entry !== null && candidate.matches(entry)) return entry;
    }
    const result = this.released.size === 0 ? candidate : this.revive(candidate);
    this.entries[index] = result;
    this.hashes[index] = hash;
    if (++this.size * 2 > mask) this.grow();
    return result;
  }

  firstWithHash(hash: number): Interned | null {
    const { entries, hashes } = this;
    const mask = hashes.length - 1;
    for (let index = hash & mask; hashes[index] !== 0; index = (index + 1) & mask)
      if (hashes[index] === (hash | TAKEN)) return entries[index];
    return null;
  }

  release(): void {
    const weak = new Map<number, WeakRef<Interned>[]>();
    for (const [hash, references] of this.released) {
      checkCancelled();
      const alive = references.filter((reference) => reference.deref() !== undefined);
      if (alive.length > 0) weak.set(hash, alive);
    }
    for (const entry of this.entries) {
      if (entry === null) continue;
      checkCancelled();
      const references = weak.get(entry.hash);
      if (references === undefined) weak.set(entry.hash, [new WeakRef(entry)]);
      else if (!references.some((reference) => reference.deref() === entry)) references.push(new WeakRef(entry));
    }
    this.released = weak;
    this.entries = emptyEntries(INITIAL_CAPACITY);
    this.hashes = new Int32Array(INITIAL_CAPACITY);
    this.size = 0;
  }

  private revive<T extends Interned>(candidate: T): T {
    for (const reference of this.released.get(candidate.hash) ?? []) {
      const entry = reference.deref();
      if (entry !== undefined && candidate.matches(entry)) return entry;
    }
    return candidate;
  }

  private grow(): void {
    const { entries, hashes } = this;
    const mask = entries.length * 4 - 1;
    this.entries = emptyEntries(mask + 1);
    this.hashes = new Int32Array(mask + 1);
    for (let from = 0; from < entries.length; from++) {
      if (hashes[from] === 0) continue;
      let index = hashes[from] & mask;
      while (this.hashes[index] !== 0) index = (index + 1) & mask;
      this.entries[index] = entries[from];
      this.hashes[index] = hashes[from];
    }
  }
}

// Each program has its own types, even literals: the results stored on a type depend on the program's builtins.
const tables = new PerProgram(() => new InternTable());

export function intern<T extends Interned>(candidate: T): T {
  return tables.get().intern(candidate);
}

/** Nearly always the type that is wanted, if it exists. For the commonest types, this spares making a candidate. */
export function firstWithHash(hash: number): Interned | null {
  return tables.get().firstWithHash(hash);
}

/** Lets the collector take the types that nothing refers to any more. The rest keep their identity. May be cancelled. */
export function releaseUnusedTypes(program: Program): void {
  tables.get(program).release();
}
