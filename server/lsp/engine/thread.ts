// The engine's thread as the protocol thread sees it. If it dies, another takes over with the same state.

import { sharedIntegers } from "../../project/threads.js";
import { describeError, log } from "../support/log.js";
import type { Change, Job, JobName, Outcome, ParamsOf, Reply, ResultOf, Start, Stop } from "./messages.js";
import type { EngineWorker } from "./worker.js";

/**
 * After this many deaths in a row, no new thread is started until something changes. One document can cause four
 * before it is left out: one in other work, the two that show it to be at fault, and one in a job already queued.
 */
const MAX_CRASHES = 5;

export class EngineCrash extends Error {}

/** No thread was started for the job, so the job is not to blame. */
export class EngineUnavailable extends EngineCrash {}

export class EngineThread {
  /** Is told of the first of several deaths in a row, or of the next if that came before anyone listened. */
  onCrash: ((cause: string) => void) | null = null;
  private isCrashTold = false;
  private worker: EngineWorker | null = null;
  private readonly cancelledUpTo = sharedIntegers(1);
  private lastId = 0;
  private crashes = 0;
  private setup: Change | null = null;
  private readonly documents = new Map<string, Change>();

  constructor(private readonly spawn: () => EngineWorker) {
    this.start();
  }

  apply(change: Change): void {
    if (change.kind === "setup") this.setup = change;
    else if (change.kind === "document" && change.document === null) this.documents.delete(change.path);
    else if (change.kind === "document") this.documents.set(change.path, change);
    this.crashes = Math.min(this.crashes, MAX_CRASHES - 1);
    this.worker?.postMessage(change);
  }

  /** Makes every job that has been sent so far unwind at its next query. */
  interrupt(): void {
    Atomics.store(this.cancelledUpTo, 0, this.lastId);
  }

  /** Lets the thread end by itself, so that its exit handlers run. */
  stop(): Promise<void> {
    const { worker } = this;
    if (worker === null) return Promise.resolve();
    const stop: Stop = { kind: "stop" };
    this.interrupt();
    return new Promise((resolve) => worker.once("exit", () => resolve()).postMessage(stop));
  }

  run<K extends JobName>(name: K, params: ParamsOf<K>): Promise<Outcome<ResultOf<K>>> {
    if (this.crashes >= MAX_CRASHES)
      return Promise.reject(new EngineUnavailable("Tyto's engine keeps stopping; see its log"));
    const worker = this.worker ?? this.start();
    const job: Job<K> = { kind: "job", id: ++this.lastId, name, params };
    return new Promise((resolve, reject) => {
      const onReply = ({ id, outcome }: Reply<ResultOf<K>>) => {
        if (id !== job.id) return;
        worker.off("message", onReply).off("exit", onExit);
        this.crashes = 0;
        this.isCrashTold = false;
        resolve(outcome);
      };
      const onExit = () => reject(new EngineCrash("Tyto's engine stopped during this request"));
      worker.on("message", onReply).once("exit", onExit).postMessage(job);
    });
  }

  private start(): EngineWorker {
    const worker = this.spawn();
    // Jobs that were abandoned keep their listeners until the engine gets round to dropping them.
    worker.setMaxListeners?.(0);
    let cause = "it was ended";
    worker.on("error", (error) => {
      cause = error.message;
      log.error(describeError(error));
    });
    worker.once("exit", () => {
      this.worker = null;
      this.crashes++;
      if (this.isCrashTold || this.onCrash === null) return;
      this.isCrashTold = true;
      this.onCrash(cause);
    });
    const start: Start = { kind: "start", cancelledUpTo: this.cancelledUpTo };
    for (const message of [start, this.setup, ...this.documents.values()])
      if (message !== null) worker.postMessage(message);
    this.worker = worker;
    return worker;
  }
}
