// Statements that can never run, on any version or platform.

import type { Scope } from "../../../binder/model.js";
import {
  dependsOnEnvironment,
  Finding,
  forEachOwnStatement,
  Inference,
  inferExpression,
  isSpanReachable,
  signaturesOfCallable,
  statementsOf,
  truthinessOf,
} from "../../../infer/index.js";
import { type Expression, NodeKind, type Statement } from "../../../syntax/ast.js";
import { NEVER, Truthiness } from "../../../types/base.js";
import { unreachableRuns } from "../reachable-code.js";

/** What is written for a case that is believed impossible, or to make a function a generator. */
function isDeliberate(scope: Scope, node: Statement): boolean {
  if (node.kind === NodeKind.Assert) return node.test.kind === NodeKind.Bool || node.test.kind === NodeKind.Int;
  if (node.kind === NodeKind.Return) return node.value?.kind === NodeKind.Name && node.value.name === "NotImplemented";
  if (node.kind !== NodeKind.ExpressionStatement) return node.kind === NodeKind.Raise || node.kind === NodeKind.Pass;
  const { value } = node;
  if (value.kind !== NodeKind.Call) return value.kind === NodeKind.Ellipsis || value.kind === NodeKind.Yield;
  const signatures = signaturesOfCallable(inferExpression(Inference.silent(scope), value.callee));
  return signatures.length === 0 || signatures.every(({ returns }) => returns === NEVER);
}

function testsOf(node: Statement): readonly (Expression | null)[] {
  if (node.kind === NodeKind.If) return node.clauses.map(({ test }) => test);
  return node.kind === NodeKind.Assert || node.kind === NodeKind.While ? [node.test] : [];
}

export function deadStatements(scope: Scope): Finding[] {
  const runs = scope.unit.file.isStub ? [] : unreachableRuns(scope);
  if (runs.length === 0 || !isSpanReachable(scope.unit, scope.node)) return [];
  // From a test of the version, the platform or a switch on, what is dead here may run elsewhere.
  let firstSwitch = Infinity;
  forEachOwnStatement(statementsOf(scope), (node) => {
    for (const test of testsOf(node)) {
      if (test === null || test.start > firstSwitch) continue;
      const cx = Inference.silent(scope);
      const isFixed =
        isSpanReachable(scope.unit, test) && truthinessOf(inferExpression(cx, test)) !== Truthiness.Ambiguous;
      if (isFixed && dependsOnEnvironment(cx, test)) firstSwitch = test.start;
    }
  });
  return runs
    .filter((run) => run[0].start < firstSwitch && !run.some((node) => isDeliberate(scope, node)))
    .map(([first]) => new Finding("unreachable-code", first, "This code can never run"));
}
