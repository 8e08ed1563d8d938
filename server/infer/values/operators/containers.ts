// Comparisons that look inside containers: between tuples, and `in`.

import { MAX_COMPARISON_DEPTH } from "../../../limits.js";
import { Origin } from "../../../project/model.js";
import { unionOf } from "../../../types/algebra/union.js";
import { NEVER, Truthiness, TypeKind, UNKNOWN } from "../../../types/base.js";
import { nominalFallback, resolveAlias, tupleShapeOf, variadicElement } from "../../../types/hierarchy.js";
import type { TupleShape } from "../../../types/kinds/classes.js";
import { boolLiteral, LiteralKind, strValueOf } from "../../../types/kinds/literals.js";
import { membersOf } from "../../../types/kinds/sets.js";
import type { TypedDictShape } from "../../../types/kinds/structures.js";
import { KnownClass, knownInstance } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { RecursionGuard } from "../../../types/recursion.js";
import { callDunder } from "../calls/call.js";
import { CallStatus } from "../calls/outcome.js";
import { lookupClassMember } from "../members/inherited.js";
import { iterationShape, overridesTupleMethod } from "../protocols/iteration.js";
import { truthinessOf } from "../protocols/truthiness.js";
import { typedDictShape } from "../special/typed-dicts/shape.js";
import { type ComparisonTrace, compareTypes, holdsBetween, type RichOperator } from "./comparison.js";
import { asRuntimeObjects, identityTruthiness } from "./identity.js";

/** Containers take an object for equal to itself without asking it. */
function elementsEqual(left: Type, right: Type, trace: ComparisonTrace | null): Truthiness {
  const result = compareTypes(left, "==", right, trace) ?? UNKNOWN;
  trace?.tested.push(result);
  const equality = truthinessOf(result);
  return equality === Truthiness.AlwaysFalse && hasCustomEquality(left) ? identityTruthiness(left, right) : equality;
}

const beingCompared = new RecursionGuard<TupleShape>();

function compareFixed(
  left: readonly Type[],
  operator: RichOperator,
  right: readonly Type[],
  trace: ComparisonTrace | null,
): Type | null {
  const isEquality = operator === "==" || operator === "!=";
  const outcomes: Type[] = [];
  for (let index = 0; index < Math.min(left.length, right.length); index++) {
    const equal = elementsEqual(left[index], right[index], trace);
    if (equal === Truthiness.AlwaysTrue) continue;
    // The first pair that differs decides.
    const outcome = isEquality
      ? boolLiteral(operator === "!=")
      : compareTypes(left[index], operator, right[index], trace);
    if (outcome === null) return null;
    outcomes.push(outcome);
    if (equal === Truthiness.AlwaysFalse) return unionOf(outcomes);
  }
  return unionOf([...outcomes, boolLiteral(holdsBetween(left.length, operator, right.length))]);
}

export function compareTuples(
  left: TupleShape,
  operator: RichOperator,
  right: TupleShape,
  trace: ComparisonTrace | null,
): Type | null {
  if (beingCompared.open().length >= MAX_COMPARISON_DEPTH) return knownInstance(KnownClass.Bool);
  return beingCompared.within(left, () => compareShapes(left, operator, right, trace));
}

function compareShapes(
  left: TupleShape,
  operator: RichOperator,
  right: TupleShape,
  trace: ComparisonTrace | null,
): Type | null {
  if (left.variadic === null && right.variadic === null)
    return compareFixed(left.prefix, operator, right.prefix, trace);
  const bool = knownInstance(KnownClass.Bool);
  if (operator === "==" || operator === "!=") return bool;
  const at = (shape: TupleShape, index: number) =>
    shape.prefix[index] ??
    (shape.variadic === null ? NEVER : unionOf([variadicElement(shape.variadic), ...shape.suffix]));
  const outcomes: Type[] = [];
  for (let index = 0; index <= Math.max(left.prefix.length, right.prefix.length); index++) {
    const outcome = compareTypes(at(left, index), operator, at(right, index), trace);
    if (outcome === null) return null;
    outcomes.push(outcome);
  }
  return unionOf([...outcomes, bool]);
}

function hasCustomEquality(type: Type): boolean {
  return membersOf(resolveAlias(type)).some((member) => {
    const instance = member.kind === TypeKind.Instance ? member : nominalFallback(asRuntimeObjects(member));
    const method = instance === null ? undefined : lookupClassMember(instance, "__eq__")?.type;
    return method?.kind === TypeKind.Function && method.identity.file.origin !== Origin.StandardLibrary;
  });
}

function inFixedTuple(needle: Type, elements: readonly Type[], trace: ComparisonTrace | null): Truthiness {
  let isAmbiguous = false;
  for (const element of elements) {
    // Python asks the element, after testing for identity.
    const equal = elementsEqual(element, needle, trace);
    if (equal === Truthiness.AlwaysTrue) return equal;
    isAmbiguous ||= equal === Truthiness.Ambiguous;
  }
  return isAmbiguous ? Truthiness.Ambiguous : Truthiness.AlwaysFalse;
}

function inTypedDict(key: string, shape: TypedDictShape): Truthiness {
  const item = shape.items.get(key);
  if (item?.isRequired) return Truthiness.AlwaysTrue;
  const holds = (item ?? shape.extra)?.type;
  return holds !== undefined && resolveAlias(holds) === NEVER ? Truthiness.AlwaysFalse : Truthiness.Ambiguous;
}

/** The truth of `needle in container`, neither of which is a union. Null if the test is not supported. */
export function membershipTruthiness(needle: Type, container: Type, trace: ComparisonTrace | null): Truthiness | null {
  if (container.kind === TypeKind.Dynamic || container === NEVER) return Truthiness.Ambiguous;
  if (
    container.kind === TypeKind.Literal &&
    needle.kind === TypeKind.Literal &&
    needle.literalKind === container.literalKind
  ) {
    const isText = container.literalKind === LiteralKind.Str || container.literalKind === LiteralKind.Bytes;
    if (isText) return container.value.includes(String(needle.value)) ? Truthiness.AlwaysTrue : Truthiness.AlwaysFalse;
  }
  if (container.kind === TypeKind.Intersection && container.positive.length > 0) {
    const results = container.positive.flatMap((part) => membershipTruthiness(needle, part, trace) ?? []);
    return results.find((result) => result !== Truthiness.Ambiguous) ?? results[0] ?? null;
  }
  const shape = tupleShapeOf(container);
  if (shape?.variadic === null && !overridesTupleMethod(container, "__contains__"))
    return inFixedTuple(needle, shape.prefix, trace);
  const key = strValueOf(needle);
  const typedDict = key === null ? null : typedDictShape(container);
  if (key !== null && typedDict !== null) return inTypedDict(key, typedDict);
  const contains = callDunder(container, "__contains__", [needle]);
  if (contains !== null && contains.call.status !== CallStatus.Ok) return null;
  if (contains === null || !contains.isDefinite)
    return iterationShape(container) === null ? null : Truthiness.Ambiguous;
  trace?.used.push(...contains.call.chosen);
  trace?.tested.push(contains.call.returns);
  return truthinessOf(contains.call.returns);
}
