// One run of `tyto check` that changes no source: it finds the files, has them checked and reports the result.

import { causeOf } from "../project/files/disk.js";
import { ProjectTree } from "../project/tree.js";
import type { Diagnostic } from "../rules/diagnostic.js";
import { applyBaselines, updateBaselines } from "./baseline.js";
import { ProjectCache } from "./cache/project-cache.js";
import { planCheck } from "./check-plan.js";
import { type ExitCode, UsageError } from "./exit.js";
import type { CheckOptions } from "./options.js";
import { Sources } from "./output/sources.js";
import { counted } from "./output/words.js";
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

export async function runCheck(options: CheckOptions): Promise<ExitCode> {
  const { request, updatesBaseline, cache: store, log } = options;
  const tree = new ProjectTree(request);
  const { groups, files, diagnostics } = planCheck(tree, options);
  if (updatesBaseline && tree.projects().every(({ baseline }) => baseline === null))
    throw new UsageError(
      "`--update-baseline` needs a file to write: name one with `--baseline` or the `baseline` setting",
    );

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

  const all = [...diagnostics, ...reused, ...result.diagnostics];
  const outcome = updatesBaseline ? updateBaselines(tree, all, sources) : applyBaselines(tree, all, sources, options);
  const exitCode = await report(outcome, tree.root, sources, options);
  saveCaches(caches, result, log);
  return exitCode;
}
