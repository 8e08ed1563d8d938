// The engine's thread: takes in changes and runs jobs, in the order in which they were sent.
//
// This folder runs on the engine's thread. It holds nothing that the protocol thread could not send again after a
// crash.

import { parentPort } from "node:worker_threads";
import { Cancelled } from "../../db/runtime.js";
import { Snapshot } from "../../db/snapshot.js";
import { tuneForEngine } from "../../project/v8-tuning.js";
import { startEngine } from "../../rules/engine.js";
import type { Change, Job, JobName, Outcome, ParamsOf, ResultOf, Start, Stop } from "../engine/messages.js";
import { describeError } from "../support/log.js";
import { HANDLERS } from "./handlers/table.js";
import { RequestRefused } from "./refused.js";
import { StarvationGuard } from "./starvation-guard.js";
import { Workspace } from "./workspace.js";

const handlers: { [K in JobName]: (state: Workspace, params: ParamsOf<K>) => ResultOf<K> } = HANDLERS;

let cancelledUpTo: Int32Array = new Int32Array(1);
const workspace = new Workspace();
const guard = new StarvationGuard(() => performance.now());
/** The changes since the last job. */
const pending: Change[] = [];

/** An edit to a closed file at outdated offsets would corrupt it, and not every client reports each change. */
const EDITING_JOBS = new Set<JobName>(["textDocument/rename", "workspace/willRenameFiles", "refactor"]);

function applyPending(): void {
  for (let change = pending.shift(); change !== undefined; change = pending.shift()) workspace.apply(change);
  workspace.settle();
}

function run<K extends JobName>({ id, name, params }: Job<K>): Outcome<ResultOf<K>> {
  const isCancelled = () => guard.shouldStop(cancelledUpTo[0] >= id);
  try {
    if (cancelledUpTo[0] >= id) return { kind: "interrupted" };
    if (pending.length > 0) guard.forget();
    applyPending();
    if (EDITING_JOBS.has(name) || (name === "idleWork" && !workspace.isSurveyed)) workspace.catchUp();
    guard.begin(name);
    return { kind: "done", result: new Snapshot(isCancelled).run(() => handlers[name](workspace, params)) };
  } catch (error) {
    if (error instanceof Cancelled) return { kind: "interrupted" };
    if (error instanceof RequestRefused) return { kind: "refused", message: error.message };
    return { kind: "failed", message: describeError(error) };
  }
}

startEngine();
parentPort?.on("message", (message: Start | Stop | Change | Job) => {
  if (message.kind === "start") cancelledUpTo = message.cancelledUpTo;
  else if (message.kind === "stop") process.exit();
  else if (message.kind === "job") parentPort?.postMessage({ id: message.id, outcome: run(message) });
  else {
    // Of a burst of keystrokes, only the last text is ever looked at.
    const last = pending.at(-1);
    if (message.kind === "document" && last?.kind === "document" && last.path === message.path) pending.pop();
    pending.push(message);
  }
});

tuneForEngine();
