// Inferring one expression under several expected types, of which only one counts.

import { type Expression, NodeKind } from "../../../syntax/ast.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import type { Attempt, Inference } from "../../machinery/context.js";
import { ask } from "../../machinery/questions.js";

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
  if (!cx.isTrial || !isContextSensitive(node)) return ask.inferExpression(cx, node, expected);
  const attempt = attemptExpression(cx, node, expected);
  cx.adopt(attempt.findings);
  return attempt.type;
}

/** Infers without showing findings; repeated attempts are answered from memory. `cx.adopt` accepts the result. */
export function attemptExpression(cx: Inference, node: Expression, expected: Type | null): Attempt {
  const known = cx.attemptAt(node, expected);
  if (known !== undefined) {
    cx.record(node, known.type);
    return known;
  }
  const trial = cx.trial();
  return cx.rememberAttempt(node, expected, ask.inferExpression(trial, node, expected), trial.findings);
}

/** False if no expected type can change the expression's type, so that one inference serves every overload. */
export function isContextSensitive(node: Expression): boolean {
  switch (node.kind) {
    case NodeKind.Call:
    case NodeKind.List:
    case NodeKind.Set:
    case NodeKind.Dict:
    case NodeKind.ListComprehension:
    case NodeKind.SetComprehension:
    case NodeKind.DictComprehension:
    case NodeKind.Generator:
    case NodeKind.Lambda:
      return true;
    case NodeKind.Tuple:
      return node.elements.some(isContextSensitive);
    case NodeKind.BoolOperation:
      return node.operands.some(isContextSensitive);
    case NodeKind.Conditional:
      return isContextSensitive(node.whenTrue) || isContextSensitive(node.whenFalse);
    case NodeKind.Binary:
      return takesOperandContext(node.left) || takesOperandContext(node.right);
    case NodeKind.Await:
    case NodeKind.Starred:
      return isContextSensitive(node.value);
    default:
      return false;
  }
}

/** `[0] * n` and `a + [b]` pass what is expected of the whole to their displays. */
export function takesOperandContext(node: Expression): boolean {
  if (node.kind === NodeKind.Binary) return takesOperandContext(node.right) || takesOperandContext(node.left);
  return (
    node.kind !== NodeKind.Call &&
    node.kind !== NodeKind.Await &&
    node.kind !== NodeKind.Lambda &&
    isContextSensitive(node)
  );
}
