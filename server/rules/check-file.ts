// The diagnostics of one file: syntax, findings, levels and suppressions together.
//
// This folder turns findings into diagnostics, and holds the checks of whole classes and functions. It assumes that
// `startEngine` has run.

import type { Identity } from "../binder/identity.js";
import type { Unit } from "../binder/model.js";
import { DefinitionKind } from "../binder/model.js";
import { bodyNode, bodyUnit, moduleUnit, outermostFunctions } from "../binder/units.js";
import { flatMapped } from "../db/flat-map.js";
import { Query } from "../db/query.js";
import { Cancelled } from "../db/runtime.js";
import { type Finding, functionDefinitionOf, type RuleName, textOf } from "../infer/index.js";
import { MAX_REPORTS_ON_ONE_SPAN } from "../limits.js";
import { withProgram } from "../project/current.js";
import type { SourceFile } from "../project/model.js";
import type { Project } from "../project/project.js";
import type { Span } from "../syntax/ast.js";
import { surroundingsOf } from "./baseline/surroundings.js";
import { unitFindings } from "./checks/findings.js";
import { harmlessFindings } from "./checks/harmless/check.js";
import { misspellingFindings } from "./checks/misspellings/check.js";
import { canRunAt } from "./checks/reachable-code.js";
import { releaseChecked, releaseIfLate } from "./checks/release.js";
import { hasNoAnnotation } from "./checks/strict/annotations.js";
import { strictChecker } from "./checks/strict/check.js";
import { dependencyFindings } from "./dependencies.js";
import {
  compareDiagnostics,
  type Diagnostic,
  plainDiagnostic,
  problemDiagnostic,
  type Severity,
} from "./diagnostic.js";
import { reportingFor } from "./file-settings.js";
import type { Fix } from "./fixes/edits.js";
import { fixFor } from "./fixes/for-findings.js";
import { type RuleLevels, ruleLevels } from "./levels.js";
import { Suppressions } from "./suppressions/suppress.js";
import { mayHideSyntaxError, syntaxFindings } from "./syntax-findings.js";

/** These do not depend on a function's types. */
const REPORTED_ANYWHERE: ReadonlySet<RuleName> = new Set<RuleName>([
  "invalid-syntax",
  "revealed-type",
  "import-not-found",
]);

function severityOf(rule: RuleName, levels: RuleLevels): Severity | null {
  if (rule === "revealed-type") return "info";
  const level = levels.get(rule) ?? "error";
  return level === "ignore" ? null : level === "warn" ? "warning" : "error";
}

function wordingOf({
  message,
  label,
  notes,
}: Finding): Pick<Diagnostic, "message" | "notes"> & { readonly label: string | null } {
  return {
    message: textOf(message),
    label: label && textOf(label),
    notes: flatMapped(notes, ({ kind, text }) =>
      [typeof text === "string" ? text : text()].flat().map((line) => ({ kind, text: line })),
    ),
  };
}

/** Printing types and looking for near misses is dear, and most findings outlast an edit. */
const wordings = new Query("wording", wordingOf);

function render(file: SourceFile, finding: Finding, severity: Severity, fix: Fix | null): Diagnostic {
  const { start, end } = finding.span;
  const { message, label, notes } = file.program.isBatch ? wordingOf(finding) : wordings.get(finding);
  return {
    code: finding.rule,
    severity,
    message,
    path: file.path,
    primary: { path: file.path, start, end, label },
    ...(finding.extent && { extent: { start: finding.extent.start, end: finding.extent.end } }),
    surroundings: surroundingsOf(file.parsed(), (finding.extent ?? finding.span).start),
    secondary: flatMapped(finding.secondary, ({ locate, label }) => {
      const location = locate();
      return location === null
        ? []
        : [{ path: location.file.path, start: location.span.start, end: location.span.end, label: textOf(label) }];
    }),
    notes,
    fix,
  };
}

/**
 * Bodies are parsed, bound and checked in batches of about this many characters. One at a time, each step would find
 * its code gone from the processor's cache; all at once, a large file's trees would outlive the young generation.
 */
const BATCH_LENGTH = 16_000;

function batchesOf(functions: readonly Identity[]): readonly (readonly Identity[])[] {
  const batches: Identity[][] = [];
  let end = -1;
  for (const fn of functions) {
    const start = functionDefinitionOf(fn)?.node.start ?? 0;
    if (start > end) {
      batches.push([]);
      end = start + BATCH_LENGTH;
    }
    batches[batches.length - 1].push(fn);
  }
  return batches;
}

/** The bodies of a unit's functions that have no annotation at all. */
function unannotatedBodies({ scopes }: Unit): readonly Span[] {
  return flatMapped(scopes, ({ definitions }) =>
    flatMapped(definitions, (each) =>
      each.kind === DefinitionKind.Function && hasNoAnnotation(each.node) ? [each.node.body] : [],
    ),
  );
}

/** `onUnit` sees each unit while its tree is at hand. */
function allFindings(
  file: SourceFile,
  isEnabled: (rule: RuleName) => boolean,
  onUnit: (unit: Unit, findings: readonly Finding[]) => void,
): readonly Finding[] {
  const checkStrictly = strictChecker(isEnabled);
  const [checksDependencies, checksSpelling] = [isEnabled("missing-direct-dependency"), isEnabled("misspelled-name")];
  const findings: Finding[] = [];
  let parsed = file.parsed();
  const check = (unit: Unit): void => {
    const own = unitFindings(unit);
    for (const finding of own) findings.push(finding);
    if (checksDependencies) findings.push(...dependencyFindings(unit));
    if (checksSpelling) findings.push(...misspellingFindings(unit));
    if (checkStrictly !== null) findings.push(...checkStrictly(unit));
    onUnit(unit, own);
  };
  check(moduleUnit(file));
  for (const batch of batchesOf(outermostFunctions(file))) {
    for (const fn of batch) bodyNode(fn);
    const units = batch.map(bodyUnit).filter((unit) => unit !== null);
    if (units.some(mayHideSyntaxError)) parsed = file.parsedInFull();
    units.forEach(check);
    units.forEach(releaseIfLate);
  }
  return [...syntaxFindings(file, parsed), ...findings];
}

/** An operation on a large union fails for each member in turn, and it is still one mistake. */
function withoutEchoes(findings: readonly Finding[]): readonly Finding[] {
  const counts = new Map<string, number>();
  return findings.filter(({ rule, span }) => {
    const key = `${rule} ${span.start} ${span.end}`;
    counts.set(key, (counts.get(key) ?? 0) + 1);
    return (counts.get(key) ?? 0) <= MAX_REPORTS_ON_ONE_SPAN;
  });
}

function diagnose(file: SourceFile, configured: RuleLevels): Diagnostic[] {
  const problem = file.readProblem();
  if (problem !== null) return [plainDiagnostic("io", "error", `The file cannot be read: ${problem}`, file.path)];
  const { levels, ignoresErrors, reportsUnannotated } = reportingFor(file, configured);
  if (ignoresErrors) return syntaxFindings(file, file.parsedInFull()).map((each) => render(file, each, "error", null));
  const suppressions = new Suppressions(file.parsed(), file.settings());
  const isEnabled = (rule: RuleName) => severityOf(rule, levels) !== null;
  const unreported: Span[] = [];
  const harmless = new Set<Finding>();
  const isReported = (finding: Finding) => {
    const {
      rule,
      span: { start },
    } = finding;
    const isLeftOut = unreported.some((body) => body.start <= start && start < body.end);
    return !harmless.has(finding) && (REPORTED_ANYWHERE.has(rule) || !isLeftOut);
  };
  const found = allFindings(file, isEnabled, (unit, own) => {
    if (!reportsUnannotated) unreported.push(...unannotatedBodies(unit));
    if (own.length > 0 && !file.settings().reportHarmless)
      for (const each of harmlessFindings(unit)) harmless.add(each);
  });
  // What is left out still makes use of its ignore comment.
  const findings = withoutEchoes(
    suppressions.remaining(found.filter(({ rule }) => isEnabled(rule))).filter(isReported),
  );
  const diagnostics = [
    ...findings.map((finding) => ({ finding, fix: fixFor(finding, file) })),
    ...suppressions.review(isEnabled, (offset) => canRunAt(file, offset)),
  ].map(({ finding, fix }) => render(file, finding, severityOf(finding.rule, levels) ?? "error", fix));
  if (!file.program.recordsReads) releaseChecked(file);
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
