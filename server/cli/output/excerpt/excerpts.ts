// The numbered, underlined source of a diagnostic in the `full` format.

import { isPythonFileName } from "../../../project/files/paths.js";
import type { Annotation, Diagnostic } from "../../../rules/diagnostic.js";
import type { Span } from "../../../syntax/ast.js";
import { type Paint, type Palette, severityPaint } from "../palette.js";
import { printable } from "../printable.js";
import type { Source, Sources } from "../sources.js";
import { isTooLong, ShownLine } from "./line.js";

/** Marks this many lines apart share one excerpt. */
const NEARBY = 2;
/** Of a span over many lines, this many are shown at its start, and then its last. */
const OPENING_LINES = 4;
const MAX_HIGHLIGHTED = 20_000;

interface Mark {
  readonly annotation: Annotation;
  readonly firstLine: number;
  readonly lastLine: number;
  readonly symbol: "^" | "-";
  readonly paint: Paint;
}

function isTall({ firstLine, lastLine }: Mark): boolean {
  return lastLine > firstLine;
}

/** Marks in one file and close together. At most one is tall, since it takes up the margin. */
class Excerpt {
  private readonly marks: Mark[];

  constructor(
    readonly lead: Mark,
    private readonly source: Source,
    private readonly palette: Palette,
  ) {
    this.marks = [lead];
  }

  tryToAdd(mark: Mark): boolean {
    const cellOf = ({ annotation }: Mark) => this.source.position(annotation.start).cell;
    const fits =
      mark.annotation.path === this.lead.annotation.path &&
      !(isTall(mark) && this.marks.some(isTall)) &&
      this.marks.some(
        (other) => mark.firstLine <= other.lastLine + NEARBY && other.firstLine <= mark.lastLine + NEARBY,
      ) &&
      ![mark.firstLine, mark.lastLine].some((line) => isTooLong(this.spanOf(line))) &&
      cellOf(mark) === cellOf(this.lead);
    if (fits) this.marks.push(mark);
    return fits;
  }

  get gutterWidth(): number {
    return String(this.source.lineNumber(Math.max(...this.marks.map(({ lastLine }) => lastLine)))).length;
  }

  render(gutter: number): string[] {
    const lines = this.linesToShow();
    const paintAt = this.highlighter(lines[0], lines[lines.length - 1]);
    const tall = this.marks.find(isTall);
    const row = (number: string, rest: string) =>
      `${this.palette.blue(`${number.padStart(gutter)} |`)} ${rest}`.trimEnd();
    const rows = [row("", "")];
    let margin = tall === undefined ? "" : "  ";
    for (const [index, line] of lines.entries()) {
      if (index > 0 && line > lines[index - 1] + 1)
        rows.push(`${this.palette.blue("...".padEnd(gutter + 3))}${margin}`.trimEnd());
      const shown = this.shown(line);
      rows.push(row(String(this.source.lineNumber(line)), margin + shown.render(paintAt)));
      for (const mark of this.marks.filter((each) => !isTall(each) && each.firstLine === line))
        rows.push(row("", margin + underline(mark, shown)));
      if (line === tall?.firstLine) {
        rows.push(row("", tall.paint(` ${"_".repeat(shown.columnOf(tall.annotation.start) + 1)}${tall.symbol}`)));
        margin = `${tall.paint("|")} `;
      } else if (line === tall?.lastLine) {
        const rule = "_".repeat(Math.max(1, shown.columnOf(tall.annotation.end)));
        rows.push(row("", tall.paint(labelled(`|${rule}${tall.symbol}`, tall))));
        margin = "  ";
      }
    }
    return rows;
  }

  private spanOf(line: number): Span {
    return { start: this.source.lines.startOf(line), end: this.source.lines.endOf(line) };
  }

  private shown(line: number): ShownLine {
    const { lead } = this;
    const focus = line === lead.firstLine ? lead.annotation.start : line === lead.lastLine ? lead.annotation.end : 0;
    return new ShownLine(this.source.text, this.spanOf(line), focus);
  }

  private linesToShow(): number[] {
    const wanted = new Set<number>();
    for (const { firstLine, lastLine } of this.marks) {
      for (let line = firstLine; line < Math.min(lastLine, firstLine + OPENING_LINES); line++) wanted.add(line);
      wanted.add(lastLine);
    }
    // An ellipsis would take as much room as the one line that it stands for.
    for (const line of [...wanted]) if (wanted.has(line + 2)) wanted.add(line + 1);
    return [...wanted].sort((a, b) => a - b);
  }

  private highlighter(firstLine: number, lastLine: number): (offset: number) => Paint | undefined {
    if (!this.palette.isColorSupported || !isPythonFileName(this.lead.annotation.path)) return () => undefined;
    const { highlight }: typeof import("./highlight.js") = require("./highlight.js");
    const { start } = this.spanOf(firstLine);
    const code = this.source.text.slice(start, Math.min(this.spanOf(lastLine).end, start + MAX_HIGHLIGHTED));
    const paints = highlight(code, this.palette);
    return (offset) => paints[offset - start];
  }
}

function labelled(line: string, { annotation }: Mark): string {
  return annotation.label ? `${line} ${printable(annotation.label)}` : line;
}

function underline(mark: Mark, shown: ShownLine): string {
  const from = shown.columnOf(mark.annotation.start);
  const width = Math.max(1, shown.columnOf(mark.annotation.end) - from);
  return " ".repeat(from) + mark.paint(labelled(mark.symbol.repeat(width), mark));
}

export function excerpts({ primary, secondary, severity }: Diagnostic, sources: Sources, palette: Palette): string[] {
  const all: Excerpt[] = [];
  for (const annotation of primary === null ? secondary : [primary, ...secondary]) {
    const source = sources.get(annotation.path);
    const mark: Mark = {
      annotation,
      firstLine: source.lines.lineOf(annotation.start),
      // A span that takes in a line break does not reach the next line.
      lastLine: source.lines.lineOf(Math.max(annotation.start, annotation.end - 1)),
      symbol: annotation === primary ? "^" : "-",
      paint: annotation === primary ? severityPaint(severity, palette) : palette.blue,
    };
    if (!all.some((excerpt) => excerpt.tryToAdd(mark))) all.push(new Excerpt(mark, source, palette));
  }
  const gutter = Math.max(0, ...all.map((excerpt) => excerpt.gutterWidth));
  return all.flatMap((excerpt) => [
    `${" ".repeat(gutter)}${palette.blue("-->")} ${printable(sources.label(excerpt.lead.annotation))}`,
    ...excerpt.render(gutter),
  ]);
}
