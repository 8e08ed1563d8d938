// The `github` format: workflow commands that become annotations in GitHub Actions.

import { type Diagnostic, headlineOf } from "../../../rules/diagnostic.js";
import { printable } from "../printable.js";
import type { Sources } from "../sources.js";

const COMMANDS = { info: "notice", warning: "warning", error: "error", fatal: "error" };

function escapeData(text: string): string {
  return printable(text.replace(/[%\r\n]/g, encodeURIComponent));
}

function escapeProperty(text: string): string {
  return escapeData(text).replace(/[:,]/g, encodeURIComponent);
}

function command(diagnostic: Diagnostic, sources: Sources): string {
  const { code, severity, path, primary, secondary, notes } = diagnostic;
  const properties = [`title=${escapeProperty(`tyto (${code})`)}`];
  let where = "";
  if (path !== null) {
    const { start, end } = sources.rangeOnDisk(primary);
    properties.push(
      `file=${escapeProperty(path)}`,
      // GitHub takes columns only within one line.
      start.line === end.line
        ? `line=${start.line},col=${start.column},endLine=${end.line},endColumn=${end.column}`
        : `line=${start.line},endLine=${end.line}`,
    );
    where = `${primary === null ? sources.displayPath(path) : sources.label(primary)}: `;
  }
  const lines = [
    `${where}${code}: ${headlineOf(diagnostic)}`,
    ...secondary.map((each) => `  ${sources.label(each)}: ${each.label ?? ""}`),
    ...notes.map(({ kind, text }) => `  ${kind}: ${text}`),
  ];
  return `::${COMMANDS[severity]} ${properties.join(",")}::${escapeData(lines.join("\n"))}\n`;
}

export function formatGithub(diagnostics: readonly Diagnostic[], sources: Sources): string {
  return diagnostics.map((diagnostic) => command(diagnostic, sources)).join("");
}
