// The findings that several operations on TypedDicts share.

import { locateIdentity } from "../../../../binder/units.js";
import { didYouMean } from "../../../../project/config/suggest.js";
import type { Span } from "../../../../syntax/ast.js";
import { quoted } from "../../../../types/display/display.js";
import type { Item } from "../../../../types/kinds/structures.js";
import type { Type } from "../../../../types/model.js";
import { explainNotAssignable } from "../../../../types/relations/relate.js";
import type { Inference } from "../../../machinery/context.js";
import type { Finding, RuleName } from "../../../machinery/findings.js";
import { isRemovable, typedDictShape } from "./shape.js";

export function describeItem(item: Item, key: string): string {
  return item.name === key ? `item "${key}"` : `extra item "${key}"`;
}

export function pointAtItem(finding: Finding, { origin }: Item): Finding {
  return origin === null ? finding : finding.related(() => locateIdentity(origin), "Declared here");
}

function nearestKey(typedDict: Type, key: string): readonly string[] {
  // The matcher compares names in the form that settings have.
  const normalize = (name: string) => name.replaceAll("_", "-").toLowerCase();
  const keys = [...(typedDictShape(typedDict)?.items.keys() ?? [])];
  const suggestion = didYouMean(normalize(key), keys.map(normalize));
  const nearest = keys.find((each) => suggestion?.includes(`\`${normalize(each)}\``));
  return nearest === undefined ? [] : [`Did you mean "${nearest}"?`];
}

export function reportUnknownKey(cx: Inference, rule: RuleName, node: Span, typedDict: Type, key: string): void {
  cx.report(rule, node, () => `${quoted(typedDict)} has no key "${key}"`).help(() => nearestKey(typedDict, key));
}

export function reportWrongValue(
  cx: Inference,
  rule: RuleName,
  node: Span,
  typedDict: Type,
  { item, key }: { readonly item: Item; readonly key: string | null },
  value: Type,
): void {
  const subject = key === null ? "An arbitrary key" : `The ${describeItem(item, key)}`;
  const message = () =>
    `${subject} of ${quoted(typedDict)} takes ${quoted(item.type, value)}, not ${quoted(value, item.type)}`;
  pointAtItem(cx.report(rule, node, message), item).info(() => explainNotAssignable(value, item.type));
}

/** Reports an item that `action` would remove and must not. */
export function checkRemoval(
  cx: Inference,
  node: Span,
  typedDict: Type,
  item: Item,
  key: string,
  action: string,
): boolean {
  if (isRemovable(item)) return true;
  const reason = item.isReadOnly ? "read-only" : "required";
  const message = () =>
    `The ${describeItem(item, key)} of ${quoted(typedDict)} is ${reason}, so it cannot be ${action}`;
  pointAtItem(cx.report("invalid-argument-type", node, message), item);
  return false;
}
