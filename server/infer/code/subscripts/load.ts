// Reading `value[index]`.
//
// This folder reads, writes and deletes items, given the types of the container and the index.

import type { Subscript } from "../../../syntax/ast.js";
import { intersectionOf } from "../../../types/algebra/intersection.js";
import { inferredUnion } from "../../../types/algebra/provenance.js";
import { isInferredCollection, recordItems, recordKeyOf } from "../../../types/algebra/records.js";
import { mapUnion, unionOf } from "../../../types/algebra/union.js";
import { TypeKind, UNKNOWN } from "../../../types/base.js";
import { quoted, showSignature } from "../../../types/display/display.js";
import {
  asBase,
  instancesOf,
  nominalFallback,
  resolveAlias,
  tupleShapeOf,
  upperBoundOf,
} from "../../../types/hierarchy.js";
import { intValueOf, LiteralKind } from "../../../types/kinds/literals.js";
import { type IntersectionType, membersOf, Provenance } from "../../../types/kinds/sets.js";
import { KnownClass, knownClass } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { inferTypeSubscript } from "../../declared/annotations/type-values.js";
import type { Inference } from "../../machinery/context.js";
import { useOf } from "../../machinery/evidence.js";
import { frameworkItem } from "../../machinery/framework-hooks.js";
import { callDunder, callWithTypes, type DunderResult } from "../../values/calls/call.js";
import { asCallable } from "../../values/calls/callables.js";
import { CallStatus } from "../../values/calls/outcome.js";
import { isContextSensitive } from "../../values/expected/attempts.js";
import { lookupMember } from "../../values/members/lookup.js";
import { checkDeprecatedMethods, constraintsOf, overConstraints } from "../../values/operators/dispatch.js";
import { overridesTupleMethod } from "../../values/protocols/iteration.js";
import { lengthOf } from "../../values/protocols/truthiness.js";
import { loadTypedDictItem } from "../../values/special/typed-dicts/operations.js";
import { typedDictShape } from "../../values/special/typed-dicts/shape.js";
import { inferExpression } from "../expressions/expression.js";
import { narrowMember } from "../names/members.js";
import { sliceBoundsOf, sliceText, sliceTuple, textItem, tupleItem } from "./sequences.js";

const BUILTIN_SEQUENCES = new Set([
  KnownClass.List,
  KnownClass.Tuple,
  KnownClass.Str,
  KnownClass.Bytes,
  KnownClass.Bytearray,
  KnownClass.Memoryview,
  KnownClass.Range,
]);

function mayBeTypeSubscript(value: Type): boolean {
  switch (value.kind) {
    case TypeKind.Instance:
    case TypeKind.Dynamic:
    case TypeKind.Literal:
      return false;
    default:
      return true;
  }
}

export function loadSubscript(cx: Inference, node: Subscript, value: Type): Type {
  const asType = mayBeTypeSubscript(value) ? inferTypeSubscript(cx, node, value) : null;
  if (asType !== null) return asType;
  const index = inferExpression(cx, node.index, isContextSensitive(node.index) ? keyTypeOf(value) : null);
  return narrowMember(
    cx,
    node,
    useOf(cx, value, (inner, container) => itemOf(inner, node, container, index)),
  );
}

export function keyTypeOf(value: Type): Type | null {
  return value.kind === TypeKind.Instance && value.args.length > 0
    ? (asBase(value, knownClass(KnownClass.Mapping))?.args[0] ?? null)
    : null;
}

function reportOutOfRange(cx: Inference, node: Subscript, value: Type, index: number): Type {
  cx.report(
    "index-out-of-bounds",
    node.value,
    () =>
      `The index ${index} is out of range for ${quoted(value)}, whose length is ${lengthOf(value) ?? tupleShapeOf(value)?.prefix.length}`,
  );
  return UNKNOWN;
}

/** Null unless the index is a literal and the value's elements are known. */
function literalItem(cx: Inference, node: Subscript, value: Type, index: Type): Type | null {
  const position = intValueOf(index);
  const bounds = position === null ? sliceBoundsOf(index) : null;
  if (position === null && bounds === null) return null;
  const isText =
    value.kind === TypeKind.Literal &&
    (value.literalKind === LiteralKind.Str || value.literalKind === LiteralKind.Bytes);
  const shape =
    isText || overridesTupleMethod(value, "__getitem__")
      ? null
      : tupleShapeOf(value.kind === TypeKind.TypeVar ? upperBoundOf(value) : value);
  if (bounds === null) {
    const at = Number(position);
    if (isText) return textItem(value, at) ?? reportOutOfRange(cx, node, value, at);
    return shape === null ? null : (tupleItem(shape, at) ?? reportOutOfRange(cx, node, value, at));
  }
  if (bounds.step === 0) {
    if (shape === null && !BUILTIN_SEQUENCES.has(nominalFallback(value)?.cls.known ?? KnownClass.None)) return null;
    cx.report("zero-stepsize-in-slice", node.value, "The step of a slice cannot be zero");
    return UNKNOWN;
  }
  if (isText) return sliceText(value, bounds);
  return shape === null ? null : sliceTuple(shape, bounds);
}

/** Whichever parts support the subscript decide. If none does, those that have the method are reported on. */
function itemOfIntersection(cx: Inference, node: Subscript, value: IntersectionType, index: Type): Type {
  if (value.positive.length === 0) return itemThroughMethod(cx, node, value, index);
  const attempts = value.positive.map((part) => {
    const trial = cx.trial();
    return { type: itemOf(trial, node, part, index), findings: trial.findings };
  });
  const working = attempts.filter((attempt) => attempt.findings.length === 0);
  if (working.length > 0) return intersectionOf(working.map((attempt) => attempt.type));
  const failing = attempts.filter((attempt) =>
    attempt.findings.every((finding) => finding.rule !== "not-subscriptable"),
  );
  if (failing.length === 0) return reportNotSubscriptable(cx, node, value);
  for (const attempt of failing) cx.adopt(attempt.findings);
  return intersectionOf(failing.map((attempt) => attempt.type));
}

/** Null unless the value is a record, and has each key that the index may be. */
function itemOfRecord(value: Type, index: Type): Type | null {
  const record = recordItems(value);
  if (record === null) return null;
  const items = membersOf(index).map((member) => {
    const key = recordKeyOf(member);
    return key === null ? undefined : record.get(key);
  });
  if (!items.every((item) => item !== undefined)) return null;
  return isInferredCollection(value) ? inferredUnion(items, Provenance.Mixed) : unionOf(items);
}

function itemOf(cx: Inference, node: Subscript, container: Type, key: Type): Type {
  const value = resolveAlias(container);
  const index = resolveAlias(key);
  switch (value.kind) {
    case TypeKind.Dynamic:
    case TypeKind.Never:
      return value;
    case TypeKind.Union:
      return mapUnion(value, (member) => itemOf(cx, node, member, index));
    case TypeKind.Intersection:
      return itemOfIntersection(cx, node, value, index);
  }
  if (constraintsOf(value).length > 0)
    return overConstraints(value, (constraint) => itemOf(cx, node, constraint, index)) ?? UNKNOWN;
  const bound = value.kind === TypeKind.TypeVar ? resolveAlias(upperBoundOf(value)) : value;
  if (typedDictShape(bound) !== null) return loadTypedDictItem(cx, node, bound, index);
  if (bound.kind === TypeKind.Union) return itemOf(cx, node, bound, index);
  if (
    index.kind === TypeKind.Union &&
    (value.kind === TypeKind.Literal || tupleShapeOf(value) !== null) &&
    index.members.every((each) => intValueOf(each) !== null)
  ) {
    return mapUnion(index, (member) => itemOf(cx, node, value, member));
  }
  const fromRecord = itemOfRecord(value, index);
  if (fromRecord !== null) return fromRecord;
  const exactIndex = index.kind === TypeKind.TypeVar ? resolveAlias(upperBoundOf(index)) : index;
  return literalItem(cx, node, value, exactIndex) ?? itemThroughMethod(cx, node, value, index);
}

function reportNotSubscriptable(cx: Inference, node: Subscript, value: Type): Type {
  const method = instancesOf(value) === null ? "__getitem__" : "__class_getitem__";
  cx.report(
    "not-subscriptable",
    node,
    () => `A value of type ${quoted(value)} cannot be subscripted: it has no \`${method}\` method`,
  );
  return UNKNOWN;
}

function itemThroughMethod(cx: Inference, node: Subscript, value: Type, index: Type): Type {
  let name = "__getitem__";
  let result = callDunder(value, name, [index]);
  if (result === null && instancesOf(value) !== null) {
    name = "__class_getitem__";
    const method = lookupMember(value, name);
    result = method && { call: callWithTypes(method.type, [index]), isDefinite: method.isDefinite };
  }
  if (result === null) return reportNotSubscriptable(cx, node, value);
  reportItemCall(cx, node, value, index, name, result);
  // Whoever stored under a key that the record was not seen to have may have stored anything.
  const isStrayKey = recordKeyOf(index) !== null && isInferredCollection(value) && recordItems(value) !== null;
  return isStrayKey ? UNKNOWN : frameworkItem(value, index, result.call.returns);
}

/** Reports what is wrong with an implicit call of `__getitem__`, `__class_getitem__` or `__delitem__`. */
export function reportItemCall(
  cx: Inference,
  node: Subscript,
  value: Type,
  index: Type,
  name: string,
  result: DunderResult,
): void {
  const { status, chosen } = result.call;
  if (status === CallStatus.BadArguments) {
    cx.report(
      "invalid-argument-type",
      node,
      () => `${quoted(value, index)} does not accept an index of type ${quoted(index, value)}`,
    ).info(() => describeMethod(value, name));
  } else if (status !== CallStatus.Ok) {
    cx.report(
      "not-callable",
      node,
      () =>
        `The \`${name}\` of ${quoted(value)} ${status === CallStatus.NotCallable ? "is not" : "may not be"} callable`,
    );
  } else if (!result.isDefinite) {
    cx.report(
      "possibly-missing-implicit-call",
      node,
      () => `The \`${name}\` method of ${quoted(value)} may be missing`,
    );
  } else checkDeprecatedMethods(cx, node, chosen);
}

export function describeMethod(value: Type, name: string): readonly string[] {
  const method = lookupMember(value, name)?.type;
  const callable = method === undefined ? null : asCallable(method);
  return callable?.kind === TypeKind.Callable
    ? callable.signatures.map((signature) => `It has \`${name}${showSignature(signature)}\``)
    : [];
}
