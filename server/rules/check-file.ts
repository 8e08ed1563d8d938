// The diagnostics of one file: syntax, findings, levels and suppressions together.

import { Cancelled } from "../db/runtime.js";
import { Finding, type RuleName, textOf } from "../infer/findings.js";
import { withProgram } from "../project/current.js";
import type { SourceFile } from "../project/model.js";
import type { Project } from "../project/project.js";
import type { ParsedFile } from "../syntax/parsed.js";
import { semanticSyntaxErrors } from "../syntax/semantic-errors.js";
import { fileFindings } from "./checks/findings.js";
import { releaseChecked } from "./checks/release.js";
import { dependencyFindings } from "./dependencies.js";
import {
  compareDiagnostics,
  type Diagnostic,
  plainDiagnostic,
  problemDiagnostic,
  type Severity,
} from "./diagnostic.js";
import type { Fix } from "./fixes/edits.js";
import { fixFor } from "./fixes/for-findings.js";
import { type RuleLevels, ruleLevels } from "./levels.js";
import { Suppressions } from "./suppressions/suppress.js";

function syntaxFindings(file: SourceFile, parsed: ParsedFile): Finding[] {
  const { pythonVersion, pythonVersionSource } = file.program;
  const errors = [
    ...parsed.errors,
    ...semanticSyntaxErrors(parsed.module, { pythonVersion, isNotebook: file.isNotebook, isStub: file.isStub }),
  ];
  const findings = errors.map((error) => new Finding("invalid-syntax", error, error.message));
  for (const syntax of parsed.versioned) {
    const { feature, addedIn, removedIn } = syntax;
    const why =
      addedIn !== null && pythonVersion < addedIn
        ? `added in Python 3.${addedIn}`
        : removedIn !== null && pythonVersion >= removedIn
          ? `removed in Python 3.${removedIn}`
          : null;
    if (why === null) continue;
    findings.push(
      new Finding("invalid-syntax", syntax, `Python 3.${pythonVersion} does not allow ${feature} (${why})`).info(
        `Python 3.${pythonVersion} is assumed: ${pythonVersionSource}`,
      ),
    );
  }
  return findings;
}

function severityOf(rule: RuleName, levels: RuleLevels): Severity | null {
  if (rule === "revealed-type") return "info";
  const level = levels.get(rule) ?? "error";
  return level === "ignore" ? null : level === "warn" ? "warning" : "error";
}

function render(file: SourceFile, finding: Finding, severity: Severity, fix: Fix | null): Diagnostic {
  const { start, end } = finding.span;
  return {
    code: finding.rule,
    severity,
    message: textOf(finding.message),
    path: file.path,
    primary: { path: file.path, start, end, label: finding.label && textOf(finding.label) },
    secondary: finding.secondary.flatMap(({ locate, label }) => {
      const location = locate();
      return location === null
        ? []
        : [{ path: location.file.path, start: location.span.start, end: location.span.end, label: textOf(label) }];
    }),
    notes: finding.notes.flatMap(({ kind, text }) =>
      [typeof text === "string" ? text : text()].flat().map((line) => ({ kind, text: line })),
    ),
    fix,
  };
}

function diagnose(file: SourceFile, levels: RuleLevels): Diagnostic[] {
  const problem = file.readProblem();
  if (problem !== null) return [plainDiagnostic("io", "error", `The file cannot be read: ${problem}`, file.path)];
  const parsed = file.parsed();
  const suppressions = new Suppressions(parsed, file.settings().respectTypeIgnoreComments);
  const isEnabled = (rule: RuleName) => severityOf(rule, levels) !== null;
  const undeclared = isEnabled("missing-direct-dependency") ? dependencyFindings(file) : [];
  const findings = [...syntaxFindings(file, parsed), ...fileFindings(file), ...undeclared].filter(
    (finding) => isEnabled(finding.rule) && !suppressions.suppresses(finding),
  );
  const diagnostics = [
    ...findings.map((finding) => ({ finding, fix: fixFor(finding, file) })),
    ...suppressions.review(isEnabled),
  ].map(({ finding, fix }) => render(file, finding, severityOf(finding.rule, levels) ?? "error", fix));
  if (file.program.isFrozen) releaseChecked(file);
  return diagnostics.sort(compareDiagnostics);
}

/** A fault in the checker becomes a diagnostic, so that other files are still checked. */
export function checkFile(file: SourceFile, levels: RuleLevels): Diagnostic[] {
  try {
    return withProgram(file.program, () => diagnose(file, levels));
  } catch (error) {
    if (error instanceof Cancelled) throw error;
    const frames = error instanceof Error ? (error.stack ?? "").split("\n").slice(1) : [];
    const notes = frames.map((frame) => ({ kind: "info" as const, text: frame.trim() }));
    return [
      plainDiagnostic(
        "internal-error",
        "fatal",
        `Tyto failed on this file: ${error instanceof Error ? error.message : error}`,
        file.path,
        { notes },
      ),
    ];
  }
}

export function checkProjectFile(project: Project, path: string): Diagnostic[] {
  const file = project.file(path);
  return [...project.problemsOf(file).map(problemDiagnostic), ...checkFile(file, ruleLevels(project.rulesFor(file)))];
}
