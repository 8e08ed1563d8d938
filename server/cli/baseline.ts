// Applying baselines to the diagnostics of a run, and writing new ones.

import { existsSync, mkdirSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { causeOf, isFile, readSettingsText } from "../project/files/disk.js";
import type { ProjectTree } from "../project/tree.js";
import { counted, groupBy } from "../project/words.js";
import { Baselines } from "../rules/baseline/baselines.js";
import { type Baseline, type Entries, isDamagedBaseline, printBaseline } from "../rules/baseline/format.js";
import { canBeBaselined, entriesFor } from "../rules/baseline/match.js";
import { compareDiagnostics, type Diagnostic, plainDiagnostic } from "../rules/diagnostic.js";
import type { CheckPlan } from "./check-plan.js";
import { UsageError } from "./exit.js";
import type { CheckOptions } from "./options.js";
import type { Sources } from "./output/sources.js";
import type { Outcome } from "./report.js";
import { writeAtomically } from "./rewrite/atomic.js";
import type { FileChange } from "./rewrite/diff.js";
import { reportsOnSettings } from "./shard.js";

function candidatesByFile(diagnostics: readonly Diagnostic[]): Map<string, Diagnostic[]> {
  return groupBy(diagnostics.filter(canBeBaselined).sort(compareDiagnostics), ({ path }) => path ?? "");
}

function isWholeRun({ paths, shard, request }: CheckOptions): boolean {
  return paths.length === 0 && shard === null && request.exclude === undefined;
}

/** The entries that this run can say nothing about, since their files exist and were not checked. */
function outOfSight(baselines: Baselines, path: string, { files }: CheckPlan, options: CheckOptions): Baseline {
  const baseline = baselines.load(path);
  if (typeof baseline === "string" || isWholeRun(options)) return new Map();
  const { root } = baselines.ownerOf(path);
  const checked = new Set(files);
  return new Map([...baseline].filter(([key]) => !checked.has(resolve(root, key)) && existsSync(resolve(root, key))));
}

function sizeOf(baseline: Baseline | string): number {
  return typeof baseline === "string" ? 0 : [...baseline.values()].reduce((sum, { length }) => sum + length, 0);
}

export function applyBaselines(
  plan: CheckPlan,
  diagnostics: readonly Diagnostic[],
  sources: Sources,
  options: CheckOptions,
): Outcome {
  const baselines = new Baselines(plan.tree);
  if (baselines.paths().length === 0) return { diagnostics };
  const accepted = new Set<Diagnostic>();
  for (const [path, candidates] of candidatesByFile(diagnostics))
    for (const each of baselines.accepted(path, candidates, () => sources.get(path).text)) accepted.add(each);
  const problems = reportsOnSettings(options.shard) ? baselines.problems() : [];
  const stale = baselines
    .paths()
    .reduce(
      (sum, path) => sum + sizeOf(baselines.load(path)) - sizeOf(outOfSight(baselines, path, plan, options)),
      -accepted.size,
    );
  const count = stale === 1 ? "1 stale entry, which matches" : `${stale} stale entries, which match`;
  return {
    diagnostics: [...problems, ...diagnostics.filter((each) => !accepted.has(each))],
    epilogue:
      stale > 0 ? `The baseline has ${count} nothing. Run with \`--update-baseline\` to clean it up.` : undefined,
  };
}

/** Throws unless every baseline can be replaced without losing anything. */
export function checkBaselinesCanBeUpdated(tree: ProjectTree, options: CheckOptions): void {
  const baselines = new Baselines(tree);
  if (baselines.paths().length === 0)
    throw new UsageError(
      "`--update-baseline` needs a file to write: name one with `--baseline` or the `baseline` setting",
    );
  for (const path of baselines.paths()) {
    const problem = baselines.load(path);
    const text = typeof problem === "string" && isFile(path) ? readSettingsText(path) : "";
    if (text?.trim() === "") continue;
    if (text === null || !isDamagedBaseline(text))
      throw new UsageError(`\`${path}\` is not a baseline, and was left as it is: ${problem}`);
    if (!isWholeRun(options))
      throw new UsageError(
        `The baseline \`${path}\` is damaged, so only a check of the whole project can write it anew`,
      );
  }
}

/** The checked files get exactly this run's diagnostics. What remains to report is what no baseline can hold. */
export function updateBaselines(plan: CheckPlan, diagnostics: readonly Diagnostic[], options: CheckOptions): Outcome {
  if (
    diagnostics.some(
      ({ severity, code, path }) => severity === "fatal" || (code === "io" && severity === "error" && path === null),
    )
  )
    return { diagnostics, epilogue: "The baseline was left as it is, because the check did not run as asked." };
  const baselines = new Baselines(plan.tree);
  const byFile = [...candidatesByFile(diagnostics)].map(([path, found]) => ({ found, place: baselines.placeOf(path) }));
  const remaining = new Set(diagnostics);
  const lines: string[] = [];
  const changes: FileChange[] = [];
  for (const target of baselines.paths()) {
    const baseline = new Map<string, Entries>(outOfSight(baselines, target, plan, options));
    const listed = byFile.flatMap(({ found, place }) => {
      if (place?.path !== target) return [];
      baseline.set(place.key, entriesFor(found));
      return found;
    });
    const after = printBaseline(baseline, baselines.ownerOf(target).preset);
    changes.push({ path: target, before: readSettingsText(target), after });
    if (options.showsDiff) continue;
    try {
      mkdirSync(dirname(target), { recursive: true });
      writeAtomically(target, Buffer.from(after));
      for (const each of listed) remaining.delete(each);
      lines.push(`Updated baseline \`${target}\` with ${counted(sizeOf(baseline), "diagnostic")}.`);
    } catch (error) {
      remaining.add(plainDiagnostic("io", "error", `The baseline cannot be written: ${causeOf(error)}`, target));
    }
  }
  return { diagnostics: [...remaining], epilogue: lines.join("\n") || undefined, changes };
}
