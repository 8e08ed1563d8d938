// The `concise` and `full` formats.

import { MAX_CONCISE_MESSAGE_LENGTH } from "../../limits.js";
import { type Diagnostic, headlineOf } from "../../rules/diagnostic.js";
import { clipped } from "../../types/display/clip.js";
import { excerpts } from "./excerpt/excerpts.js";
import { fixPreview } from "./excerpt/fix-preview.js";
import { type Palette, severityPaint } from "./palette.js";
import { printable } from "./printable.js";
import type { Sources } from "./sources.js";

function heading({ severity, code }: Diagnostic, palette: Palette): string {
  return severityPaint(severity, palette)(`${severity}[${code}]`);
}

/** Types are shortened where they are printed. This is for what else can be long: names, keys and lists of them. */
function conciseMessage(diagnostic: Diagnostic): string {
  const headline = headlineOf(diagnostic);
  return diagnostic.code === "revealed-type" ? headline : clipped(headline, MAX_CONCISE_MESSAGE_LENGTH);
}

function conciseLine(diagnostic: Diagnostic, sources: Sources, palette: Palette): string {
  const { primary, path } = diagnostic;
  const where = primary !== null ? sources.label(primary) : path && sources.displayPath(path);
  return `${where === null ? "" : `${printable(where)}: `}${heading(diagnostic, palette)} ${printable(conciseMessage(diagnostic))}\n`;
}

function fullBlock(diagnostic: Diagnostic, sources: Sources, palette: Palette): string {
  const { primary, path, notes, fix } = diagnostic;
  const note = (kind: string, text: string) => `${palette.bold(palette.cyan(kind))}: ${printable(text)}`;
  const lines = [`${heading(diagnostic, palette)}: ${palette.bold(printable(diagnostic.message))}`];
  if (primary === null && path !== null) lines.push(` ${palette.blue("-->")} ${printable(sources.displayPath(path))}`);
  lines.push(...excerpts(diagnostic, sources, palette), ...notes.map(({ kind, text }) => note(kind, text)));
  if (fix !== null && path !== null) {
    if (notes.at(-1)?.kind !== "help") lines.push(note("help", fix.title));
    lines.push(...fixPreview(fix, sources.get(path), palette));
    if (!fix.isSafe) lines.push(note("note", "`--fix` leaves this edit to you"));
  }
  return `${lines.join("\n")}\n\n`;
}

export function formatConcise(diagnostics: readonly Diagnostic[], sources: Sources, palette: Palette): string {
  return diagnostics.map((diagnostic) => conciseLine(diagnostic, sources, palette)).join("");
}

export function formatFull(diagnostics: readonly Diagnostic[], sources: Sources, palette: Palette): string {
  return diagnostics.map((diagnostic) => fullBlock(diagnostic, sources, palette)).join("");
}
