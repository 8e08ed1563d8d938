// A memo that outlasts changes to the inputs: it is re-validated on demand, and run again only if it has to be.

import type { Dependency, Reads } from "./frame.js";
import { Memo, State, type Value } from "./memo.js";
import { Cancelled, recordRead, runtime } from "./runtime.js";

const NO_READS: readonly Dependency[] = [];

export class LiveMemo<K extends object, A, V extends Value> extends Memo<K, A, V> implements Dependency {
  private verifiedAt = 0;
  readBy = 0;
  private changedAt = 0;

  override get(): V {
    if (this.state !== State.Final || (this.reads !== null && this.verifiedAt !== runtime.revision)) this.refresh();
    const { value } = this;
    if (this.state !== State.Final || value === undefined) return this.getGuess();
    if (this.reads !== null) recordRead(this);
    return value;
  }

  changedSince(revision: number): boolean {
    if (this.state === State.Verifying) return true;
    this.refresh();
    return this.state !== State.Final || this.changedAt > revision;
  }

  /** Reads what its inner reads did in their place, so that those can be collected. Any change then runs it anew. */
  bypass(isInner: (key: object, query: string) => boolean): void {
    if (this.state !== State.Final || this.reads === null || this.verifiedAt !== runtime.revision) return;
    const seen = new Set<Dependency>();
    const outer: Dependency[] = [];
    const visit = (reads: readonly Dependency[]): void => {
      for (const read of reads) {
        if (seen.size === seen.add(read).size) continue;
        if (read instanceof LiveMemo && read.reads !== null && isInner(read.key, read.recipe.name))
          visit(read.listReads());
        else outer.push(read);
      }
    };
    visit(this.listReads());
    this.reads = outer;
  }

  /** Frees a value that can change and has not been asked for since that revision, and with it all that it read. */
  evictIfUnusedSince(revision: number): void {
    if (this.reads !== null && this.verifiedAt < revision) this.evict();
  }

  protected override refresh(): void {
    if (this.state === State.Final && this.reads !== null && this.verifiedAt !== runtime.revision) {
      this.verify();
      super.refresh();
    } else if (this.state === State.Empty || this.state === State.Verifying) {
      // Met while its own reads are being verified, it is part of a new cycle, which only running can resolve.
      this.execute();
    }
  }

  protected override keep(value: V, reads: Reads | null): void {
    if (this.value === undefined || !this.recipe.equals(this.value, value)) {
      this.value = value;
      this.changedAt = runtime.revision;
    }
    this.verifiedAt = runtime.revision;
    this.reads = reads;
  }

  private listReads(): readonly Dependency[] {
    return typeof this.reads === "number" ? NO_READS : (this.reads ?? NO_READS);
  }

  private verify(): void {
    const since = this.verifiedAt;
    let outcome = State.Final;
    this.state = State.Verifying;
    try {
      for (const read of this.listReads()) {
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
}
