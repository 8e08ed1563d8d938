// What the ways of delivering diagnostics have in common.
//
// This folder decides when diagnostics are computed, and delivers them by pull or by push.

import { LSPErrorCodes, ResponseError } from "vscode-languageserver";
import type { SETTINGS } from "../../../protocol/settings.js";
import type { Filling } from "../cache/filling.js";
import type { ClientTraits } from "../client.js";
import type { Report } from "../engine/messages.js";
import type { Scheduler } from "../engine/scheduler.js";
import type { Router } from "../router.js";
import type { Documents } from "../state/documents.js";
import { pathOfUri } from "../support/uris.js";

export type DiagnosticMode = (typeof SETTINGS.diagnosticMode)["default"];

export interface DiagnosticServices {
  readonly router: Router;
  readonly client: ClientTraits;
  readonly scheduler: Scheduler;
  readonly documents: Documents;
  readonly filling: Filling;
  mode(): DiagnosticMode;
}

/** The error for a pull that an edit has overtaken. */
export function pullAgain(): Error {
  return new ResponseError(LSPErrorCodes.ServerCancelled, "An edit overtook the check", { retriggerRequest: true });
}

export function emptyReport(uri: string, version: number | null = null): Report {
  return { uri, version, items: [], resultId: null };
}

/** Pushes reports, leaving out those that the client already has. */
export class Publisher {
  private readonly published = new Map<string, Report>();

  constructor(private readonly router: Router) {}

  /** These are all that there are now: what was published before and is not among them is cleared. */
  replace(reports: readonly Report[]): void {
    const uris = new Set(reports.map(({ uri }) => uri));
    for (const uri of this.published.keys()) {
      if (uris.has(uri)) continue;
      this.send(emptyReport(uri));
      this.published.delete(uri);
    }
    this.add(reports);
  }

  add(reports: readonly Report[]): void {
    for (const report of reports) {
      const old = this.published.get(report.uri);
      if (old?.resultId !== report.resultId || old.version !== report.version) this.send(report);
      this.published.set(report.uri, report);
    }
  }

  /** Leaves a file to another publisher. */
  forget(path: string): void {
    for (const uri of this.published.keys()) if (pathOfUri(uri) === path) this.published.delete(uri);
  }

  private send({ uri, version, items }: Report): void {
    this.router.notify("textDocument/publishDiagnostics", { uri, version: version ?? undefined, diagnostics: items });
  }
}
