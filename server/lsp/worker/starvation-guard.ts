// Keeps a job from starving. An interruption loses the unfinished queries, so a slow one could start again for ever.

/** A run this long, with fewer queries than milliseconds, has been inside a slow query. */
const STALL_MS = 40;
/** After this many queries, it is past that one. */
const FLOWING_QUERIES = 300;

export class StarvationGuard {
  /** For each kind of job, how long its last run stalled before it was interrupted. */
  private readonly stalls = new Map<string, number>();
  private job = "";
  private startedAt = 0;
  private protectedUntil = 0;
  private queries = 0;

  constructor(private readonly now: () => number) {}

  /** After a change, the job is another. */
  forget(): void {
    this.stalls.clear();
  }

  begin(job: string): void {
    this.job = job;
    this.queries = 0;
    this.startedAt = this.now();
    this.protectedUntil = this.startedAt + 2 * (this.stalls.get(job) ?? 0);
    this.stalls.delete(job);
  }

  /** Asked as each query starts. A job that has stalled gets up to twice as long, or until its queries flow again. */
  shouldStop(isAskedTo: boolean): boolean {
    this.queries++;
    if (!isAskedTo) return false;
    const now = this.now();
    if (now < this.protectedUntil && this.queries < FLOWING_QUERIES) return false;
    const spent = now - this.startedAt;
    if (spent >= STALL_MS && this.queries < spent) this.stalls.set(this.job, spent);
    return true;
  }
}
