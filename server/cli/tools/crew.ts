// The threads of a tool. They share the files out as those of `tyto check` do, and stay for the tool's next step.
//
// This folder has the commands that measure, annotate and question a project. The analysis is in `ide`.

import { once } from "node:events";
import type { Worker } from "node:worker_threads";
import type { CheckOrder, ThreadPlan, UnsavedTexts } from "../../batch/pool.js";
import { planThreads } from "../../batch/pool.js";
import { compareText } from "../../ide/imports/sorting.js";
import { pathBelow } from "../../project/files/paths.js";
import type { ProjectRequest } from "../../project/settings.js";
import { sharedIntegers, startEngineThread } from "../../project/threads.js";
import type { FileGroup } from "../../project/tree.js";
import { ExitCode } from "../exit.js";
import type { Palette } from "../output/palette.js";
import type { Log } from "../terminal.js";
import type { JobOrder, JobResult, Jobs } from "./messages.js";

export interface ToolOptions {
  readonly request: ProjectRequest;
  readonly log: Log;
  readonly palette: Palette;
  readonly isJson: boolean;
}

export class Crew {
  readonly plan: ThreadPlan;
  private readonly files: CheckOrder["files"];
  private readonly workers: readonly Worker[];
  private readonly failed = new Set<string>();
  private unsaved: UnsavedTexts | null = null;
  private exitCode = ExitCode.Success;

  constructor(
    private readonly groups: readonly FileGroup[],
    private readonly options: ToolOptions,
  ) {
    this.files = groups.flatMap((group, project) => group.files.map((path) => ({ path, project })));
    this.plan = planThreads(this.files.map(({ path }) => path));
    this.workers = this.plan.starts.map(() => startEngineThread("tools-worker"));
  }

  /** Gives the exit code of the work, unless a file could not be dealt with. */
  async run(work: (crew: Crew) => Promise<ExitCode>): Promise<ExitCode> {
    try {
      const exitCode = await work(this);
      return this.exitCode === ExitCode.Success ? exitCode : this.exitCode;
    } finally {
      for (const worker of this.workers) worker.unref();
    }
  }

  /** The next job sees these texts in place of the files. */
  pretend(unsaved: UnsavedTexts): void {
    this.unsaved = unsaved;
  }

  /** Does a job on each file for which there is an input. The results are in the order of their paths. */
  async each<J extends keyof Jobs>(
    job: J,
    inputFor: (path: string) => Jobs[J]["input"] | undefined,
  ): Promise<Map<string, Jobs[J]["output"]>> {
    const { files, unsaved, plan } = this;
    this.unsaved = null;
    const taken = sharedIntegers(files.length);
    const settings = this.groups.map((group) => group.settings);
    const shared = {
      job,
      settings,
      files,
      inputs: files.map(({ path }) => inputFor(path)),
      unsaved,
      taken,
      tuning: plan.tuning,
    };
    const shares = await this.options.log.withProgress(files.length, (follow) => {
      follow(() => taken.reduce((sum, each) => sum + each, 0));
      return Promise.all(
        this.workers.map(async (worker, index): Promise<JobResult<J>[]> => {
          worker.postMessage({ ...shared, first: plan.starts[index] } satisfies JobOrder<J>);
          return (await once(worker, "message"))[0];
        }),
      );
    });
    const outputs = new Map<string, Jobs[J]["output"]>();
    for (const result of shares.flat().sort((a, b) => compareText(a.path, b.path))) {
      if ("output" in result) outputs.set(result.path, result.output);
      else this.giveUpOn(result.path, result.failure, result.isInternal ? ExitCode.InternalError : ExitCode.BadInput);
    }
    return outputs;
  }

  giveUpOn(path: string, reason: string, exitCode: ExitCode): void {
    const { log, request } = this.options;
    if (!this.failed.has(path)) log.warn(`\`${pathBelow(request.cwd, path) ?? path}\` was left out: ${reason}`);
    this.failed.add(path);
    this.exitCode = Math.max(this.exitCode, exitCode);
  }
}
