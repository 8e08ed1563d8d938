// Columns of text for a terminal.

import type { Palette } from "./palette.js";
import { printable } from "./printable.js";

/** Every column but the last is set to the right, so names go last, where their width does not matter. */
export function formatTable(
  heading: readonly string[],
  rows: readonly (readonly string[])[],
  palette: Palette,
): string {
  const widths = heading.map((title, column) =>
    rows.reduce((most, row) => Math.max(most, row[column].length), title.length),
  );
  const line = (cells: readonly string[]) =>
    cells
      .map((cell, column) => (column === cells.length - 1 ? printable(cell) : cell.padStart(widths[column])))
      .join("  ");
  return `${[palette.bold(line(heading)), ...rows.map(line)].join("\n")}\n`;
}
