// Binary operators, and their augmented forms.
//
// This folder applies operators to types, through their special methods and by folding literals.

import { MAX_CONCATENATED_LENGTH, MAX_FOLDED_PAIRS } from "../../../limits.js";
import {
  type AugmentedAssign,
  type Binary,
  type BinaryOperator,
  type Expression,
  NodeKind,
} from "../../../syntax/ast.js";
import { overUnion } from "../../../types/algebra/provenance.js";
import { asDeclared, isInferredCollection, openToStores } from "../../../types/algebra/records.js";
import { mapUnion, union2 } from "../../../types/algebra/union.js";
import { ANY, DIVERGENT, NEVER, TypeKind, UNKNOWN } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { resolveAlias } from "../../../types/hierarchy.js";
import type { Signature } from "../../../types/kinds/callables.js";
import { tupleOf } from "../../../types/kinds/classes.js";
import { intValueOf, LiteralKind, literalFallback } from "../../../types/kinds/literals.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { isInstanceOf, KnownClass } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { PairOperations } from "../../../types/operations.js";
import type { Inference } from "../../machinery/context.js";
import { LookupPolicy } from "../../machinery/lookup-policy.js";
import { ask } from "../../machinery/questions.js";
import { callDunder } from "../calls/call.js";
import { asCallable } from "../calls/callables.js";
import { CallStatus } from "../calls/outcome.js";
import { expectedMembers } from "../expected/alternatives.js";
import {
  attemptExpression,
  firstFitting,
  inferPart,
  isContextSensitive,
  takesOperandContext,
} from "../expected/attempts.js";
import { checkPercentFormat } from "../hazards/percent-format.js";
import { lookupMember } from "../members/lookup.js";
import { typedDictShape } from "../special/typed-dicts/shape.js";
import { checkDeprecatedMethods, constraintsOf, dispatchOperator, overConstraints, unionBehind } from "./dispatch.js";
import { foldLiterals } from "./folding.js";
import { inferTypeUnion } from "./type-unions.js";

interface Methods {
  readonly plain: string;
  readonly reflected: string;
  readonly inPlace: string;
}

function methods(name: string): Methods {
  return { plain: `__${name}__`, reflected: `__r${name}__`, inPlace: `__i${name}__` };
}

export const OPERATOR_METHODS: Readonly<Record<BinaryOperator, Methods>> = {
  "+": methods("add"),
  "-": methods("sub"),
  "*": methods("mul"),
  "@": methods("matmul"),
  "/": methods("truediv"),
  "//": methods("floordiv"),
  "%": methods("mod"),
  "**": methods("pow"),
  "<<": methods("lshift"),
  ">>": methods("rshift"),
  "|": methods("or"),
  "^": methods("xor"),
  "&": methods("and"),
};

function dynamicResult(left: Type, right: Type): Type | null {
  if (left === DIVERGENT || right === DIVERGENT) return DIVERGENT;
  if (left === ANY || right === ANY) return ANY;
  if (left.kind === TypeKind.Dynamic || right.kind === TypeKind.Dynamic) return UNKNOWN;
  return left === NEVER || right === NEVER ? NEVER : null;
}

function concatenateTuples(left: Type, right: Type): Type | null {
  if (
    left.kind !== TypeKind.Instance ||
    right.kind !== TypeKind.Instance ||
    left.tuple === null ||
    right.tuple === null
  )
    return null;
  const isExact =
    left.tuple.variadic === null &&
    right.tuple.variadic === null &&
    left.args.length + right.args.length <= MAX_CONCATENATED_LENGTH;
  return isExact ? tupleOf([...left.args, ...right.args]) : null;
}

function memberCount(type: Type): number {
  return type.kind === TypeKind.Union ? type.members.length : 1;
}

function withoutIntLiterals(type: Type): Type {
  return mapUnion(type, (member) =>
    member.kind === TypeKind.Literal && member.literalKind === LiteralKind.Int ? literalFallback(member) : member,
  );
}

/** Null if the operator is not supported between the two. */
function binaryResult(
  leftValue: Type,
  operator: BinaryOperator,
  rightValue: Type,
  used: Signature[] | null = null,
): Type | null {
  let left = resolveAlias(leftValue);
  let right = resolveAlias(rightValue);
  if (memberCount(left) * memberCount(right) > MAX_FOLDED_PAIRS) {
    [left, right] = [withoutIntLiterals(left), withoutIntLiterals(right)];
  }
  if (left.kind === TypeKind.Union) return overUnion(left, (member) => binaryResult(member, operator, right, used));
  if (right.kind === TypeKind.Union) return overUnion(right, (member) => binaryResult(left, operator, member, used));
  const known =
    dynamicResult(left, right) ??
    (left.kind === TypeKind.Literal && right.kind === TypeKind.Literal ? foldLiterals(left, operator, right) : null) ??
    (operator === "+" ? concatenateTuples(left, right) : null);
  if (known !== null) return known;
  if (constraintsOf(left).length > 0)
    return overConstraints(left, (each) => binaryResult(each, operator, right === left ? each : right, used));
  if (constraintsOf(right).length > 0)
    return overConstraints(right, (each) => binaryResult(left, operator, each, used));
  const { plain, reflected } = OPERATOR_METHODS[operator];
  const result = dispatchOperator(left, plain, right, reflected, false, used);
  if (result !== null) return result;
  const [leftUnion, rightUnion] = [unionBehind(left), unionBehind(right)];
  return leftUnion === null && rightUnion === null
    ? null
    : binaryResult(leftUnion ?? left, operator, rightUnion ?? right, used);
}

function tracedResult(left: Type, operator: BinaryOperator, right: Type) {
  const used: Signature[] = [];
  return { result: binaryResult(left, operator, right, used), used };
}

const results = new PairOperations(tracedResult);

export function describeOperands(left: Type, right: Type): string {
  return left === right ? `two values of type ${quoted(left)}` : `${quoted(left, right)} and ${quoted(right, left)}`;
}

/** Names the members of unions for which an operator fails. */
export function explainOperands(
  left: Type,
  right: Type,
  isSupported: (left: Type, right: Type) => boolean,
): readonly string[] {
  const [lefts, rights] = [membersOf(resolveAlias(left)), membersOf(resolveAlias(right))];
  if (lefts.length + rights.length === 2) return [];
  for (const a of lefts)
    for (const b of rights) if (!isSupported(a, b)) return [`It fails between ${describeOperands(a, b)}`];
  return [];
}

function reportUnsupported(cx: Inference, node: Binary | AugmentedAssign, left: Type, right: Type): void {
  const written = node.kind === NodeKind.Binary ? node.operator : `${node.operator}=`;
  const operate = node.kind === NodeKind.Binary ? binaryResult : inPlaceResult;
  cx.report(
    "unsupported-operator",
    node,
    () => `The operator \`${written}\` is not supported between ${describeOperands(left, right)}`,
  ).info(() => explainOperands(left, right, (a, b) => operate(a, node.operator, b, null) !== null));
}

function checkDivisor(cx: Inference, node: Binary | AugmentedAssign, left: Type, right: Type): void {
  if (
    (node.operator !== "/" && node.operator !== "//" && node.operator !== "%") ||
    !membersOf(resolveAlias(right)).some((each) => intValueOf(each) === 0)
  )
    return;
  const isNumber = (type: Type) =>
    intValueOf(type) !== null ||
    isInstanceOf(type, KnownClass.Int) ||
    isInstanceOf(type, KnownClass.Float) ||
    isInstanceOf(type, KnownClass.Bool);
  if (membersOf(resolveAlias(left)).some(isNumber))
    cx.report("division-by-zero", node, () => `A value of type ${quoted(left)} is divided by zero`);
}

/** A display beside a TypedDict is read under the parameter of the TypedDict's method. */
function inferBesideTypedDict(cx: Inference, node: Expression, other: Type, method: string): Type | null {
  if (node.kind !== NodeKind.Dict) return null;
  const wanted = expectedMembers(other).flatMap((member) => {
    const callable =
      typedDictShape(member) === null
        ? null
        : asCallable(lookupMember(member, method, LookupPolicy.NoInstance)?.type ?? NEVER);
    return callable?.kind === TypeKind.Callable
      ? callable.signatures.flatMap((signature) => signature.parameters[0]?.type ?? [])
      : [];
  });
  const typedDicts = wanted.flatMap(expectedMembers).filter((type) => typedDictShape(type) !== null);
  return firstFitting(cx, typedDicts, (trial, each) => ask.inferExpression(trial, node, each));
}

export function inferBinary(cx: Inference, node: Binary, expected: Type | null): Type {
  const operand = (part: Expression) =>
    inferPart(cx, part, expected !== null && takesOperandContext(part) ? expected : null);
  let left: Type;
  let right: Type;
  if (node.operator !== "|") {
    left = operand(node.left);
    right = operand(node.right);
  } else if (node.left.kind === NodeKind.Dict) {
    right = operand(node.right);
    left = inferBesideTypedDict(cx, node.left, right, "__ror__") ?? operand(node.left);
  } else {
    left = operand(node.left);
    right = inferBesideTypedDict(cx, node.right, left, "__or__") ?? operand(node.right);
    const union = inferTypeUnion(cx, node, left, right);
    if (union !== null) return union;
  }
  checkDivisor(cx, node, left, right);
  const isTrivial =
    left.kind === TypeKind.Dynamic || (left.kind === TypeKind.Literal && right.kind === TypeKind.Literal);
  const { result, used } = isTrivial
    ? tracedResult(left, node.operator, right)
    : results.of(left, node.operator, right);
  if (result === null) reportUnsupported(cx, node, left, right);
  else checkDeprecatedMethods(cx, node, used);
  return result ?? UNKNOWN;
}

export function inPlaceResult(
  leftValue: Type,
  operator: BinaryOperator,
  right: Type,
  used: Signature[] | null,
): Type | null {
  const left = resolveAlias(leftValue);
  if (left.kind === TypeKind.Union) return overUnion(left, (member) => inPlaceResult(member, operator, right, used));
  const inPlace = left.kind === TypeKind.Dynamic ? null : callDunder(left, OPERATOR_METHODS[operator].inPlace, [right]);
  if (inPlace === null) return binaryResult(left, operator, right, used);
  if (inPlace.call.status !== CallStatus.Ok)
    return isInferredCollection(left) && inPlaceResult(openToStores(left), operator, right, used) !== null
      ? left
      : null;
  used?.push(...inPlace.call.chosen);
  if (inPlace.isDefinite)
    return isInferredCollection(left) && inPlace.call.returns === asDeclared(left) ? left : inPlace.call.returns;
  const otherwise = binaryResult(left, operator, right, used);
  return otherwise === null ? inPlace.call.returns : union2(inPlace.call.returns, otherwise);
}

function inferAugmentedOperand(cx: Inference, node: AugmentedAssign, left: Type): Type {
  if (!isContextSensitive(node.value)) return ask.inferExpression(cx, node.value);
  const forTypedDict = node.operator === "|" ? inferBesideTypedDict(cx, node.value, left, "__ior__") : null;
  if (forTypedDict !== null) return forTypedDict;
  const plain = attemptExpression(cx, node.value, null);
  const hinted =
    inPlaceResult(left, node.operator, plain.type, null) === null ? attemptExpression(cx, node.value, left) : plain;
  const attempt = hinted === plain || inPlaceResult(left, node.operator, hinted.type, null) === null ? plain : hinted;
  cx.adopt(attempt.findings);
  return attempt.type;
}

/** The value that `target op= value` stores, given the target's old one. `isValid` is false after a finding. */
export function inferAugmentedValue(
  cx: Inference,
  node: AugmentedAssign,
  left: Type,
): { readonly type: Type; readonly isValid: boolean } {
  const right = inferAugmentedOperand(cx, node, left);
  checkDivisor(cx, node, left, right);
  if (node.operator === "%") checkPercentFormat(cx, node.target, left, node.value);
  const used: Signature[] = [];
  const type = inPlaceResult(left, node.operator, right, used);
  if (type !== null) {
    checkDeprecatedMethods(cx, node, used);
    return { type, isValid: true };
  }
  reportUnsupported(cx, node, left, right);
  return {
    type: callDunder(left, OPERATOR_METHODS[node.operator].inPlace, [right])?.call.returns ?? UNKNOWN,
    isValid: false,
  };
}
