// `class` statements, and the calls that belong to the machinery of classes.
//
// This folder holds what takes calls or members to know about a class: decorators, `super`, slots, abstract methods. It
// assumes the declared hierarchy.

import type { ClassDefinition } from "../../../binder/model.js";
import type { Call, Decorator } from "../../../syntax/ast.js";
import { intersectionOf } from "../../../types/algebra/intersection.js";
import { TypeKind } from "../../../types/base.js";
import { defaultInstance, resolveAlias, subclassOf } from "../../../types/hierarchy.js";
import { classLiteral, classWithIdentity, type PyClass } from "../../../types/kinds/classes.js";
import { KnownClass, libraryName } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import { classDecoratorValue } from "../../declared/classes/header.js";
import { ClassMarker, markerOf } from "../../declared/classes/markers.js";
import type { Inference } from "../../machinery/context.js";
import { callWithTypes } from "../calls/call.js";
import { CallStatus } from "../calls/outcome.js";
import { isClassTransformer } from "../special/hooks.js";
import { inferNewClassCall, inferTypeCall } from "./creation.js";
import { inferSuperCall } from "./super.js";
import { inferTotalOrderingCall } from "./total-ordering.js";

/** Whether a decorator's result says no more than that it is the class that went in. */
function restatesClass(result: Type, cls: PyClass): boolean {
  switch (result.kind) {
    case TypeKind.ClassLiteral:
      return result.cls === cls;
    case TypeKind.GenericAlias:
    case TypeKind.SubclassOf:
      return result.instance.kind === TypeKind.Instance
        ? result.instance.cls === cls
        : result.instance.kind === TypeKind.Dynamic;
    case TypeKind.Union:
      return result.members.every((member) => member.kind === TypeKind.Dynamic || restatesClass(member, cls));
    default:
      return false;
  }
}

function isStillClass(type: Type, cls: PyClass): boolean {
  return type.kind === TypeKind.Intersection
    ? type.positive.some((part) => restatesClass(part, cls))
    : restatesClass(type, cls);
}

function applyClassDecorator(cx: Inference, definition: ClassDefinition, node: Decorator, decorated: Type): Type {
  const cls = classWithIdentity(definition.detail);
  const decorator = classDecoratorValue(definition, node);
  if (decorator.kind === TypeKind.Dynamic) return decorated;
  if (isStillClass(decorated, cls) && isClassTransformer(decorator)) return decorated;
  const call = callWithTypes(decorator, [decorated]);
  if (call.status !== CallStatus.Ok) call.report(cx, node);
  const result = resolveAlias(call.returns);
  // A decorator that says nothing about its result almost always returns the class.
  if (result.kind === TypeKind.Dynamic || restatesClass(result, cls)) return decorated;
  // Nor does one that is declared to return a subclass of one of its bases, as a registry's is, replace it.
  if (result.kind === TypeKind.SubclassOf && isAssignable(decorated, result)) return decorated;
  if (result.kind !== TypeKind.Intersection || !isStillClass(result, cls)) return result;
  const additions = result.positive.filter((part) => !restatesClass(part, cls));
  // The exact class is known to lack what the decorator adds.
  const open = decorated.kind === TypeKind.ClassLiteral ? subclassOf(defaultInstance(cls)) : decorated;
  return intersectionOf([open, ...additions], result.negative);
}

/** The decorated class. Reads no base. */
export function inferClassDefinition(cx: Inference, definition: ClassDefinition): Type {
  let type: Type = classLiteral(classWithIdentity(definition.detail));
  if (cx.file.isStub) return type;
  const { decorators } = definition.node;
  for (let index = decorators.length - 1; index >= 0; index--) {
    if (markerOf(definition, decorators[index]) === ClassMarker.None)
      type = applyClassDecorator(cx, definition, decorators[index], type);
  }
  return type;
}

/** `type(name, bases, namespace)`, `types.new_class(...)` and `super(...)`; null for any other call. */
export function inferClassMachineryCall(cx: Inference, node: Call, callee: Type): Type | null {
  if (callee.kind === TypeKind.ClassLiteral) {
    if (callee.cls.known === KnownClass.Super) return inferSuperCall(cx, node);
    return callee.cls.known === KnownClass.Type ? inferTypeCall(cx, node) : null;
  }
  if (callee.kind !== TypeKind.Function) return null;
  const name = libraryName(callee.identity);
  if (name === "types.new_class") return inferNewClassCall(cx, node, callee);
  return name === "functools.total_ordering" ? inferTotalOrderingCall(cx, node, callee) : null;
}
