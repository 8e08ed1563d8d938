// Printing the result of a check.

import type { ProjectSettings } from "../project/settings.js";
import { counted } from "../project/words.js";
import { compareDiagnostics, type Diagnostic } from "../rules/diagnostic.js";
import { type ExitCode, exitCodeOf, isBrokenSetup } from "./exit.js";
import type { CheckOptions } from "./options.js";
import { formatDiagnostics } from "./output/formats.js";
import { type Palette, paletteFor } from "./output/palette.js";
import { printable } from "./output/printable.js";
import type { Sources } from "./output/sources.js";
import { formatStatistics } from "./output/statistics.js";
import { type FileChange, printDiff } from "./rewrite/diff.js";
import { print, Verbosity } from "./terminal.js";

export interface Outcome {
  readonly diagnostics: readonly Diagnostic[];
  /** How many more there were before `--fix`. */
  readonly fixed?: number;
  /** What was done to files, for after the count. */
  readonly epilogue?: string;
  /** What `--diff` shows in place of all else. */
  readonly changes?: readonly FileChange[];
}

function summaryOf({ diagnostics, fixed }: Outcome, options: CheckOptions, palette: Palette): string[] {
  const total = diagnostics.length + (fixed ?? 0);
  if (total === 0) {
    const isSaid = options.log.verbosity > Verbosity.Quiet && !options.updatesBaseline;
    return isSaid ? [palette.bold(palette.green("All checks passed!"))] : [];
  }
  const detail = fixed === undefined ? "" : ` (${fixed} fixed, ${diagnostics.length} remaining).`;
  return [`Found ${counted(total, "diagnostic")}${detail}`];
}

export async function report(
  outcome: Outcome,
  root: ProjectSettings,
  sources: Sources,
  options: CheckOptions,
): Promise<ExitCode> {
  if (options.showsDiff && !outcome.diagnostics.some(isBrokenSetup)) return printDiff(outcome.changes ?? [], sources);
  const { verbosity } = options.log;
  const format = root.outputFormat;
  const palette = paletteFor(options.isColored);
  const diagnostics = outcome.diagnostics.toSorted(compareDiagnostics);
  const formatted = options.showsStatistics ? formatStatistics : formatDiagnostics;
  const body = verbosity > Verbosity.Quiet ? formatted(format, diagnostics, sources, palette) : "";
  const isForPeople = (format === "full" || format === "concise") && verbosity > Verbosity.Silent;
  const closing = [...summaryOf(outcome, options, palette), ...(outcome.epilogue?.split("\n").map(printable) ?? [])];
  await print(body + (isForPeople ? closing.map((line) => `${line}\n`).join("") : ""));
  return exitCodeOf(diagnostics, root.errorOnWarning, options.exitZero);
}
