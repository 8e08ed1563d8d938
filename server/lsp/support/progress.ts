// A progress bar in the editor, which appears only for work that lasts.

import type { ProgressToken } from "vscode-languageserver";
import type { ClientTraits } from "../client.js";
import type { Router } from "../router.js";

const QUIET_MS = 300;

let tokensMade = 0;

export class Progress {
  private readonly started = performance.now();
  /** Settles when the bar is shown, or with null if it cannot be. */
  private shown: Promise<ProgressToken | null> | null = null;

  constructor(
    private readonly router: Router,
    private readonly client: ClientTraits,
    private readonly title: string,
    private readonly givenToken?: ProgressToken,
  ) {}

  report(done: number, total: number): void {
    if (this.givenToken === undefined && performance.now() - this.started < QUIET_MS) return;
    this.shown ??= this.begin();
    const percentage = total === 0 ? 100 : Math.floor((100 * done) / total);
    this.send({ kind: "report", message: `${done} of ${total} files`, percentage });
  }

  end(): void {
    this.send({ kind: "end" });
  }

  private async begin(): Promise<ProgressToken | null> {
    const token = this.givenToken ?? `tyto/progress/${++tokensMade}`;
    if (this.givenToken === undefined) {
      if (!this.client.showsProgress) return null;
      if ((await this.router.ask("window/workDoneProgress/create", { token })) === undefined) return null;
    }
    this.router.notify("$/progress", { token, value: { kind: "begin", title: this.title, percentage: 0 } });
    return token;
  }

  private send(value: object): void {
    void this.shown?.then((token) => token !== null && this.router.notify("$/progress", { token, value }));
  }
}
