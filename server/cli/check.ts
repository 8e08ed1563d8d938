// `tyto check`: finds the files, has them checked, prints the result and decides the exit code.

import { didYouMean } from "../project/config/suggest.js";
import type { ProjectRequest } from "../project/settings.js";
import { ProjectTree } from "../project/tree.js";
import { compareDiagnostics, type Diagnostic, plainDiagnostic, problemDiagnostic } from "../rules/diagnostic.js";
import { unknownRuleSettings } from "../rules/levels.js";
import { allRules } from "../rules/registry/rules.js";
import { Sources } from "./output/sources.js";
import { formatConcise, formatFull, paletteFor } from "./output/text.js";
import { CheckPool } from "./pool.js";

function settingsDiagnostics(tree: ProjectTree): Diagnostic[] {
  const unknown = [...new Set(tree.projects().flatMap(unknownRuleSettings))].map(({ name, location }) => {
    const help = didYouMean(name, allRules());
    return plainDiagnostic("unknown-rule", "warning", `There is no rule \`${name}\``, location?.path ?? null, {
      primary: location && { path: location.path, start: location.start, end: location.end, label: null },
      notes: help === null ? [] : [{ kind: "help", text: help }],
    });
  });
  return [...tree.problems().map(problemDiagnostic), ...unknown];
}

function exitCodeOf(diagnostics: readonly Diagnostic[], errorOnWarning: boolean): number {
  if (diagnostics.some(({ severity, code }) => severity === "fatal" || code === "io")) return 2;
  return diagnostics.some(({ severity }) => severity === "error" || (errorOnWarning && severity === "warning")) ? 1 : 0;
}

export async function runCheck(request: ProjectRequest, paths: readonly string[], isColored: boolean): Promise<number> {
  // The first thread warms up while the settings are read.
  const pool = new CheckPool();
  const tree = new ProjectTree(request);
  const { groups, problems } = tree.discover(paths);
  if (groups.every((group) => group.files.length === 0)) console.error("No Python files were found to check");
  const found = await pool.check(groups);
  const diagnostics = [
    ...settingsDiagnostics(tree),
    ...problems.map(problemDiagnostic),
    ...found.sort(compareDiagnostics),
  ];
  const sources = new Sources(request.cwd);
  const format = tree.root.outputFormat === "concise" ? formatConcise : formatFull;
  const palette = paletteFor(isColored);
  const summary =
    diagnostics.length === 0
      ? "All checks passed!"
      : `Found ${diagnostics.length} diagnostic${diagnostics.length === 1 ? "" : "s"}`;
  // A reader that has gone away, as `head` does, is no failure.
  process.stdout.on("error", () => {});
  process.stdout.write(
    `${diagnostics.map((diagnostic) => `${format(diagnostic, sources, palette)}\n`).join("")}${summary}\n`,
  );
  return exitCodeOf(diagnostics, tree.root.errorOnWarning);
}
