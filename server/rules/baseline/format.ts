// The baseline file, in ty's format: for each source file, its accepted diagnostics in order, without line numbers.

import { isTable } from "../../project/config/kinds.js";

const VERSION = 0;

/** Columns count characters from zero. */
export interface BaselineEntry {
  readonly rule: string;
  readonly startColumn: number;
  readonly endColumn: number;
  readonly lineCount: number;
}

/** By path from the project's root, with forward slashes. */
export type Baseline = ReadonlyMap<string, readonly BaselineEntry[]>;

function isEntry(value: unknown): value is BaselineEntry {
  return (
    isTable(value) &&
    typeof value.rule === "string" &&
    [value.startColumn, value.endColumn, value.lineCount].every(Number.isInteger)
  );
}

/** A string says what is wrong, as a clause. */
export function parseBaseline(text: string): Baseline | string {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    return `it is not valid JSON (${error instanceof Error ? error.message : error})`;
  }
  if (!isTable(json) || json.version === undefined) return "it has no `version`";
  if (json.version !== VERSION) return `its version is ${JSON.stringify(json.version)}, and only ${VERSION} is known`;
  if (!isTable(json.files)) return "it has no `files` object";
  const baseline = new Map<string, readonly BaselineEntry[]>();
  for (const [path, entries] of Object.entries(json.files)) {
    if (!Array.isArray(entries) || !entries.every(isEntry))
      return `each entry for \`${path}\` needs \`rule\`, \`startColumn\`, \`endColumn\` and \`lineCount\``;
    baseline.set(path, entries);
  }
  return baseline;
}

export function printBaseline(baseline: Baseline): string {
  const files = Object.fromEntries([...baseline].sort(([a], [b]) => (a < b ? -1 : 1)));
  return `${JSON.stringify({ version: VERSION, files }, null, 2)}\n`;
}
