// One remembered query result: how it is computed, re-validated, and iterated to a fixed point in a cycle.

import { Cancelled, checkCancelled, type Dependency, type Frame, NO_CYCLE, recordRead, runtime } from "./runtime.js";
import type { Slot } from "./slots.js";
import { traceOf } from "./trace.js";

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
  readonly restsOn: ((key: K) => Dependency) | null;
  /** Null if the query never leads a cycle by right. */
  readonly rank: ((key: K, argument: A) => Rank) | null;
}

/** A cycle can have several fixed points, or none. It is always entered at its first member in this order. */
export interface Rank {
  readonly group: string;
  readonly start: number;
  readonly end: number;
}

/** A cycle that has not settled by now keeps the values of its last round. */
const MAX_ROUNDS = 16;

enum State {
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
  reads: readonly Dependency[] | null;
  readonly recipe: { readonly name: string };
  rank(): Rank | null;
  get(): Value;
  beginRound(headDepth: number): void;
  finishCycle(reads: readonly Dependency[] | null): void;
  abandon(): void;
}

/** The memos computed inside unfinished cycles, oldest first. */
const members: CycleMember[] = [];

function recordMemberReads(frame: Frame, firstMember: number): void {
  for (let index = firstMember; index < members.length; index++) {
    const { isProvisional, reads } = members[index];
    if (isProvisional && reads !== null) for (const read of reads) frame.record(read);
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

export class Memo<K extends object, A, V extends Value> implements Dependency, CycleMember, Slot {
  // What every read touches comes first, to share a cache line.
  readonly recipe: Recipe<K, A, V>;
  next: Slot | null = null;
  private state = State.Empty;
  private value: V | undefined = undefined;
  /** What its readers record: itself, null if it is durable, or in a traced run something that rests on the same. */
  private source: Dependency | null = null;
  private verifiedAt = 0;
  readBy = 0;
  readonly argument: A;
  readonly key: K;
  /** Null when nothing that it read can ever change, and in a traced run. */
  reads: readonly Dependency[] | null = null;

  private changedAt = 0;
  /** The value within a cycle. `value` stays as it was, so that abandoning the cycle leaves no trace. */
  private guess: V | undefined = undefined;
  private wasReentered = false;
  private round = 0;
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
    const { value, source } = this;
    if (this.state !== State.Final || value === undefined) return this.getAnew();
    if (source === null) return value;
    if (this.verifiedAt !== runtime.revision) return this.getAnew();
    recordRead(source);
    return value;
  }

  private getAnew(): V {
    this.refresh();
    const frame = runtime.frame;
    if (this.state === State.Final && this.value !== undefined) {
      if (this.source !== null && frame.depth !== 0) frame.record(this.source);
      return this.value;
    }
    if (this.cycleDepth < frame.cycleDepth) frame.cycleDepth = this.cycleDepth;
    if (this.state === State.Running) this.wasReentered = true;
    if (this.guess === undefined) this.guess = this.recipe.initial(this.key, this.argument);
    return this.guess;
  }

  changedSince(revision: number): boolean {
    if (this.state === State.Verifying) return true;
    this.refresh();
    return this.state !== State.Final || this.changedAt > revision;
  }

  /** Frees the value. Its readers are recomputed when next verified, unless it was durable and they recorded no edge. */
  evict(): void {
    if (this.state !== State.Final) return;
    this.state = State.Empty;
    this.value = undefined;
    this.reads = null;
    this.source = null;
  }

  /** Reads what its inner reads did in their place, so that those can be collected. Any change then runs it anew. */
  bypass(isInner: (key: object, query: string) => boolean): void {
    if (this.state !== State.Final || this.reads === null || this.verifiedAt !== runtime.revision) return;
    const seen = new Set<Dependency>();
    const outer: Dependency[] = [];
    const visit = (reads: readonly Dependency[]): void => {
      for (const read of reads) {
        if (seen.size === seen.add(read).size) continue;
        if (read instanceof Memo && read.reads !== null && isInner(read.key, read.recipe.name)) visit(read.reads);
        else outer.push(read);
      }
    };
    visit(this.reads);
    this.reads = outer;
  }

  /** Frees a value that can change and has not been asked for since that revision, and with it all that it read. */
  evictIfUnusedSince(revision: number): void {
    if (this.reads !== null && this.verifiedAt < revision) this.evict();
  }

  private refresh(): void {
    if (this.state === State.Final && this.reads !== null && this.verifiedAt !== runtime.revision) {
      this.verify(this.reads);
      if (this.isEmpty()) this.execute();
    } else if (this.state === State.Empty || this.state === State.Verifying) {
      // Met while its own reads are being verified, it is part of a new cycle, which only running can resolve.
      this.execute();
    }
  }

  private isEmpty(): boolean {
    return this.state === State.Empty;
  }

  private verify(reads: readonly Dependency[]): void {
    const since = this.verifiedAt;
    let outcome = State.Final;
    this.state = State.Verifying;
    try {
      for (const read of reads) {
        if (read.changedSince(since) || this.state !== State.Verifying) {
          outcome = State.Empty;
          return;
        }
      }
      this.verifiedAt = runtime.revision;
    } catch (error) {
      if (error instanceof Cancelled) throw error;
      // Only running shows whether this query still reads what failed, and whether it catches the error.
      outcome = State.Empty;
    } finally {
      if (this.state === State.Verifying) this.state = outcome;
    }
  }

  private execute(): void {
    const caller = runtime.frame;
    const firstMember = members.length;
    const frame = caller.enter();
    // A guess kept from an earlier round ties this run to that cycle, even if it reads nothing else of it.
    if (this.guess !== undefined) frame.cycleDepth = this.cycleDepth;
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
      this.guess = undefined;
      recordMemberReads(frame, firstMember);
      for (const member of members.splice(firstMember)) member.abandon();
      this.abandon();
      // A caller that catches the error has to run again when its cause changes.
      if (frame.cycleDepth < Math.min(frame.depth, caller.cycleDepth)) caller.cycleDepth = frame.cycleDepth;
      if (caller.depth !== 0) for (const read of frame.readsSince(0) ?? []) caller.record(read);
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
      if (!frame.isUnsettled || round === MAX_ROUNDS) break;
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
    const shared = runtime.isTracing && this.source !== null ? [this.source] : reads;
    for (const member of finished) member.finishCycle(shared);
    return null;
  }

  private propose(value: V, frame: Frame): void {
    const before = this.guess;
    this.guess = value;
    if (!this.wasReentered || before === undefined) return;
    this.wasReentered = false;
    if (this.recipe.settled(before, value)) return;
    const widened = this.recipe.widen(before, value, ++this.round, this.key);
    this.guess = widened;
    if (!this.recipe.settled(before, widened)) frame.isUnsettled = true;
  }

  private joinOuterCycle(frame: Frame, caller: Frame, firstMember: number): void {
    for (let index = firstMember; index < members.length; index++) members[index].cycleDepth = frame.cycleDepth;
    this.state = State.Provisional;
    this.cycleDepth = frame.cycleDepth;
    this.reads = frame.readsSince(0);
    members.push(this);
    if (frame.isUnsettled) caller.isUnsettled = true;
  }

  private finish(value: V, reads: readonly Dependency[] | null): void {
    if (this.value === undefined || !this.recipe.equals(this.value, value)) {
      this.value = value;
      this.changedAt = runtime.revision;
    }
    this.state = State.Final;
    this.verifiedAt = runtime.revision;
    if (reads !== null && runtime.isTracing) {
      this.source = this.recipe.restsOn?.(this.key) ?? traceOf(reads);
      this.reads = null;
    } else {
      this.source = reads === null ? null : this;
      this.reads = reads;
    }
    this.guess = undefined;
    this.round = 0;
  }

  beginRound(headDepth: number): void {
    if (this.state !== State.Provisional) return;
    this.state = State.Empty;
    this.cycleDepth = headDepth;
  }

  finishCycle(reads: readonly Dependency[] | null): void {
    if (this.state === State.Provisional && this.guess !== undefined) this.finish(this.guess, reads);
    else if (this.state === State.Empty) this.abandon();
  }

  abandon(): void {
    if (this.state === State.Final) return;
    this.state = State.Empty;
    this.guess = undefined;
    this.wasReentered = false;
    this.round = 0;
  }
}
