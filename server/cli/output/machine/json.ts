// The `json` format: all that is known about each diagnostic, for scripts.

import type { Annotation, Diagnostic } from "../../../rules/diagnostic.js";
import { printableJson } from "../printable.js";
import type { Sources } from "../sources.js";

function describeRange(annotation: Annotation, sources: Sources) {
  const { start, end } = sources.range(annotation);
  return {
    cell: start.cell,
    start: { line: start.line, column: start.column },
    end: { line: end.line, column: end.column },
  };
}

function describe({ code, severity, message, path, primary, secondary, notes, fix }: Diagnostic, sources: Sources) {
  return {
    code,
    severity,
    message,
    label: primary?.label ?? null,
    path: path && sources.displayPath(path),
    range: primary && describeRange(primary, sources),
    related: secondary.map((each) => ({
      label: each.label,
      path: sources.displayPath(each.path),
      range: describeRange(each, sources),
    })),
    notes,
    fix: fix &&
      path && {
        title: fix.title,
        safe: fix.isSafe,
        edits: fix.edits.map(({ start, end, text }) => ({
          range: describeRange({ path, start, end, label: null }, sources),
          text,
        })),
      },
  };
}

export function formatJson(diagnostics: readonly Diagnostic[], sources: Sources): string {
  return printableJson(diagnostics.map((diagnostic) => describe(diagnostic, sources)));
}
