// Expression statements whose value was surely meant to be used: a coroutine, or a function that is not called.

import { placeText } from "../../../binder/place-of.js";
import { type Expression, NodeKind } from "../../../syntax/ast.js";
import { nodePath } from "../../../syntax/visit.js";
import { TypeKind } from "../../../types/base.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { libraryName } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import type { Inference } from "../../machinery/context.js";
import { inferDiscarded, standaloneType } from "../../machinery/standalone.js";
import { isCoroutine } from "../../values/protocols/awaiting.js";

/** Calls that exist to ask the checker about a value do not drop it. */
const INSPECTING_FUNCTIONS = new Set(["reveal_type", "assert_type"]);

function checkCoroutine(cx: Inference, node: Expression): void {
  const callee = node.kind === NodeKind.Call ? standaloneType(cx.scope, node.callee) : null;
  if (
    callee?.kind === TypeKind.Function &&
    libraryName(callee.identity) !== null &&
    INSPECTING_FUNCTIONS.has(callee.identity.name)
  )
    return;
  cx.report("unused-coroutine", node, "This coroutine is never awaited, so it does not run").help(
    "Add `await`, or start it as a task",
  );
}

/** Code that finds out whether a name exists reads it at the start of a `try` or a `with`. */
function isProbe({ scope }: Inference, node: Expression): boolean {
  return nodePath(scope.unit.node, node.start).some(
    (each) =>
      (each.kind === NodeKind.Try && each.handlers.length > 0 && each.body[0].end >= node.end) ||
      (each.kind === NodeKind.With && each.body.length === 1),
  );
}

function checkUncalled(cx: Inference, node: Expression, type: Type): void {
  const members = membersOf(type).filter((each) => each.kind !== TypeKind.Dynamic);
  const isFunction = ({ kind }: Type) => kind === TypeKind.Function || kind === TypeKind.BoundMethod;
  // A notebook shows the value.
  if (members.length === 0 || !members.every(isFunction) || cx.file.notebook() !== null || isProbe(cx, node)) return;
  const name = node.kind === NodeKind.Attribute ? node.attribute.name : placeText(node);
  cx.report("uncalled-function", node, `\`${name}\` is named but not called, so this does nothing`).help("Add `()`");
}

export function checkDiscarded(cx: Inference, node: Expression): void {
  if (node.kind === NodeKind.Str) return;
  const type = inferDiscarded(cx, node);
  if (node.kind === NodeKind.Name || node.kind === NodeKind.Attribute) checkUncalled(cx, node, type);
  if (node.kind !== NodeKind.Named && isCoroutine(type)) checkCoroutine(cx, node);
}
