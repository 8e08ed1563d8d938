// `tyto check --stdin-filename`: checks text that is not saved, as the file that it would be.

import { buffer } from "node:stream/consumers";
import { BatchRun } from "../batch/run.js";
import { overlayContent } from "../project/files/content.js";
import { ProjectTree } from "../project/tree.js";
import { decodeSource } from "../syntax/decode.js";
import { applyBaselines } from "./baseline.js";
import { planCheck } from "./check-plan.js";
import { type ExitCode, UsageError } from "./exit.js";
import type { CheckOptions } from "./options.js";
import { Source, Sources } from "./output/sources.js";
import { report } from "./report.js";

/** Quotes the unsaved text, and every other file from the disk. */
class UnsavedSources extends Sources {
  private readonly unsaved: Source;

  constructor(
    cwd: string,
    private readonly path: string,
    stored: string,
  ) {
    super(cwd);
    const { text, notebook } = overlayContent(path, stored);
    this.unsaved = new Source(text, notebook);
  }

  override get(path: string): Source {
    return path === this.path ? this.unsaved : super.get(path);
  }
}

export async function checkStandardInput(named: string, options: CheckOptions): Promise<ExitCode> {
  const decoded = decodeSource(await buffer(process.stdin));
  if ("problem" in decoded) throw new UsageError(`Standard input cannot be read: ${decoded.problem}`);
  const tree = new ProjectTree(options.request);
  const path = tree.identify(named);
  const settings = tree.projectFor(path);
  const groups = settings.source.forceExclude && !tree.includes(path) ? [] : [{ settings, files: [path] }];
  const plan = planCheck(tree, options, { groups, problems: [] });
  const run = new BatchRun(groups, null, new Map([[path, decoded.text]]));
  const found = await run.check({ follow() {}, onFound() {} });
  const sources = new UnsavedSources(options.request.cwd, path, decoded.text);
  const outcome = applyBaselines(plan, [...plan.diagnostics, ...found], sources, { ...options, paths: [path] });
  return report(outcome, tree.root, sources, options);
}
