// Replacing a misspelt name with one that is close to it, among those that completion offers at its place.

import { lookupMember } from "../../infer/index.js";
import { MAX_NEAR_MISSES } from "../../limits.js";
import { nearestName } from "../../project/config/suggest.js";
import type { SourceFile } from "../../project/model.js";
import { ATTRIBUTES, KEYWORDS } from "../../rules/checks/misspellings/spelling.js";
import type { Span } from "../../syntax/ast.js";
import { NodeKind } from "../../syntax/ast.js";
import { membersOf } from "../../types/kinds/sets.js";
import { completeAt } from "../completion/complete.js";
import { keywordDefinitions } from "../cursor/keywords.js";
import { mentionAt } from "../cursor/mentions.js";
import { siteAt } from "../cursor/site.js";
import { covers, sourceOf, spanOf } from "../cursor/text.js";
import { typeAt } from "../cursor/types.js";
import type { CodeAction, Problem, Workspace } from "../model.js";
import { fix } from "./fix.js";

/** Where the word is in the span of each rule's diagnostic. */
const WORDS: Readonly<Record<string, RegExp>> = {
  "unresolved-reference": /\w+$/,
  "missing-attribute": /\w+$/,
  "missing-union-attribute": /\w+$/,
  "invalid-assignment": /(?<=\.)\w+$/,
  "misspelled-name": /\w+$/,
  "unknown-enum-member": /\w+(?=\W*$)/,
  "unknown-field": /\w+$/,
  "unresolved-patch-target": /\w+$/,
  "unknown-argument": /^\w+/,
  "pydantic-discarded-extra-argument": /^\w+/,
  "missing-module-member": /^\w+/,
  "invalid-typed-dict-key": /(?<=^["'])[^"']+|^\w+/,
  "unknown-typed-dict-constructor-key": /(?<=^["'])[^"']+|^\w+/,
  "import-not-found": /[\w.]+$/,
};

/** The keyword that no overload has. */
function strayKeyword(file: SourceFile, problem: Problem): Span | null {
  const call = siteAt(file, problem.start).closest(({ node }) => node.kind === NodeKind.Call && covers(node, problem));
  const names = call?.node.kind === NodeKind.Call ? call.node.keywords.flatMap(({ name }) => name ?? []) : [];
  return (call && names.find(({ name }) => keywordDefinitions(call, name).length === 0)) ?? null;
}

function wordOf(file: SourceFile, problem: Problem): Span | null {
  if (problem.code === "no-matching-overload") return strayKeyword(file, problem);
  const match = Object.hasOwn(WORDS, problem.code) ? WORDS[problem.code].exec(sourceOf(file.text(), problem)) : null;
  if (match === null) return null;
  const start = problem.start + match.index;
  const parts = [...match[0].matchAll(problem.code === "import-not-found" ? /\w+/g : /.+/g)].map(
    ({ 0: part, index }) => ({ start: start + index, end: start + index + part.length }),
  );
  return parts.find((each) => !mentionAt(file, each.start)?.module) ?? null;
}

export function nearMissFixes(workspace: Workspace, file: SourceFile, problem: Problem): CodeAction[] {
  const word = wordOf(file, problem);
  if (word === null) return [];
  const text = file.text();
  const written = sourceOf(text, word);
  const { node, parent } = siteAt(file, word.start);
  const isKeyword = parent?.node.kind === NodeKind.Keyword && parent.node.name === node;
  const list = completeAt(workspace, file, word.start, { autoImport: false });
  const lead = text.slice(list?.span.start ?? word.start, word.start);
  const labels = (list?.items ?? []).filter(
    ({ label, kind }) =>
      label.startsWith(lead) && label.endsWith("=") === isKeyword && (kind !== "keyword" || /^[A-Z]/.test(label)),
  );
  let names = labels.map(({ label }) => label.slice(lead.length).replace(/=$/, ""));
  // The name exists, so it is something else that is wrong.
  if (names.includes(written)) return [];
  const guessed =
    problem.code === "misspelled-name" ? (isKeyword ? KEYWORDS : ATTRIBUTES).suggest(file, written) : null;
  if (guessed !== null && !names.includes(guessed)) names.push(guessed);
  const fixes: CodeAction[] = [];
  for (
    let name = nearestName(written, names);
    name !== null && fixes.length < MAX_NEAR_MISSES;
    name = nearestName(written, names)
  ) {
    // On a union, a name that one member has may leave the diagnostic where it is.
    const receiver =
      parent?.node.kind === NodeKind.Attribute && problem.code !== "misspelled-name"
        ? typeAt(parent.child(parent.node.value))
        : null;
    fixes.push(
      fix(
        `Change to \`${name}\``,
        [{ ...spanOf(word), text: name }],
        problem,
        receiver === null
          ? problem.code !== "no-matching-overload"
          : membersOf(receiver).every((each) => lookupMember(each, name) !== null),
      ),
    );
    names = names.filter((each) => each !== name);
  }
  return fixes;
}
