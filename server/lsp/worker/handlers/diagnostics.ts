// Jobs that check files, and the conversion of their diagnostics.

import { createHash } from "node:crypto";
import type { Diagnostic as LspDiagnostic, Range } from "vscode-languageserver";
import { DiagnosticSeverity, DiagnosticTag } from "vscode-languageserver-types";
import { SETTINGS, settingOf } from "../../../../protocol/settings.js";
import type { ProjectCache } from "../../../batch/cache/project-cache.js";
import { insideBodies, releaseBodyUnit } from "../../../binder/units.js";
import { Query, TableQuery } from "../../../db/query.js";
import { Cancelled, checkCancelled } from "../../../db/runtime.js";
import { fadedSpans } from "../../../ide/features.js";
import type { FadedSpan } from "../../../ide/model.js";
import { withProgram } from "../../../project/current.js";
import { virtualPathOf } from "../../../project/files/bundled.js";
import { isFile } from "../../../project/files/disk.js";
import { isPythonFileName } from "../../../project/files/paths.js";
import type { SourceFile } from "../../../project/model.js";
import { checkFile } from "../../../rules/check-file.js";
import { selfContainedBodies } from "../../../rules/checks/release.js";
import type { Diagnostic } from "../../../rules/diagnostic.js";
import { headlineOf, problemDiagnostic } from "../../../rules/diagnostic.js";
import { type RuleLevels, ruleLevels } from "../../../rules/levels.js";
import { cellAt } from "../../../syntax/notebook.js";
import type { Report } from "../../engine/messages.js";
import { RECALLED } from "../../engine/messages.js";
import { describeError, log } from "../../support/log.js";
import { locationIn, type Part, partAt, partsOf } from "../places.js";
import type { Resolved, Workspace } from "../workspace.js";

/** How long one job of a workspace check runs before its results are sent. */
const SLICE_MS = 100;

const SEVERITIES = {
  info: DiagnosticSeverity.Information,
  warning: DiagnosticSeverity.Warning,
  error: DiagnosticSeverity.Error,
  fatal: DiagnosticSeverity.Error,
};

interface Analysis {
  readonly diagnostics: readonly Diagnostic[];
  /** New whenever anything that the file's analysis read has changed. */
  readonly stamp: string;
}

const analysis = new TableQuery("diagnostics", (file: SourceFile, levels: RuleLevels): Analysis => {
  const diagnostics = checkFile(file, levels);
  // Offsets in other files move with edits that change nothing else.
  for (const { secondary } of diagnostics) for (const { path } of secondary) file.program.file(path).text();
  return { diagnostics, stamp: performance.now().toString() };
});

/** The files that the engine has checked, and so is quick to check again. */
const analyzedPaths = new Set<string>();

/** The analyses that no longer rest on the inside of function bodies. */
const slimmed = new WeakSet<Analysis>();

const faded = new Query("fadedSpans", (file: SourceFile): readonly FadedSpan[] => {
  // An edit between two functions moves the offsets and changes no unit.
  file.text();
  try {
    return fadedSpans(file);
  } catch (error) {
    if (error instanceof Cancelled) throw error;
    // The diagnostics proper are worth having without these.
    log.error(`Unused and unreachable code was not found in ${file.path}: ${describeError(error)}`);
    return [];
  }
});

export function analyze({ file, project }: Resolved): Analysis {
  const result = withProgram(file.program, () => analysis.get(file, ruleLevels(project.rulesFor(file))));
  analyzedPaths.add(file.path);
  return result;
}

/** Nobody is typing in a closed file, so checking all of it again is a fair price for holding only its diagnostics. */
function analyzeClosed(resolved: Resolved): Analysis {
  const { file, project } = resolved;
  const result = analyze(resolved);
  if (slimmed.has(result) || result.diagnostics.some(({ severity }) => severity === "fatal")) return result;
  withProgram(file.program, () => {
    const functions = selfContainedBodies(file);
    analysis.bypass(file, ruleLevels(project.rulesFor(file)), insideBodies(functions));
    for (const fn of functions) releaseBodyUnit(fn);
  });
  slimmed.add(result);
  return result;
}

function tagsOf(code: string): DiagnosticTag[] | undefined {
  if (code === "deprecated") return [DiagnosticTag.Deprecated];
  return code.startsWith("unused-") && code.endsWith("-comment") ? [DiagnosticTag.Unnecessary] : undefined;
}

export function convertDiagnostic(diagnostic: Diagnostic, range: Range): LspDiagnostic {
  const { code, severity, notes } = diagnostic;
  const details = notes.map(({ kind, text }) => `${kind}: ${text}`);
  const headline = headlineOf(diagnostic);
  return {
    range,
    severity: SEVERITIES[severity],
    code,
    source: "tyto",
    message: details.length === 0 ? headline : `${headline}\n\n${details.join("\n")}`,
    tags: tagsOf(code),
  };
}

function convert(workspace: Workspace, file: SourceFile, part: Part, diagnostic: Diagnostic): LspDiagnostic {
  const item = convertDiagnostic(diagnostic, part.rangeOf(diagnostic.primary ?? { start: 0, end: 0 }));
  if (!workspace.client.showsRelatedInformation || diagnostic.secondary.length === 0) return item;
  const relatedInformation = diagnostic.secondary.map((place) => ({
    location: locationIn(workspace, file.program.file(place.path), place),
    message: place.label ?? "",
  }));
  return { ...item, relatedInformation };
}

export function reportOf(uri: string, version: number | null, items: readonly LspDiagnostic[]): Report {
  const resultId =
    items.length === 0 ? null : createHash("sha1").update(JSON.stringify(items)).digest("hex").slice(0, 16);
  return { uri, version, items, resultId };
}

/** Of an open file, one for each part; of a closed one, at most one. With `stored` diagnostics, nothing is inferred. */
function reportsOf(workspace: Workspace, resolved: Resolved, stored?: readonly Diagnostic[]): Report[] {
  const { file, project, baselines, isChecked } = resolved;
  const isOpen = workspace.document(file.path) !== undefined;
  const showsSyntax = settingOf(workspace.general, SETTINGS.showSyntaxErrors);
  const all =
    stored ??
    (isChecked
      ? [
          ...project.problemsOf(file).map(problemDiagnostic),
          ...(isOpen ? analyze : analyzeClosed)(resolved).diagnostics,
        ]
      : []);
  const diagnostics = all.filter(({ code }) => showsSyntax || code !== "invalid-syntax");
  if (!isOpen && diagnostics.length === 0) return [];
  const items = new Map<string, LspDiagnostic[]>(partsOf(workspace, file).map(({ uri }) => [uri, []]));
  const add = (offset: number, make: (part: Part) => LspDiagnostic) => {
    const part = partAt(workspace, file, offset);
    const list = items.get(part.uri) ?? [];
    list.push(make(part));
    items.set(part.uri, list);
  };
  const accepted = baselines.accepted(file.path, all, () => file.text());
  for (const diagnostic of diagnostics) {
    const shown = accepted.has(diagnostic) ? { severity: DiagnosticSeverity.Hint } : {};
    const start = diagnostic.primary?.start ?? 0;
    // The cells of a closed notebook have no addresses, so the message has to say which one it is.
    const notebook = isOpen ? null : file.notebook();
    const cell = notebook && cellAt(notebook, start);
    const placed = cell ? { ...diagnostic, message: `Cell ${cell.index + 1}: ${diagnostic.message}` } : diagnostic;
    add(start, (part) => ({ ...convert(workspace, file, part, placed), ...shown }));
  }
  for (const span of isOpen && isChecked && stored === undefined
    ? withProgram(file.program, () => faded.get(file))
    : []) {
    const hint = {
      severity: DiagnosticSeverity.Hint,
      source: "tyto",
      message: span.message,
      tags: span.reason === "untyped" ? [] : [DiagnosticTag.Unnecessary],
    };
    add(span.start, (part) => ({ ...hint, range: part.rangeOf(span) }));
  }
  const versions = new Map(partsOf(workspace, file).map(({ uri, version }) => [uri, version]));
  return [...items].map(([uri, list]) => reportOf(uri, versions.get(uri) ?? null, list));
}

/** With `mayRecall`, the cache answers for a file that the engine has not yet checked. It has no hints, so ask again. */
export function documentDiagnostics(
  workspace: Workspace,
  { path: given, mayRecall }: { readonly path: string; readonly mayRecall: boolean },
): { reports: Report[]; stamp: string } {
  const path = virtualPathOf(given);
  const mode = settingOf(workspace.general, SETTINGS.diagnosticMode);
  const isWanted =
    workspace.document(path) !== undefined || (mode === "workspace" && isPythonFileName(path) && isFile(path));
  if (!isWanted) return { reports: [], stamp: "" };
  const resolved = workspace.resolve(path);
  const cache =
    mayRecall && mode !== "off" && resolved.isChecked && !analyzedPaths.has(path) ? workspace.cacheOf(path) : undefined;
  cache?.lookForBatches();
  const stored = cache?.recall(path);
  if (stored) return { reports: reportsOf(workspace, resolved, stored), stamp: RECALLED };
  // Hints and tokens need the stamp even where no diagnostics are shown.
  const stamp = resolved.isChecked ? analyze(resolved).stamp : "";
  const reports = mode === "off" ? [] : reportsOf(workspace, resolved);
  return { reports, stamp: [stamp, ...reports.map(({ resultId }) => resultId)].join() };
}

export function workspaceFiles(workspace: Workspace, _: null): string[] {
  // The cells of open notebooks get theirs pushed.
  return workspace.checkedFiles().filter((path) => !workspace.document(path)?.isNotebook);
}

/** Checks as many of the files as fit into a slice of time, and at least one. */
export function fileDiagnostics(workspace: Workspace, paths: readonly string[]): { reports: Report[]; count: number } {
  const deadline = performance.now() + SLICE_MS;
  const reports: Report[] = [];
  let count = 0;
  do {
    checkCancelled();
    reports.push(...reportsOf(workspace, { ...workspace.resolve(paths[count++]), isChecked: true }));
  } while (count < paths.length && performance.now() < deadline);
  return { reports: reports.filter(({ items }) => items.length > 0), count };
}

function closedReports(workspace: Workspace, path: string, stored: readonly Diagnostic[]): Report[] {
  const reports = stored.length === 0 ? [] : reportsOf(workspace, workspace.resolve(path), stored);
  return reports.filter(({ items }) => items.length > 0);
}

interface Recalled {
  readonly reports: Report[];
  readonly count: number;
  /** Of that many files, those that have to be checked, and how many of those the engine has never seen. */
  readonly missed: string[];
  readonly unseen: number;
}

/** Looks up as many of the files as fit into a slice of time in the cache. */
export function recalledDiagnostics(workspace: Workspace, paths: readonly string[]): Recalled {
  const deadline = performance.now() + SLICE_MS;
  const [reports, missed]: [Report[], string[]] = [[], []];
  const refreshed = new Set<ProjectCache>();
  let [count, unseen] = [0, 0];
  do {
    checkCancelled();
    const path = paths[count++];
    const cache = workspace.document(path) === undefined ? workspace.cacheOf(path) : undefined;
    if (cache !== undefined && refreshed.size < refreshed.add(cache).size) cache.lookForBatches();
    const stored = cache?.recall(path);
    if (stored) reports.push(...closedReports(workspace, path, stored));
    else missed.push(path);
    if (stored === null && !analyzedPaths.has(path)) unseen++;
  } while (count < paths.length && performance.now() < deadline);
  return { reports, count, missed, unseen };
}

/** Converts what the filler has found on disk. Null if unsaved text may make it untrue. */
export function filledDiagnostics(
  workspace: Workspace,
  found: readonly (readonly [string, readonly Diagnostic[]])[],
): Report[] | null {
  if (workspace.hasUnsavedText()) return null;
  return found.flatMap(([path, stored]) => closedReports(workspace, path, stored));
}
