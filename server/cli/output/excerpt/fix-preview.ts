// A fix as the lines that it takes away and puts in.

import { applyEdits, extentOf, type Fix } from "../../../rules/fixes/edits.js";
import type { Paint, Palette } from "../palette.js";
import type { Source } from "../sources.js";
import { ShownLine } from "./line.js";

const LINE_BREAK = /\r\n?|\n/;

export function fixPreview(fix: Fix, source: Source, palette: Palette): string[] {
  const extent = extentOf(fix);
  const firstLine = source.lines.lineOf(extent.start);
  const start = source.lines.startOf(firstLine);
  const old = source.text.slice(start, source.lines.endOf(source.lines.lineOf(extent.end)));
  const edits = fix.edits.map((edit) => ({ start: edit.start - start, end: edit.end - start, text: edit.text }));
  const [removed, added] = [old.split(LINE_BREAK), applyEdits(old, edits).split(LINE_BREAK)];
  while (removed.length > 0 && removed.at(-1) === added.at(-1)) {
    removed.pop();
    added.pop();
  }
  const number = source.lineNumber(firstLine);
  const gutter = String(number + Math.max(0, added.length - 1)).length;
  const row = (label: string, sign: string, paint: Paint, line: string, index: number) => {
    const shown = new ShownLine(line, { start: 0, end: line.length }, index === 0 ? extent.start - start : 0);
    return `${palette.blue(label.padStart(gutter))} ${paint(`${sign} ${shown.render(() => undefined)}`.trimEnd())}`;
  };
  return [
    palette.blue(`${" ".repeat(gutter)} |`),
    ...removed.map((line, index) => row("", "-", palette.red, line, index)),
    ...added.map((line, index) => row(String(number + index), "+", palette.green, line, index)),
  ];
}
