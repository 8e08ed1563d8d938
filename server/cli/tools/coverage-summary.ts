// Coverage by file, by package and in all, with the words that every format uses for it.

import type { Cause, Knowledge } from "../../ide/coverage/causes.js";
import type { FileCoverage, Measured, Tallies } from "../../ide/coverage/measure.js";
import { compareText } from "../../ide/imports/sorting.js";
import { toSlashes } from "../../project/files/paths.js";
import { counted, groupBy } from "../../project/words.js";
import type { Sources } from "../output/sources.js";

export interface CoverageRow {
  readonly name: string;
  readonly percent: number;
  readonly tallies: Tallies;
}

export interface CoverageSummary {
  readonly isPublic: boolean;
  readonly total: CoverageRow;
  readonly packages: readonly CoverageRow[];
  readonly files: readonly (CoverageRow & { readonly path: string })[];
  /** The causes of the most unknown types first. */
  readonly ranking: FileCoverage["causes"];
}

type Tally = Tallies[Measured];

function added(tallies: readonly Tally[]): Tally {
  const sum = (key: Knowledge) => tallies.reduce((total, each) => total + each[key], 0);
  return { known: sum("known"), partial: sum("partial"), unknown: sum("unknown") };
}

function tallySize({ known, partial, unknown }: Tally): number {
  return known + partial + unknown;
}

/** Rounded down, so that 100 means all. */
function percentOf(tally: Tally): number {
  return tallySize(tally) === 0 ? 100 : Math.floor((1000 * tally.known) / tallySize(tally)) / 10;
}

function rowOf(name: string, files: readonly FileCoverage[]): CoverageRow {
  const sum = (key: Measured) => added(files.map(({ tallies }) => tallies[key]));
  const tallies = {
    parameters: sum("parameters"),
    returns: sum("returns"),
    variables: sum("variables"),
    expressions: sum("expressions"),
  };
  return { name, percent: percentOf(added(Object.values(tallies))), tallies };
}

export function summarizeCoverage(
  measured: ReadonlyMap<string, FileCoverage>,
  sources: Sources,
  isPublic: boolean,
  top: number,
): CoverageSummary {
  const all = [...measured.values()];
  const byCause = groupBy(
    all.flatMap(({ causes }) => causes),
    ({ cause }) => `${cause.kind} ${cause.name} ${cause.place?.path} ${cause.place?.span.start}`,
  );
  const ranking = [...byCause.values()]
    .map((own) => ({ cause: own[0].cause, count: own.reduce((sum, { count }) => sum + count, 0) }))
    .sort((a, b) => b.count - a.count || compareText(a.cause.name, b.cause.name));
  return {
    isPublic,
    total: rowOf("(all)", all),
    packages: [...groupBy(all, ({ packageName }) => packageName || "(top level)")]
      .map(([name, own]) => rowOf(name, own))
      .sort((a, b) => compareText(a.name, b.name)),
    files: [...measured].map(([path, own]) => ({ ...rowOf(toSlashes(sources.displayPath(path)), [own]), path })),
    ranking: ranking.slice(0, top),
  };
}

function columnsOf({ isPublic }: CoverageSummary): readonly Measured[] {
  return isPublic ? ["parameters", "returns", "variables"] : ["parameters", "returns", "variables", "expressions"];
}

export function coverageHeading(summary: CoverageSummary): string[] {
  return ["Known", ...columnsOf(summary).map((name) => name[0].toUpperCase() + name.slice(1))];
}

export function coverageCells(summary: CoverageSummary, { percent, tallies }: CoverageRow): string[] {
  return [
    `${percent.toFixed(1)}%`,
    ...columnsOf(summary).map((key) => `${tallies[key].known}/${tallySize(tallies[key])}`),
  ];
}

export function coverageSentence({ total, files, isPublic }: CoverageSummary): string {
  const what = isPublic ? "the public interface" : "the types";
  return `${total.percent.toFixed(1)}% of ${what} in ${counted(files.length, "file")} ${isPublic ? "is" : "are"} known`;
}

export function adviceFor({ kind, name, distribution }: Cause): string {
  switch (kind) {
    case "parameter":
      return `Annotate the parameter \`${name}\``;
    case "return":
      return `Annotate the result of \`${name}\``;
    case "variable":
      return `Annotate the variable \`${name}\``;
    case "import":
      return `Install \`${name}\`, which is not found`;
    case "stubs":
      return distribution === null
        ? `Get stubs for \`${name}\`, or start them with \`tyto stubs ${name}\``
        : `Install \`${distribution}\`, the stubs for \`${name}\``;
  }
}
