// `except` clauses and `raise` statements.

import type { ExceptHandler, Expression, Raise } from "../../../syntax/ast.js";
import { intersectionOf } from "../../../types/algebra/intersection.js";
import { usable } from "../../../types/algebra/provenance.js";
import { mapUnion, unionOf } from "../../../types/algebra/union.js";
import { NEVER, TypeKind, UNKNOWN } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { instancesOf, resolveAlias, subclassOf, tupleShapeOf, upperBoundOf } from "../../../types/hierarchy.js";
import {
  findKnownClass,
  isInstanceOf,
  isNone,
  KnownClass,
  knownInstance,
  noneType,
} from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable, isSubtype } from "../../../types/relations/relate.js";
import type { Inference } from "../../machinery/context.js";
import type { Finding } from "../../machinery/findings.js";
import { elementType } from "../../values/protocols/iteration.js";
import { inferExpression } from "../expressions/expression.js";

function exceptionClass(): Type {
  return subclassOf(knownInstance(KnownClass.BaseException));
}

/** The instances that a class catches; null if it is no exception class. */
function caughtByClass(value: Type): Type | null {
  const type = resolveAlias(value);
  if (!isAssignable(type, exceptionClass())) return null;
  if (type.kind === TypeKind.Intersection)
    return intersectionOf(type.positive.flatMap((part) => instancesOf(part) ?? []));
  return instancesOf(type) ?? knownInstance(KnownClass.BaseException);
}

function caughtBy(value: Type, invalid: Type[], seen = new Set<Type>()): Type {
  const type = resolveAlias(value);
  // Tuples may nest by a recursive alias, and one that comes round adds nothing.
  if (seen.size === seen.add(type).size) return NEVER;
  if (type.kind === TypeKind.Union) return mapUnion(type, (member) => caughtBy(member, invalid, seen));
  const direct = caughtByClass(type);
  if (direct !== null) return direct;
  const shape = tupleShapeOf(type);
  if (shape !== null) return mapUnion(elementType(shape), (element) => caughtBy(element, invalid, seen));
  if (type.kind === TypeKind.TypeVar) return caughtBy(upperBoundOf(type), invalid, seen);
  const tuple =
    type.kind === TypeKind.Intersection ? type.positive.find((part) => tupleShapeOf(part) !== null) : undefined;
  if (tuple !== undefined) return caughtBy(tuple, invalid, seen);
  invalid.push(type);
  return UNKNOWN;
}

function suggestNotImplementedError(finding: Finding, type: Type): void {
  if (isInstanceOf(type, KnownClass.NotImplementedType))
    finding.help("`NotImplemented` is a value; the exception is `NotImplementedError`");
}

/** The type of the name in `except ... as name`. */
export function inferCaught(cx: Inference, handler: ExceptHandler, isStar: boolean): Type {
  let caught: Type = knownInstance(KnownClass.BaseException);
  if (handler.type !== null) {
    const invalid: Type[] = [];
    const classes = usable(inferExpression(cx, handler.type), (member) => !isNone(member));
    caught = caughtBy(classes, invalid);
    if (invalid.length > 0) {
      const finding = cx.report(
        "invalid-exception-caught",
        handler.type,
        () => `Only subclasses of \`BaseException\` can be caught, and ${quoted(invalid[0])} is not one`,
      );
      suggestNotImplementedError(finding, invalid[0]);
    }
  }
  if (!isStar) return caught;
  const group = isSubtype(caught, knownInstance(KnownClass.Exception))
    ? KnownClass.ExceptionGroup
    : KnownClass.BaseExceptionGroup;
  return findKnownClass(group) === null ? UNKNOWN : knownInstance(group, [caught]);
}

function checkRaised(cx: Inference, node: Expression, isCause: boolean): void {
  const type = inferExpression(cx, node);
  const instance = knownInstance(KnownClass.BaseException);
  if (
    isAssignable(type, instance) ||
    isAssignable(type, unionOf([instance, exceptionClass(), isCause ? noneType() : NEVER]))
  )
    return;
  const finding = cx.report(
    "invalid-raise",
    node,
    () => `A value of type ${quoted(type)} cannot be ${isCause ? "the cause of an exception" : "raised"}`,
  );
  finding.info(`It has to be an instance or a subclass of \`BaseException\`${isCause ? ", or `None`" : ""}`);
  suggestNotImplementedError(finding, type);
}

export function checkRaise(cx: Inference, node: Raise): void {
  if (node.exception !== null) checkRaised(cx, node.exception, false);
  if (node.cause !== null) checkRaised(cx, node.cause, true);
}
