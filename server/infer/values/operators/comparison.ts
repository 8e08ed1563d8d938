// Comparisons.

import type { Compare, CompareOperator, Span } from "../../../syntax/ast.js";
import { intersectionOf } from "../../../types/algebra/intersection.js";
import { overUnion } from "../../../types/algebra/provenance.js";
import { unionOf } from "../../../types/algebra/union.js";
import { DIVERGENT, NEVER, Truthiness, TypeKind, UNKNOWN } from "../../../types/base.js";
import { resolveAlias, tupleShapeOf } from "../../../types/hierarchy.js";
import type { Signature } from "../../../types/kinds/callables.js";
import {
  boolLiteral,
  boolValueOf,
  intValueOf,
  isStrOrIntLiteral,
  type LiteralType,
} from "../../../types/kinds/literals.js";
import type { IntersectionType, UnionType } from "../../../types/kinds/sets.js";
import { KnownClass, knownInstance, objectType } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { PairOperations } from "../../../types/operations.js";
import type { Inference } from "../../machinery/context.js";
import { spanning } from "../../machinery/findings.js";
import { ask } from "../../machinery/questions.js";
import { overridesTupleMethod } from "../protocols/iteration.js";
import { checkTruthiness } from "../protocols/truthiness.js";
import { describeOperands, explainOperands } from "./binary.js";
import { compareTuples, membershipTruthiness } from "./containers.js";
import { checkDeprecatedMethods, constraintsOf, dispatchOperator, overMembers, unionBehind } from "./dispatch.js";
import { builtinEquality } from "./equality.js";
import { identityTruthiness } from "./identity.js";
import { ShortCircuit } from "./short-circuit.js";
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

  constructor(readonly isStrictEquality: boolean) {}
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

function orderLiterals(left: LiteralType, operator: RichOperator, right: LiteralType): Type | null {
  const [a, b] = [intValueOf(left), intValueOf(right)];
  if (a !== null && b !== null) return boolLiteral(holdsBetween(a, operator, b));
  if (left.literalKind !== right.literalKind || left.enumClass !== null) return null;
  return typeof left.value === "string" && typeof right.value === "string"
    ? boolLiteral(holdsBetween(left.value, operator, right.value))
    : null;
}

function compareIntersection(parts: IntersectionType, compare: (part: Type) => Type | null): Type | null {
  if (parts.positive.length === 0) return compare(objectType());
  const results = parts.positive.flatMap((part) => compare(part) ?? []);
  if (results.length === 0) return null;
  return results.find((result) => boolValueOf(result) !== null) ?? intersectionOf(results);
}

/** Equality between two unions of plain strings and numbers, without trying each pair. Null for anything else. */
function compareLiteralUnions(left: UnionType, operator: CompareOperator, right: UnionType): Type | null {
  if (
    (operator !== "==" && operator !== "!=") ||
    !left.members.every(isStrOrIntLiteral) ||
    !right.members.every(isStrOrIntLiteral)
  )
    return null;
  const values = new Set(left.members.map(({ value }) => value));
  const mayBeEqual = right.members.some(({ value }) => values.has(value));
  return boolFrom(mayBeEqual ? Truthiness.Ambiguous : Truthiness.AlwaysFalse, operator === "!=");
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
  const amongLiterals =
    left.kind === TypeKind.Union && right.kind === TypeKind.Union ? compareLiteralUnions(left, operator, right) : null;
  if (amongLiterals !== null) return amongLiterals;
  if (left.kind === TypeKind.Union) return overUnion(left, (member) => compareTypes(member, operator, right, trace));
  if (right.kind === TypeKind.Union) return overUnion(right, (member) => compareTypes(left, operator, member, trace));
  if (operator === "in" || operator === "not in") {
    const truthiness = membershipTruthiness(left, right, trace);
    return truthiness === null ? null : boolFrom(truthiness, operator === "not in");
  }
  if (left.kind === TypeKind.Dynamic || left === NEVER) return left;
  if (right === NEVER || right === DIVERGENT) return right;
  if (operator === "==" || operator === "!=") {
    const areTuples =
      left.kind === TypeKind.Instance &&
      right.kind === TypeKind.Instance &&
      left.tuple !== null &&
      right.tuple !== null;
    const equality = areTuples ? Truthiness.Ambiguous : builtinEquality(left, right, trace?.isStrictEquality ?? false);
    if (equality !== Truthiness.Ambiguous) return boolFrom(equality, operator === "!=");
  } else if (left.kind === TypeKind.Literal && right.kind === TypeKind.Literal) {
    const known = orderLiterals(left, operator, right);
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

function tracedComparison(left: Type, operator: CompareOperator, right: Type, isStrictEquality = false) {
  const trace = new ComparisonTrace(isStrictEquality);
  return { result: compareTypes(left, operator, right, trace), trace };
}

const comparisons = new PairOperations(tracedComparison);

function inferLink(cx: Inference, span: Span, left: Type, operator: CompareOperator, right: Type): Type {
  const { result, trace } = cx.file.settings().strictEqualitySemantics
    ? tracedComparison(left, operator, right, true)
    : comparisons.of(left, operator, right);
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
  let left = ask.inferExpression(cx, node.left);
  if (node.operators.length === 1)
    return inferLink(cx, node, left, node.operators[0], ask.inferExpression(cx, node.comparators[0]));
  const chain = new ShortCircuit(false);
  let previous = node.left;
  for (let index = 0; ; index++) {
    const comparator = node.comparators[index];
    const right = ask.inferExpression(cx, comparator);
    const span = spanning(previous, comparator);
    const result = inferLink(cx, span, left, node.operators[index], right);
    if (index === node.operators.length - 1) return chain.finish(result);
    chain.add(result, checkTruthiness(cx, span, result));
    [left, previous] = [right, comparator];
  }
}
