// One run of `tyto check` that changes no source: it finds the files, has them checked and reports the result.

import { causeOf } from "../project/files/disk.js";
import { ProjectTree } from "../project/tree.js";
import { counted } from "../project/words.js";
import type { Diagnostic } from "../rules/diagnostic.js";
import { applyBaselines, checkBaselinesCanBeUpdated, updateBaselines } from "./baseline.js";
import { ProjectCache } from "./cache/project-cache.js";
import { type CheckPlan, planCheck } from "./check-plan.js";
import type { ExitCode } from "./exit.js";
import type { CheckOptions } from "./options.js";
import { Sources } from "./output/sources.js";
import { type CheckResult, checkInThreads } from "./pool.js";
import { report } from "./report.js";
import type { Log } from "./terminal.js";

function saveCaches(caches: readonly ProjectCache[], { batches }: CheckResult, log: Log): void {
  try {
    for (const [index, cache] of caches.entries())
      cache.save(batches.filter(({ project }) => project === index).map(({ batch }) => batch));
  } catch (error) {
    log.info(`The cache cannot be written: ${causeOf(error)}`);
  }
}

/** Has the planned files checked, and saves the cache once `use` has dealt with the diagnostics. */
export async function withDiagnostics<T>(
  { groups, files, diagnostics }: CheckPlan,
  { request, cache: store, log }: CheckOptions,
  use: (diagnostics: readonly Diagnostic[], sources: Sources) => Promise<T>,
): Promise<T> {
  const caches = store === null ? [] : groups.map((group) => new ProjectCache(store, group));
  const missed = store === null ? groups : caches.map((cache) => cache.missed);
  const count = missed.reduce((sum, group) => sum + group.files.length, 0);
  const sources = new Sources(request.cwd);
  const reused = caches.flatMap((cache) => cache.diagnostics);
  const result = await log.withProgress(count, (follow) => {
    // This thread has nothing else to do meanwhile, so it reads what the report will quote.
    const onFound = (found: readonly Diagnostic[]): void => {
      for (const { primary } of found) if (primary !== null) sources.get(primary.path);
    };
    const checking = checkInThreads(missed, store !== null, { follow, onFound });
    if (count > 0) onFound(reused);
    return checking;
  });
  log.info(`Checked ${count} of ${counted(files.length, "file")} anew, in ${(performance.now() / 1000).toFixed(2)} s`);

  const used = await use([...diagnostics, ...reused, ...result.diagnostics], sources);
  saveCaches(caches, result, log);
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
