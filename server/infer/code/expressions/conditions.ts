// Expressions that choose between operands.

import { type BoolOperation, type Conditional, DETACHED, type Expression, NodeKind } from "../../../syntax/ast.js";
import { filterUnion, union2, unionOf } from "../../../types/algebra/union.js";
import { ALWAYS_FALSY, ALWAYS_TRUTHY, NEVER, Truthiness, TypeKind } from "../../../types/base.js";
import { hasClassFlag } from "../../../types/hierarchy.js";
import { ClassFlags } from "../../../types/kinds/classes.js";
import { isObject } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import type { Inference } from "../../machinery/context.js";
import { isLenient } from "../../machinery/evidence.js";
import { inferStandalone } from "../../machinery/standalone.js";
import { expectedMembers } from "../../values/expected/alternatives.js";
import { attemptExpression, inferPart, isContextSensitive } from "../../values/expected/attempts.js";
import { lookupMember } from "../../values/members/lookup.js";
import { ShortCircuit } from "../../values/operators/short-circuit.js";
import { checkTruthiness } from "../../values/protocols/truthiness.js";
import { isStaleTest } from "../flow/stale.js";
import { checkSuspiciousTest } from "./suspicious-tests.js";

/** Infers a test, and reports one whose truth cannot be taken. */
export function inferTest(cx: Inference, node: Expression, isDefensive: () => boolean = () => false): Truthiness {
  const type = inferStandalone(cx, node);
  checkSuspiciousTest(cx, node, isDefensive);
  return lastingTruth(cx, node, type);
}

function lastingTruth(cx: Inference, node: Expression, type: Type): Truthiness {
  const truthiness = checkTruthiness(cx, node, type);
  const isCertain =
    truthiness === Truthiness.Ambiguous ||
    cx.ignoresStaleFacts ||
    cx.lambdaArguments !== null ||
    node.id === DETACHED ||
    !isStaleTest(cx.scope, node);
  return isCertain ? truthiness : Truthiness.Ambiguous;
}

function isDisplay(node: Expression): boolean {
  return node.kind === NodeKind.List || node.kind === NodeKind.Set || node.kind === NodeKind.Dict;
}

/** With no expected type, a display such as the one in `items or []` takes a hint from the other operand. */
function inferBesidePeer(cx: Inference, node: Expression, expected: Type | null, peer: Type): Type {
  if (expected !== null || !isDisplay(node) || peer.kind === TypeKind.Never) return inferPart(cx, node, expected);
  const hinted = attemptExpression(cx, node, unionOf(expectedMembers(peer)));
  return hinted.findings.length === 0 ? hinted.type : inferPart(cx, node, null);
}

export function inferConditional(cx: Inference, node: Conditional, expected: Type | null): Type {
  const truthiness = inferTest(cx, node.test);
  let whenTrue: Type;
  let whenFalse: Type;
  if (isDisplay(node.whenTrue) && !isDisplay(node.whenFalse)) {
    whenFalse = inferPart(cx, node.whenFalse, expected);
    whenTrue = inferBesidePeer(cx, node.whenTrue, expected, whenFalse);
  } else {
    whenTrue = inferPart(cx, node.whenTrue, expected);
    whenFalse = inferBesidePeer(cx, node.whenFalse, expected, isDisplay(node.whenTrue) ? NEVER : whenTrue);
  }
  if (truthiness === Truthiness.Ambiguous) return union2(whenTrue, whenFalse);
  return truthiness === Truthiness.AlwaysTrue ? whenTrue : whenFalse;
}

/** Whether a member of an operand's type may be what the operation gives. */
function mayEndChain(cx: Inference, { operator }: BoolOperation, operand: Expression, member: Type): boolean {
  // In `(a and b) or c`, an `a` that was false is not tested again.
  if (operand.kind === NodeKind.BoolOperation && operand.operator !== operator && member.kind === TypeKind.Intersection)
    return !member.negative.includes(operator === "or" ? ALWAYS_TRUTHY : ALWAYS_FALSY);
  if (operator === "or" || member.kind !== TypeKind.Instance || !isLenient(cx.file)) return true;
  // `user and user.name` is never the user, unless a subclass were to add a way of being false.
  const isOpen = isObject(member) || hasClassFlag(member.cls, ClassFlags.Protocol);
  return isOpen || lookupMember(member, "__bool__") !== null || lookupMember(member, "__len__") !== null;
}

export function inferBoolOperation(cx: Inference, node: BoolOperation, expected: Type | null): Type {
  const chain = new ShortCircuit(node.operator === "or");
  const peers: Type[] = [];
  const last = node.operands.length - 1;
  for (let index = 0; index < last; index++) {
    const operand = node.operands[index];
    const type =
      expected !== null && isContextSensitive(operand)
        ? inferPart(cx, operand, expected)
        : inferStandalone(cx, operand);
    const truthiness = lastingTruth(cx, operand, type);
    const stops = (member: Type) => mayEndChain(cx, node, operand, member);
    chain.add(truthiness === Truthiness.Ambiguous ? filterUnion(type, stops) : type, truthiness);
    peers.push(type);
  }
  const final = node.operands[last];
  if (isDisplay(final)) return chain.finish(inferBesidePeer(cx, final, expected, unionOf(peers)));
  return chain.finish(expected === null ? inferStandalone(cx, final) : inferPart(cx, final, expected));
}
