// The connection as the session uses it: handlers that respect the lifecycle, and messages that may fail quietly.

import {
  type CancellationToken,
  ErrorCodes,
  LSPErrorCodes,
  MessageType,
  type ProtocolConnection,
  ResponseError,
} from "vscode-languageserver";
import { describeError, log } from "./support/log.js";
import { untilAborted } from "./support/waiting.js";

export enum Phase {
  Uninitialized,
  Running,
  ShutDown,
}

/** Aborting it answers the request at once, with the reason as the error. */
export type RequestControl = AbortController;

export class Router {
  phase = Phase.Uninitialized;

  constructor(private readonly connection: ProtocolConnection) {}

  onRequest<P, R>(method: string, handle: (params: P, control: RequestControl) => R | Promise<R>): void {
    this.connection.onRequest(method, async (params: P, token?: CancellationToken): Promise<unknown> => {
      this.checkPhase();
      const control = new AbortController();
      const cancel = () =>
        control.abort(new ResponseError(LSPErrorCodes.RequestCancelled, "The request was cancelled"));
      if (token?.isCancellationRequested) cancel();
      const listener = token?.onCancellationRequested(cancel);
      const started = performance.now();
      try {
        control.signal.throwIfAborted();
        return await untilAborted(Promise.resolve(handle(params, control)), control.signal);
      } catch (error) {
        if (!(error instanceof ResponseError)) log.error(`${method} failed: ${describeError(error)}`);
        throw error;
      } finally {
        listener?.dispose();
        log.debug(`${method} took ${Math.round(performance.now() - started)} ms`);
      }
    });
  }

  /** Until a session takes them over, these requests are told that it is too early, not that they are unknown. */
  refuseUntilHandled(methods: readonly string[]): void {
    for (const method of methods) this.onRequest(method, () => null);
  }

  onNotification<P>(method: string, handle: (params: P) => void | Promise<void>): void {
    this.connection.onNotification(method, async (params: P) => {
      try {
        if (this.phase === Phase.Running) await handle(params);
      } catch (error) {
        log.error(`${method} was ignored: ${describeError(error)}`);
      }
    });
  }

  notify(method: string, params: object): void {
    if (this.phase !== Phase.Running) return;
    this.connection.sendNotification(method, params).catch((error) => log.debug(describeError(error)));
  }

  /** Undefined if the client refuses. */
  async ask(method: string, params?: object): Promise<unknown> {
    if (this.phase !== Phase.Running) return undefined;
    try {
      const { connection } = this;
      return await (params === undefined ? connection.sendRequest(method) : connection.sendRequest(method, params));
    } catch (error) {
      log.warn(`The client refused ${method}: ${error instanceof Error ? error.message : error}`);
      return undefined;
    }
  }

  show(severity: "error" | "warning", message: string): void {
    if (this.phase !== Phase.Running) return;
    log.warn(message);
    this.notify("window/showMessage", {
      type: severity === "error" ? MessageType.Error : MessageType.Warning,
      message,
    });
  }

  private checkPhase(): void {
    if (this.phase === Phase.Uninitialized)
      throw new ResponseError(ErrorCodes.ServerNotInitialized, "The server is not initialized yet");
    if (this.phase === Phase.ShutDown) throw new ResponseError(ErrorCodes.InvalidRequest, "The server has shut down");
  }
}
