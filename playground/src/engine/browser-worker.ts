// A Web Worker as the server's engine thread. No memory is shared, so a running job cannot be told to stop: jobs are
// held here until the worker is free, and one that runs away is ended with its worker.

import { EventEmitter } from "eventemitter3";
import type { Job } from "../../../server/lsp/engine/messages.js";
import type { EngineMessage, EngineWorker } from "../../../server/lsp/engine/worker.js";
import { launch } from "./launch.js";
import type { FromWorker, ToWorker } from "./messages.js";

const MAX_JOB_MS = 10_000;
/** For a job whose answer nobody wants any more. A new worker costs a fraction of this. */
const MAX_STALE_JOB_MS = 3000;
const WATCH_MS = 500;

export class BrowserWorker extends EventEmitter implements EngineWorker {
  private readonly worker: Worker;
  private cancelledUpTo: Int32Array = new Int32Array(1);
  private readonly held: Job[] = [];
  private running: Job | null = null;
  private watchdog: number | undefined;
  private isLoaded = false;
  isEnded = false;

  constructor() {
    super();
    const { worker, failure } = globalThis.earlyLaunch ?? launch();
    globalThis.earlyLaunch = undefined;
    this.worker = worker;
    worker.addEventListener("message", ({ data }) => this.receive(data));
    void failure.then((cause) => this.end(cause));
  }

  /** It ended before it could take a job, so no file is to blame. */
  get hasFailedToLoad(): boolean {
    return this.isEnded && !this.isLoaded;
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
    if (message.kind === "stub") this.emit(`stub ${message.path}`, message.text);
    else if (message.kind === "ready") {
      this.isLoaded = true;
      this.watch();
    } else {
      clearInterval(this.watchdog);
      this.running = null;
      this.emit("message", message.reply);
      this.startNext();
    }
  }

  private isStale({ id }: Job): boolean {
    return id <= this.cancelledUpTo[0];
  }

  private startNext(): void {
    while (this.running === null) {
      const job = this.held.shift();
      if (job === undefined) return;
      if (this.isStale(job)) this.emit("message", { id: job.id, outcome: { kind: "interrupted" } });
      else {
        this.running = job;
        this.send(job);
        this.emit(`begun ${job.name}`);
        // A slow download is not held against the first job.
        if (this.isLoaded) this.watch();
      }
    }
  }

  /** Ticks are counted, since the clock also runs while the device sleeps. */
  private watch(): void {
    let spent = 0;
    this.watchdog = window.setInterval(() => {
      spent += WATCH_MS;
      if (spent >= (this.running !== null && this.isStale(this.running) ? MAX_STALE_JOB_MS : MAX_JOB_MS))
        this.end(`a check was still running after ${spent / 1000} seconds`);
    }, WATCH_MS);
  }

  private end(cause: string): void {
    if (this.isEnded) return;
    this.isEnded = true;
    clearInterval(this.watchdog);
    this.worker.terminate();
    this.emit("error", new Error(cause));
    this.emit("exit");
  }
}
