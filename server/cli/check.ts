// One run of `tyto check` that changes no source: it finds the files, has them checked and reports the result.

import { ProjectTree } from "../project/tree.js";
import { applyBaselines, updateBaselines } from "./baseline.js";
import { type ExitCode, UsageError } from "./exit.js";
import type { CheckOptions } from "./options.js";
import { Sources } from "./output/sources.js";
import { CheckPool } from "./pool.js";
import { report } from "./report.js";
import { survey } from "./survey.js";

export async function runCheck(options: CheckOptions): Promise<ExitCode> {
  const { request, updatesBaseline, log } = options;
  // The first thread warms up while the settings are read.
  const pool = new CheckPool();
  const { tree, groups, files, diagnostics } = survey(new ProjectTree(request), options);
  if (updatesBaseline && tree.projects().every(({ baseline }) => baseline === null))
    throw new UsageError(
      "`--update-baseline` needs a file to write: name one with `--baseline` or the `baseline` setting",
    );
  const found = await log.withProgress(files.length, (follow) => pool.check(groups, follow));
  log.info(`Checked in ${(performance.now() / 1000).toFixed(2)} s`);
  const sources = new Sources(request.cwd);
  const outcome = (updatesBaseline ? updateBaselines : applyBaselines)(tree, [...diagnostics, ...found], sources);
  return report(outcome, tree.root, sources, options);
}
