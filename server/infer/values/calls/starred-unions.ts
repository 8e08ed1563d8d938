// `f(*pair)`, where `pair` is one of several tuples. Each may suit another overload, so a call that fails is tried with each.

import { MAX_STARRED_TUPLES } from "../../../limits.js";
import { type Call, NodeKind } from "../../../syntax/ast.js";
import { unionOf } from "../../../types/algebra/union.js";
import { resolveAlias, tupleShapeOf } from "../../../types/hierarchy.js";
import { membersOf } from "../../../types/kinds/sets.js";
import type { Type } from "../../../types/model.js";
import type { Inference } from "../../machinery/context.js";
import { attemptExpression } from "../expected/attempts.js";
import { ArgumentKind, type Passed, passedAs } from "./arguments.js";
import { invoke } from "./invoke.js";
import { allOf, type CallOutcome, CallStatus } from "./outcome.js";

/** Null unless every tuple fits. */
export function invokeForEachTuple(
  cx: Inference,
  node: Call,
  callee: Type,
  args: readonly Passed[],
  expected: Type | null,
): CallOutcome | null {
  const star = node.args.find((each) => each.kind === NodeKind.Starred)?.value;
  const first = args.findIndex((each) => each.node === star);
  if (star === undefined || first < 0) return null;
  const shapes = membersOf(resolveAlias(attemptExpression(cx, star, null).type)).map(tupleShapeOf);
  if (shapes.length < 2 || shapes.length > MAX_STARRED_TUPLES) return null;
  const [before, after] = [args.slice(0, first), args.slice(first).filter((each) => each.node !== star)];
  const outcomes: CallOutcome[] = [];
  for (const shape of shapes) {
    if (shape?.variadic !== null) return null;
    const elements = shape.prefix.map((type) => passedAs(ArgumentKind.Positional, null, type, star));
    const outcome = invoke(callee, [...before, ...elements, ...after], expected);
    if (outcome.status !== CallStatus.Ok) return null;
    outcomes.push(outcome);
  }
  return allOf(outcomes, unionOf(outcomes.map(({ returns }) => returns)));
}
