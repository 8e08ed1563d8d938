// One remembered query result: how it is computed, and iterated to a fixed point in a cycle.

import { MAX_CYCLE_ROUNDS } from "../limits.js";
import { type Dependency, type Frame, NO_CYCLE, type Reads } from "./frame.js";
import { checkCancelled, runtime } from "./runtime.js";
import type { Slot } from "./slots.js";

/** `null` is a value like any other; `undefined` marks the absence of one. */
export type Value = NonNullable<unknown> | null;

export interface Recipe<K extends object, A, V extends Value> {
  readonly name: string;
  readonly bucket: number;
  compute(key: K, argument: A): V;
  /** An equal result keeps the old value and stops a change from spreading. */
  equals(before: V, after: V): boolean;
  /** Whether two rounds of a cycle gave the same. */
  settled(before: V, after: V): boolean;
  /** What the query yields to itself in the first round of a cycle. */
  initial(key: K, argument: A): V;
  /** The value for the next round, where a cycle has not settled. Must stop growing as `round` rises. */
  widen(before: V, after: V, round: number, key: K): V;
  /** For a traced run: all that the result follows from, where that is less than what it reads. */
  readonly tracedAs: ((key: K) => Dependency) | null;
  /** Null if the query never leads a cycle by right. */
  readonly rank: ((key: K, argument: A) => Rank) | null;
}

/** A cycle can have several fixed points, or none. It is always entered at its first member in this order. */
export interface Rank {
  readonly group: string;
  readonly start: number;
  readonly end: number;
}

export enum State {
  Empty,
  Final,
  Verifying,
  Running,
  /** Computed in this round of an unfinished cycle. */
  Provisional,
}

interface CycleMember {
  readonly isProvisional: boolean;
  cycleDepth: number;
  reads: Reads | null;
  readonly recipe: { readonly name: string };
  rank(): Rank | null;
  get(): Value;
  beginRound(headDepth: number): void;
  finishCycle(reads: Reads | null): void;
  abandon(): void;
}

/** The memos computed inside unfinished cycles, oldest first. */
const members: CycleMember[] = [];

function recordMemberReads(frame: Frame, firstMember: number): void {
  for (let index = firstMember; index < members.length; index++) {
    const { isProvisional, reads } = members[index];
    if (isProvisional && reads !== null) frame.recordAll(reads);
  }
}

function precedes(a: Rank, b: Rank, isFirstOfEquals: boolean): boolean {
  if (a.group !== b.group) return a.group < b.group;
  if (a.start !== b.start) return a.start < b.start;
  return a.end === b.end ? isFirstOfEquals : a.end > b.end;
}

/** The member that the cycle should have been entered at. */
function leaderOf(head: CycleMember, firstMember: number): CycleMember {
  let leader = head;
  let best = head.rank();
  for (let index = firstMember; index < members.length; index++) {
    const member = members[index];
    const rank = member.isProvisional ? member.rank() : null;
    if (rank === null || (best !== null && !precedes(rank, best, member.recipe.name < leader.recipe.name))) continue;
    leader = member;
    best = rank;
  }
  return leader;
}

/** A memo's part in an unfinished cycle. Its value stays as it was, so that abandoning the cycle leaves no trace. */
interface Guess<V> {
  value: V;
  wasReentered: boolean;
  round: number;
}

/** Is never re-validated, so whoever reads it records what it read. */
export class Memo<K extends object, A, V extends Value> implements CycleMember, Slot {
  // What every read touches comes first, to share a cache line.
  readonly recipe: Recipe<K, A, V>;
  next: Slot | null = null;
  protected state = State.Empty;
  protected value: V | undefined = undefined;
  /** Null when nothing that it read can ever change. */
  reads: Reads | null = null;
  readonly argument: A;
  readonly key: K;
  private guess: Guess<V> | null = null;
  /** While running, its own depth; while provisional, that of the query that it waits for. */
  cycleDepth = NO_CYCLE;

  constructor(recipe: Recipe<K, A, V>, key: K, argument: A) {
    this.recipe = recipe;
    this.key = key;
    this.argument = argument;
  }

  get isProvisional(): boolean {
    return this.state === State.Provisional;
  }

  rank(): Rank | null {
    return this.recipe.rank?.(this.key, this.argument) ?? null;
  }

  get(): V {
    if (this.state === State.Empty) this.execute();
    const { value, reads } = this;
    if (this.state !== State.Final || value === undefined) return this.getGuess();
    if (reads !== null) runtime.frame.recordAll(reads);
    return value;
  }

  protected getGuess(): V {
    const { frame } = runtime;
    if (this.cycleDepth < frame.cycleDepth) frame.cycleDepth = this.cycleDepth;
    this.guess ??= { value: this.recipe.initial(this.key, this.argument), wasReentered: false, round: 0 };
    if (this.state === State.Running) this.guess.wasReentered = true;
    return this.guess.value;
  }

  /** Frees the value. Its readers are recomputed when next verified, unless it was durable and they recorded no edge. */
  evict(): void {
    if (this.state !== State.Final) return;
    this.state = State.Empty;
    this.value = undefined;
    this.reads = null;
  }

  protected refresh(): void {
    if (this.state === State.Empty) this.execute();
  }

  protected execute(): void {
    const caller = runtime.frame;
    const firstMember = members.length;
    const frame = caller.enter();
    // A guess kept from an earlier round ties this run to that cycle, even if it reads nothing else of it.
    if (this.guess !== null) frame.cycleDepth = this.cycleDepth;
    runtime.frame = frame;
    this.state = State.Running;
    this.cycleDepth = frame.depth;
    let leader: CycleMember | null = null;
    try {
      checkCancelled();
      runtime.onExecute?.(this.recipe.name, this.key);
      const value = this.recipe.compute(this.key, this.argument);
      if (frame.cycleDepth === NO_CYCLE && members.length === firstMember) this.finish(value, frame.readsSince(0));
      else leader = this.resolveCycle(value, frame, caller, firstMember);
    } catch (error) {
      // After a stack overflow even the calls below can fail, so the state is put right first.
      this.state = State.Empty;
      this.guess = null;
      recordMemberReads(frame, firstMember);
      for (const member of members.splice(firstMember)) member.abandon();
      this.abandon();
      // A caller that catches the error has to run again when its cause changes.
      if (frame.cycleDepth < Math.min(frame.depth, caller.cycleDepth)) caller.cycleDepth = frame.cycleDepth;
      const reads = frame.readsSince(0);
      if (reads !== null) caller.recordAll(reads);
      throw error;
    } finally {
      runtime.frame = caller;
      frame.leave();
    }
    if (leader === null) return;
    leader.get();
    this.refresh();
  }

  /**
   * Only the outermost query of nested cycles iterates, which keeps the number of rounds linear.
   * If another member should lead, all is undone and that member is returned.
   */
  private resolveCycle(firstValue: V, frame: Frame, caller: Frame, firstMember: number): CycleMember | null {
    let value = firstValue;
    for (let round = 1; ; round++) {
      this.propose(value, frame);
      for (let index = firstMember; index < members.length; index++) {
        const member = members[index];
        if (member.isProvisional && member.cycleDepth < frame.cycleDepth) frame.cycleDepth = member.cycleDepth;
      }
      if (frame.cycleDepth < frame.depth) {
        this.joinOuterCycle(frame, caller, firstMember);
        return null;
      }
      const leader = leaderOf(this, firstMember);
      if (leader !== this) {
        for (const member of members.splice(firstMember)) member.abandon();
        this.abandon();
        return leader;
      }
      // What an early round read has shaped the result, even if no later round reads it.
      recordMemberReads(frame, firstMember);
      if (!frame.isUnsettled || round === MAX_CYCLE_ROUNDS) break;
      for (let index = firstMember; index < members.length; index++) members[index].beginRound(frame.depth);
      frame.cycleDepth = NO_CYCLE;
      frame.isUnsettled = false;
      value = this.recipe.compute(this.key, this.argument);
    }
    // Every member gets all that the cycle read from outside, so the dependency graph itself has no cycles.
    const finished = members.splice(firstMember);
    const reads = frame.readsSince(0);
    this.state = State.Provisional;
    this.finishCycle(reads);
    for (const member of finished) member.finishCycle(reads);
    return null;
  }

  private propose(value: V, frame: Frame): void {
    this.guess ??= { value, wasReentered: false, round: 0 };
    const { guess, recipe } = this;
    const before = guess.value;
    guess.value = value;
    if (!guess.wasReentered) return;
    guess.wasReentered = false;
    if (recipe.settled(before, value)) return;
    guess.value = recipe.widen(before, value, ++guess.round, this.key);
    if (!recipe.settled(before, guess.value)) frame.isUnsettled = true;
  }

  private joinOuterCycle(frame: Frame, caller: Frame, firstMember: number): void {
    for (let index = firstMember; index < members.length; index++) members[index].cycleDepth = frame.cycleDepth;
    this.state = State.Provisional;
    this.cycleDepth = frame.cycleDepth;
    this.reads = frame.readsSince(0);
    members.push(this);
    if (frame.isUnsettled) caller.isUnsettled = true;
  }

  private finish(value: V, reads: Reads | null): void {
    this.keep(value, reads);
    this.state = State.Final;
    this.guess = null;
  }

  protected keep(value: V, reads: Reads | null): void {
    const { tracedAs } = this.recipe;
    this.value = value;
    this.reads = reads === null || tracedAs === null ? reads : runtime.frame.readsOf(tracedAs(this.key));
  }

  beginRound(headDepth: number): void {
    if (this.state !== State.Provisional) return;
    this.state = State.Empty;
    this.cycleDepth = headDepth;
  }

  finishCycle(reads: Reads | null): void {
    if (this.state === State.Provisional && this.guess !== null) this.finish(this.guess.value, reads);
    else if (this.state === State.Empty) this.abandon();
  }

  abandon(): void {
    if (this.state === State.Final) return;
    this.state = State.Empty;
    this.guess = null;
  }
}
