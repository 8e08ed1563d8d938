// One check of the whole workspace at one revision. It takes what the cache has, has the filler check the rest if that is much,
// and leaves what remains to the engine. It moves only while someone asks, and never repeats a file.

import type { Diagnostic } from "../../rules/diagnostic.js";
import type { Fill } from "../cache/filling.js";
import type { JobName, ParamsOf, Report, ResultOf } from "../engine/messages.js";
import { Priority } from "../engine/priority.js";
import type { Scheduler } from "../engine/scheduler.js";
import { EngineCrash } from "../engine/thread.js";
import { uriOfPath } from "../support/uris.js";
import { Latch, untilAborted } from "../support/waiting.js";
import { crashReport } from "./crash-report.js";
import type { DiagnosticServices } from "./services.js";

/** The engine stops short of this many when its slice of time is over. */
const FILES_PER_JOB = 200;
const RECALLS_PER_JOB = 2000;

/** For this many files that the engine has never seen, a batch is quicker, and leaves no memory behind. */
const WORTH_A_BATCH = 100;

export class WorkspaceCheck {
  /** Of the files checked so far that have diagnostics. */
  readonly reports: Report[] = [];
  /** Opens when the check has become outdated. */
  readonly outdated = new Latch();
  outdatedBy: "edit" | "other" | null = null;
  total = 0;
  private isDiscovered = false;
  /** The files that are still to be looked up in the cache, and those that it did not have. */
  private unrecalled: string[] = [];
  private missed: string[] = [];
  private unseen = 0;
  private fill: Fill | null = null;
  /** How many of the files that the filler has taken have been reported. */
  private streamed = 0;
  /** Whether all that the filler finds can be reported as it comes. */
  private isFillTrusted = false;
  /** After a crash, this many files go one at a time, to find the one that caused it. */
  private careful = 0;
  private step: Promise<void> | null = null;
  private readonly control = new AbortController();
  private readonly scheduler: Scheduler;

  constructor(
    private readonly services: DiagnosticServices,
    /** The files that have ended the engine's thread. */
    private readonly fatalFiles: Set<string>,
    private readonly onDiscovery: () => void,
  ) {
    this.scheduler = services.scheduler;
  }

  get done(): number {
    return (
      this.total -
      this.unrecalled.length -
      Math.max(0, this.missed.length - Math.max(0, (this.fill?.taken ?? 0) - this.streamed))
    );
  }

  get isComplete(): boolean {
    return this.isDiscovered && this.fill === null && this.unrecalled.length + this.missed.length === 0;
  }

  outdate(cause: "edit" | "other"): void {
    this.outdatedBy = cause;
    this.control.abort();
    this.outdated.open();
  }

  /** Checks some more files. Callers at the same time share the work. */
  advance(): Promise<void> {
    this.step ??= this.takeStep()
      .catch((error) => {
        if (this.outdatedBy === null) throw error;
      })
      .finally(() => {
        this.step = null;
      });
    return this.step;
  }

  private takeStep(): Promise<void> {
    if (!this.isDiscovered) return this.discover();
    if (this.unrecalled.length > 0) return this.recall();
    return this.fill === null ? this.checkLive() : this.follow(this.fill);
  }

  private run<K extends JobName>(name: K, params: ParamsOf<K>): Promise<ResultOf<K>> {
    return this.scheduler.run(name, params, Priority.Workspace, this.control.signal);
  }

  private async discover(): Promise<void> {
    const files = await this.run("workspaceFiles", null);
    this.reports.push(...files.filter((path) => this.fatalFiles.has(path)).map((path) => crashReport(uriOfPath(path))));
    this.unrecalled = files.filter((path) => !this.fatalFiles.has(path));
    this.total = this.unrecalled.length;
    this.isDiscovered = true;
    this.onDiscovery();
  }

  private async recall(): Promise<void> {
    const { reports, count, missed, unseen } = await this.run(
      "recalledDiagnostics",
      this.unrecalled.slice(0, RECALLS_PER_JOB),
    );
    this.reports.push(...reports);
    this.missed.push(...missed);
    this.unrecalled.splice(0, count);
    this.unseen += unseen;
    const started =
      this.unrecalled.length === 0 && this.unseen >= WORTH_A_BATCH ? this.services.filling.fillWorkspace() : null;
    this.fill = started?.fill ?? null;
    this.isFillTrusted = started?.isNew ?? false;
  }

  private async follow(fill: Fill): Promise<void> {
    if (fill.found.length === 0 || !this.isFillTrusted) await untilAborted(fill.next(), this.control.signal);
    const { outcome } = fill;
    if (this.isFillTrusted) await this.takeFound(fill.found.splice(0).flat());
    if (outcome === null) return;
    const { documents } = this.services;
    if (outcome === "done" && this.isFillTrusted) this.missed = this.missed.filter((path) => documents.isOpen(path));
    else [this.unrecalled, this.missed, this.unseen] = [this.missed, [], 0];
    this.fill = null;
  }

  private async takeFound(found: readonly Diagnostic[]): Promise<void> {
    const wanted = new Set(this.missed.filter((path) => !this.services.documents.isOpen(path)));
    const byPath = new Map<string, Diagnostic[]>();
    for (const each of found) {
      if (each.path === null || !wanted.has(each.path)) continue;
      if (!byPath.get(each.path)?.push(each)) byPath.set(each.path, [each]);
    }
    const reports = await this.run("filledDiagnostics", [...byPath]);
    this.isFillTrusted = reports !== null;
    if (reports === null) return;
    this.reports.push(...reports);
    this.missed = this.missed.filter((path) => !byPath.has(path));
    this.streamed += byPath.size;
  }

  private async checkLive(): Promise<void> {
    const paths = this.missed.slice(0, this.careful > 0 ? 1 : FILES_PER_JOB);
    try {
      const { reports, count } = await this.run("fileDiagnostics", paths);
      this.reports.push(...reports);
      this.missed.splice(0, count);
      this.careful -= count;
    } catch (error) {
      if (!(error instanceof EngineCrash)) throw error;
      this.careful = paths.length;
      if (paths.length > 1) return;
      this.fatalFiles.add(paths[0]);
      this.reports.push(crashReport(uriOfPath(paths[0])));
      this.missed.shift();
    }
  }
}
