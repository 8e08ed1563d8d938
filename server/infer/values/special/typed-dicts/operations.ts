// Displays and subscripts of TypedDicts. In each, `typedDict` is one TypedDict, not a union.

import type { Dict, Subscript } from "../../../../syntax/ast.js";
import { unionOf } from "../../../../types/algebra/union.js";
import { NEVER, TypeKind, UNKNOWN } from "../../../../types/base.js";
import { quoted } from "../../../../types/display/display.js";
import { resolveAlias, upperBoundOf } from "../../../../types/hierarchy.js";
import { LiteralKind, strValueOf } from "../../../../types/kinds/literals.js";
import type { Item } from "../../../../types/kinds/structures.js";
import type { Type } from "../../../../types/model.js";
import { isAssignable } from "../../../../types/relations/relate.js";
import { type Inference, wasExplainedSince } from "../../../machinery/context.js";
import { withoutUnspecified } from "../../expected/alternatives.js";
import type { ValueSource } from "../../members/attribute.js";
import { assignedExpression } from "../class-body.js";
import { enumMembers } from "../enums/members.js";
import { isString } from "../factories.js";
import { Construction } from "./construction.js";
import { checkRemoval, describeItem, pointAtItem, reportUnknownKey, reportWrongValue } from "./reports.js";
import {
  allowsAnyRemoval,
  anyKeyAccepts,
  anyValueOf,
  EMPTY_SHAPE,
  everyItemOf,
  extraItemOf,
  itemForKey,
  typedDictShape,
} from "./shape.js";

/** Infers the items and reports what does not fit. Null if the display is not a valid one. */
export function inferTypedDictDisplay(cx: Inference, node: Dict, typedDict: Type): Type | null {
  const construction = new Construction(cx, typedDict);
  construction.addDisplay(node);
  return construction.finish(node) ? withoutUnspecified(typedDict) : null;
}

/** The alternatives that a key's type offers, each as exact as it is known. */
export function keyAlternatives(key: Type): readonly Type[] {
  const type = resolveAlias(key);
  if (type.kind === TypeKind.Union) return type.members.flatMap(keyAlternatives);
  if (type.kind === TypeKind.TypeVar) return keyAlternatives(upperBoundOf(type));
  if (type.kind === TypeKind.Intersection) {
    const exact = type.positive.find((part) => part.kind === TypeKind.Dynamic || part.kind === TypeKind.Literal);
    return exact === undefined ? [type] : keyAlternatives(exact);
  }
  if (type.kind !== TypeKind.Literal || type.literalKind !== LiteralKind.Enum) return type === NEVER ? [] : [type];
  const value = isString(type) ? enumMembers(type.enumClass)?.values.get(type.value) : undefined;
  return [value !== undefined && strValueOf(value) !== null ? value : type];
}

function reportBadKey(cx: Inference, node: Subscript, typedDict: Type, key: Type): void {
  cx.report(
    isString(key) ? "non-literal-typed-dict-key" : "invalid-typed-dict-key",
    node.index,
    () => `A key of ${quoted(typedDict)} has to be a string literal, not ${quoted(key)}`,
  );
}

export function loadTypedDictItem(cx: Inference, node: Subscript, typedDict: Type, key: Type): Type {
  const shape = typedDictShape(typedDict) ?? EMPTY_SHAPE;
  const values = keyAlternatives(key).map((each) => {
    if (each.kind === TypeKind.Dynamic) return UNKNOWN;
    const name = strValueOf(each);
    if (name !== null) {
      const item = itemForKey(shape, name);
      if (item === null) reportUnknownKey(cx, "invalid-typed-dict-key", node.index, typedDict, name);
      return item?.type ?? UNKNOWN;
    }
    const isText = isString(each);
    if (!isText || extraItemOf(shape) === null) reportBadKey(cx, node, typedDict, each);
    return isText && shape.extra !== null && everyItemOf(shape)?.length ? anyValueOf(shape) : UNKNOWN;
  });
  return unionOf(values);
}

/** The items that a write may go to; those that cannot be written are reported. */
function writtenItems(
  cx: Inference,
  node: Subscript,
  typedDict: Type,
  key: Type,
): readonly { readonly item: Item; readonly key: string | null }[] {
  const shape = typedDictShape(typedDict) ?? EMPTY_SHAPE;
  return keyAlternatives(key).flatMap((each) => {
    if (each.kind === TypeKind.Dynamic) return [];
    const name = strValueOf(each);
    const extra = extraItemOf(shape);
    if (name === null && (extra === null || !isString(each))) {
      reportBadKey(cx, node, typedDict, each);
      return [];
    }
    const accepted = name === null ? anyKeyAccepts(shape) : null;
    const arbitrary = extra && { ...extra, type: accepted ?? NEVER, isReadOnly: accepted === null };
    const item = name === null ? arbitrary : itemForKey(shape, name);
    if (item === null) reportUnknownKey(cx, "invalid-typed-dict-key", node.index, typedDict, name ?? "");
    else if (item.isReadOnly) {
      const subject = name === null ? "An item that the key may name" : `The ${describeItem(item, name)}`;
      pointAtItem(
        cx.report("invalid-assignment", node.index, () => `${subject} of ${quoted(typedDict)} is read-only`),
        item,
      );
    }
    return item === null || item.isReadOnly ? [] : [{ item, key: name }];
  });
}

/** Returns the type of the value. */
export function storeTypedDictItem(
  cx: Inference,
  node: Subscript,
  typedDict: Type,
  key: Type,
  value: ValueSource,
): Type {
  const targets = writtenItems(cx, node, typedDict, key);
  const before = cx.findings.length;
  const type = value(cx, targets.at(0)?.item.type ?? null);
  if (wasExplainedSince(cx, before)) return type;
  const definition = cx.definition;
  const blamed = assignedExpression(definition ?? undefined) ?? node;
  for (const target of targets) {
    const { item } = target;
    if (isAssignable(type, item.type)) continue;
    if (target !== targets[0] && isAssignable(value(cx.trial(), item.type), item.type)) continue;
    reportWrongValue(cx, "invalid-assignment", blamed, typedDict, target, type);
  }
  return type;
}

export function deleteTypedDictItem(cx: Inference, node: Subscript, typedDict: Type, key: Type): void {
  const shape = typedDictShape(typedDict) ?? EMPTY_SHAPE;
  for (const each of keyAlternatives(key)) {
    const name = strValueOf(each);
    if (name === null) {
      if (each.kind === TypeKind.Dynamic || (isString(each) && allowsAnyRemoval(shape))) continue;
      const message = () => `A key of type ${quoted(each)} may name an item that ${quoted(typedDict)} has to keep`;
      cx.report("invalid-argument-type", node.index, message);
      return;
    }
    const item = itemForKey(shape, name);
    if (item === null) reportUnknownKey(cx, "invalid-argument-type", node.index, typedDict, name);
    if (item === null || !checkRemoval(cx, node.index, typedDict, item, name, "deleted")) return;
  }
}
