// The skeleton of a function's docstring, in the style that its file uses.

import { DefinitionKind } from "../../binder/model.js";
import { hasReceiver } from "../../infer/index.js";
import type { SourceFile } from "../../project/model.js";
import type { Parameter, Span } from "../../syntax/ast.js";
import { NodeKind, ParameterKind } from "../../syntax/ast.js";
import { blockOf, isDocstring } from "../actions/selection.js";
import { linesBefore, startWithComments } from "../actions/writing.js";
import { jumpsOutOf } from "../behaviour/handover.js";
import { type Site, siteAt } from "../cursor/site.js";
import { indentationAt, indentUnitOf, isFirstOnLine, lineBreakOf } from "../cursor/text.js";
import type { TextEdit } from "../model.js";

interface Style {
  readonly sign: RegExp;
  parameters(names: readonly string[], unit: string): readonly string[];
  result(word: "Returns" | "Yields"): readonly string[];
}

/** The last is the default. */
const STYLES: readonly Style[] = [
  {
    sign: /^\s+:(?:param \w+|returns?):/m,
    parameters: (names) => names.map((name) => `:param ${name}:`),
    result: (word) => [`:${word.toLowerCase()}:`],
  },
  {
    sign: /^\s+(?:Parameters|Returns)\r?\n\s+-{3,}/m,
    parameters: (names) => ["Parameters", "----------", ...names],
    result: (word) => [word, "-".repeat(word.length)],
  },
  {
    sign: /^/,
    parameters: (names, unit) => ["Args:", ...names.map((name) => `${unit}${name}:`)],
    result: (word) => [`${word}:`],
  },
];

/** What goes between the quotes, for the function whose body starts with a statement; null elsewhere. */
export function docstringStubIn(statement: Site): string | null {
  const { parent: body, file } = statement;
  const header = body?.parent;
  const definition =
    header?.node.kind === NodeKind.FunctionDef ? header.scope.unit.definitionAt(header.node.name) : null;
  if (!body || definition?.kind !== DefinitionKind.Function) return null;
  const text = file.text();
  const {
    parameters,
    body: { hasYield },
  } = definition.node;
  const style = STYLES.find(({ sign }) => sign.test(text)) ?? STYLES[STYLES.length - 1];
  const stars = ({ parameterKind: kind }: Parameter) =>
    kind === ParameterKind.Variadic ? "*" : kind === ParameterKind.KeywordVariadic ? "**" : "";
  const names = parameters.slice(Number(hasReceiver(definition))).map((each) => stars(each) + each.name.name);
  const returns = jumpsOutOf(blockOf(statement)).some((each) => each.kind === NodeKind.Return && each.value !== null);
  const sections = [
    ...(names.length === 0 ? [] : [style.parameters(names, indentUnitOf(text))]),
    ...(hasYield || returns ? [style.result(hasYield ? "Yields" : "Returns")] : []),
  ];
  const [lineBreak, margin] = [lineBreakOf(text), indentationAt(text, statement.node.start)];
  const blocks = sections.map((lines) => lines.map((line) => margin + line).join(lineBreak));
  return ["Summary.", ...blocks].join(lineBreak + lineBreak) + (blocks.length === 0 ? "" : lineBreak + margin);
}

export function addDocstring(file: SourceFile, { start }: Span): TextEdit[] {
  const { node, parent } = siteAt(file, start);
  if (parent?.node.kind !== NodeKind.FunctionDef || parent.node.name !== node) return [];
  if (parent.node.body.statements.length === 0) return [];
  const first = parent.child(parent.node.body).child(parent.node.body.statements[0]);
  const stub = isDocstring(first) || !isFirstOnLine(file.text(), first.node.start) ? null : docstringStubIn(first);
  const place = startWithComments(file.parsed(), first.node);
  return stub === null ? [] : [linesBefore(file.text(), { start: place, end: place }, [`"""${stub}"""`])];
}
