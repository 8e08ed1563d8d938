// `tyto server`: the protocol thread. It owns documents and settings, and never runs inference.
//
// This folder is the only code that knows LSP. Outside `worker` it runs on the protocol thread, which never infers.

import type { Worker } from "node:worker_threads";
import { createProtocolConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";
import { startEngineThread } from "../project/threads.js";
import { EngineThread } from "./engine/thread.js";
import { serve } from "./lifecycle.js";

const USAGE = `Usage: tyto server

Run the language server over standard input and output. An editor starts this; settings come from the editor.`;

export function run(engine: Worker): void {
  if (process.argv.includes("--help") || process.argv.includes("-h")) {
    console.log(USAGE);
    engine.unref();
    return;
  }
  const connection = createProtocolConnection(
    new StreamMessageReader(process.stdin),
    new StreamMessageWriter(process.stdout),
  );
  const unused = [engine];
  serve(connection, new EngineThread(() => unused.pop() ?? startEngineThread("server-worker")));
}
