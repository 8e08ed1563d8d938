// The status bar item: the Python version and the environment of the active file, or that the server is down.

import { basename } from "node:path";
import { type Disposable, StatusBarAlignment, ThemeColor, window } from "vscode";
import type { EnvironmentReport } from "../../../protocol/extensions.js";
import { activePythonDocument } from "./environment.js";
import type { Session } from "./session.js";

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
    const { pythonVersion, environment, root } = result;
    // In this text `$(name)` would be an icon.
    const name = environment === null ? "no environment" : basename(environment).replaceAll("$(", "\\$(");
    const tooltip = `Project: ${root}\nEnvironment: ${environment ?? "none"}\nClick to see why these were chosen.`;
    this.show(`Tyto: ${pythonVersion} (${name})`, tooltip, "tyto.explainEnvironment");
  }

  private show(text: string, tooltip: string, command: string): void {
    this.item.text = text;
    this.item.tooltip = tooltip;
    this.item.command = command;
    this.item.show();
  }
}
