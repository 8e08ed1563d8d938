// The `gitlab` format: a Code Quality report.

import { relative } from "node:path";
import { toSlashes } from "../../../project/files/paths.js";
import { type Diagnostic, headlineOf } from "../../../rules/diagnostic.js";
import { printableJson } from "../printable.js";
import type { Sources } from "../sources.js";

const SEVERITIES = { info: "info", warning: "minor", error: "major", fatal: "critical" };

export function formatGitlab(diagnostics: readonly Diagnostic[], sources: Sources): string {
  const { createHash }: typeof import("node:crypto") = require("node:crypto");
  const repository = process.env.CI_PROJECT_DIR || sources.cwd;
  const occurrences = new Map<string, number>();
  const issues = diagnostics.map((diagnostic) => {
    const { code, severity, primary } = diagnostic;
    const path = diagnostic.path === null ? "" : toSlashes(relative(repository, diagnostic.path));
    const description = `${code}: ${headlineOf(diagnostic)}`;
    // GitLab follows an issue across commits by its fingerprint, so the line stays out of it.
    const identity = `${path}\0${description}`;
    const ordinal = occurrences.get(identity) ?? 0;
    occurrences.set(identity, ordinal + 1);
    const { start, end } = sources.rangeOnDisk(primary);
    const positions = {
      begin: { line: start.line, column: start.column },
      end: { line: end.line, column: end.column },
    };
    return {
      check_name: code,
      description,
      severity: SEVERITIES[severity],
      fingerprint: createHash("sha256").update(`${identity}\0${ordinal}`).digest("hex").slice(0, 16),
      location: { path, positions },
    };
  });
  return printableJson(issues);
}
