// The life of the server process: starting it, starting it again after a crash, and saying when that fails.

import { commands, EventEmitter, type LogOutputChannel, type Uri, window } from "vscode";
import {
  CloseAction,
  DidChangeConfigurationNotification,
  ErrorAction,
  type LanguageClient,
} from "vscode-languageclient/node";
import {
  ENVIRONMENT_CHANGED,
  ENVIRONMENT_REQUEST,
  type EnvironmentReport,
  INTERPRETERS_REQUEST,
  type Interpreter,
} from "../../../protocol/extensions.js";
import { createClient } from "./client.js";
import type { SelectedInterpreter } from "./interpreter.js";
import { BadServerPath, serverCommand } from "./launch.js";

export type SessionState = "starting" | "running" | "stopped";

const CRASH_LIMIT = 3;
const CRASH_WINDOW_MS = 3 * 60_000;

const REMEDIES = {
  "Open Settings": () => commands.executeCommand("workbench.action.openSettings", "tyto.path"),
  "Show Log": () => commands.executeCommand("tyto.showLog"),
  "Restart Server": () => commands.executeCommand("tyto.restart"),
};

export class Session {
  private readonly changes = new EventEmitter<void>();
  /** The state has changed, or the server's environment has. */
  readonly onDidChange = this.changes.event;
  state: SessionState = "starting";
  private client: LanguageClient | undefined;
  private crashTimes: number[] = [];
  private unansweredFailures = 0;
  /** Starts and stops run one at a time, in order. */
  private transitions: Promise<void> = Promise.resolve();

  constructor(
    private readonly bundledScript: string,
    private readonly interpreter: SelectedInterpreter,
    private readonly log: LogOutputChannel,
  ) {}

  restart(): Promise<void> {
    this.crashTimes = [];
    return this.replaceServer();
  }

  stop(): Promise<void> {
    return this.enqueue(() => this.shutDown());
  }

  /** The server then asks for each folder's settings. */
  async announceSettings(): Promise<void> {
    const client = await this.runningClient();
    await client?.sendNotification(DidChangeConfigurationNotification.type, { settings: null });
  }

  /** Undefined while no server runs. */
  async environmentOf(document: Uri | undefined): Promise<EnvironmentReport | undefined> {
    const client = await this.runningClient();
    const uri = document && client?.code2ProtocolConverter.asUri(document);
    return client?.sendRequest<EnvironmentReport>(ENVIRONMENT_REQUEST, { uri });
  }

  async interpretersFor(document: Uri | undefined): Promise<readonly Interpreter[]> {
    const client = await this.runningClient();
    const uri = document && client?.code2ProtocolConverter.asUri(document);
    return (await client?.sendRequest<Interpreter[]>(INTERPRETERS_REQUEST, { uri })) ?? [];
  }

  private async runningClient(): Promise<LanguageClient | undefined> {
    await this.transitions;
    return this.client?.isRunning() ? this.client : undefined;
  }

  private enqueue(transition: () => Promise<void>): Promise<void> {
    this.transitions = this.transitions.then(transition);
    return this.transitions;
  }

  private replaceServer(): Promise<void> {
    return this.enqueue(async () => {
      await this.shutDown();
      // Not awaited: a server that never answers must not hold up the restart that replaces it.
      this.start();
    });
  }

  private async start(): Promise<void> {
    this.enter("starting");
    let client: LanguageClient | undefined;
    try {
      const command = serverCommand(this.bundledScript, this.log);
      this.log.info(`Starting ${[command.command, ...(command.args ?? [])].join(" ")}`);
      client = createClient(command, this.interpreter, this.log, {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed: () => {
          if (this.client === client && this.state === "running") this.recoverFromCrash();
          return { action: CloseAction.DoNotRestart, handled: true };
        },
      });
      this.client = client;
      client.onNotification(ENVIRONMENT_CHANGED, () => this.changes.fire());
      await client.start();
      if (this.client === client) this.enter("running");
    } catch (error) {
      if (this.client === client) this.reportFailedStart(error);
    }
  }

  private async shutDown(): Promise<void> {
    const { client } = this;
    this.client = undefined;
    await client?.dispose();
  }

  private recoverFromCrash(): void {
    const now = Date.now();
    this.crashTimes = [...this.crashTimes.filter((time) => now - time < CRASH_WINDOW_MS), now];
    if (this.crashTimes.length < CRASH_LIMIT) {
      this.log.warn("The server stopped unexpectedly");
      this.replaceServer();
      return;
    }
    const problem = `Tyto's server crashed ${CRASH_LIMIT} times in a row, and was left stopped.`;
    this.fail(`${problem} Read the log for the cause, then restart it.`, "Show Log", "Restart Server");
  }

  private reportFailedStart(error: unknown): void {
    if (error instanceof BadServerPath) {
      const advice = "Correct the setting tyto.path, or clear it to use the bundled server.";
      this.fail(`Tyto cannot start: ${error.message}. ${advice}`, "Open Settings");
      return;
    }
    this.log.error(String(error));
    const advice = "Read the log for the cause. If tyto.path is set, clear it to use the bundled server.";
    this.fail(`Tyto's server stopped while it was starting. ${advice}`, "Show Log", "Restart Server");
  }

  private async fail(message: string, ...remedies: (keyof typeof REMEDIES)[]): Promise<void> {
    this.enter("stopped");
    this.log.error(message);
    // A notification turns `[text](target)` into a link, and the message may quote a path from the settings.
    this.unansweredFailures++;
    const chosen = await window.showErrorMessage(message.replaceAll("](", "]\u200b("), ...remedies);
    this.unansweredFailures = Math.max(0, this.unansweredFailures - 1);
    if (chosen !== undefined) await REMEDIES[chosen]();
  }

  private enter(state: SessionState): void {
    this.state = state;
    if (state === "running" && this.unansweredFailures > 0) {
      this.unansweredFailures = 0;
      // An extension cannot withdraw one message. This takes it off the screen, and leaves all in the list of notifications.
      commands.executeCommand("notifications.hideToasts");
    }
    this.changes.fire();
  }
}
