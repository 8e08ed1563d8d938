// Coverage as one HTML page. It has no script and loads nothing: the address's fragment chooses the file that is shown.

import type { CoverageMark, FileCoverage } from "../../ide/coverage/measure.js";
import { printable } from "../output/printable.js";
import type { Source, Sources } from "../output/sources.js";
import type { CoverageRow, CoverageSummary } from "./coverage-summary.js";
import { adviceFor, coverageCells, coverageHeading, coverageSentence } from "./coverage-summary.js";

const STYLE = `
:root { color-scheme: light dark; --line: #8884; --unknown: #f4433655; --partial: #ffb30055; }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 72rem; margin: 2rem auto; padding: 0 1rem; }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; }
th, td { padding: .2rem .6rem; border-bottom: 1px solid var(--line); text-align: right; white-space: nowrap; }
th:first-child, td:first-child { text-align: left; white-space: normal; overflow-wrap: anywhere; width: 100%; }
meter { width: 7rem; }
section, body:has(section:target, section :target) main { display: none; }
section:target, section:has(:target) { display: block; }
header { position: sticky; top: 0; background: Canvas; border-bottom: 1px solid var(--line); padding: .5rem 0; }
header h2 { margin: 0; }
pre { counter-reset: line; font: 13px/1.5 ui-monospace, monospace; overflow-x: auto; }
pre > span { scroll-margin-top: 10rem; }
pre > span::before { counter-increment: line; content: counter(line); display: inline-block; width: 5ch; margin-right: 2ch; text-align: right; color: GrayText; }
pre > span:target { background: #2196f333; }
mark { color: inherit; border-radius: 2px; }
.unknown { background: var(--unknown); text-decoration: underline; }
.partial { background: var(--partial); }`;

const LEGEND = `<mark class="unknown">unknown</mark> <mark class="partial">partly known</mark> Point at a mark to see what would help.`;

function asHtml(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function htmlTable(heading: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (tag: string, cells: readonly string[]) =>
    `<tr>${cells.map((cell) => `<${tag}>${cell}</${tag}>`).join("")}</tr>`;
  return `<table>${[line("th", heading), ...rows.map((cells) => line("td", cells))].join("\n")}</table>`;
}

function colouredSource({ text, lines }: Source, marks: readonly CoverageMark[], id: string): string {
  const html: string[] = [];
  let next = 0;
  for (let line = 0; line < lines.lineCount && lines.startOf(line) < text.length; line++) {
    let [at, content] = [lines.startOf(line), ""];
    for (; next < marks.length && marks[next].start < lines.endOf(line); next++) {
      const { start, end, knowledge, cause } = marks[next];
      if (start < at) continue;
      const title = cause === null ? "" : ` title="${asHtml(adviceFor(cause))}"`;
      content += `${asHtml(text.slice(at, start))}<mark class="${knowledge}"${title}>${asHtml(text.slice(start, end))}</mark>`;
      at = end;
    }
    html.push(`<span id="${id}-${line + 1}">${content}${asHtml(text.slice(at, lines.endOf(line)))}</span>`);
  }
  return `<pre>${html.join("\n")}</pre>`;
}

export function coveragePage(
  summary: CoverageSummary,
  measured: ReadonlyMap<string, FileCoverage>,
  sources: Sources,
): string {
  const ids = new Map(summary.files.map(({ path }, index) => [path, `file${index}`]));
  const cells = (row: CoverageRow) => [
    `<meter max="100" low="60" high="90" optimum="100" value="${row.percent}"></meter>`,
    ...coverageCells(summary, row),
  ];
  const heading = ["", ...coverageHeading(summary)];
  const ranking = summary.ranking.map(({ cause, count }) => {
    const { place } = cause;
    const advice = asHtml(adviceFor(cause)).replace(/`([^`]*)`/g, "<code>$1</code>");
    if (place === null || !ids.has(place.path)) return [advice, String(count)];
    const line = sources.get(place.path).lines.lineOf(place.span.start) + 1;
    return [`<a href="#${ids.get(place.path)}-${line}">${advice}</a>`, String(count)];
  });
  const sections = summary.files.map(({ path, name, percent }) => {
    const id = ids.get(path) ?? "";
    const header = `<header><h2>${asHtml(name)}: ${percent.toFixed(1)}%</h2><a href="#">All files</a> ${LEGEND}</header>`;
    return `<section id="${id}">${header}${colouredSource(sources.get(path), measured.get(path)?.marks ?? [], id)}</section>`;
  });
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Type coverage</title>
<style>${STYLE}</style>
<main>
<h1>${coverageSentence(summary)}</h1>
${ranking.length === 0 ? "" : `<h2>What would help most</h2>${htmlTable(["Step", "Unknowns"], ranking)}`}
<h2>Packages</h2>
${htmlTable(
  ["Package", ...heading],
  [...summary.packages, summary.total].map((row) => [asHtml(row.name), ...cells(row)]),
)}
<h2>Files</h2>
${htmlTable(
  ["File", ...heading],
  summary.files.map((row) => [`<a href="#${ids.get(row.path)}">${asHtml(row.name)}</a>`, ...cells(row)]),
)}
</main>
${sections.join("\n")}
</html>
`;
}
