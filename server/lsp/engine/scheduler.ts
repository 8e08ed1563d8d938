// Gives the engine one job at a time, the most urgent first, and never lets an answer outlive its snapshot.
//
// This folder queues jobs for the engine's thread by priority, cancels them, and restarts the thread.

import PQueue from "p-queue";
import { ErrorCodes, LSPErrorCodes, ResponseError } from "vscode-languageserver";
import { log } from "../support/log.js";
import type { Change, JobName, Outcome, ParamsOf, ResultOf } from "./messages.js";
import type { Priority } from "./priority.js";
import type { EngineThread } from "./thread.js";

export class Scheduler {
  private readonly queue = new PQueue({ concurrency: 1, autoStart: false });
  private revision = 0;
  private running: { readonly priority: Priority } | null = null;

  constructor(private readonly engine: EngineThread) {}

  change(change: Change): void {
    this.revision++;
    this.engine.interrupt();
    this.engine.apply(change);
  }

  /** For a change that alters no answer. */
  note(change: Change): void {
    this.engine.apply(change);
  }

  /** Jobs wait, as they do at first, until `resume`. */
  suspend(): void {
    this.queue.pause();
  }

  resume(): void {
    this.queue.start();
  }

  /** A job that is interrupted, or overtaken by a change, starts again and finds its finished queries in place. */
  async run<K extends JobName>(
    name: K,
    params: ParamsOf<K>,
    priority: Priority,
    signal?: AbortSignal,
  ): Promise<ResultOf<K>> {
    for (;;) {
      if (this.running !== null && this.running.priority < priority) this.engine.interrupt();
      const outcome = await this.queue.add(() => this.attempt(name, params, priority, signal), { priority, signal });
      if (outcome.kind === "done") return outcome.result;
      if (outcome.kind === "refused") throw new ResponseError(LSPErrorCodes.RequestFailed, outcome.message);
      if (outcome.kind === "failed") {
        log.error(`${name} failed: ${outcome.message}`);
        throw new ResponseError(ErrorCodes.InternalError, `Tyto failed: ${outcome.message.split("\n", 1)[0]}`);
      }
    }
  }

  private async attempt<K extends JobName>(
    name: K,
    params: ParamsOf<K>,
    priority: Priority,
    signal?: AbortSignal,
  ): Promise<Outcome<ResultOf<K>>> {
    const { revision } = this;
    const running = { priority };
    const stop = () => this.running === running && this.engine.interrupt();
    this.running = running;
    signal?.addEventListener("abort", stop);
    try {
      const outcome = await this.engine.run(name, params);
      return revision === this.revision ? outcome : { kind: "interrupted" };
    } finally {
      signal?.removeEventListener("abort", stop);
      if (this.running === running) this.running = null;
    }
  }
}
