// Values of the standard library whose stubs allow for `None`, where the code around them rules it out.

import { type Definition, DefinitionKind } from "../../../binder/model.js";
import { placeText } from "../../../binder/place-of.js";
import { type Attribute, type Call, type Expression, NodeKind } from "../../../syntax/ast.js";
import { nodePath } from "../../../syntax/visit.js";
import { expandedMembers } from "../../../types/algebra/union.js";
import { TypeKind, UNKNOWN } from "../../../types/base.js";
import { metaType, tupleShapeOf } from "../../../types/hierarchy.js";
import { tupleOf } from "../../../types/kinds/classes.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { isNone, libraryName } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import type { Inference } from "../../machinery/context.js";
import { isLenient } from "../../machinery/evidence.js";
import { ask } from "../../machinery/questions.js";
import { knownFunctionName } from "../../values/calls/known/directives.js";
import { memberDefinitions } from "../../values/members/listing.js";
import { assignedExpression } from "../../values/special/class-body.js";
import { inferCaught } from "../statements/exceptions.js";
import { inferExpression } from "./expression.js";

const PROCESSES = new Set(["subprocess.Popen", "asyncio.subprocess.Process"]);

function originOf(definition: Definition): Expression | null {
  if (definition.kind === DefinitionKind.With) return definition.detail.manager;
  return definition.kind === DefinitionKind.Named ? definition.node.value : assignedExpression(definition);
}

/** The expressions that a process may have come from. Null stands for one that cannot be seen. */
function originsOf(cx: Inference, node: Expression): readonly (Expression | null)[] {
  if (node.kind === NodeKind.Name) return ask.definitionsReaching(cx, node).map(originOf);
  if (node.kind !== NodeKind.Attribute) return [node];
  const assigned = memberDefinitions(inferExpression(cx.trial(), node.value), node.attribute.name);
  return assigned.filter((each) => each.kind !== DefinitionKind.Annotated || each.node.value !== null).map(originOf);
}

function asksForPipe(origin: Expression | null, stream: string): boolean {
  const call = origin?.kind === NodeKind.Await ? origin.value : origin;
  const given = call?.kind === NodeKind.Call ? call.keywords.find(({ name }) => name?.name === stream) : undefined;
  return given !== undefined && /(?:^|\.)PIPE$/.test(placeText(given.value) ?? "");
}

/** Whether it reads a stream of a process that was started with a pipe for it. */
export function isOpenPipe(cx: Inference, node: Attribute, receiver: Type): boolean {
  const { name } = node.attribute;
  if ((name !== "stdout" && name !== "stdin" && name !== "stderr") || !isLenient(cx.file)) return false;
  const isProcess = (each: Type) =>
    each.kind === TypeKind.Instance && PROCESSES.has(libraryName(each.cls.identity) ?? "");
  if (
    !membersOf(receiver).some((each) => (each.kind === TypeKind.Intersection ? each.positive : [each]).some(isProcess))
  )
    return false;
  const origins = originsOf(cx, node.value).filter((each) => each?.kind !== NodeKind.None);
  return origins.length > 0 && origins.every((each) => asksForPipe(each, name));
}

/** What `sys.exc_info()` gives inside an `except` clause. Null for any other call. */
export function handledException(cx: Inference, node: Call, callee: Type, result: Type): Type | null {
  if (callee.kind !== TypeKind.Function || callee.identity.name !== "exc_info") return null;
  if (knownFunctionName(callee) !== "sys.exc_info" || !isLenient(cx.file)) return null;
  const path = nodePath(cx.scope.unit.node, node.start);
  const handler = path.findLast(
    ({ kind }) => kind === NodeKind.ExceptHandler || kind === NodeKind.FunctionBody || kind === NodeKind.Lambda,
  );
  const attempt = handler && path[path.indexOf(handler) - 1];
  if (handler?.kind !== NodeKind.ExceptHandler || attempt?.kind !== NodeKind.Try) return null;
  if (node.start < (handler.body[0]?.start ?? handler.end)) return null;
  const caught = inferCaught(cx.trial(), handler, attempt.isStar);
  const traceback = expandedMembers(result)
    .map((each) => tupleShapeOf(each)?.prefix[2])
    .find((each) => each && !isNone(each));
  return tupleOf([metaType(caught), caught, traceback ?? UNKNOWN]);
}
