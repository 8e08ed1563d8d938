// The keywords that fit a place.

import { NodeKind } from "../../syntax/ast.js";
import type { Site } from "../cursor/site.js";
import { startOfLine } from "../cursor/text.js";
import type { Word } from "./context.js";

const IN_EXPRESSION = ["True", "False", "None", "not", "lambda"];
const IN_STATEMENT = "assert async class def del for from if import pass raise try while with".split(" ");

const CONTINUATIONS: Readonly<Record<string, readonly string[]>> = {
  if: ["elif", "else"],
  elif: ["elif", "else"],
  for: ["else"],
  while: ["else"],
  try: ["except", "finally"],
  except: ["except", "else", "finally"],
  else: ["finally"],
  case: ["case"],
};

/** The clauses that may follow the block above. */
function continuations(text: string, offset: number): readonly string[] {
  const column = offset - startOfLine(text, offset);
  for (let start = startOfLine(text, offset); start > 0; ) {
    start = startOfLine(text, start - 1);
    const [, margin, word] = /^([ \t]*)(?:async +)?(\w*)/.exec(text.slice(start, start + column + 20)) ?? [];
    if (word === "" || margin.length > column) continue;
    if (margin.length < column) return word === "match" ? ["case"] : [];
    return Object.hasOwn(CONTINUATIONS, word) ? CONTINUATIONS[word] : [];
  }
  return [];
}

export function keywordsFor(site: Site, before: readonly Word[], offset: number): string[] {
  if (site.isInAnnotation) return ["None"];
  const owner = site.closest(({ node }) => node.kind === NodeKind.FunctionDef || node.kind === NodeKind.ClassDef)?.node;
  const fn = owner?.kind === NodeKind.FunctionDef ? owner : null;
  const last = before.at(-1)?.text;
  const keywords = [
    ...IN_EXPRESSION,
    ...(fn === null ? [] : ["yield"]),
    ...(fn?.isAsync || (fn === null && site.file.isNotebook) ? ["await"] : []),
    ...(last === "yield" ? ["from"] : last === "not" ? ["in"] : []),
  ];
  if (before.length > 0) return keywords;
  const isLoop = ({ node }: Site) => node.kind === NodeKind.For || node.kind === NodeKind.While;
  const loop = site.closest((each) => isLoop(each) || each.node === owner);
  const version = site.file.program.pythonVersion;
  return [
    ...keywords,
    ...IN_STATEMENT,
    ...continuations(site.file.text(), offset),
    ...(fn === null ? [] : ["return", "global", "nonlocal"]),
    ...(loop !== null && isLoop(loop) ? ["break", "continue"] : []),
    ...(version >= 10 ? ["match"] : []),
  ];
}
