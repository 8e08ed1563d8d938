// The diagnostics of open documents: answers pulls, pushes to clients that do not pull, and says when to ask again.

import type { DocumentDiagnosticParams, DocumentDiagnosticReport } from "vscode-languageserver";
import type { OpenDocument, ResultOf } from "../engine/messages.js";
import { RECALLED } from "../engine/messages.js";
import { Priority } from "../engine/priority.js";
import { EngineCrash, EngineUnavailable } from "../engine/thread.js";
import { describeError, log } from "../support/log.js";
import { pathOfUri } from "../support/uris.js";
import { crashReport } from "./crash-report.js";
import { type DiagnosticServices, Publisher } from "./services.js";

/** Documents other than the edited one wait for a pause in the typing. */
const PAUSE_MS = 50;
/** One crash may be the doing of earlier work. A second, in a new thread, is the document's own. */
const MAX_CRASHES = 2;

type Checked = ResultOf<"documentDiagnostics">;

interface Tracked {
  readonly publisher: Publisher;
  /** Of the analysis that the client has, or will ask for by itself. */
  stamp: string | null;
  /** Whether the document itself has changed since, so that the client will ask without being told to. */
  isEdited: boolean;
  /** How often checking its present text has ended the engine's thread. */
  crashes: number;
  uri: string;
}

export class OpenDiagnostics {
  private readonly tracked = new Map<string, Tracked>();
  private sweep = new AbortController();

  constructor(private readonly services: DiagnosticServices) {}

  async pull(
    { textDocument, previousResultId }: DocumentDiagnosticParams,
    signal: AbortSignal,
  ): Promise<DocumentDiagnosticReport> {
    const path = this.services.documents.pathOf(textDocument.uri);
    const { reports, stamp } = await this.check(path, Priority.Document, signal);
    const tracked = this.tracked.get(path);
    if (tracked?.isEdited || (tracked && stamp === RECALLED)) Object.assign(tracked, { stamp, isEdited: false });
    const report = reports.find(({ uri }) => pathOfUri(uri) === pathOfUri(textDocument.uri));
    if (report === undefined || report.resultId === null) return { kind: "full", items: [] };
    const { resultId, items } = report;
    return resultId === previousResultId
      ? { kind: "unchanged", resultId }
      : { kind: "full", resultId, items: [...items] };
  }

  documentChanged(path: string, document: OpenDocument | null): void {
    const tracked = this.tracked.get(path) ?? {
      publisher: new Publisher(this.services.router),
      stamp: null,
      isEdited: true,
      crashes: 0,
      uri: path,
    };
    tracked.isEdited = true;
    tracked.crashes = 0;
    if (document === null) {
      tracked.publisher.replace([]);
      this.tracked.delete(path);
    } else {
      tracked.uri = document.parts[0]?.uri ?? document.uri;
      this.tracked.set(path, tracked);
    }
    this.revisit();
  }

  /** Something has changed that any open document may depend on. */
  revisit(): void {
    this.sweep.abort();
    this.sweep = new AbortController();
    const { signal } = this.sweep;
    this.visitAll(signal).catch((error) => signal.aborted || log.error(describeError(error)));
  }

  refreshClient(): void {
    const { router, client } = this.services;
    if (client.pullsDiagnostics && client.refreshesDiagnostics) void router.ask("workspace/diagnostic/refresh");
    if (client.refreshesHints) void router.ask("workspace/inlayHint/refresh");
    if (client.refreshesTokens) void router.ask("workspace/semanticTokens/refresh");
  }

  /** Few clients pull for the cells of a notebook. */
  private isPushed(path: string): boolean {
    return !this.services.client.pullsDiagnostics || this.services.documents.isNotebook(path);
  }

  private async visitAll(signal: AbortSignal): Promise<void> {
    const urgent = [...this.tracked].filter(([path, { isEdited }]) => isEdited && this.isPushed(path));
    for (const [path, tracked] of urgent) await this.visit(path, tracked, Priority.Document, signal);
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    const stamps = new Map<Tracked, string>();
    const { refreshesDiagnostics, refreshesHints, refreshesTokens } = this.services.client;
    const canRefresh = refreshesDiagnostics || refreshesHints || refreshesTokens;
    for (const [path, tracked] of this.tracked)
      if (canRefresh || this.isPushed(path))
        stamps.set(tracked, await this.visit(path, tracked, Priority.Background, signal));
    let isAnyAffected = false;
    for (const [tracked, stamp] of stamps) {
      isAnyAffected ||= !tracked.isEdited && tracked.stamp !== stamp;
      Object.assign(tracked, { stamp, isEdited: false });
    }
    if (isAnyAffected) this.refreshClient();
  }

  /** A document that keeps ending the engine is left alone, or every edit elsewhere would cost a new thread. */
  private async check(path: string, priority: Priority, signal: AbortSignal): Promise<Checked> {
    const tracked = this.tracked.get(path);
    // The sweep then has the engine check it, and the client has to be told of the hints that this adds.
    const mayRecall =
      priority === Priority.Document &&
      tracked !== undefined &&
      (this.isPushed(path) || this.services.client.refreshesDiagnostics);
    while (tracked === undefined || tracked.crashes < MAX_CRASHES) {
      try {
        return await this.services.scheduler.run("documentDiagnostics", { path, mayRecall }, priority, signal);
      } catch (error) {
        if (!(error instanceof EngineCrash) || error instanceof EngineUnavailable || tracked === undefined) throw error;
        tracked.crashes++;
      }
    }
    return { reports: [crashReport(tracked.uri)], stamp: "crashed" };
  }

  private async visit(path: string, tracked: Tracked, priority: Priority, signal: AbortSignal): Promise<string> {
    const { mode } = this.services;
    const checked = await this.check(path, priority, signal);
    signal.throwIfAborted();
    if (this.isPushed(path)) tracked.publisher.replace(mode() === "off" ? [] : checked.reports);
    if (tracked.isEdited && this.isPushed(path)) Object.assign(tracked, { stamp: checked.stamp, isEdited: false });
    return checked.stamp;
  }
}
