// `tyto coverage`: adds up what the threads have measured, and prints it.

import { resolve } from "node:path";
import type { ExportedName } from "../../ide/coverage/interface.js";
import { ProjectTree } from "../../project/tree.js";
import { groupBy } from "../../project/words.js";
import { ExitCode } from "../exit.js";
import type { Palette } from "../output/palette.js";
import { printableJson } from "../output/printable.js";
import { Sources } from "../output/sources.js";
import { formatTable } from "../output/table.js";
import { print } from "../terminal.js";
import { coveragePage } from "./coverage-page.js";
import type { CoverageRow, CoverageSummary } from "./coverage-summary.js";
import { adviceFor, coverageCells, coverageHeading, coverageSentence, summarizeCoverage } from "./coverage-summary.js";
import type { ToolOptions } from "./crew.js";
import { Crew } from "./crew.js";
import { findFiles, mergeGroups } from "./files.js";
import { jsonLocation, labelAt } from "./query.js";
import { refuseToOverwrite, writeOutputFile } from "./saving.js";

export interface CoverageFlags {
  readonly public?: true;
  readonly failUnder?: number;
  readonly top: number;
  readonly html?: string;
  readonly force?: true;
}

function formatCoverage(summary: CoverageSummary, sources: Sources, palette: Palette): string {
  const table = (title: string, rows: readonly CoverageRow[]) =>
    formatTable(
      [...coverageHeading(summary), title],
      rows.map((row) => [...coverageCells(summary, row), row.name]),
      palette,
    );
  const ranking = summary.ranking.map(({ cause, count }) => [
    String(count),
    adviceFor(cause) +
      (cause.place === null ? "" : ` at ${labelAt(sources, cause.place.path, cause.place.span.start)}`),
  ]);
  const parts = [table("File", summary.files), table("Package", [...summary.packages, summary.total])];
  if (ranking.length > 0) parts.push(formatTable(["Unknowns", "What would help most"], ranking, palette));
  return `${[...parts, palette.bold(coverageSentence(summary))].join("\n")}\n`;
}

function coverageJson({ total, packages, files, ranking, isPublic }: CoverageSummary, sources: Sources): string {
  const shaped = ({ name, percent, tallies }: CoverageRow) => ({ name, percent, ...tallies });
  return printableJson({
    public: isPublic,
    total: shaped(total),
    packages: packages.map(shaped),
    files: files.map(shaped),
    ranking: ranking.map(({ cause: { kind, name, distribution, place }, count }) => ({
      kind,
      name,
      count,
      distribution,
      location: place && jsonLocation(sources, place.path, place.span),
    })),
  });
}

async function exportsByFile(crew: Crew): Promise<Map<string, ExportedName[]>> {
  return groupBy([...(await crew.each("exports", () => null)).values()].flat(), ({ path }) => path);
}

export function runCoverage(paths: readonly string[], flags: CoverageFlags, options: ToolOptions): Promise<ExitCode> {
  const sources = new Sources(options.request.cwd);
  const page = flags.html === undefined ? null : resolve(flags.html);
  if (page !== null && !flags.force) refuseToOverwrite([page], sources);
  const tree = new ProjectTree(options.request);
  const groups = findFiles(tree, paths, options);
  const chosen = new Set(groups.flatMap(({ files }) => files));
  // What a file defines may be exported by any other.
  const all = flags.public && paths.length > 0 ? mergeGroups([...groups, ...tree.discover([]).groups]) : groups;
  return new Crew(all, options).run(async (crew) => {
    const exported = flags.public ? await exportsByFile(crew) : null;
    const measured = await crew.each("coverage", (path) =>
      chosen.has(path) && exported?.has(path) !== false
        ? { exported: exported?.get(path)?.map(({ name }) => name) ?? null, wantsMarks: page !== null }
        : undefined,
    );
    const summary = summarizeCoverage(measured, sources, exported !== null, flags.top);
    if (page !== null) writeOutputFile(page, coveragePage(summary, measured, sources), sources);
    await print(options.isJson ? coverageJson(summary, sources) : formatCoverage(summary, sources, options.palette));
    if (summary.total.percent >= (flags.failUnder ?? 0)) return ExitCode.Success;
    options.log.warn(`Coverage is ${summary.total.percent}%, which is under ${flags.failUnder}%`);
    return ExitCode.Findings;
  });
}
