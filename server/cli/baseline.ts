// Applying baselines to the diagnostics of a run, and writing new ones.

import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { causeOf } from "../project/files/disk.js";
import type { ProjectTree } from "../project/tree.js";
import { Baselines } from "../rules/baseline/baselines.js";
import { type BaselineEntry, printBaseline } from "../rules/baseline/format.js";
import { canBeBaselined, entriesFor } from "../rules/baseline/match.js";
import { compareDiagnostics, type Diagnostic, plainDiagnostic } from "../rules/diagnostic.js";
import type { CheckOptions } from "./options.js";
import type { Sources } from "./output/sources.js";
import { counted, groupBy } from "./output/words.js";
import type { Outcome } from "./report.js";
import { writeAtomically } from "./rewrite/atomic.js";
import { reportsOnSettings } from "./shard.js";

function candidatesByFile(diagnostics: readonly Diagnostic[]): Map<string, Diagnostic[]> {
  return groupBy(diagnostics.filter(canBeBaselined).sort(compareDiagnostics), ({ path }) => path ?? "");
}

export function applyBaselines(
  tree: ProjectTree,
  diagnostics: readonly Diagnostic[],
  sources: Sources,
  { shard }: CheckOptions,
): Outcome {
  const baselines = new Baselines(tree);
  if (baselines.paths().length === 0) return { diagnostics };
  const accepted = new Set<Diagnostic>();
  for (const [path, candidates] of candidatesByFile(diagnostics))
    for (const each of baselines.accepted(path, candidates, () => sources.get(path).text)) accepted.add(each);
  const problems = reportsOnSettings(shard) ? baselines.problems() : [];
  return { diagnostics: [...problems, ...diagnostics.filter((each) => !accepted.has(each))] };
}

/** Each baseline gets exactly this run's diagnostics. What remains to report is what no baseline can hold. */
export function updateBaselines(tree: ProjectTree, diagnostics: readonly Diagnostic[], sources: Sources): Outcome {
  if (
    diagnostics.some(
      ({ severity, code, path }) => severity === "fatal" || (code === "io" && severity === "error" && path === null),
    )
  )
    return { diagnostics, epilogue: "The baseline was left as it is, because the check did not run as asked." };
  const baselines = new Baselines(tree);
  const byFile = [...candidatesByFile(diagnostics)].map(([path, found]) => ({
    path,
    found,
    place: baselines.placeOf(path),
  }));
  const remaining = new Set(diagnostics);
  const lines: string[] = [];
  for (const target of baselines.paths()) {
    const baseline = new Map<string, BaselineEntry[]>();
    const listed = byFile.flatMap(({ path, found, place }) => {
      if (place?.path !== target) return [];
      baseline.set(place.key, entriesFor(found, sources.get(path).text));
      return found;
    });
    try {
      mkdirSync(dirname(target), { recursive: true });
      writeAtomically(target, Buffer.from(printBaseline(baseline)));
      for (const each of listed) remaining.delete(each);
      lines.push(`Updated baseline \`${target}\` with ${counted(listed.length, "diagnostic")}.`);
    } catch (error) {
      remaining.add(plainDiagnostic("io", "error", `The baseline cannot be written: ${causeOf(error)}`, target));
    }
  }
  return { diagnostics: [...remaining], epilogue: lines.join("\n") || undefined };
}
