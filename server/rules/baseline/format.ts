// The baseline file: for each source file, its accepted diagnostics in order, without line numbers.

import { isTable } from "../../project/config/kinds.js";
import type { Surroundings } from "../diagnostic.js";

const VERSION = 1;

export interface Entry extends Surroundings {
  readonly rule: string;
}

/** An entry of version 0, which is also ty's. It stays until its file is updated. Columns count characters from zero. */
export interface ShapeEntry {
  readonly rule: string;
  readonly startColumn: number;
  readonly endColumn: number;
  readonly lineCount: number;
}

export type Entries = readonly Entry[] | readonly ShapeEntry[];

/** By path from the project's root, with forward slashes. */
export type Baseline = ReadonlyMap<string, Entries>;

export function isEntry(value: unknown): value is Entry {
  return (
    isTable(value) && [value.rule, value.scope, value.line, value.statement].every((each) => typeof each === "string")
  );
}

export function isShapeEntry(value: unknown): value is ShapeEntry {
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
  if (json.version !== 0 && json.version !== VERSION)
    return `its version is ${JSON.stringify(json.version)}, and only 0 and ${VERSION} are known`;
  if (!isTable(json.files)) return "it has no `files` object";
  const baseline = new Map<string, Entries>();
  for (const [path, entries] of Object.entries(json.files)) {
    const fields =
      json.version === 0 ? "`startColumn`, `endColumn` and `lineCount`" : "`scope`, `line` and `statement`";
    if (!Array.isArray(entries) || !(entries.every(isEntry) || entries.every(isShapeEntry)))
      return `each entry for \`${path}\` needs \`rule\`, ${fields}`;
    baseline.set(path, entries);
  }
  return baseline;
}

/** Whether a text that does not parse is a baseline all the same, as after a conflict in a merge. */
export function isDamagedBaseline(text: string): boolean {
  return /^\s*(?:<{7}.*\s*)?\{\s*(?:<{7}.*\s*)?"version"\s*:\s*[01]\s*,[\s\S]*"files"\s*:\s*\{/.test(text);
}

export function printBaseline(baseline: Baseline, preset: string): string {
  const files = Object.fromEntries([...baseline].sort(([a], [b]) => (a < b ? -1 : 1)));
  return `${JSON.stringify({ version: VERSION, preset, files }, null, 2)}\n`;
}
