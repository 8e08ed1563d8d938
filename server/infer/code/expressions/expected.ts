// Reading an expected type.

import { flatMapped } from "../../../db/flat-map.js";
import type { Expression } from "../../../syntax/ast.js";
import { unionOf } from "../../../types/algebra/union.js";
import { Contains, TypeKind, UNKNOWN, UNSPECIFIED } from "../../../types/base.js";
import { hasClassFlag, resolveAlias } from "../../../types/hierarchy.js";
import type { CallableType, Signature } from "../../../types/kinds/callables.js";
import { ClassFlags } from "../../../types/kinds/classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import { replaceParts } from "../../../types/transform/map.js";
import type { Attempt, Inference } from "../../machinery/context.js";
import { asCallable } from "../../values/calls/callables.js";
import { attemptExpression, inferExpression, isContextSensitive } from "./expression.js";

/** The alternatives that it offers, with aliases and nested unions opened and negations left out. */
export function expectedMembers(expected: Type): readonly Type[] {
  const type = resolveAlias(expected);
  if (type.kind === TypeKind.Intersection) return flatMapped(type.positive, expectedMembers);
  if (type.kind !== TypeKind.Union) return [type];
  const isFlat = type.members.every(
    (member) => member.kind !== TypeKind.Alias && member.kind !== TypeKind.Intersection,
  );
  return isFlat ? type.members : flatMapped(type.members, expectedMembers);
}

/** The signature that a value has to have, if the expected type offers just one. */
export function expectedSignature(expected: Type): Signature | null {
  if (expected.kind === TypeKind.Dynamic || expected.kind === TypeKind.Literal) return null;
  const callables: CallableType[] = [];
  for (const member of expectedMembers(expected)) {
    const callable =
      member.kind === TypeKind.Instance && hasClassFlag(member.cls, ClassFlags.Protocol) ? asCallable(member) : member;
    if (callable?.kind === TypeKind.Callable) callables.push(callable);
  }
  const widest = callables.length > 1 ? unionOf(callables) : callables[0];
  return widest?.kind === TypeKind.Callable && widest.signatures.length === 1 ? widest.signatures[0] : null;
}

/** The expected type as the type of a value. */
export function withoutUnspecified(expected: Type): Type {
  return replaceParts(expected, Contains.Unspecified, (part) => (part === UNSPECIFIED ? UNKNOWN : null));
}

/** Tries each alternative in turn, and keeps the first result that fits its alternative without a finding. */
export function firstFitting(
  cx: Inference,
  alternatives: readonly Type[],
  infer: (cx: Inference, alternative: Type) => Type | null,
): Type | null {
  let flawed: Attempt | null = null;
  for (const alternative of alternatives) {
    const trial = cx.trial();
    const type = infer(trial, alternative);
    if (type === null || !isAssignable(type, alternative)) continue;
    if (trial.findings.length === 0) return type;
    if (flawed === null || trial.findings.length < flawed.findings.length) flawed = { type, findings: trial.findings };
  }
  if (flawed !== null) cx.adopt(flawed.findings);
  return flawed?.type ?? null;
}

/** Infers a part of an expression. Inside a trial the result is remembered, as the part may well be tried again. */
export function inferPart(cx: Inference, node: Expression, expected: Type | null): Type {
  if (!cx.isTrial || !isContextSensitive(node)) return inferExpression(cx, node, expected);
  const attempt = attemptExpression(cx, node, expected);
  cx.adopt(attempt.findings);
  return attempt.type;
}
