// An editor, as far as the protocol goes: it runs the real server process in a folder of its own.

import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { onTestFinished, vi } from "vitest";
import {
  CancellationTokenSource,
  createMessageConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver/node";
import { URI } from "vscode-uri";

export const ACTIONS = { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } };
export const PULLING = { textDocument: { diagnostic: {}, codeAction: ACTIONS } };
export const WATCHING = { didChangeWatchedFiles: { dynamicRegistration: true, relativePatternSupport: true } };

export function at(line, character) {
  return { line, character };
}

export function range(startLine, startCharacter, endLine, endCharacter) {
  return { start: at(startLine, startCharacter), end: at(endLine, endCharacter) };
}

export function codes(diagnostics) {
  return diagnostics.filter(({ code }) => code !== undefined).map(({ code }) => code);
}

export function eventually(check) {
  return vi.waitFor(check, { timeout: 20_000, interval: 10 });
}

export class Editor {
  /** Everything that the server has sent, responses included, in order. */
  messages = [];
  /** The answer to `workspace/configuration`, by the scope's URI. */
  settingsFor = () => null;
  versions = new Map();
  log = "";

  constructor(files = {}, { command = [process.execPath, resolve("dist/tyto.js")], env = {} } = {}) {
    this.home = realpathSync(mkdtempSync(join(tmpdir(), "tyto-lsp-")));
    this.root = join(this.home, "project");
    mkdirSync(this.root);
    for (const [name, text] of Object.entries(files)) this.write(name, text);
    this.process = spawn(command[0], [...command.slice(1), "server", "--stdio"], {
      cwd: this.root,
      env: { HOME: this.home, USERPROFILE: this.home, ...env },
    });
    this.exited = new Promise((done) => this.process.once("exit", done));
    this.process.stderr.on("data", (chunk) => {
      this.log += chunk;
    });
    new StreamMessageReader(this.process.stdout).listen((message) => this.messages.push(message));
    this.connection = createMessageConnection(
      new StreamMessageReader(this.process.stdout),
      new StreamMessageWriter(this.process.stdin),
    );
    this.connection.onRequest((method, params) =>
      method === "workspace/configuration"
        ? Promise.all(params.items.map(({ scopeUri }) => this.settingsFor(scopeUri)))
        : null,
    );
    this.connection.onNotification("$/progress", () => {});
    this.connection.listen();
    onTestFinished(async () => {
      this.process.kill();
      await this.exited;
      // The process that fills the cache may still be writing.
      rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
    });
  }

  async initialize({ capabilities = PULLING, settings, folders = ["."], processId = null } = {}) {
    const workspaceFolders = folders.map((name) => ({ name, uri: this.uri(name) }));
    const params = { processId, rootUri: null, capabilities, workspaceFolders, initializationOptions: settings };
    this.capabilities = (await this.request("initialize", params)).capabilities;
    this.notify("initialized", {});
    return this;
  }

  path(name) {
    return resolve(this.root, name);
  }

  uri(name) {
    return /^[a-z-]{2,}:/.test(name) ? name : URI.file(this.path(name)).toString();
  }

  write(name, text) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), text);
  }

  request(method, params) {
    return params === undefined ? this.connection.sendRequest(method) : this.connection.sendRequest(method, params);
  }

  /** `outcome` is the result or the error, and `isSettled` says whether there is one yet. */
  begin(method, params) {
    const source = new CancellationTokenSource();
    const pending = { isSettled: false, cancel: () => source.cancel() };
    pending.outcome = this.connection
      .sendRequest(method, params, source.token)
      .catch((error) => error)
      .finally(() => {
        pending.isSettled = true;
      });
    return pending;
  }

  notify(method, params) {
    this.connection.sendNotification(method, params);
  }

  open(name, text) {
    this.versions.set(name, 1);
    this.notify("textDocument/didOpen", {
      textDocument: { uri: this.uri(name), languageId: "python", version: 1, text },
    });
  }

  /** Without a range, the whole text is replaced. */
  edit(name, text, range) {
    const version = this.versions.get(name) + 1;
    this.versions.set(name, version);
    this.notify("textDocument/didChange", {
      textDocument: { uri: this.uri(name), version },
      contentChanges: [{ text, range }],
    });
  }

  close(name) {
    this.notify("textDocument/didClose", { textDocument: { uri: this.uri(name) } });
  }

  /** 1 is created, 2 changed and 3 deleted. */
  fileEvent(name, type) {
    this.notify("workspace/didChangeWatchedFiles", { changes: [{ uri: this.uri(name), type }] });
  }

  ask(feature, name, rest = {}) {
    return this.request(`textDocument/${feature}`, { textDocument: { uri: this.uri(name) }, ...rest });
  }

  async codesIn(name) {
    return codes((await this.ask("diagnostic", name)).items);
  }

  sent(method) {
    return this.messages.filter((message) => message.method === method).map(({ params }) => params);
  }

  /** The latest diagnostics that were pushed for a document. */
  pushed(name) {
    return this.sent("textDocument/publishDiagnostics").findLast(({ uri }) => uri === this.uri(name));
  }

  registered(method) {
    return this.sent("client/registerCapability")
      .flatMap(({ registrations }) => registrations)
      .findLast((each) => each.method === method)?.registerOptions;
  }
}

export function startEditor(files, options) {
  return new Editor(files).initialize(options);
}
