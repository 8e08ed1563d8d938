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

/** The reader says every ten seconds that a message is incomplete. After so many times, its length was wrong. */
const MAX_WAITS = 3;

function giveUp(cause: string): never {
  console.error(`Tyto's server stops, because it cannot tell where the next message starts: ${cause}`);
  process.exit(1);
}

/** After a body that is no JSON the next message is read as usual. After a broken header none can be. */
function readerOfInput(): StreamMessageReader {
  const reader = new StreamMessageReader(process.stdin);
  let [waitingFor, waits] = [-1, 0];
  reader.onError((error) => error instanceof SyntaxError || giveUp(error.message.split("\n", 1)[0]));
  reader.onPartialMessage(({ messageToken }) => {
    [waitingFor, waits] = [messageToken, messageToken === waitingFor ? waits + 1 : 1];
    if (waits === MAX_WAITS) giveUp("a message is shorter than its `Content-Length` says");
  });
  return reader;
}

export function run(engine: Worker): void {
  if (process.argv.includes("--help") || process.argv.includes("-h")) {
    console.log(USAGE);
    engine.unref();
    return;
  }
  const connection = createProtocolConnection(readerOfInput(), new StreamMessageWriter(process.stdout));
  const unused = [engine];
  serve(connection, new EngineThread(() => unused.pop() ?? startEngineThread("server-worker")));
}
