// Comparisons.

import { Origin } from "../../project/model.js";
import type { Compare, CompareOperator, Span } from "../../syntax/ast.js";
import { intersectionOf } from "../../types/algebra/intersection.js";
import { mapUnion, unionOf } from "../../types/algebra/union.js";
import { DIVERGENT, NEVER, Truthiness, TypeKind, UNKNOWN } from "../../types/base.js";
import { derivesFrom, resolveAlias, tupleShapeOf } from "../../types/hierarchy.js";
import type { Signature } from "../../types/kinds/callables.js";
import { instanceOf, type PyClass } from "../../types/kinds/classes.js";
import {
  boolLiteral,
  boolValueOf,
  type EnumLiteral,
  intValueOf,
  isSameLiteral,
  LiteralKind,
  type LiteralType,
  literalFallback,
} from "../../types/kinds/literals.js";
import type { IntersectionType } from "../../types/kinds/sets.js";
import { KnownClass, knownInstance, objectType } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { isSingleton } from "../../types/properties.js";
import { isDisjoint, isSubtype } from "../../types/relations/relate.js";
import { newTypeBase } from "../annotations/aliases.js";
import type { Inference } from "../context.js";
import { ShortCircuit } from "../expressions/conditions.js";
import { inferExpression } from "../expressions/expression.js";
import { spanning } from "../findings.js";
import { LookupPolicy, lookupClassMember } from "../members/lookup.js";
import { overridesTupleMethod } from "../protocols/iteration.js";
import { checkTruthiness } from "../protocols/truthiness.js";
import { enumMembers } from "../special/enums/members.js";
import { describeOperands, explainOperands } from "./binary.js";
import { compareTuples, membershipTruthiness } from "./containers.js";
import { checkDeprecatedMethods, constraintsOf, dispatchOperator, overMembers, unionBehind } from "./dispatch.js";
import { boolFrom } from "./unary.js";

export type RichOperator = "==" | "!=" | "<" | "<=" | ">" | ">=";

export const COMPARISON_METHODS: Readonly<Record<RichOperator, readonly [plain: string, reflected: string]>> = {
  "==": ["__eq__", "__eq__"],
  "!=": ["__ne__", "__ne__"],
  "<": ["__lt__", "__gt__"],
  "<=": ["__le__", "__ge__"],
  ">": ["__gt__", "__lt__"],
  ">=": ["__ge__", "__le__"],
};

/** What a comparison came across that may have to be reported. */
export class ComparisonTrace {
  readonly used: Signature[] = [];
  /** The results of comparing elements, whose truth Python takes. */
  readonly tested: Type[] = [];
}

export function holdsBetween<T extends number | bigint | string>(a: T, operator: RichOperator, b: T): boolean {
  switch (operator) {
    case "==":
      return a === b;
    case "!=":
      return a !== b;
    case "<":
      return a < b;
    case "<=":
      return a <= b;
    case ">":
      return a > b;
    case ">=":
      return a >= b;
  }
}

/** Whether equality of the enum's members is their identity, as it is unless user code or a mixed-in class defines it. */
function comparesByIdentity(cls: PyClass, method: string): boolean {
  return lookupClassMember(instanceOf(cls), method, LookupPolicy.NoObjectFallback) === null;
}

/** The builtin value that an enum member with a mixed-in `int` or `str` compares as. */
function comparedValue(member: EnumLiteral, method: string): Type | null {
  const comparer = lookupClassMember(instanceOf(member.enumClass), method, LookupPolicy.NoObjectFallback)?.type;
  if (comparer?.kind !== TypeKind.Function || comparer.identity.file.origin !== Origin.StandardLibrary) return null;
  const value = enumMembers(member.enumClass)?.values.get(member.value);
  const isOwnClass =
    value?.kind === TypeKind.Literal &&
    value.literalKind !== LiteralKind.Enum &&
    derivesFrom(member.enumClass, literalFallback(value).cls);
  return isOwnClass ? value : null;
}

function compareEnumLiterals(left: LiteralType, operator: "==" | "!=", right: LiteralType): Type | null {
  const method = COMPARISON_METHODS[operator][0];
  const isPlain = (side: LiteralType) =>
    side.enumClass === null ||
    (comparesByIdentity(side.enumClass, method) && comparesByIdentity(side.enumClass, "__eq__"));
  if (isPlain(left) && isPlain(right)) return boolLiteral(isSameLiteral(left, right) === (operator === "=="));
  const [a, b] = [left, right].map((side) =>
    side.literalKind === LiteralKind.Enum ? comparedValue(side, method) : side,
  );
  return a?.kind === TypeKind.Literal && b?.kind === TypeKind.Literal ? compareLiterals(a, operator, b) : null;
}

function compareLiterals(left: LiteralType, operator: RichOperator, right: LiteralType): Type | null {
  const isEquality = operator === "==" || operator === "!=";
  if (left.literalKind === LiteralKind.Enum || right.literalKind === LiteralKind.Enum)
    return isEquality ? compareEnumLiterals(left, operator, right) : null;
  const [a, b] = [intValueOf(left), intValueOf(right)];
  if (a !== null && b !== null) return boolLiteral(holdsBetween(a, operator, b));
  if (left.literalKind === right.literalKind && typeof left.value === "string" && typeof right.value === "string") {
    return boolLiteral(holdsBetween(left.value, operator, right.value));
  }
  return isEquality && literalFallback(left) !== literalFallback(right) ? boolLiteral(operator === "!=") : null;
}

function compareIntersection(parts: IntersectionType, compare: (part: Type) => Type | null): Type | null {
  if (parts.positive.length === 0) return compare(objectType());
  const results = parts.positive.flatMap((part) => compare(part) ?? []);
  if (results.length === 0) return null;
  return results.find((result) => boolValueOf(result) !== null) ?? intersectionOf(results);
}

/** Null if the operator is not supported between the two. */
export function compareTypes(
  leftValue: Type,
  operator: CompareOperator,
  rightValue: Type,
  trace: ComparisonTrace | null = null,
): Type | null {
  const left = resolveAlias(leftValue);
  const right = resolveAlias(rightValue);
  if (operator === "is" || operator === "is not")
    return boolFrom(identityTruthiness(left, right), operator === "is not");
  if (left.kind === TypeKind.Union)
    return overMembers(left.members, (member) => compareTypes(member, operator, right, trace));
  if (right.kind === TypeKind.Union)
    return overMembers(right.members, (member) => compareTypes(left, operator, member, trace));
  if (operator === "in" || operator === "not in") {
    const truthiness = membershipTruthiness(left, right, trace);
    return truthiness === null ? null : boolFrom(truthiness, operator === "not in");
  }
  if (left.kind === TypeKind.Dynamic || left === NEVER) return left;
  if (right === NEVER || right === DIVERGENT) return right;
  if (left.kind === TypeKind.Literal && right.kind === TypeKind.Literal) {
    const known = compareLiterals(left, operator, right);
    if (known !== null) return known;
  }
  if (left.kind === TypeKind.Intersection)
    return compareIntersection(left, (part) => compareTypes(part, operator, right, trace));
  if (right.kind === TypeKind.Intersection)
    return compareIntersection(right, (part) => compareTypes(left, operator, part, trace));
  if (constraintsOf(left).length > 0)
    return overMembers(constraintsOf(left), (each) =>
      compareTypes(each, operator, right === left ? each : right, trace),
    );
  const [plain, reflected] = COMPARISON_METHODS[operator];
  const leftShape = tupleShapeOf(left);
  const rightShape = leftShape && tupleShapeOf(right);
  if (
    leftShape !== null &&
    rightShape !== null &&
    !overridesTupleMethod(left, plain) &&
    !overridesTupleMethod(right, reflected)
  ) {
    return compareTuples(leftShape, operator, rightShape, trace);
  }
  const result = dispatchOperator(left, plain, right, reflected, true, trace?.used ?? null);
  if (result !== null) return result;
  if (operator === "==" || operator === "!=") return knownInstance(KnownClass.Bool);
  const [leftUnion, rightUnion] = [unionBehind(left), unionBehind(right)];
  return leftUnion === null && rightUnion === null
    ? null
    : compareTypes(leftUnion ?? left, operator, rightUnion ?? right, trace);
}

/** A `NewType` is only a label: the same object may be seen with and without it. */
function asRuntimeObjects(type: Type): Type {
  if (type.kind === TypeKind.NewType) return asRuntimeObjects(resolveAlias(newTypeBase(type.identity)));
  if (type.kind === TypeKind.Union) return mapUnion(type, asRuntimeObjects);
  if (
    type.kind !== TypeKind.Intersection ||
    ![...type.positive, ...type.negative].some((part) => part.kind === TypeKind.NewType)
  )
    return type;
  return intersectionOf(
    type.positive.map(asRuntimeObjects),
    type.negative.filter((part) => part.kind !== TypeKind.NewType),
  );
}

function identityTruthiness(leftValue: Type, rightValue: Type): Truthiness {
  if (leftValue.kind === TypeKind.Dynamic || rightValue.kind === TypeKind.Dynamic) return Truthiness.Ambiguous;
  const [left, right] = [asRuntimeObjects(leftValue), asRuntimeObjects(rightValue)];
  if (left === NEVER || right === NEVER) return Truthiness.Ambiguous;
  if (isDisjoint(left, right)) return Truthiness.AlwaysFalse;
  const isOneObject = (isSingleton(right) && isSubtype(left, right)) || (isSingleton(left) && isSubtype(right, left));
  return isOneObject ? Truthiness.AlwaysTrue : Truthiness.Ambiguous;
}

function inferLink(cx: Inference, span: Span, left: Type, operator: CompareOperator, right: Type): Type {
  const trace = new ComparisonTrace();
  const result = compareTypes(left, operator, right, trace);
  if (result === null) {
    cx.report(
      "unsupported-operator",
      span,
      () => `The operator \`${operator}\` is not supported between ${describeOperands(left, right)}`,
    ).info(() => explainOperands(left, right, (a, b) => compareTypes(a, operator, b) !== null));
    return operator === "in" || operator === "not in" ? knownInstance(KnownClass.Bool) : UNKNOWN;
  }
  checkDeprecatedMethods(cx, span, trace.used);
  if (trace.tested.length > 0) checkTruthiness(cx, span, unionOf(trace.tested));
  return result;
}

export function inferCompare(cx: Inference, node: Compare): Type {
  let left = inferExpression(cx, node.left);
  if (node.operators.length === 1)
    return inferLink(cx, node, left, node.operators[0], inferExpression(cx, node.comparators[0]));
  const chain = new ShortCircuit(false);
  let previous = node.left;
  for (let index = 0; ; index++) {
    const comparator = node.comparators[index];
    const right = inferExpression(cx, comparator);
    const span = spanning(previous, comparator);
    const result = inferLink(cx, span, left, node.operators[index], right);
    if (index === node.operators.length - 1) return chain.finish(result);
    chain.add(result, checkTruthiness(cx, span, result));
    [left, previous] = [right, comparator];
  }
}
