// The `junit` format: a suite for each file, and a failed test for each diagnostic.

import { extname } from "node:path";
import { groupBy } from "../../../project/words.js";
import { type Diagnostic, headlineOf } from "../../../rules/diagnostic.js";
import { printable } from "../printable.js";
import type { Sources } from "../sources.js";

type Attributes = Readonly<Record<string, string | number>>;

const PACKAGE = "org.tyto";

/** XML has no way to write most control characters, so those become their pictures. */
function escapeXml(text: string): string {
  return printable(text.replace(/[&<>"\t\r\n]/g, (character) => `&#${character.charCodeAt(0)};`));
}

function element(name: string, attributes: Attributes, content: readonly string[] | string = []): string[] {
  const tag = [name, ...Object.entries(attributes).map(([key, value]) => `${key}="${escapeXml(String(value))}"`)].join(
    " ",
  );
  if (typeof content === "string") return [`<${tag}>${escapeXml(content)}</${name}>`];
  return content.length === 0 ? [`<${tag}/>`] : [`<${tag}>`, ...content.map((line) => `    ${line}`), `</${name}>`];
}

function totals(failures: number): Attributes {
  return { tests: Math.max(1, failures), skipped: 0, errors: 0, failures };
}

/** GitLab keeps only the first case of a name in a class, so `counts` numbers the others. */
function testCase(diagnostic: Diagnostic, path: string, sources: Sources, counts: Map<string, number>): string[] {
  const { code, severity, primary } = diagnostic;
  const message = headlineOf(diagnostic);
  const start = primary && sources.range(primary).start;
  const cell = start?.cell ? `cell ${start.cell}, ` : "";
  const where = start === null ? "" : `${cell}line ${start.line}, col ${start.column}, `;
  const classname = path.slice(0, path.length - extname(path).length);
  const key = `${code} ${printable(classname)}`;
  const count = (counts.get(key) ?? 0) + 1;
  counts.set(key, count);
  const attributes = {
    name: `${PACKAGE}.${code}${count === 1 ? "" : ` (${count})`}`,
    classname,
    ...(start?.cell === null && { line: start.line, column: start.column }),
  };
  return element("testcase", attributes, [
    ...element("properties", {}, element("property", { name: "severity", value: severity })),
    ...element("failure", { message }, where + message),
  ]);
}

export function formatJunit(diagnostics: readonly Diagnostic[], sources: Sources): string {
  const counts = new Map<string, number>();
  const suite = (name: string, failures: number, cases: string[]) =>
    element("testsuite", { name, ...totals(failures), package: PACKAGE }, cases);
  const suites =
    diagnostics.length === 0
      ? suite("tyto", 0, element("testcase", { name: "No errors found", classname: "tyto" }))
      : [...groupBy(diagnostics, ({ path }) => path ?? "")].flatMap(([path, group]) =>
          suite(
            path,
            group.length,
            group.flatMap((diagnostic) => testCase(diagnostic, path, sources, counts)),
          ),
        );
  const report = element("testsuites", { name: "tyto", ...totals(diagnostics.length) }, suites);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${report.join("\n")}\n`;
}
