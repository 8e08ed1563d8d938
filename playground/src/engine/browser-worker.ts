// A Web Worker as the server's engine thread. No memory is shared, so a running job cannot be told to stop: jobs are
// held here until the worker is free, and one that runs away is ended with its worker.

import { EventEmitter } from "eventemitter3";
import type { Job } from "../../../server/lsp/engine/messages.js";
import type { EngineMessage, EngineWorker } from "../../../server/lsp/engine/worker.js";
import type { FromWorker, ToWorker } from "./messages.js";

const MAX_JOB_MS = 10_000;
/** For a job whose answer nobody wants any more. A new worker costs a fraction of this. */
const MAX_STALE_JOB_MS = 3000;
const WATCH_MS = 500;

export class BrowserWorker extends EventEmitter implements EngineWorker {
  private readonly worker: Worker;
  private cancelledUpTo: Int32Array = new Int32Array(1);
  private readonly held: Job[] = [];
  private state: "loading" | "free" | "busy" | "ended" = "loading";
  /** It ended before it could take a job, so no file is to blame. */
  hasFailedToLoad = false;
  private watchdog: number | undefined;

  constructor() {
    super();
    const { worker, failure } = globalThis.earlyWorker ?? { worker: new Worker(LOADER_URL), failure: null };
    globalThis.earlyWorker = undefined;
    this.worker = worker;
    worker.addEventListener("message", ({ data }) => this.receive(data));
    worker.addEventListener("error", ({ message }) => this.end(message ?? "its script could not be loaded"));
    // The server has yet to attach its listeners.
    if (failure !== null) setTimeout(() => this.end(failure));
    this.send({ kind: "hello" });
  }

  get isEnded(): boolean {
    return this.state === "ended";
  }

  postMessage(message: EngineMessage): void {
    if (message.kind === "start") this.cancelledUpTo = message.cancelledUpTo;
    else if (message.kind === "stop") this.end("it was stopped");
    else if (message.kind !== "job") this.send(message);
    else {
      this.held.push(message);
      this.startNext();
    }
  }

  send(message: ToWorker): void {
    this.worker.postMessage(message);
  }

  private receive(message: FromWorker): void {
    if (this.isEnded) return;
    if (message.kind === "broken") this.end(message.cause);
    else if (message.kind === "stub") this.emit(`stub ${message.path}`, message.text);
    else {
      clearInterval(this.watchdog);
      this.state = "free";
      if (message.kind === "reply") this.emit("message", message.reply);
      this.startNext();
    }
  }

  private isStale({ id }: Job): boolean {
    return id <= this.cancelledUpTo[0];
  }

  private startNext(): void {
    while (this.state === "free") {
      const job = this.held.shift();
      if (job === undefined) return;
      if (this.isStale(job)) this.emit("message", { id: job.id, outcome: { kind: "interrupted" } });
      else this.start(job);
    }
  }

  private start(job: Job): void {
    this.state = "busy";
    this.send(job);
    // Ticks are counted, since the clock also runs while the device sleeps.
    let spent = 0;
    this.watchdog = window.setInterval(() => {
      spent += WATCH_MS;
      if (spent >= (this.isStale(job) ? MAX_STALE_JOB_MS : MAX_JOB_MS))
        this.end(`a check was still running after ${spent / 1000} seconds`);
    }, WATCH_MS);
  }

  private end(cause: string): void {
    if (this.isEnded) return;
    this.hasFailedToLoad = this.state === "loading";
    this.state = "ended";
    clearInterval(this.watchdog);
    this.worker.terminate();
    this.emit("error", new Error(cause));
    this.emit("exit");
  }
}
