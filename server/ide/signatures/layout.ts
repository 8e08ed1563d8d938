// The parameters of a function after a change of its signature.

import type { PlannedParameter } from "../../../protocol/extensions.js";
import type { FunctionDefinition } from "../../binder/model.js";
import { hasReceiver } from "../../infer/index.js";
import type { FunctionDef, Parameter, Span } from "../../syntax/ast.js";
import { ParameterKind } from "../../syntax/ast.js";
import type { ParsedFile } from "../../syntax/parsed.js";
import { tokenize } from "../../syntax/tokens.js";
import { covers, sourceOf } from "../cursor/text.js";
import type { TextEdit } from "../model.js";
import type { Item } from "./lists.js";
import { rewrittenList } from "./lists.js";

export interface Slot {
  readonly name: string;
  readonly kind: ParameterKind;
  /** Null for a new one. */
  readonly old: Parameter | null;
  readonly planned: PlannedParameter | null;
}

export function isPositional(kind: ParameterKind): boolean {
  return kind <= ParameterKind.PositionalOrKeyword;
}

/** Those that a call can name or place, without the receiver. */
export function namedParameters(definition: FunctionDefinition): Parameter[] {
  return definition.node.parameters
    .slice(Number(hasReceiver(definition)))
    .filter(({ parameterKind: kind }) => isPositional(kind) || kind === ParameterKind.KeywordOnly);
}

export function planOf(definition: FunctionDefinition): PlannedParameter[] {
  return namedParameters(definition).map(({ name, parameterKind }) => ({
    name: name.name,
    isKeywordOnly: parameterKind === ParameterKind.KeywordOnly,
  }));
}

function hasDefault({ old, planned }: Slot): boolean {
  return old === null ? planned?.default !== undefined : old.defaultValue !== null;
}

/**
 * Every parameter of `definition`, in order, under a plan that was made for `model`. An override keeps those that it
 * adds. Null if Python would not accept the order.
 */
export function layoutOf(
  definition: FunctionDefinition,
  model: FunctionDefinition,
  plan: readonly PlannedParameter[],
): Slot[] | null {
  const known = new Map(planOf(model).map((each) => [each.name, each]));
  const named = namedParameters(definition);
  const slots = plan.flatMap((planned): Slot[] => {
    const { name, isKeywordOnly = false } = planned;
    const old = named.find((each) => each.name.name === name) ?? null;
    if (old === null && known.has(name)) return [];
    const kept = old !== null && known.get(name)?.isKeywordOnly === isKeywordOnly ? old.parameterKind : null;
    return [
      {
        name,
        old,
        planned,
        kind: kept ?? (isKeywordOnly ? ParameterKind.KeywordOnly : ParameterKind.PositionalOrKeyword),
      },
    ];
  });
  const asItIs = (old: Parameter): Slot => ({ name: old.name.name, kind: old.parameterKind, old, planned: null });
  const extras = named.filter(({ name }) => !known.has(name.name) && !plan.some((each) => each.name === name.name));
  slots.splice(
    slots.findLastIndex(({ old, kind }) => old !== null && isPositional(kind)) + 1,
    0,
    ...extras.map(asItIs),
  );
  const others = definition.node.parameters.filter((each) => !named.includes(each)).map(asItIs);
  const positional = [...others, ...slots].filter(({ kind }) => isPositional(kind));
  const isOrdered = positional.every(
    (each, index) =>
      index === 0 ||
      (positional[index - 1].kind <= each.kind && (hasDefault(each) || !hasDefault(positional[index - 1]))),
  );
  const rest = [...others, ...slots].filter(({ kind }) => !isPositional(kind)).sort((a, b) => a.kind - b.kind);
  return isOrdered ? [...positional, ...rest] : null;
}

export function headerEdit({ node, scope }: FunctionDefinition, layout: readonly Slot[]): TextEdit | null {
  const parsed = scope.unit.file.parsed();
  const items = layout.flatMap(({ name, kind, old, planned }, index): Item[] => {
    const opens = kind === ParameterKind.KeywordOnly && !(layout[index - 1]?.kind >= ParameterKind.Variadic);
    const closes = kind === ParameterKind.PositionalOnly && layout[index + 1]?.kind !== kind && hasSlash(parsed, node);
    const text =
      old !== null ? sourceOf(parsed.text, old) : planned?.default === undefined ? name : `${name}=${planned.default}`;
    return [
      ...(opens ? [{ text: "*", from: null }] : []),
      { text, from: old },
      ...(closes ? [{ text: "/", from: null }] : []),
    ];
  });
  return rewrittenList(parsed, node.parameterList, writtenItems(parsed, node), items);
}

/** The parameters, and the `*` and `/` between them. */
function writtenItems(parsed: ParsedFile, { parameters, parameterList }: FunctionDef): Span[] {
  const markers = tokenize(parsed.text, parameterList.start, parameterList.end).filter(
    (token) => /^[*/]$/.test(sourceOf(parsed.text, token)) && !parameters.some((each) => covers(each, token)),
  );
  return [...parameters, ...markers].sort((a, b) => a.start - b.start);
}

function hasSlash(parsed: ParsedFile, node: FunctionDef): boolean {
  return writtenItems(parsed, node).some((each) => sourceOf(parsed.text, each) === "/");
}
