// From `initialize` to `exit`: which messages are valid when, and the ways in which the process ends.

import {
  ErrorCodes,
  type InitializeParams,
  type InitializeResult,
  type ProtocolConnection,
  ResponseError,
} from "vscode-languageserver";
import { version } from "../../package.json";
import { isTable } from "../project/config/kinds.js";
import { serverCapabilities } from "./capabilities.js";
import type { EngineThread } from "./engine/thread.js";
import { Phase, Router } from "./router.js";
import { Session } from "./session.js";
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
  let session: Session | null = null;
  const exit = () => {
    if (router.phase !== Phase.ShutDown) process.exit(1);
    setTimeout(() => process.exit(0), GRACE_MS);
    void engine.stop().then(() => process.exit(0));
  };

  connection.onRequest("initialize", (params: InitializeParams): InitializeResult => {
    if (session !== null) throw new ResponseError(ErrorCodes.InvalidRequest, "The server is already initialized");
    if (!isTable(params)) throw new ResponseError(ErrorCodes.InvalidParams, "`initialize` needs its parameters");
    session = new Session(router, engine, params);
    router.phase = Phase.Running;
    if (typeof params.processId === "number") whenGone(params.processId, exit);
    return { capabilities: serverCapabilities(session.client), serverInfo: { name: "tyto", version } };
  });
  router.onRequest("shutdown", () => {
    router.phase = Phase.ShutDown;
    session?.shutDown();
    return null;
  });
  router.refuseUntilHandled(Session.requests());
  connection.onNotification("exit", exit);
  connection.onError(([error]) => log.error(`A message could not be exchanged: ${error.message}`));
  connection.onClose(exit);
  process.stdin.on("end", exit);
  process.stdout.on("error", exit);
  process.on("unhandledRejection", (error) => log.error(describeError(error)));
  connection.listen();
}
