// The server as a process: the ways in which it ends.

import type { ProtocolConnection } from "vscode-languageserver";
import type { EngineThread } from "./engine/thread.js";
import { acceptSession } from "./handshake.js";
import { Phase, Router } from "./router.js";
import { describeError, log } from "./support/log.js";

const PARENT_POLL_MS = 1000;
/** How long an orderly exit waits for the engine's thread. */
const GRACE_MS = 800;

function isAlive(processId: number): boolean {
  try {
    process.kill(processId, 0);
    return true;
  } catch (error) {
    return error instanceof Error && "code" in error && error.code === "EPERM";
  }
}

function whenGone(processId: number, act: () => void): void {
  // In a container, the editor's process cannot be seen in the first place.
  if (isAlive(processId)) setInterval(() => isAlive(processId) || act(), PARENT_POLL_MS).unref();
}

export function serve(connection: ProtocolConnection, engine: EngineThread): void {
  const router = new Router(connection);
  const exit = () => {
    if (router.phase !== Phase.ShutDown) process.exit(1);
    setTimeout(() => process.exit(0), GRACE_MS);
    void engine.stop().then(() => process.exit(0));
  };

  acceptSession(connection, router, engine, ({ processId }) => {
    if (typeof processId === "number") whenGone(processId, exit);
  });
  connection.onNotification("exit", exit);
  connection.onError(([error]) => log.error(`A message could not be exchanged: ${error.message}`));
  connection.onClose(exit);
  process.stdin.on("end", exit);
  process.stdout.on("error", exit);
  process.on("unhandledRejection", (error) => log.error(describeError(error)));
  connection.listen();
}
