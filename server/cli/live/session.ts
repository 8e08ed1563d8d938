// A series of checks under one configuration, served by one thread.

import { once } from "node:events";
import { startEngineThread } from "../../project/threads.js";
import { ProjectTree } from "../../project/tree.js";
import { counted } from "../../project/words.js";
import { applyBaselines } from "../baseline.js";
import { type CheckPlan, planCheck } from "../check-plan.js";
import { type ExitCode, isBrokenSetup } from "../exit.js";
import type { CheckOptions } from "../options.js";
import { Sources } from "../output/sources.js";
import { report } from "../report.js";
import type { LiveOrder, LiveResult } from "./messages.js";

export class LiveSession {
  private readonly worker = startEngineThread("live-worker");
  readonly tree: ProjectTree;
  linkTargets: readonly string[] = [];

  constructor(private readonly options: CheckOptions) {
    this.tree = new ProjectTree(options.request);
  }

  plan(): CheckPlan {
    return planCheck(this.tree, this.options);
  }

  async check(plan: CheckPlan, changed: readonly string[]): Promise<ExitCode> {
    const { files, diagnostics } = plan;
    const { request, log, showsDiff } = this.options;
    const sources = new Sources(request.cwd);
    // Under the wrong settings, needed comments would look unused and sound code faulty.
    const rewrite = diagnostics.some(isBrokenSetup) ? null : this.options.rewrite;
    if (rewrite !== this.options.rewrite) log.warn("No file is changed until the settings are mended");
    const progress = new Int32Array(new SharedArrayBuffer(4));
    const result = await log.withProgress(files.length, (follow) => {
      follow(() => Atomics.load(progress, 0));
      return this.ask({ request, files, changed, rewrite, showsDiff, progress });
    });
    this.linkTargets = result.linkTargets;
    log.info(`Checked ${result.checkedAnew} of ${counted(files.length, "file")} anew`);
    for (const { path, reason } of result.skipped)
      log.warn(`\`${sources.displayPath(path)}\` was left as it is: ${reason}`);
    const shown = applyBaselines(plan, [...diagnostics, ...result.diagnostics], sources, this.options);
    const outcome = {
      ...shown,
      fixed: rewrite === "fix" ? result.appliedFixes : undefined,
      epilogue: rewrite === "add-ignore" ? `Added ${counted(result.appliedFixes, "ignore comment")}` : shown.epilogue,
      changes: result.changes,
    };
    return report(outcome, this.tree.root, sources, this.options);
  }

  async close(): Promise<void> {
    await this.worker.terminate();
  }

  private async ask(order: LiveOrder): Promise<LiveResult> {
    this.worker.postMessage(order);
    const [result] = await once(this.worker, "message");
    return result;
  }
}
