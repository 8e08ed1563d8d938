// The "Explain Environment" command: a read-only document that says what the server chose, and why.

import { type Disposable, EventEmitter, Uri, ViewColumn, window, workspace } from "vscode";
import type { EnvironmentReport } from "../../../protocol/extensions.js";
import type { Session } from "./session.js";

const REPORT = Uri.from({ scheme: "tyto-environment", path: "/Tyto environment" });

export function activePythonDocument(): Uri | undefined {
  const document = window.activeTextEditor?.document;
  return document?.languageId === "python" ? document.uri : undefined;
}

function render({ sections }: EnvironmentReport): string {
  return sections
    .map(({ title, entries }) => `${title}\n${entries.map((it) => `  ${it.value}\n    ${it.reason}\n`).join("")}`)
    .join("\n");
}

/** While it is open, the report follows changes to the environment. */
export class EnvironmentDocument implements Disposable {
  private readonly changes = new EventEmitter<Uri>();
  private readonly subscriptions: Disposable[];
  private subject: Uri | undefined;

  constructor(private readonly session: Session) {
    this.subscriptions = [
      this.changes,
      session.onDidChange(() => this.changes.fire(REPORT)),
      workspace.registerTextDocumentContentProvider(REPORT.scheme, {
        onDidChange: this.changes.event,
        provideTextDocumentContent: () => this.text(),
      }),
    ];
  }

  async show(): Promise<void> {
    this.subject = activePythonDocument() ?? this.subject;
    this.changes.fire(REPORT);
    await window.showTextDocument(REPORT, { viewColumn: ViewColumn.Beside });
  }

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private async text(): Promise<string> {
    const result = await this.session.environmentOf(this.subject);
    return result ? render(result) : 'The server is not running. Run "Tyto: Restart Server".\n';
  }
}
