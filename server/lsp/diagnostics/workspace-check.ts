// One check of the whole workspace at one revision. It moves only while someone asks, and never repeats a file.

import type { Report } from "../engine/messages.js";
import { Priority } from "../engine/priority.js";
import type { Scheduler } from "../engine/scheduler.js";
import { EngineCrash } from "../engine/thread.js";
import { uriOfPath } from "../support/uris.js";
import { Latch } from "../support/waiting.js";
import { crashReport } from "./crash-report.js";

/** The engine stops short of this many when its slice of time is over. */
const FILES_PER_JOB = 200;

export class WorkspaceCheck {
  /** Of the files checked so far that have diagnostics. */
  readonly reports: Report[] = [];
  /** Opens when the check has become outdated. */
  readonly outdated = new Latch();
  outdatedBy: "edit" | "other" | null = null;
  done = 0;
  private files: readonly string[] | null = null;
  /** After a crash, files go one at a time up to here, to find the one that caused it. */
  private carefulUntil = 0;
  private step: Promise<void> | null = null;
  private readonly control = new AbortController();

  constructor(
    private readonly scheduler: Scheduler,
    /** The files that have ended the engine's thread. */
    private readonly fatalFiles: Set<string>,
    private readonly onDiscovery: () => void,
  ) {}

  get total(): number {
    return this.files?.length ?? 0;
  }

  get isComplete(): boolean {
    return this.done === this.files?.length;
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

  private async takeStep(): Promise<void> {
    const { signal } = this.control;
    if (this.files === null) {
      const files = await this.scheduler.run("workspaceFiles", null, Priority.Workspace, signal);
      this.reports.push(
        ...files.filter((path) => this.fatalFiles.has(path)).map((path) => crashReport(uriOfPath(path))),
      );
      this.files = files.filter((path) => !this.fatalFiles.has(path));
      this.onDiscovery();
      return;
    }
    const paths = this.files.slice(this.done, this.done + (this.done < this.carefulUntil ? 1 : FILES_PER_JOB));
    try {
      const { reports, count } = await this.scheduler.run("fileDiagnostics", paths, Priority.Workspace, signal);
      this.reports.push(...reports);
      this.done += count;
    } catch (error) {
      if (!(error instanceof EngineCrash)) throw error;
      this.carefulUntil = this.done + paths.length;
      if (paths.length > 1) return;
      this.fatalFiles.add(paths[0]);
      this.reports.push(crashReport(uriOfPath(paths[0])));
      this.done++;
    }
  }
}
