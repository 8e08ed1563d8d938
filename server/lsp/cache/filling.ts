// Decides when the cache is filled: soon after files are opened or saved, and at once for a large workspace check.

import { type ChildProcess, fork } from "node:child_process";
import { setPriority, tmpdir } from "node:os";
import { dirname, isAbsolute, join } from "node:path";
import { SETTINGS } from "../../../protocol/settings.js";
import { Store } from "../../batch/cache/store.js";
import { FILL_COMMAND } from "../../project/threads.js";
import type { Diagnostic } from "../../rules/diagnostic.js";
import type { Configuration } from "../state/configuration.js";
import type { DocumentEvent, Documents } from "../state/documents.js";
import { isVast } from "../support/folders.js";
import { Latch } from "../support/waiting.js";
import type { FillNews, FillOrder } from "./messages.js";

/** The engine gets the machine to itself for this long after an edit. */
const PAUSE_MS = 1000;

/** With automatic saving, the same files would be checked twice after every few keystrokes. */
const MIN_INTERVAL_MS = 30_000;

const BACKGROUND_NICENESS = 10;

/** A command line has limited room. */
const MAX_PATHS = 40;

/** One run of the filler. */
export class Fill {
  readonly found: (readonly Diagnostic[])[] = [];
  taken = 0;
  outcome: "done" | "failed" | null = null;
  private news = new Latch();
  readonly child: ChildProcess;

  constructor(
    readonly order: FillOrder,
    isUrgent: boolean,
  ) {
    this.child = fork(join(__dirname, "tyto.js"), [FILL_COMMAND, JSON.stringify(order)], {
      cwd: tmpdir(),
      env: { ...process.env, TYTO_CACHE_DIR: Store.at(undefined).folder },
      execArgv: [],
      stdio: ["ignore", "ignore", "ignore", "ipc"],
      detached: order.outlivesServer,
    });
    this.child.on("message", ({ found, taken }: FillNews) => {
      if (isUrgent) this.found.push(found);
      this.taken = taken;
      this.announce();
    });
    const end = (code: unknown) => {
      this.outcome ??= code === 0 ? "done" : "failed";
      this.announce();
    };
    this.child.on("close", end).on("error", end);
    try {
      if (!isUrgent && this.child.pid !== undefined) setPriority(this.child.pid, BACKGROUND_NICENESS);
    } catch {
      // A sandbox may forbid it.
    }
  }

  /** Waits for anything to happen. */
  next(): Promise<void> {
    return this.outcome === null ? this.news.opened : Promise.resolve();
  }

  private announce(): void {
    this.news.open();
    this.news = new Latch();
  }
}

export class Filling {
  private readonly isOn = !process.env.TYTO_NO_CACHE;
  private running: Fill | null = null;
  private timer: NodeJS.Timeout | undefined;
  private startedAt = Number.NEGATIVE_INFINITY;
  /** The documents that have been open since the last fill, and whether there is anything new to store. */
  private readonly paths = new Set<string>();
  private isDue = false;
  /** Whether all files have been handed to the filler since the disk last changed. */
  private isWorkspaceFilled = false;

  constructor(
    private readonly configuration: Configuration,
    private readonly documents: Documents,
  ) {}

  documentChanged({ path, cause }: DocumentEvent): void {
    if (cause === "opened" && isAbsolute(path)) {
      this.paths.add(path);
      this.isDue = true;
    }
    this.schedule();
  }

  /** Files have been saved, or the settings have changed. */
  diskChanged(): void {
    [this.isDue, this.isWorkspaceFilled] = [true, false];
    this.schedule();
  }

  /** For a check that waits. It may get a run that had begun before. Null if another run would add nothing. */
  fillWorkspace(): { readonly fill: Fill; readonly isNew: boolean } | null {
    const { running } = this;
    if (running?.outcome === null && running.order.paths === null) return { fill: running, isNew: false };
    if (!this.isOn || this.isWorkspaceFilled) return null;
    running?.child.kill();
    return { fill: this.start(null, true, false), isNew: true };
  }

  /** An editor is often closed right after a save, and opened on the same files again. */
  shutDown(): void {
    clearTimeout(this.timer);
    const wasRunning = this.running?.outcome === null;
    this.running?.child.kill();
    if (this.isOn && (this.isDue || wasRunning) && this.paths.size > 0)
      this.start([...this.paths].slice(-MAX_PATHS), false, true);
  }

  private schedule(): void {
    clearTimeout(this.timer);
    if (!this.isOn || !this.isDue) return;
    const delay = Math.max(PAUSE_MS, this.startedAt + MIN_INTERVAL_MS - performance.now());
    this.timer = setTimeout(() => this.fillInBackground(), delay).unref();
  }

  private fillInBackground(): void {
    if (this.running?.outcome === null) {
      this.schedule();
      return;
    }
    const mode = this.configuration.get(SETTINGS.diagnosticMode);
    if (mode === "workspace" && this.configuration.folderPaths().length > 0) {
      if (!this.isWorkspaceFilled) this.start(null, false, false);
    } else if (mode !== "off" && this.paths.size > 0) this.start([...this.paths].slice(-MAX_PATHS), false, false);
    for (const path of this.paths) if (!this.documents.isOpen(path)) this.paths.delete(path);
  }

  private start(paths: readonly string[] | null, isUrgent: boolean, outlivesServer: boolean): Fill {
    const { general, folders: given } = this.configuration.forEngine();
    const loose = [...new Set(paths?.map((path) => dirname(path)))].filter((folder) => !isVast(folder));
    const folders = given.length > 0 ? given : loose.map((path) => ({ path, settings: general }));
    this.isDue = false;
    this.isWorkspaceFilled ||= paths === null;
    this.startedAt = performance.now();
    this.running = new Fill({ folders, paths, outlivesServer }, isUrgent);
    return this.running;
  }
}
