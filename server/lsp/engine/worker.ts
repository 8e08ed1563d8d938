// What a host has to give for the engine to run in. Node's `Worker` is one, and the playground wraps a browser's.

import type { Change, Job, Reply, Start, Stop } from "./messages.js";

export type EngineMessage = Start | Stop | Change | Job;

export interface EngineWorker {
  postMessage(message: EngineMessage): void;
  on<R>(event: "message", listener: (reply: Reply<R>) => void): this;
  on(event: "error", listener: (error: Error) => void): this;
  once(event: "exit", listener: () => void): this;
  off<R>(event: "message" | "exit", listener: (reply: Reply<R>) => void): this;
  setMaxListeners?(count: number): unknown;
}
