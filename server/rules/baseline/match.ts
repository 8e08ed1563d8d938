// Which of a file's diagnostics its baseline accepts.

import type { Diagnostic } from "../diagnostic.js";
import { isRule } from "../registry/rules.js";
import { type Entries, type Entry, isEntry, isShapeEntry } from "./format.js";
import { matchShapes } from "./shapes.js";

/** Syntax errors and unreadable files are never accepted. */
export function canBeBaselined({ code, surroundings }: Diagnostic): boolean {
  return surroundings !== undefined && isRule(code);
}

export function entriesFor(diagnostics: readonly Diagnostic[]): Entry[] {
  return diagnostics.flatMap(({ code, surroundings }) => (surroundings ? { rule: code, ...surroundings } : []));
}

/** From the surest match to the least: untouched, reformatted, and in a statement that was edited on another line. */
const KEYS: readonly ((entry: Entry) => readonly string[])[] = [
  ({ scope, line, statement }) => [scope, line, statement],
  ({ scope, statement }) => [scope, statement],
  ({ scope, line }) => [scope, line],
];

/** Whether the text still defines each part of a dotted name. */
function defines(text: string, scope: string): boolean {
  const names = new Set(text.match(/(?<=\b(?:def|class)[ \t]+)[^\s([:]+/g));
  return scope === "" || scope.split(".").every((name) => names.has(name));
}

function matchEntries(known: readonly Entry[], candidates: readonly Diagnostic[], text: () => string): Diagnostic[] {
  const unused = new Set(known);
  const open = new Map(entriesFor(candidates).map((entry, index) => [entry, candidates[index]]));
  const accepted: Diagnostic[] = [];
  const pair = (entries: Iterable<Entry>, keyOf: (entry: Entry) => readonly string[]) => {
    const byKey = new Map<string, Entry[]>();
    const textOf = (entry: Entry) => [entry.rule, ...keyOf(entry)].join("\n");
    for (const entry of entries) byKey.set(textOf(entry), [...(byKey.get(textOf(entry)) ?? []), entry]);
    for (const [entry, diagnostic] of open) {
      const partner = byKey.get(textOf(entry))?.pop();
      if (partner === undefined) continue;
      unused.delete(partner);
      open.delete(entry);
      accepted.push(diagnostic);
    }
  };
  for (const keyOf of KEYS) pair(unused, keyOf);
  if (open.size === 0 || unused.size === 0) return accepted;
  // Where a function or class is gone, it may have been renamed.
  const source = text();
  const gone = new Set([...new Set([...unused].map(({ scope }) => scope))].filter((scope) => !defines(source, scope)));
  pair(
    [...unused].filter(({ scope }) => gone.has(scope)),
    ({ statement }) => [statement],
  );
  return accepted;
}

/** The diagnostics must be those of one file, in order, and `text` its source. */
export function matchBaseline(known: Entries, diagnostics: readonly Diagnostic[], text: () => string): Diagnostic[] {
  const candidates = diagnostics.filter(canBeBaselined);
  const entries: readonly unknown[] = known;
  return entries.every(isEntry)
    ? matchEntries(entries, candidates, text)
    : matchShapes(entries.filter(isShapeEntry), candidates, text());
}
