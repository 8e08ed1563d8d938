// The `sarif` format: version 2.1.0 of the OASIS standard, which code scanning services read.

import { pathToFileURL } from "node:url";
import { version } from "../../../../package.json";
import { isBundledPath } from "../../../project/files/bundled.js";
import { type Annotation, type Diagnostic, headlineOf } from "../../../rules/diagnostic.js";
import type { Fix } from "../../../rules/fixes/edits.js";
import { ruleDocumentation } from "../../../rules/registry/documentation.js";
import { isRule, RULES, type Rule } from "../../../rules/registry/rules.js";
import { printableJson } from "../printable.js";
import type { Sources } from "../sources.js";

const LEVELS = { info: "note", warning: "warning", error: "error", fatal: "error" };
const DEFAULT_LEVELS = { ignore: "none", warn: "warning", error: "error" };

function artifact(path: string) {
  return { uri: pathToFileURL(path).href };
}

function region(annotation: Annotation | null, sources: Sources) {
  const { start, end } = sources.rangeOnDisk(annotation);
  return { startLine: start.line, startColumn: start.column, endLine: end.line, endColumn: end.column };
}

function location(path: string, annotation: Annotation | null, sources: Sources) {
  return { physicalLocation: { artifactLocation: artifact(path), region: region(annotation, sources) } };
}

function describeFix({ title, edits }: Fix, path: string, sources: Sources) {
  const replacements = edits.map(({ start, end, text }) => ({
    deletedRegion: region({ path, start, end, label: null }, sources),
    insertedContent: text === "" ? undefined : { text },
  }));
  return { description: { text: title }, artifactChanges: [{ artifactLocation: artifact(path), replacements }] };
}

function describeResult(diagnostic: Diagnostic, sources: Sources) {
  const { code, severity, path, primary, fix } = diagnostic;
  const related = diagnostic.secondary
    .filter((each) => !isBundledPath(each.path))
    .map((each, id) => ({ id, ...location(each.path, each, sources), message: { text: each.label ?? "" } }));
  const isFixable = fix !== null && path !== null && sources.get(path).notebook === null;
  return {
    ruleId: code,
    level: LEVELS[severity],
    message: { text: headlineOf(diagnostic) },
    // GitHub rejects a whole upload for one result without a location.
    locations: [location(path ?? sources.cwd, primary, sources)],
    relatedLocations: related.length === 0 ? undefined : related,
    fixes: isFixable ? [describeFix(fix, path, sources)] : undefined,
  };
}

function describeRule(rule: Rule) {
  const { summary, details, level } = RULES[rule];
  return {
    id: rule,
    shortDescription: { text: summary },
    fullDescription: { text: details },
    help: { text: `${summary} ${details}`, markdown: ruleDocumentation(rule) },
    defaultConfiguration: { enabled: level !== "ignore", level: DEFAULT_LEVELS[level] },
  };
}

export function formatSarif(diagnostics: readonly Diagnostic[], sources: Sources): string {
  const rules = [...new Set(diagnostics.map(({ code }) => code))].filter(isRule).sort().map(describeRule);
  const run = {
    tool: { driver: { name: "tyto", version, rules } },
    columnKind: "unicodeCodePoints",
    results: diagnostics.map((diagnostic) => describeResult(diagnostic, sources)),
  };
  return printableJson({ $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] });
}
