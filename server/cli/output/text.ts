// The `concise` and `full` formats.

import colors from "picocolors";
import type { Annotation, Diagnostic } from "../../rules/diagnostic.js";
import type { Sources } from "./sources.js";

export type Palette = ReturnType<typeof colors.createColors>;

export function paletteFor(isColored: boolean): Palette {
  return colors.createColors(isColored);
}

const TAB = "    ";

/** Control characters are shown as their pictures, so that source cannot steer a terminal. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) => {
    const code = character.charCodeAt(0);
    return character === "\t" ? TAB : code < 0x20 ? String.fromCharCode(0x2400 + code) : "\ufffd";
  });
}

function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  const measure: { default(text: string): number } = require("string-width");
  return measure.default(text);
}

function heading({ severity, code }: Diagnostic, palette: Palette): string {
  const paint = severity === "info" ? palette.cyan : severity === "warning" ? palette.yellow : palette.red;
  return palette.bold(paint(`${severity}[${code}]`));
}

export function formatConcise(diagnostic: Diagnostic, sources: Sources, palette: Palette): string {
  const { primary, path, message } = diagnostic;
  const where = primary !== null ? sources.position(primary) : path && sources.displayPath(path);
  const detail = diagnostic.code === "revealed-type" && primary?.label ? `: ${primary.label}` : "";
  return `${where === null ? "" : `${printable(where)}: `}${heading(diagnostic, palette)} ${printable(message + detail)}`;
}

function excerpt(annotation: Annotation, marker: string, gutter: number, sources: Sources, palette: Palette): string[] {
  const { text, lines } = sources.get(annotation.path);
  const line = lines.lineOf(annotation.start);
  const [start, end] = [lines.startOf(line), lines.endOf(line)];
  const margin = (label: string) => palette.blue(`${label.padStart(gutter)} |`);
  const indent = " ".repeat(widthOf(printable(text.slice(start, annotation.start))));
  const underline = marker.repeat(
    Math.max(1, widthOf(printable(text.slice(annotation.start, Math.min(end, annotation.end))))),
  );
  return [
    `${" ".repeat(gutter)}${palette.blue("-->")} ${printable(sources.position(annotation))}`,
    margin(""),
    `${margin(String(line + 1))} ${printable(text.slice(start, end))}`,
    `${margin("")} ${indent}${palette.bold(`${underline} ${printable(annotation.label ?? "")}`.trimEnd())}`,
  ];
}

export function formatFull(diagnostic: Diagnostic, sources: Sources, palette: Palette): string {
  const { primary, secondary, path } = diagnostic;
  const annotations = primary === null ? secondary : [primary, ...secondary];
  const gutter = Math.max(
    1,
    ...annotations.map((each) => String(sources.get(each.path).lines.lineOf(each.start) + 1).length),
  );
  return [
    `${heading(diagnostic, palette)}: ${palette.bold(printable(diagnostic.message))}`,
    ...(primary === null && path !== null ? [` --> ${printable(sources.displayPath(path))}`] : []),
    ...annotations.flatMap((each) => excerpt(each, each === primary ? "^" : "-", gutter, sources, palette)),
    ...diagnostic.notes.map(({ kind, text }) => `${palette.bold(kind)}: ${printable(text)}`),
    "",
  ].join("\n");
}
