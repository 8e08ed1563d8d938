// From `initialize` to `shutdown`: which messages are valid when, in any host.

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
import { Phase, type Router } from "./router.js";
import { Session } from "./session.js";

export function acceptSession(
  connection: ProtocolConnection,
  router: Router,
  engine: EngineThread,
  onStart: (params: InitializeParams) => void = () => {},
): void {
  let session: Session | null = null;
  connection.onRequest("initialize", (params: InitializeParams): InitializeResult => {
    if (session !== null) throw new ResponseError(ErrorCodes.InvalidRequest, "The server is already initialized");
    if (!isTable(params)) throw new ResponseError(ErrorCodes.InvalidParams, "`initialize` needs its parameters");
    session = new Session(router, engine, params);
    router.phase = Phase.Running;
    onStart(params);
    return { capabilities: serverCapabilities(session.client), serverInfo: { name: "tyto", version } };
  });
  router.onRequest("shutdown", () => {
    router.phase = Phase.ShutDown;
    session?.shutDown();
    return null;
  });
  router.refuseUntilHandled(Session.requests());
}
