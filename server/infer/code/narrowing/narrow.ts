// What a condition says about the type of a place.
//
// This folder tells what the outcome of a test says about a type. It assumes that the flow has chosen the tests that
// apply.

import { type Place, type Predicate, PredicateKind } from "../../../binder/model.js";
import { placeText } from "../../../binder/place-of.js";
import {
  type BoolOperation,
  type Call,
  type Compare,
  type CompareOperator,
  type Expression,
  NodeKind,
} from "../../../syntax/ast.js";
import { subtract } from "../../../types/algebra/intersection.js";
import { mapUnion, union2, unionOf } from "../../../types/algebra/union.js";
import { ALWAYS_FALSY, ALWAYS_TRUTHY, DIVERGENT, NEVER, NO_TYPES, Truthiness, TypeKind } from "../../../types/base.js";
import { resolveAlias } from "../../../types/hierarchy.js";
import { tupleOf } from "../../../types/kinds/classes.js";
import { intValueOf, strValueOf } from "../../../types/kinds/literals.js";
import type { GuardType } from "../../../types/kinds/values.js";
import { KnownClass, libraryName } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { standaloneType } from "../../machinery/standalone.js";
import { callWithTypes } from "../../values/calls/call.js";
import type { RichOperator } from "../../values/operators/comparison.js";
import { builtinEquality } from "../../values/operators/equality.js";
import { truthinessOf } from "../../values/protocols/truthiness.js";
import { signaturesOfCallable } from "../../values/special/synthesis.js";
import { anyCallable } from "../../values/structural/tested-classes.js";
import {
  excludeInstances,
  narrowByExactClass,
  narrowByHasAttribute,
  narrowByIsInstance,
  narrowByIsSubclass,
  narrowToInstance,
} from "./classes.js";
import { narrowByEquality } from "./equality.js";
import { narrowByIdentity } from "./identity.js";
import { narrowByEmptiness, narrowByLength } from "./lengths.js";
import { caseTruthiness, narrowByCase } from "./match.js";
import { narrowContainer, narrowItem } from "./membership.js";
import { Subject } from "./subject.js";

const MIRRORED: Readonly<Record<RichOperator, RichOperator>> = {
  "==": "==",
  "!=": "!=",
  "<": ">",
  "<=": ">=",
  ">": "<",
  ">=": "<=",
};

function narrowByTruth(type: Type, outcome: boolean): Type {
  return subtract(type, outcome ? ALWAYS_FALSY : ALWAYS_TRUTHY);
}

/** The dotted name of the library function or class that a call without keywords calls. */
function calledName(subject: Subject, node: Call): string | null {
  if (node.keywords.length > 0 || node.args.some((each) => each.kind === NodeKind.Starred)) return null;
  const callee = subject.typeOf(node.callee);
  if (callee.kind === TypeKind.Function) return libraryName(callee.identity);
  return callee.kind === TypeKind.ClassLiteral ? callee.cls.known : null;
}

/** `x`, if `node` is a call of the builtin with `x` as its only argument. */
function soleArgument(subject: Subject, node: Expression, builtin: string): Expression | null {
  if (node.kind === NodeKind.Named) return soleArgument(subject, node.value, builtin);
  return node.kind === NodeKind.Call &&
    node.args.length === 1 &&
    subject.is(node.args[0]) &&
    calledName(subject, node) === builtin
    ? node.args[0]
    : null;
}

function isClassOfSubject(subject: Subject, node: Expression): boolean {
  if (node.kind === NodeKind.Attribute) return node.attribute.name === "__class__" && subject.is(node.value);
  return soleArgument(subject, node, KnownClass.Type) !== null;
}

function applyGuard(guard: GuardType, outcome: boolean, type: Type): Type {
  if (!guard.isTypeIs) return outcome ? guard.guarded : type;
  return outcome ? narrowToInstance(type, guard.guarded, false) : excludeInstances(type, guard.guarded);
}

/** One gradual member of a union leaves the choice of a guard's overload open, though each other member settles it. */
function narrowByOverloadedGuard(subject: Subject, node: Call, outcome: boolean, type: Type): Type {
  if (type.kind !== TypeKind.Union || node.args.length !== 1 || node.keywords.length > 0 || !subject.is(node.args[0]))
    return type;
  const callee = subject.typeOf(node.callee);
  const signatures = signaturesOfCallable(callee);
  if (signatures.length < 2 || !signatures.some(({ returns }) => resolveAlias(returns).kind === TypeKind.Guard))
    return type;
  return mapUnion(type, (member) => {
    const guard = resolveAlias(callWithTypes(callee, [member]).returns);
    return guard.kind === TypeKind.Guard ? applyGuard(guard, outcome, member) : member;
  });
}

function narrowByGuard(subject: Subject, node: Call, outcome: boolean, type: Type): Type {
  const guard = resolveAlias(subject.typeOf(node));
  if (guard.kind === TypeKind.Dynamic) return narrowByOverloadedGuard(subject, node, outcome, type);
  if (guard.kind !== TypeKind.Guard) return type;
  const first = node.args[0];
  if (guard.place !== subject.place.name && !(first?.kind === NodeKind.Named && subject.is(first))) return type;
  return applyGuard(guard, outcome, type);
}

function narrowByCall(subject: Subject, node: Call, outcome: boolean, type: Type): Type {
  const name = calledName(subject, node);
  const [first, second] = node.args;
  if (first?.kind === NodeKind.Call && name?.endsWith(".reveal_type"))
    return narrowByTest(subject, first, outcome, type);
  if (name === KnownClass.Bool) return node.args.length === 1 ? narrowByTest(subject, first, outcome, type) : type;
  const isStrict = subject.settings.strictGenericNarrowing;
  if (name === "builtins.isinstance" && node.args.length === 2)
    return subject.refine(first, type, (each) => narrowByIsInstance(each, subject.typeOf(second), outcome, isStrict));
  if (name !== null && node.args.length === 2 && subject.is(first)) {
    if (name === "builtins.issubclass") return narrowByIsSubclass(type, subject.typeOf(second), outcome, isStrict);
    const attribute = name === "builtins.hasattr" ? strValueOf(subject.typeOf(second)) : null;
    if (attribute !== null) return narrowByHasAttribute(type, attribute, outcome);
  }
  if (name !== null && node.args.length === 1 && subject.is(first)) {
    if (name === "builtins.len") return narrowByEmptiness(type, outcome);
    if (name === "builtins.callable")
      return outcome ? narrowToInstance(type, anyCallable(), isStrict) : excludeInstances(type, anyCallable());
  }
  return narrowByGuard(subject, node, outcome, type);
}

/** A list or set written in the test cannot change, so its elements are known as a tuple's are. */
function containerType(subject: Subject, node: Expression): Type {
  const isPlainDisplay =
    (node.kind === NodeKind.List || node.kind === NodeKind.Set) &&
    !node.elements.some((each) => each.kind === NodeKind.Starred);
  return isPlainDisplay ? tupleOf(node.elements.map((each) => subject.typeOf(each))) : subject.typeOf(node);
}

/** One side of a comparison. `operator` is as it reads with `side` on the left. */
function narrowBySide(
  subject: Subject,
  side: Expression,
  operator: RichOperator | "is" | "is not",
  other: Expression,
  outcome: boolean,
  type: Type,
): Type {
  const isPositive = (operator === "is" || operator === "==") === outcome;
  if (operator === "is" || operator === "is not") {
    if (isClassOfSubject(subject, side)) {
      const isRealClass = other.kind === NodeKind.Call && other.args.length === 1 && placeText(other.callee) === "type";
      return narrowByExactClass(type, subject.typeOf(other), isPositive, isRealClass);
    }
    return subject.owns(side)
      ? subject.refine(side, type, (each) => narrowByIdentity(each, subject.typeOf(other), isPositive))
      : type;
  }
  if (soleArgument(subject, side, "builtins.len") !== null) {
    const count = intValueOf(resolveAlias(subject.typeOf(other)));
    return typeof count === "number" ? narrowByLength(type, operator, count, outcome) : type;
  }
  if (operator !== "==" && operator !== "!=") return type;
  const { strictEqualitySemantics: isStrict } = subject.settings;
  if (isClassOfSubject(subject, side)) {
    const cls = subject.typeOf(other);
    const comparesByIdentity =
      cls.kind === TypeKind.ClassLiteral && builtinEquality(cls, cls, isStrict) === Truthiness.AlwaysTrue;
    return comparesByIdentity && !isStrict ? narrowByExactClass(type, cls, isPositive) : type;
  }
  return subject.owns(side)
    ? subject.refine(side, type, (each) => narrowByEquality(each, subject.typeOf(other), isPositive, isStrict))
    : type;
}

function narrowByLink(
  subject: Subject,
  left: Expression,
  operator: CompareOperator,
  right: Expression,
  outcome: boolean,
  type: Type,
): Type {
  if (operator === "in" || operator === "not in") {
    const isIn = (operator === "in") === outcome;
    const key = subject.is(right) ? strValueOf(resolveAlias(subject.typeOf(left))) : null;
    if (key !== null) return narrowContainer(type, key, isIn);
    if (!subject.owns(left)) return type;
    return subject.refine(left, type, (each) =>
      narrowItem(each, containerType(subject, right), isIn, subject.settings.strictEqualitySemantics),
    );
  }
  // A walrus on the right has replaced the value that the left side read.
  const isRebound = right.kind === NodeKind.Named && subject.is(right.target);
  const afterLeft = isRebound ? type : narrowBySide(subject, left, operator, right, outcome, type);
  return narrowBySide(
    subject,
    right,
    operator === "is" || operator === "is not" ? operator : MIRRORED[operator],
    left,
    outcome,
    afterLeft,
  );
}

function narrowByCompare(subject: Subject, node: Compare, outcome: boolean, type: Type): Type {
  // When a chain fails, any of its links may have.
  if (!outcome && node.operators.length > 1) return type;
  let narrowed = type;
  const isIdentityChain = node.operators.length > 1 && node.operators.every((each) => each === "is");
  const operands = isIdentityChain ? [node.left, ...node.comparators] : NO_TYPES;
  const at = operands.findIndex((each) => subject.is(each));
  // Its neighbour has been narrowed by the links before it.
  for (const earlier of operands.slice(0, Math.max(0, at - 1)))
    narrowed = narrowByIdentity(narrowed, subject.typeOf(earlier), true);
  for (const [index, operator] of node.operators.entries()) {
    narrowed = narrowByLink(
      subject,
      index === 0 ? node.left : node.comparators[index - 1],
      operator,
      node.comparators[index],
      outcome,
      narrowed,
    );
  }
  return narrowed;
}

/** Narrows by a test that is a standalone expression of its own. */
function narrowByOperand(subject: Subject, node: Expression, outcome: boolean, type: Type): Type {
  return narrowByTest(new Subject(subject.scope, node, subject.place), node, outcome, type);
}

function narrowByBoolOperation(subject: Subject, node: BoolOperation, outcome: boolean, type: Type): Type {
  const continuesWhen = node.operator === "and";
  const stops: Type[] = [];
  let rest = type;
  for (const operand of node.operands) {
    if (outcome !== continuesWhen) stops.push(narrowByOperand(subject, operand, outcome, rest));
    rest = narrowByOperand(subject, operand, continuesWhen, rest);
  }
  if (outcome === continuesWhen) return rest;
  return stops.includes(type) || rest === NEVER ? type : unionOf(stops);
}

function narrowByTest(subject: Subject, node: Expression, outcome: boolean, type: Type): Type {
  switch (node.kind) {
    case NodeKind.Name:
    case NodeKind.Attribute:
    case NodeKind.Subscript:
      return subject.refine(node, type, (each) => narrowByTruth(each, outcome));
    case NodeKind.Named:
      return subject.is(node.target) ? narrowByTruth(type, outcome) : narrowByTest(subject, node.value, outcome, type);
    case NodeKind.Unary:
      return node.operator === "not" ? narrowByOperand(subject, node.operand, !outcome, type) : type;
    case NodeKind.BoolOperation:
      return narrowByBoolOperation(subject, node, outcome, type);
    case NodeKind.Compare:
      return narrowByCompare(subject, node, outcome, type);
    case NodeKind.Call:
      return narrowByCall(subject, node, outcome, type);
    case NodeKind.Conditional: {
      const branch = (taken: boolean) =>
        narrowByTest(
          subject,
          taken ? node.whenTrue : node.whenFalse,
          outcome,
          narrowByOperand(subject, node.test, taken, type),
        );
      const truthiness = truthinessOf(standaloneType(subject.scope, node.test));
      return truthiness === Truthiness.Ambiguous
        ? union2(branch(true), branch(false))
        : branch(truthiness === Truthiness.AlwaysTrue);
    }
    default:
      return type;
  }
}

/** The type of `place`, which had `type`, once the predicate has turned out as `outcome`. */
export function narrowByPredicate(predicate: Predicate, outcome: boolean, place: Place, type: Type): Type {
  if (type === NEVER || type === DIVERGENT) return type;
  if (predicate.kind === PredicateKind.Pattern) return narrowByCase(predicate, outcome, place, type);
  return narrowByTest(new Subject(predicate.scope, predicate.node, place), predicate.node, outcome, type);
}

/** For a pattern, whether it matches whatever the earlier cases have left. */
export function predicateTruthiness(predicate: Predicate): Truthiness {
  if (predicate.kind === PredicateKind.Pattern) return caseTruthiness(predicate);
  // A lambda is truthy whatever it returns, and inferring that could depend on this very branch.
  return predicate.node.kind === NodeKind.Lambda
    ? Truthiness.AlwaysTrue
    : truthinessOf(standaloneType(predicate.scope, predicate.node));
}
