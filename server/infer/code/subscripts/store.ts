// Writing and deleting `value[index]`.

import { DefinitionKind } from "../../../binder/model.js";
import { flatMapped } from "../../../db/flat-map.js";
import type { Subscript } from "../../../syntax/ast.js";
import { usable } from "../../../types/algebra/provenance.js";
import { openToStores } from "../../../types/algebra/records.js";
import { mapUnion, unionOf } from "../../../types/algebra/union.js";
import { NEVER, NO_TYPES, TypeKind } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { resolveAlias, upperBoundOf } from "../../../types/hierarchy.js";
import { KnownClass } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import type { Inference } from "../../machinery/context.js";
import { LookupPolicy } from "../../machinery/lookup-policy.js";
import { callDunder } from "../../values/calls/call.js";
import { CallStatus } from "../../values/calls/outcome.js";
import { boundSignatures } from "../../values/calls/receivers.js";
import { checkItemKey } from "../../values/hazards/keys.js";
import type { ValueSource } from "../../values/members/attribute.js";
import { lookupMember } from "../../values/members/lookup.js";
import { deleteTypedDictItem, storeTypedDictItem } from "../../values/special/typed-dicts/operations.js";
import { typedDictShape } from "../../values/special/typed-dicts/shape.js";
import { inferExpression } from "../expressions/expression.js";
import { describeMethod, reportItemCall } from "./load.js";

/** Containers known to give back what was put in. */
const TRANSPARENT_CONTAINERS = new Set([
  KnownClass.List,
  KnownClass.Dict,
  KnownClass.Bytearray,
  KnownClass.DefaultDict,
  KnownClass.ChainMap,
  KnownClass.Counter,
  KnownClass.Deque,
  KnownClass.OrderedDict,
]);

function isTransparent(value: Type): boolean {
  const type = resolveAlias(value);
  if (type.kind === TypeKind.Union) return type.members.every(isTransparent);
  if (type.kind === TypeKind.Intersection) return type.positive.some(isTransparent);
  return (
    (type.kind === TypeKind.Instance && TRANSPARENT_CONTAINERS.has(type.cls.known)) || typedDictShape(type) !== null
  );
}

/** What `__setitem__` wants as its value, under each overload that takes the index. */
function expectedItems(container: Type, index: Type): readonly Type[] {
  const method = lookupMember(container, "__setitem__", LookupPolicy.NoInstance)?.type;
  if (method?.kind !== TypeKind.BoundMethod) return NO_TYPES;
  return flatMapped(boundSignatures(method), ({ parameters, typeParameters }) =>
    parameters.length === 2 && typeParameters.length === 0 && isAssignable(index, parameters[0].type)
      ? [parameters[1].type]
      : [],
  );
}

function storeThroughMethod(cx: Inference, node: Subscript, container: Type, index: Type, value: ValueSource): Type {
  const wanted = expectedItems(container, index);
  const assigned = value(cx, wanted.length === 0 ? null : unionOf(wanted));
  const result = callDunder(openToStores(container), "__setitem__", [index, assigned]);
  if (result === null) {
    cx.report(
      "invalid-assignment",
      node,
      () => `An item of ${quoted(container)} cannot be assigned: it has no \`__setitem__\` method`,
    );
  } else if (result.call.status === CallStatus.BadArguments) {
    const message = () =>
      `${quoted(container, assigned)} does not accept a value of type ${quoted(assigned, container)} at an index of type ${quoted(index)}`;
    cx.report("invalid-assignment", node, message).info(() => describeMethod(container, "__setitem__"));
  } else reportItemCall(cx, node, container, index, "__setitem__", result);
  return assigned;
}

/** Runs an operation on each member of a union, and on the parts of an intersection until it works for one. */
function forEachContainer(cx: Inference, value: Type, operate: (cx: Inference, container: Type) => Type): Type {
  const type = resolveAlias(value);
  if (type.kind === TypeKind.Union) {
    const seen = new Set<string>();
    return mapUnion(type, (member) => {
      const trial = cx.trial();
      const result = forEachContainer(trial, member, operate);
      // The value is inferred for each member, and its own findings must not repeat.
      const keys = trial.findings.map((finding) => `${finding.rule} ${finding.span.start} ${finding.span.end}`);
      cx.adopt(trial.findings.filter((_finding, at) => !seen.has(keys[at])));
      for (const key of keys) seen.add(key);
      return result;
    });
  }
  if (type.kind === TypeKind.TypeVar) {
    const bound = resolveAlias(upperBoundOf(type));
    if (bound.kind === TypeKind.Union || typedDictShape(bound) !== null) return forEachContainer(cx, bound, operate);
  }
  if (type.kind !== TypeKind.Intersection || type.positive.length === 0) return operate(cx, type);
  for (const part of type.positive) {
    const trial = cx.trial();
    const result = forEachContainer(trial, part, operate);
    if (trial.findings.length === 0) return result;
  }
  return operate(cx, type.positive.find((part) => typedDictShape(part) !== null) ?? type);
}

/** Checks the write and returns what later reads narrow to; null if they must not. */
export function storeSubscript(
  cx: Inference,
  node: Subscript,
  container: Type,
  index: Type,
  value: ValueSource,
): { readonly assigned: Type; readonly narrowsTo: Type | null } {
  const before = cx.findings.length;
  const writable = usable(container, (each) => lookupMember(each, "__setitem__", LookupPolicy.NoInstance) !== null);
  const assigned = forEachContainer(cx, writable, (inner, each) => {
    if (each.kind === TypeKind.Dynamic || each.kind === TypeKind.Never) return value(inner, null);
    return typedDictShape(each) === null
      ? storeThroughMethod(inner, node, each, index, value)
      : storeTypedDictItem(inner, node, each, index, value);
  });
  const isRejected = cx.findings
    .slice(before)
    .some((finding) => finding.rule === "invalid-assignment" || finding.rule === "invalid-typed-dict-key");
  // An update reads the item first, which checks the key.
  if (cx.definition?.kind !== DefinitionKind.Augmented) checkItemKey(cx, node);
  return { assigned, narrowsTo: !isRejected && isTransparent(writable) ? assigned : null };
}

export function deleteSubscript(cx: Inference, node: Subscript): void {
  const container = inferExpression(cx, node.value);
  const index = inferExpression(cx, node.index);
  checkItemKey(cx, node);
  const deletable = usable(container, (each) => lookupMember(each, "__delitem__", LookupPolicy.NoInstance) !== null);
  forEachContainer(cx, deletable, (inner, each) => {
    if (each.kind === TypeKind.Dynamic || each.kind === TypeKind.Never) return NEVER;
    if (typedDictShape(each) !== null) {
      deleteTypedDictItem(inner, node, each, index);
      return NEVER;
    }
    const result = callDunder(each, "__delitem__", [index]);
    if (result !== null) reportItemCall(inner, node, each, index, "__delitem__", result);
    else
      inner.report(
        "not-subscriptable",
        node,
        () => `An item of ${quoted(each)} cannot be deleted: it has no \`__delitem__\` method`,
      );
    return NEVER;
  });
}
