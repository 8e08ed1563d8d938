// The interpreter that is selected in the Python extension, if that is installed.

import { setTimeout as delay } from "node:timers/promises";
import { PVSC_EXTENSION_ID, PythonExtension } from "@vscode/python-extension";
import { type Disposable, EventEmitter, extensions, type LogOutputChannel, type Uri } from "vscode";

/** A short wait spares a flash of unresolved imports. A slower answer arrives later, as a change. */
const PATIENCE_MS = 2000;

export class SelectedInterpreter implements Disposable {
  private readonly changes = new EventEmitter<void>();
  readonly onDidChange = this.changes.event;
  private readonly subscriptions: Disposable[] = [this.changes];
  private python: PythonExtension | undefined;
  private connecting: Promise<unknown> | undefined;

  constructor(private readonly log: LogOutputChannel) {
    this.subscriptions.push(extensions.onDidChange(() => this.connectOnceInstalled()));
    this.connectOnceInstalled();
  }

  async pathFor(scope: Uri | undefined): Promise<string | undefined> {
    await this.connecting;
    const path = this.python?.environments.getActiveEnvironmentPath(scope).path;
    // With nothing selected, the Python extension answers with a bare command name.
    return path !== undefined && /[\\/]/.test(path) ? path : undefined;
  }

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private connectOnceInstalled(): void {
    if (this.connecting !== undefined || extensions.getExtension(PVSC_EXTENSION_ID) === undefined) return;
    this.connecting = Promise.race([this.connect(), delay(PATIENCE_MS)]);
  }

  private async connect(): Promise<void> {
    try {
      const python = await PythonExtension.api();
      this.subscriptions.push(python.environments.onDidChangeActiveEnvironmentPath(() => this.changes.fire()));
      this.python = python;
      this.changes.fire();
    } catch (error) {
      this.log.warn(`The Python extension did not say which interpreter is selected: ${error}`);
    }
  }
}
