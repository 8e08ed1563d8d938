// Which of a file's diagnostics its baseline accepts.

import { LineIndex } from "../../syntax/line-index.js";
import type { Diagnostic } from "../diagnostic.js";
import { isRule, rulesNamed } from "../registry/rules.js";
import type { BaselineEntry } from "./format.js";

/** Past this, the table for an exact alignment would take too much memory. */
const MAX_TABLE_CELLS = 16_000_000;

/** Syntax errors and unreadable files are never accepted. */
export function canBeBaselined({ code, primary }: Diagnostic): boolean {
  return primary !== null && isRule(code);
}

/** For diagnostics that can be baselined. */
export function entriesFor(diagnostics: readonly Diagnostic[], text: string): BaselineEntry[] {
  const lines = new LineIndex(text);
  const columnOf = (offset: number) => [...text.slice(lines.startOf(lines.lineOf(offset)), offset)].length;
  return diagnostics.map(({ code, primary, extent }) => {
    const { start, end } = extent ?? primary ?? { start: 0, end: 0 };
    const lineCount = lines.lineOf(end) - lines.lineOf(start) + 1;
    return { rule: code, startColumn: columnOf(start), endColumn: columnOf(end), lineCount };
  });
}

function accepts(known: BaselineEntry, found: BaselineEntry): boolean {
  return (
    known.startColumn === found.startColumn &&
    known.endColumn === found.endColumn &&
    known.lineCount === found.lineCount &&
    (known.rule === found.rule || rulesNamed(known.rule).some((rule) => rule === found.rule))
  );
}

/**
 * Aligns the two lists as a diff does, so that among diagnostics of the same shape it is the new one that is left
 * over. Gives the indices into `found` that have a partner.
 */
function align(known: readonly BaselineEntry[], found: readonly BaselineEntry[]): number[] {
  const matched: number[] = [];
  let skip = 0;
  while (skip < known.length && skip < found.length && accepts(known[skip], found[skip])) matched.push(skip++);
  const [rows, columns] = [known.length - skip, found.length - skip];
  if (rows * columns > MAX_TABLE_CELLS) return alignByShape(known, found);
  const width = columns + 1;
  // Each cell holds the length of the longest common subsequence of what is left of both lists.
  const longest = new Uint16Array((rows + 1) * width);
  for (let row = rows - 1; row >= 0; row--) {
    for (let column = columns - 1; column >= 0; column--) {
      const cell = row * width + column;
      longest[cell] = accepts(known[skip + row], found[skip + column])
        ? longest[cell + width + 1] + 1
        : Math.max(longest[cell + 1], longest[cell + width]);
    }
  }
  for (let row = 0, column = 0; row < rows && column < columns; ) {
    const cell = row * width + column;
    if (accepts(known[skip + row], found[skip + column])) {
      matched.push(skip + column++);
      row++;
    } else if (longest[cell + 1] > longest[cell + width]) column++;
    else row++;
  }
  return matched;
}

/** Pairs entries of the same shape, whatever their order. */
function alignByShape(known: readonly BaselineEntry[], found: readonly BaselineEntry[]): number[] {
  const left = [...known];
  return [...found.keys()].filter((index) => {
    const partner = left.findIndex((entry) => accepts(entry, found[index]));
    if (partner >= 0) left.splice(partner, 1);
    return partner >= 0;
  });
}

/** The diagnostics must be those of one file, in order, and `text` its source. */
export function matchBaseline(
  known: readonly BaselineEntry[],
  diagnostics: readonly Diagnostic[],
  text: string,
): Diagnostic[] {
  const candidates = diagnostics.filter(canBeBaselined);
  return align(known, entriesFor(candidates, text)).map((index) => candidates[index]);
}
