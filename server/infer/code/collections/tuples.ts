// Tuple displays.

import { MAX_ELEMENTS_WITH_LITERALS } from "../../../limits.js";
import { NodeKind, type Starred, type Tuple } from "../../../syntax/ast.js";
import { unionOf } from "../../../types/algebra/union.js";
import { NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { variadicElement } from "../../../types/hierarchy.js";
import { type TupleShape, tupleOf } from "../../../types/kinds/classes.js";
import { KnownClass, knownClass, knownInstance } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isTypeVarTuple } from "../../../types/transform/map.js";
import { promote } from "../../../types/transform/promote.js";
import type { Inference } from "../../machinery/context.js";
import { expectedMembers } from "../../values/expected/alternatives.js";
import { firstFitting, inferPart, isContextSensitive } from "../../values/expected/attempts.js";
import { checkIteration } from "../../values/protocols/iteration.js";
import { argumentContexts } from "./arguments.js";

/** What the expected type wants at each position; null if it cannot be this tuple. */
function elementContexts(expected: Type, node: Tuple): (Type | null)[] | null {
  const count = node.elements.length;
  const shape = expected.kind === TypeKind.Instance ? expected.tuple : null;
  if (shape === null) {
    const element = argumentContexts(knownClass(KnownClass.Tuple), expected)?.[0]?.type;
    return element === undefined ? null : new Array<Type>(count).fill(element);
  }
  const firstStar = node.elements.findIndex((element) => element.kind === NodeKind.Starred);
  const lastStar = node.elements.findLastIndex((element) => element.kind === NodeKind.Starred);
  const minimum = shape.prefix.length + shape.suffix.length;
  if (firstStar < 0 && (shape.variadic === null ? count !== minimum : count < minimum)) return null;
  const variadic = shape.variadic !== null && isTypeVarTuple(shape.variadic) ? null : shape.variadic;
  const tail = shape.variadic === null ? shape.prefix : shape.suffix;
  return node.elements.map((_element, index) => {
    if (index < shape.prefix.length && (firstStar < 0 || index < firstStar)) return shape.prefix[index];
    if (count - index <= tail.length && index > lastStar) return tail[tail.length - (count - index)];
    return variadic;
  });
}

/** A display written right after a star has a known length. */
function spread(cx: Inference, node: Starred, context: Type | null): TupleShape {
  const value = node.value;
  if (value.kind === NodeKind.List && !value.elements.some((element) => element.kind === NodeKind.Starred)) {
    const prefix = value.elements.map((element) => inferPart(cx, element, context));
    cx.record(value, knownInstance(KnownClass.List, [prefix.length === 0 ? UNKNOWN : promote(unionOf(prefix))]));
    return { prefix, variadic: null, suffix: NO_TYPES };
  }
  const type = inferPart(cx, value, context && knownInstance(KnownClass.Iterable, [context]));
  if (value.kind === NodeKind.Dict && value.items.length === 0)
    return { prefix: NO_TYPES, variadic: null, suffix: NO_TYPES };
  return checkIteration(cx, value, type);
}

function build(cx: Inference, node: Tuple, contexts: readonly (Type | null)[] | null): Type {
  const promotes = contexts === null && node.elements.length > MAX_ELEMENTS_WITH_LITERALS;
  const prefix: Type[] = [];
  let rest: TupleShape | null = null;
  for (let index = 0; index < node.elements.length; index++) {
    const element = node.elements[index];
    const context = contexts === null ? null : contexts[index];
    if (element.kind === NodeKind.Starred) {
      const shape = spread(cx, element, context);
      rest = rest === null ? shape : concatenate(rest, shape);
      continue;
    }
    const inferred = inferPart(cx, element, context);
    const type = promotes ? promote(inferred) : inferred;
    if (rest === null) prefix.push(type);
    else rest = concatenate(rest, { prefix: [type], variadic: null, suffix: NO_TYPES });
  }
  return rest === null ? tupleOf(prefix) : tupleOf([...prefix, ...rest.prefix], rest.variadic, rest.suffix);
}

function concatenate(a: TupleShape, b: TupleShape): TupleShape {
  if (a.variadic === null) return { prefix: [...a.prefix, ...b.prefix], variadic: b.variadic, suffix: b.suffix };
  if (b.variadic === null) return { prefix: a.prefix, variadic: a.variadic, suffix: [...a.suffix, ...b.prefix] };
  const middle = unionOf([variadicElement(a.variadic), ...a.suffix, ...b.prefix, variadicElement(b.variadic)]);
  return { prefix: a.prefix, variadic: middle, suffix: b.suffix };
}

export function inferTuple(cx: Inference, node: Tuple, expected: Type | null): Type {
  if (expected === null || expected.kind === TypeKind.Dynamic) return build(cx, node, null);
  const alternatives = expectedMembers(expected).filter((member) => elementContexts(member, node) !== null);
  if (alternatives.length === 1) return build(cx, node, elementContexts(alternatives[0], node));
  const fitting = isContextSensitive(node)
    ? firstFitting(cx, alternatives, (trial, each) => build(trial, node, elementContexts(each, node)))
    : null;
  return fitting ?? build(cx, node, null);
}
