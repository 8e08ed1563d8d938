// Expressions that are inferred on their own, because control flow or several definitions need them.

import type { Scope } from "../../binder/model.js";
import { DETACHED, type Expression, NodeKind } from "../../syntax/ast.js";
import { DIVERGENT } from "../../types/base.js";
import type { Type } from "../../types/model.js";
import { GROWING_TYPE } from "../../types/transform/widen.js";
import { type Inference, recordedType } from "./context.js";
import { ask } from "./questions.js";
import { NodeRegion } from "./region.js";

const standalone = new NodeRegion<Expression, Type>(
  "standaloneType",
  (cx, node) => {
    // Control flow looks at the callee of a call statement on its own.
    if (node.kind !== NodeKind.Call || !cx.scope.unit.isCallStatement(node)) return ask.inferExpression(cx, node);
    return cx.record(node, ask.inferCall(cx, node, inferStandalone(cx, node.callee), null));
  },
  { ...GROWING_TYPE, exposesParts: true },
);

/** Tests, operands of `and` and `or`, match subjects, and the callee and the call of a call statement are shared this way. */
export function standaloneType(scope: Scope, node: Expression): Type {
  return standalone.get(scope, node);
}

/** The type of `part`, which lies inside the standalone expression `root`. */
export function typeOfPart(scope: Scope, root: Expression, part: Expression): Type {
  const whole = standalone.get(scope, root);
  if (part === root) return whole;
  // In a cycle the root may be unfinished, and what is recorded left from an earlier round or revision.
  if (whole === DIVERGENT) return standalone.get(scope, part);
  return recordedType(scope.unit, part) ?? standalone.get(scope, part);
}

/** Infers a standalone expression as part of `cx`'s region. */
export function inferStandalone(cx: Inference, node: Expression): Type {
  if (cx.lambdaArguments !== null || cx.isDeferred || cx.ignoresStaleFacts || node.id === DETACHED)
    return ask.inferExpression(cx, node);
  return standalone.check(cx, node);
}

/** Infers the value of an expression statement. */
export function inferDiscarded(cx: Inference, node: Expression): Type {
  return node.kind === NodeKind.Call || node.kind === NodeKind.Await
    ? standalone.check(cx, node)
    : ask.inferExpression(cx, node);
}
