// The colours of terminal output.

import colors from "picocolors";
import type { Severity } from "../../rules/diagnostic.js";

export type Palette = ReturnType<typeof colors.createColors>;
export type Paint = (text: string) => string;

export function paletteFor(isColored: boolean): Palette {
  return colors.createColors(isColored);
}

export function severityPaint(severity: Severity, palette: Palette): Paint {
  const paint = severity === "info" ? palette.cyan : severity === "warning" ? palette.yellow : palette.red;
  return (text) => palette.bold(paint(text));
}
