// `tyto check --statistics`: how many diagnostics each rule and each folder has.

import { dirname } from "node:path";
import { compareText } from "../../ide/imports/sorting.js";
import { toSlashes } from "../../project/files/paths.js";
import type { OutputFormat } from "../../project/settings.js";
import { groupBy } from "../../project/words.js";
import type { Diagnostic } from "../../rules/diagnostic.js";
import { isBrokenSetup, UsageError } from "../exit.js";
import { formatDiagnostics } from "./formats.js";
import type { Palette } from "./palette.js";
import { printableJson } from "./printable.js";
import type { Sources } from "./sources.js";
import { formatTable } from "./table.js";

/** The largest first. */
function countsBy(names: readonly string[]): { readonly name: string; readonly count: number }[] {
  return [...groupBy(names, (name) => name)]
    .map(([name, { length }]) => ({ name, count: length }))
    .sort((a, b) => b.count - a.count || compareText(a.name, b.name));
}

export function formatStatistics(
  format: OutputFormat,
  diagnostics: readonly Diagnostic[],
  sources: Sources,
  palette: Palette,
): string {
  if (format !== "json" && format !== "full" && format !== "concise")
    throw new UsageError(
      `\`--statistics\` has no \`${format}\` form: use \`--output-format\` with \`concise\` or \`json\``,
    );
  const rules = countsBy(diagnostics.map(({ code }) => code));
  const folders = countsBy(
    diagnostics.map(({ path }) => (path === null ? "." : toSlashes(dirname(sources.displayPath(path))))),
  );
  if (format === "json") return printableJson({ total: diagnostics.length, rules, folders });
  if (diagnostics.length === 0) return "";
  const table = (title: string, counts: typeof rules) =>
    formatTable(
      ["Count", title],
      counts.map(({ name, count }) => [String(count), name]),
      palette,
    );
  // Counts do not say how to mend the settings.
  const broken = formatDiagnostics(format, diagnostics.filter(isBrokenSetup), sources, palette);
  return `${broken}${table("Rule", rules)}\n${table("Folder", folders)}\n`;
}
