// One run of `tyto check` that changes no source: it finds the files, has them checked and reports the result.

import { BatchRun } from "../batch/run.js";
import { causeOf } from "../project/files/disk.js";
import { ProjectTree } from "../project/tree.js";
import { counted } from "../project/words.js";
import type { Diagnostic } from "../rules/diagnostic.js";
import { applyBaselines, checkBaselinesCanBeUpdated, updateBaselines } from "./baseline.js";
import { type CheckPlan, planCheck } from "./check-plan.js";
import type { ExitCode } from "./exit.js";
import type { CheckOptions } from "./options.js";
import { Sources } from "./output/sources.js";
import { report } from "./report.js";

/** Has the planned files checked, and saves the cache once `use` has dealt with the diagnostics. */
export async function withDiagnostics<T>(
  { groups, files, diagnostics }: CheckPlan,
  { request, cache, log }: CheckOptions,
  use: (diagnostics: readonly Diagnostic[], sources: Sources) => Promise<T>,
): Promise<T> {
  const run = new BatchRun(groups, cache);
  const count = run.missedCount;
  const sources = new Sources(request.cwd);
  const found = await log.withProgress(count, (follow) => {
    // This thread has nothing else to do meanwhile, so it reads what the report will quote.
    const onFound = (some: readonly Diagnostic[]): void => {
      for (const { primary } of some) if (primary !== null) sources.get(primary.path);
    };
    const checking = run.check({ follow, onFound });
    if (count > 0) onFound(run.reused);
    return checking;
  });
  log.info(`Checked ${count} of ${counted(files.length, "file")} anew, in ${(performance.now() / 1000).toFixed(2)} s`);
  const used = await use([...diagnostics, ...run.reused, ...found], sources);
  try {
    run.save();
  } catch (error) {
    log.info(`The cache cannot be written: ${causeOf(error)}`);
  }
  return used;
}

export function runCheck(options: CheckOptions): Promise<ExitCode> {
  const tree = new ProjectTree(options.request);
  const plan = planCheck(tree, options);
  if (options.updatesBaseline) checkBaselinesCanBeUpdated(tree, options);
  return withDiagnostics(plan, options, (all, sources) => {
    const outcome = options.updatesBaseline
      ? updateBaselines(plan, all, options)
      : applyBaselines(plan, all, sources, options);
    return report(outcome, tree.root, sources, options);
  });
}
