// Takes in changes and runs jobs, in the order in which they were sent, whichever host carries the messages.

import { Cancelled } from "../../db/runtime.js";
import { Snapshot } from "../../db/snapshot.js";
import type { Change, Job, JobName, Outcome, ParamsOf, ResultOf } from "../engine/messages.js";
import { describeError } from "../support/log.js";
import { HANDLERS } from "./handlers/table.js";
import { RequestRefused } from "./refused.js";
import { StarvationGuard } from "./starvation-guard.js";
import { Workspace } from "./workspace.js";

const handlers: { [K in JobName]: (state: Workspace, params: ParamsOf<K>) => ResultOf<K> } = HANDLERS;

/** An edit to a closed file at outdated offsets would corrupt it, and not every client reports each change. */
const EDITING_JOBS = new Set<JobName>(["textDocument/rename", "workspace/willRenameFiles", "refactor"]);

export class Jobs {
  private readonly workspace = new Workspace();
  private readonly guard = new StarvationGuard(() => performance.now());
  /** The changes since the last job. */
  private readonly pending: Change[] = [];

  take(change: Change): void {
    // Of a burst of keystrokes, only the last text is ever looked at.
    const last = this.pending.at(-1);
    if (change.kind === "document" && last?.kind === "document" && last.path === change.path) this.pending.pop();
    this.pending.push(change);
  }

  /** `isAskedToStop` is polled as each query starts. */
  run<K extends JobName>({ name, params }: Job<K>, isAskedToStop: () => boolean): Outcome<ResultOf<K>> {
    const { workspace, guard } = this;
    const isCancelled = () => guard.shouldStop(isAskedToStop());
    try {
      if (isAskedToStop()) return { kind: "interrupted" };
      if (this.pending.length > 0) guard.forget();
      this.applyPending();
      if (EDITING_JOBS.has(name) || (name === "idleWork" && !workspace.isSurveyed)) workspace.catchUp();
      guard.begin(name);
      return { kind: "done", result: new Snapshot(isCancelled).run(() => handlers[name](workspace, params)) };
    } catch (error) {
      if (error instanceof Cancelled) return { kind: "interrupted" };
      if (error instanceof RequestRefused) return { kind: "refused", message: error.message };
      return { kind: "failed", message: describeError(error) };
    }
  }

  private applyPending(): void {
    const { workspace, pending } = this;
    for (let change = pending.shift(); change !== undefined; change = pending.shift()) workspace.apply(change);
    workspace.settle();
  }
}
