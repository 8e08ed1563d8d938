// A value that may be `None` fails at its first use. Where control gets past that, it was not `None`.

import { dominates, type FlowNode } from "../../../binder/flow.js";
import { placeOfExpression, placeText } from "../../../binder/place-of.js";
import { valueAt } from "../../../binder/values.js";
import type { RuleName } from "../../../infer/index.js";
import { alternativesOf, lookupMember, sourcesOf, textOf } from "../../../infer/index.js";
import type { Node } from "../../../syntax/ast.js";
import { Access, type Expression, NodeKind } from "../../../syntax/ast.js";
import { isNone } from "../../../types/known-classes.js";
import type { FindingSite } from "./site.js";

const FAILURES_OF_NONE: ReadonlySet<RuleName> = new Set<RuleName>([
  "missing-union-attribute",
  "invalid-assignment",
  "not-subscriptable",
]);

interface Use {
  readonly value: Expression;
  readonly flow: FlowNode;
}

/** Null unless `None` is all that is wrong with the receiver. */
function useOfNone(site: FindingSite): Use | null {
  const node = FAILURES_OF_NONE.has(site.finding.rule) ? site.expression : null;
  if (node?.kind !== NodeKind.Attribute && node?.kind !== NodeKind.Subscript) return null;
  const isStore = node.access === Access.Store;
  const name = node.kind === NodeKind.Attribute ? node.attribute.name : isStore ? "__setitem__" : "__getitem__";
  const members = alternativesOf(site.typeOf(node.value));
  const lacking = members.filter((each) => lookupMember(each, name) === null);
  const isOnlyNone = members.length > 1 && lacking.length === 1 && isNone(lacking[0]);
  // A store may also fail for its value, and the message is all that tells.
  const isForNone = !isStore || /`None` (?:has no|cannot be)/.test(textOf(site.finding.message));
  const flow = isOnlyNone && isForNone ? site.unit.flowAt(node.value) : null;
  return flow && { value: node.value, flow };
}

function isAssignedSince(earlier: Use, { value, flow }: Use): boolean {
  const place = placeOfExpression(flow.scope, value);
  const sources = place === null ? [] : sourcesOf(valueAt(place, flow)).definitions;
  // An assignment's target comes before the value in the text, but is bound after it.
  if (
    sources.some(
      ({ node, target }) =>
        target.start > earlier.value.start || (isAssignment(node) && node.end > earlier.value.start),
    )
  )
    return true;
  const isMember = value.kind === NodeKind.Attribute || value.kind === NodeKind.Subscript;
  return isMember && isAssignedSince(earlier, { value: value.value, flow });
}

function isAssignment({ kind }: Node): boolean {
  return kind === NodeKind.Assign || kind === NodeKind.AnnotatedAssign || kind === NodeKind.Named;
}

/** Is given the findings of a unit in the order of the text. */
export class UsesOfNone {
  private readonly reported = new Map<string, Use[]>();

  followsAnother(site: FindingSite): boolean {
    const use = useOfNone(site);
    const text = use && placeText(use.value);
    if (use === null || text === null) return false;
    const earlier = this.reported.get(text) ?? [];
    const precedes = (each: Use) =>
      each.flow.scope === use.flow.scope && dominates(each.flow, use.flow) && !isAssignedSince(each, use);
    if (earlier.some(precedes)) return true;
    this.reported.set(text, [...earlier, use]);
    return false;
  }
}
