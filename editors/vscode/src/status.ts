// The status bar item: the Python version and the environment of the active file, or that the server is down.

import { basename } from "node:path";
import { type Disposable, MarkdownString, StatusBarAlignment, ThemeColor, window, workspace } from "vscode";
import type { EnvironmentReport } from "../../../protocol/extensions.js";
import { activePythonDocument } from "./environment.js";
import { SELECT_COMMAND, withoutIcons } from "./select-interpreter.js";
import type { Session } from "./session.js";

const EXPLAIN_COMMAND = "tyto.explainEnvironment";

export class StatusItem implements Disposable {
  private readonly item = window.createStatusBarItem("status", StatusBarAlignment.Right, 100);
  private readonly subscriptions: Disposable[];
  private latestUpdate = 0;

  constructor(private readonly session: Session) {
    this.item.name = "Tyto";
    this.subscriptions = [
      this.item,
      session.onDidChange(() => this.update()),
      window.onDidChangeActiveTextEditor(() => this.update()),
      // This is how an untitled file becomes Python.
      workspace.onDidOpenTextDocument((document) => document === window.activeTextEditor?.document && this.update()),
    ];
  }

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private async update(): Promise<void> {
    const update = ++this.latestUpdate;
    const { state } = this.session;
    const document = activePythonDocument();
    this.item.backgroundColor = state === "stopped" ? new ThemeColor("statusBarItem.errorBackground") : undefined;
    if (state === "stopped") this.show("$(error) Tyto", "The server is not running. Click to restart.", "tyto.restart");
    else if (document === undefined) this.item.hide();
    else if (state === "starting") this.show("$(loading~spin) Tyto", "The server is starting", "tyto.showLog");
    else {
      const environment = await this.session.environmentOf(document).catch(() => undefined);
      if (update === this.latestUpdate) this.showEnvironment(environment);
    }
  }

  private showEnvironment(result: EnvironmentReport | undefined): void {
    if (!result) {
      this.show("Tyto", "The server did not describe its environment", "tyto.showLog");
      return;
    }
    const { pythonVersion, environment, root, isExcluded } = result;
    const name = environment === null ? "no environment" : withoutIcons(basename(environment));
    const tooltip = new MarkdownString();
    tooltip.isTrusted = { enabledCommands: [SELECT_COMMAND, EXPLAIN_COMMAND] };
    if (isExcluded) tooltip.appendText("This file is not checked: it is excluded, or outside the workspace.\n");
    tooltip.appendText(`Project: ${root}\nEnvironment: ${environment ?? "none"}\n`);
    tooltip.appendMarkdown(`[Select interpreter](command:${SELECT_COMMAND}) · [Explain](command:${EXPLAIN_COMMAND})`);
    const text = `Tyto: ${pythonVersion} (${name})${isExcluded ? ", file excluded" : ""}`;
    this.show(text, tooltip, environment === null ? SELECT_COMMAND : EXPLAIN_COMMAND);
  }

  private show(text: string, tooltip: string | MarkdownString, command: string): void {
    this.item.text = text;
    this.item.tooltip = tooltip;
    this.item.command = command;
    this.item.show();
  }
}
