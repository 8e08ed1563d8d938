// Tyto's language server inside the page. Its protocol side runs here, since it never infers, and its engine in a worker.

import type { Transport } from "@codemirror/lsp-client";
import {
  AbstractMessageReader,
  AbstractMessageWriter,
  createProtocolConnection,
  type DataCallback,
  Disposable,
  type Message,
} from "vscode-languageserver/browser";
import { EngineThread } from "../../../server/lsp/engine/thread.js";
import { acceptSession } from "../../../server/lsp/handshake.js";
import { Router } from "../../../server/lsp/router.js";
import { BrowserWorker } from "./browser-worker.js";

class Inbox extends AbstractMessageReader {
  deliver: DataCallback = () => {};

  listen(callback: DataCallback): Disposable {
    this.deliver = callback;
    return Disposable.create(() => {});
  }
}

class Outbox extends AbstractMessageWriter {
  readonly handlers = new Set<(json: string) => void>();

  async write(message: Message): Promise<void> {
    for (const handler of this.handlers) handler(JSON.stringify(message));
  }

  end(): void {}
}

export class Server implements Transport {
  private readonly inbox = new Inbox();
  private readonly outbox = new Outbox();
  /** The worker's disk, for the worker that follows it. */
  private readonly files = new Map<string, string>();
  private worker: BrowserWorker | null = null;

  constructor() {
    const connection = createProtocolConnection(this.inbox, this.outbox);
    acceptSession(connection, new Router(connection), new EngineThread(() => this.spawn()));
    connection.listen();
  }

  get hasFailedToLoad(): boolean {
    return this.worker?.hasFailedToLoad === true;
  }

  send(json: string): void {
    this.inbox.deliver(JSON.parse(json));
  }

  subscribe(handler: (json: string) => void): void {
    this.outbox.handlers.add(handler);
  }

  unsubscribe(handler: (json: string) => void): void {
    this.outbox.handlers.delete(handler);
  }

  /** Null removes the file. As with a real disk, the server still has to be told. */
  write(path: string, text: string | null): void {
    if (text === null) this.files.delete(path);
    else this.files.set(path, text);
    this.worker?.send({ kind: "write", path, text });
  }

  /** Resolves when the engine is next given a file to check. */
  nextCheck(): Promise<void> {
    return new Promise((resolve) => this.worker?.once("begun documentDiagnostics", resolve));
  }

  /** The text of a bundled stub, by the path that the server has given out for it. */
  readStub(path: string): Promise<string | null> {
    const { worker } = this;
    if (worker === null || worker.isEnded) return Promise.resolve(null);
    return new Promise((resolve) => {
      worker.once(`stub ${path}`, resolve).once("exit", () => resolve(null));
      worker.send({ kind: "readStub", path });
    });
  }

  private spawn(): BrowserWorker {
    const worker = new BrowserWorker();
    for (const [path, text] of this.files) worker.send({ kind: "write", path, text });
    this.worker = worker;
    return worker;
  }
}
