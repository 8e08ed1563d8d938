// The diagnostics of the whole workspace: pulls that stream and are held, and pushes for clients that cannot pull.

import type {
  ProgressToken,
  WorkspaceDiagnosticParams,
  WorkspaceDiagnosticReport,
  WorkspaceDocumentDiagnosticReport,
} from "vscode-languageserver";
import type { WorkspacePullOptions } from "../../../protocol/extensions.js";
import type { Report } from "../engine/messages.js";
import { describeError, log } from "../support/log.js";
import { Progress } from "../support/progress.js";
import { pathOfUri } from "../support/uris.js";
import { untilAborted } from "../support/waiting.js";
import { type DiagnosticServices, emptyReport, Publisher, pullAgain } from "./services.js";
import { WorkspaceCheck } from "./workspace-check.js";

export type WorkspacePull = WorkspaceDiagnosticParams & WorkspacePullOptions;

/** A check that nobody has just asked for waits for a pause in the changes. */
const PAUSE_MS = 50;

function pause(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
}

function fullReport({ uri, version, items, resultId }: Report): WorkspaceDocumentDiagnosticReport {
  return { kind: "full", uri, version, items: [...items], resultId: resultId ?? undefined };
}

/** The answer to one pull, as it builds up. */
class Answer {
  hasNews = false;
  /** What the client has, by path. */
  private readonly known = new Map<string, { readonly uri: string; readonly value: string }>();
  private readonly streamed = new Set<string>();

  constructor(
    private readonly services: DiagnosticServices,
    private readonly params: WorkspaceDiagnosticParams,
  ) {
    for (const previous of params.previousResultIds) this.known.set(pathOfUri(previous.uri), previous);
  }

  stream(reports: readonly Report[]): void {
    const token = this.params.partialResultToken;
    const news = token === undefined ? [] : reports.filter((report) => !this.isKnown(report));
    if (news.length === 0) return;
    this.hasNews = true;
    for (const { uri, resultId } of news) {
      this.known.set(pathOfUri(uri), { uri, value: resultId ?? "" });
      this.streamed.add(uri);
    }
    this.services.router.notify("$/progress", { token, value: { items: news.map(fullReport) } });
  }

  /** What has not been streamed, given all the reports that there are. */
  rest(reports: readonly Report[]): WorkspaceDocumentDiagnosticReport[] {
    const paths = new Set(reports.map(({ uri }) => pathOfUri(uri)));
    const cleared = [...this.known]
      .filter(([path]) => !paths.has(path))
      .map(([, { uri }]) => emptyReport(uri, this.services.documents.text(uri)?.snapshot().version));
    const unsent = reports.filter((report) => !this.streamed.has(report.uri) || !this.isKnown(report));
    const items = [...unsent, ...cleared].map((report): WorkspaceDocumentDiagnosticReport => {
      const { uri, version, resultId } = report;
      return resultId !== null && this.isKnown(report)
        ? { kind: "unchanged", uri, version, resultId }
        : fullReport(report);
    });
    this.hasNews ||= items.some(({ kind }) => kind === "full");
    return items;
  }

  /** Once part of an answer has been streamed, all of it has to be. */
  finish(items: WorkspaceDocumentDiagnosticReport[]): WorkspaceDiagnosticReport {
    if (this.streamed.size === 0) return { items };
    if (items.length > 0)
      this.services.router.notify("$/progress", { token: this.params.partialResultToken, value: { items } });
    return { items: [] };
  }

  private isKnown({ uri, resultId }: Report): boolean {
    return this.known.get(pathOfUri(uri))?.value === resultId;
  }
}

export class WorkspaceDiagnostics {
  private check: WorkspaceCheck;
  private readonly fatalFiles = new Set<string>();
  private readonly publisher: Publisher;
  private isShutDown = false;

  constructor(
    private readonly services: DiagnosticServices,
    private readonly onDiscovery: () => void,
  ) {
    this.check = new WorkspaceCheck(services, this.fatalFiles, onDiscovery);
    this.publisher = new Publisher(services.router);
  }

  invalidate(isEdit: boolean, paths: readonly string[]): void {
    const { client, documents } = this.services;
    for (const path of paths) this.fatalFiles.delete(path);
    this.check.outdate(isEdit ? "edit" : "other");
    this.check = new WorkspaceCheck(this.services, this.fatalFiles, this.onDiscovery);
    if (client.pullsDiagnostics) return;
    for (const path of paths) if (documents.isOpen(path)) this.publisher.forget(path);
    this.push(this.check).catch((error) => log.error(describeError(error)));
  }

  shutDown(): void {
    this.isShutDown = true;
    this.check.outdate("other");
  }

  async pull(params: WorkspacePull, signal: AbortSignal): Promise<WorkspaceDiagnosticReport> {
    const isWanted = () => params.once === true || this.services.mode() === "workspace";
    if (!isWanted()) return { items: [] };
    const answer = new Answer(this.services, params);
    let unchanged: WorkspaceDocumentDiagnosticReport[] | null = null;
    while (!this.isShutDown) {
      if (!isWanted()) return answer.finish(answer.rest([]));
      const { check } = this;
      // A token that the client gave is good for one bar.
      const token = unchanged === null ? params.workDoneToken : undefined;
      if (await this.complete(check, (reports) => answer.stream(reports), signal, token)) {
        const items = answer.rest(check.reports);
        if (answer.hasNews || params.once) return answer.finish(items);
        unchanged = items;
        await untilAborted(check.outdated.opened, signal);
      } else if (check.outdatedBy === "edit" && unchanged === null) {
        throw pullAgain();
      }
      if (!this.isShutDown) await pause();
    }
    return { items: unchanged ?? [] };
  }

  private async push(check: WorkspaceCheck): Promise<void> {
    const { mode, documents } = this.services;
    if (mode() !== "workspace") return this.publisher.replace([]);
    await pause();
    const closed = (reports: readonly Report[]) => reports.filter(({ uri }) => !documents.isOpen(pathOfUri(uri)));
    const isComplete = await this.complete(
      check,
      (reports) => this.publisher.add(closed(reports)),
      new AbortController().signal,
    );
    if (isComplete) this.publisher.replace(closed(check.reports));
  }

  /** False if the check became outdated first. */
  private async complete(
    check: WorkspaceCheck,
    take: (reports: readonly Report[]) => void,
    signal: AbortSignal,
    token?: ProgressToken,
  ): Promise<boolean> {
    const progress = new Progress(this.services.router, this.services.client, "Checking", token);
    try {
      for (let taken = 0; check.outdatedBy === null; ) {
        signal.throwIfAborted();
        take(check.reports.slice(taken));
        taken = check.reports.length;
        if (check.isComplete) return true;
        await untilAborted(check.advance(), signal);
        progress.report(check.done, check.total);
      }
      return false;
    } finally {
      progress.end();
    }
  }
}
