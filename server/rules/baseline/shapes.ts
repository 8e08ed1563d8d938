// Matches the entries of version 0, which know only a diagnostic's rule, columns and height.

import { LineIndex } from "../../syntax/line-index.js";
import type { Diagnostic } from "../diagnostic.js";
import { rulesNamed } from "../registry/rules.js";
import type { ShapeEntry } from "./format.js";

/** Past this, the table for an exact alignment would take too much memory. */
const MAX_TABLE_CELLS = 16_000_000;

function shapesOf(diagnostics: readonly Diagnostic[], text: string): ShapeEntry[] {
  const lines = new LineIndex(text);
  const columnOf = (offset: number) => [...text.slice(lines.startOf(lines.lineOf(offset)), offset)].length;
  return diagnostics.map(({ code, primary, extent }) => {
    const { start, end } = extent ?? primary ?? { start: 0, end: 0 };
    const lineCount = lines.lineOf(end) - lines.lineOf(start) + 1;
    return { rule: code, startColumn: columnOf(start), endColumn: columnOf(end), lineCount };
  });
}

function accepts(known: ShapeEntry, found: ShapeEntry): boolean {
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
function align(known: readonly ShapeEntry[], found: readonly ShapeEntry[]): number[] {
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
function alignByShape(known: readonly ShapeEntry[], found: readonly ShapeEntry[]): number[] {
  const left = [...known];
  return [...found.keys()].filter((index) => {
    const partner = left.findIndex((entry) => accepts(entry, found[index]));
    if (partner >= 0) left.splice(partner, 1);
    return partner >= 0;
  });
}

/** The diagnostics must be those of one file, in order, and `text` its source. */
export function matchShapes(
  known: readonly ShapeEntry[],
  candidates: readonly Diagnostic[],
  text: string,
): Diagnostic[] {
  return align(known, shapesOf(candidates, text)).map((index) => candidates[index]);
}
