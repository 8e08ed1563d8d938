// The engine's thread under Node.
//
// This folder runs on the engine's thread. It holds nothing that the protocol thread could not send again after a
// crash.

import { parentPort } from "node:worker_threads";
import { tuneForEngine } from "../../project/v8-tuning.js";
import { startEngine } from "../../rules/engine.js";
import type { EngineMessage } from "../engine/worker.js";
import { Jobs } from "./jobs.js";

let cancelledUpTo: Int32Array = new Int32Array(1);
const jobs = new Jobs();

startEngine();
parentPort?.on("message", (message: EngineMessage) => {
  if (message.kind === "start") cancelledUpTo = message.cancelledUpTo;
  else if (message.kind === "stop") process.exit();
  else if (message.kind !== "job") jobs.take(message);
  else parentPort?.postMessage({ id: message.id, outcome: jobs.run(message, () => cancelledUpTo[0] >= message.id) });
});

tuneForEngine();
