// Fitting the arguments of a call to a changed signature.

import type { FunctionDefinition } from "../../binder/model.js";
import { AssignedOn, hasReceiver, mroClasses, receiverOfMethod } from "../../infer/index.js";
import type { Call, Expression, Keyword, Span } from "../../syntax/ast.js";
import { NodeKind, ParameterKind } from "../../syntax/ast.js";
import { TypeKind, UNKNOWN } from "../../types/base.js";
import { instancesOf, nominalFallback } from "../../types/hierarchy.js";
import { editedSource } from "../actions/writing.js";
import { acts, commute, effectsOf } from "../behaviour/effects.js";
import { finalName, type Site } from "../cursor/site.js";
import { startOfCodeAfter, withParentheses } from "../cursor/text.js";
import { typeAt } from "../cursor/types.js";
import type { TextEdit } from "../model.js";
import type { Slot } from "./layout.js";
import { isPositional, namedParameters } from "./layout.js";
import { rewrittenList } from "./lists.js";

interface Passed {
  readonly name: string | null;
  readonly isKeyword: boolean;
  /** Null for the value of a new parameter. */
  readonly site: Site | null;
  readonly span: Span | null;
  readonly text: string;
}

export interface Target {
  readonly definition: FunctionDefinition;
  readonly layout: readonly Slot[];
}

/** Whether the call passes the receiver itself, as `Base.run(self)` does. */
function passesReceiver(call: Site<Call>, definition: FunctionDefinition): boolean {
  const { callee } = call.node;
  if (!hasReceiver(definition) || receiverOfMethod(definition.detail) !== AssignedOn.Instance) return false;
  if (finalName(callee) !== definition.detail.name) return false;
  if (callee.kind !== NodeKind.Attribute) return true;
  const owner = typeAt(call.child(callee).child(callee.value));
  const made = owner.kind === TypeKind.Dynamic ? null : nominalFallback(instancesOf(owner) ?? UNKNOWN);
  return made !== null && mroClasses(made.cls).some(({ identity }) => identity === definition.scope.identity);
}

function keepsOrder(before: readonly Passed[], after: readonly Passed[]): boolean {
  const effects = new Map(
    before.flatMap((each) => (each.site === null ? [] : [[each, effectsOf([each.site])] as const])),
  );
  return [...effects].every(([a, first]) =>
    [...effects].every(
      ([b, second]) =>
        before.indexOf(a) >= before.indexOf(b) || after.indexOf(a) < after.indexOf(b) || commute(first, second),
    ),
  );
}

/**
 * The edit of a call's arguments, none if they can stay, or why they cannot be fitted. `inner` holds the edits of the
 * calls inside it, and `valueFor` gives what a new parameter is to get.
 */
export function refittedCall(
  call: Site<Call>,
  { definition, layout }: Target,
  inner: readonly TextEdit[],
  valueFor: (slot: Slot) => string | undefined,
): TextEdit[] | string {
  const { node, file } = call;
  const parsed = file.parsed();
  const list = { start: startOfCodeAfter(parsed, withParentheses(parsed, node.callee, node.start).end), end: node.end };
  const skipped = hasReceiver(definition) && !passesReceiver(call, definition) ? 1 : 0;
  const oldNames = definition.node.parameters
    .filter(({ parameterKind }) => isPositional(parameterKind))
    .map(({ name }) => name.name)
    .slice(skipped);
  const newNames = layout
    .filter(({ kind }) => isPositional(kind))
    .map(({ name }) => name)
    .slice(skipped);
  const isSoleGenerator = node.args[0]?.start === list.start;
  const passed = (name: string | null, written: Expression | Keyword): Passed => {
    const span = withParentheses(parsed, written, list.start + 1);
    return {
      name,
      isKeyword: written.kind === NodeKind.Keyword,
      site: call.child(written),
      span,
      text: editedSource(parsed.text, span, inner),
    };
  };
  const all = [
    ...node.args.map((each, index) => passed(oldNames[index] ?? null, each)),
    ...node.keywords.map((each) => passed(each.name?.name ?? null, each)),
  ];
  const removed = namedParameters(definition)
    .filter((each) => !layout.some(({ old }) => old === each))
    .map(({ name }) => name.name);
  const isShifted = oldNames.some((name, index) => newNames[index] !== name);
  if (node.args.some(({ kind }) => kind === NodeKind.Starred) && (isShifted || newNames.length !== oldNames.length))
    return "it unpacks its arguments with `*`";
  const dropped = all.filter(({ name }) => name !== null && removed.includes(name));
  if (
    dropped.some(({ site }) => site !== null && (acts(effectsOf([site]).does) || effectsOf([site]).writes.length > 0))
  )
    return "the argument that would go may have side effects";
  const isNamed = (name: string) => all.some((each) => each.name === name);
  if (node.keywords.some(({ name }) => name === null) && !removed.every(isNamed))
    return "it unpacks its arguments with `**`";

  const fresh = layout.flatMap((slot): Passed[] => {
    const text = slot.old === null && !isNamed(slot.name) ? valueFor(slot) : undefined;
    return text === undefined ? [] : [{ name: slot.name, isKeyword: false, site: null, span: null, text }];
  });
  const kept = [...all.filter((each) => !dropped.includes(each)), ...fresh];
  const surplus = kept.filter(({ name, isKeyword }) => name === null && !isKeyword);
  const byPlace = newNames.map((name) => kept.find((each) => each.name === name && !each.isKeyword));
  const gap = byPlace.indexOf(undefined);
  // As many as can stay positional without changing the order in which they are evaluated.
  for (let count = gap < 0 ? byPlace.length : gap; count >= 0; count--) {
    const positional = [...byPlace.slice(0, count).flatMap((each) => each ?? []), ...surplus];
    const keywords = kept.filter((each) => !positional.includes(each));
    const isPositionalOnly = ({ name, isKeyword }: Passed) =>
      !isKeyword && layout.some((slot) => slot.name === name && slot.kind === ParameterKind.PositionalOnly);
    if ((surplus.length > 0 && count < newNames.length) || keywords.some(isPositionalOnly)) break;
    if (!keepsOrder(kept, [...positional, ...keywords])) continue;
    if (
      dropped.length + fresh.length === 0 &&
      keywords.every(({ isKeyword }) => isKeyword) &&
      positional.every((each, index) => each === all[index])
    )
      return [];
    const asKeyword = ({ name, isKeyword, site, text }: Passed) =>
      isKeyword ? text : `${name}=${site?.node.kind === NodeKind.Named ? `(${text})` : text}`;
    const items = [
      ...positional.map(({ text, span }) => ({ text, from: span })),
      ...keywords.map((each) => ({ text: asKeyword(each), from: each.span })),
    ];
    if (isSoleGenerator) return [{ ...list, text: `(${items.map(({ text }) => text).join(", ")})` }];
    const edit = rewrittenList(
      parsed,
      list,
      all.flatMap(({ span }) => span ?? []).sort((a, b) => a.start - b.start),
      items,
    );
    return edit === null ? "it has comments between its arguments" : [edit];
  }
  return "its arguments cannot be passed in the order in which they are evaluated";
}
