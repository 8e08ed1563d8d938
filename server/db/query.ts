// Memoized functions. Results are stored on the key object, so they are collected along with it.
//
// This folder memoizes functions and tells when their results are stale. It knows no Python, and assumes that a query
// reads only inputs and other queries.

import type { Dependency } from "./frame.js";
import { LiveMemo } from "./live-memo.js";
import { Memo, type Rank, type Recipe, type Value } from "./memo.js";
import { runtime } from "./runtime.js";
import { addSlot, findSlot, nextBucket, type Slot, slotsOf } from "./slots.js";

/** An object that can be a query's key. */
export interface Keyed {
  slots: Slot | null;
}

export interface QueryOptions<K, A, V> {
  /** Defaults to `===`. An equal result stops a change from spreading. */
  equals?(before: V, after: V): boolean;
  /** Whether two rounds of a cycle gave the same. Defaults to `equals`. */
  settled?(before: V, after: V): boolean;
  /** The value seen on re-entry in a cycle's first round. Without it, re-entry is an error. */
  initial?(key: K, argument: A): V;
  /** The value for a cycle's next round; defaults to `after`. Return `before` to stop iterating. */
  widen?(before: V, after: V, round: number, key: K): V;
  /** Where it stands among the members of a cycle. With this, their values do not depend on which was asked for first. */
  rank?(key: K, argument: A): Rank;
  /** For a traced run: all that the result follows from, where that is less than what it reads. */
  tracedAs?(key: K): Dependency;
}

function recipeOf<K extends Keyed, A, V extends Value>(
  name: string,
  compute: (key: K, argument: A) => V,
  options: QueryOptions<K, A, V>,
): Recipe<K, A, V> {
  const equals = options.equals ?? ((before, after) => before === after);
  return {
    name,
    bucket: nextBucket(),
    compute,
    equals,
    settled: options.settled ?? equals,
    initial:
      options.initial ??
      (() => {
        throw new Error(`The query ${name} depends on itself`);
      }),
    widen: options.widen ?? ((_before, after) => after),
    rank: options.rank ?? null,
    tracedAs: options.tracedAs ?? null,
  };
}

function memoFor<K extends Keyed, A, V extends Value>(recipe: Recipe<K, A, V>, key: K, argument: A): Memo<K, A, V> {
  return runtime.isTracing ? new Memo(recipe, key, argument) : new LiveMemo(recipe, key, argument);
}

/** A query's result for one key, which is brought up to date whenever it is read. */
export interface Answer<V> {
  get(): V;
}

/** A memoized function of one key object. */
export class Query<K extends Keyed, V extends Value> {
  private readonly recipe: Recipe<K, null, V>;

  constructor(name: string, compute: (key: K) => V, options: QueryOptions<K, null, V> = {}) {
    this.recipe = recipeOf(name, compute, options);
  }

  get(key: K): V {
    return this.answerFor(key).get();
  }

  /** For the few results that are read so often that their key should hold them in a field. */
  answerFor(key: K): Answer<V> {
    const slot = findSlot(key, this.recipe);
    if (this.owns(slot)) return slot;
    const memo = memoFor(this.recipe, key, null);
    addSlot(key, memo);
    return memo;
  }

  /** Frees the stored result, which is computed again on demand. */
  evict(key: K): void {
    const slot = findSlot(key, this.recipe);
    if (this.owns(slot)) slot.evict();
  }

  private owns(found: Slot | null): found is Memo<K, null, V> {
    return found !== null;
  }
}

/** Up to so many results are searched in turn. A map takes as much room as two of them. */
const SMALL_TABLE = 4;

class Table<K extends Keyed, A, V extends Value> implements Slot {
  next: Slot | null = null;
  /** The newest, from which the others are linked. */
  private newest: Memo<K, A, V> | null = null;
  private index: Map<A, Memo<K, A, V>> | null = null;
  private size = 0;

  constructor(readonly recipe: Recipe<K, A, V>) {}

  find(argument: A): Memo<K, A, V> | undefined {
    if (this.index !== null) return this.index.get(argument);
    for (let memo = this.newest; memo !== null; memo = this.before(memo)) if (memo.argument === argument) return memo;
    return undefined;
  }

  add(key: K, argument: A): Memo<K, A, V> {
    const memo = memoFor(this.recipe, key, argument);
    memo.next = this.newest;
    this.newest = memo;
    if (this.index !== null) this.index.set(argument, memo);
    else if (++this.size > SMALL_TABLE) {
      this.index = new Map();
      for (const each of this.all()) this.index.set(each.argument, each);
    }
    return memo;
  }

  all(): readonly Memo<K, A, V>[] {
    const memos: Memo<K, A, V>[] = [];
    for (let memo = this.newest; memo !== null; memo = this.before(memo)) memos.push(memo);
    return memos;
  }

  private before({ next }: Slot): Memo<K, A, V> | null {
    return this.holds(next) ? next : null;
  }

  private holds(slot: Slot | null): slot is Memo<K, A, V> {
    return slot !== null;
  }
}

/** A memoized function of a key object and one argument, which is compared by identity. */
export class TableQuery<K extends Keyed, A, V extends Value> {
  private readonly recipe: Recipe<K, A, V>;

  constructor(name: string, compute: (key: K, argument: A) => V, options: QueryOptions<K, A, V> = {}) {
    this.recipe = recipeOf(name, compute, options);
  }

  get(key: K, argument: A): V {
    const table = this.tableOf(key);
    return (table.find(argument) ?? table.add(key, argument)).get();
  }

  /** See `LiveMemo.bypass`. */
  bypass(key: K, argument: A, isInner: (key: object, query: string) => boolean): void {
    const memo = this.tableOf(key).find(argument);
    if (memo instanceof LiveMemo) memo.bypass(isInner);
  }

  private tableOf(key: K): Table<K, A, V> {
    const slot = findSlot(key, this.recipe);
    if (this.owns(slot)) return slot;
    const table = new Table(this.recipe);
    addSlot(key, table);
    return table;
  }

  private owns(found: Slot | null): found is Table<K, A, V> {
    return found !== null;
  }
}

class Attached<V> implements Slot {
  next: Slot | null = null;

  constructor(
    readonly recipe: Slot["recipe"],
    readonly value: V,
  ) {}
}

/** Data that a higher layer keeps on a key. It is made once and never re-validated, so `create` runs no query. */
export class Attachment<K extends Keyed, V> {
  private readonly recipe = { bucket: nextBucket() };

  constructor(private readonly create: (key: K) => V) {}

  get(key: K): V {
    const slot = findSlot(key, this.recipe);
    if (this.owns(slot)) return slot.value;
    const value = this.create(key);
    addSlot(key, new Attached(this.recipe, value));
    return value;
  }

  private owns(found: Slot | null): found is Attached<V> {
    return found !== null;
  }
}

/** Frees all results that are stored on a key. Only for a run that re-validates nothing, as readers are not told. */
export function dropResults(key: Keyed): void {
  const kept = slotsOf(key).filter((slot) => slot instanceof Attached);
  key.slots = null;
  for (const slot of kept) addSlot(key, slot);
}

/** How many revisions a result may go unused before `evictUnused` frees it. */
const IDLE_REVISIONS = 32;

/** A result that nobody asks for again is never replaced, so it would keep the old trees that it read alive. */
export function evictUnused(key: Keyed): void {
  const revision = runtime.revision - IDLE_REVISIONS;
  for (const slot of slotsOf(key)) {
    for (const memo of slot instanceof Table ? slot.all() : [slot])
      if (memo instanceof LiveMemo) memo.evictIfUnusedSince(revision);
  }
}
