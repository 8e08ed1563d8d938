// What its decorators make of a function.

import type { Identity } from "../../../binder/identity.js";
import type { FunctionDefinition } from "../../../binder/model.js";
import type { Decorator } from "../../../syntax/ast.js";
import { mapUnion } from "../../../types/algebra/union.js";
import { TypeKind } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { resolveAlias } from "../../../types/hierarchy.js";
import { CallableKind, callableOf, FunctionFlags, functionType } from "../../../types/kinds/callables.js";
import { instanceOf } from "../../../types/kinds/classes.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { propertyType } from "../../../types/kinds/values.js";
import { KnownClass } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isTrusted } from "../../declared/annotations/setting.js";
import {
  decoratorValues,
  functionDefinitionOf,
  functionFlags,
  isTransformed,
  markedBy,
  overloadsOf,
} from "../../declared/functions/definition.js";
import { declaredSignature } from "../../declared/functions/signature.js";
import type { Inference } from "../../machinery/context.js";
import { frameworkDecorated } from "../../machinery/framework-hooks.js";
import { callWithTypes } from "./call.js";
import { cachedAs, isCached } from "./known/caches.js";
import { CallStatus } from "./outcome.js";
import { checkChosenSignatures } from "./targets.js";

/** Calls a decorator on a function or a class and reports a failure. */
function applyDecorator(cx: Inference, node: Decorator, decorator: Type, decorated: Type): Type {
  const isProperty = decorator.kind === TypeKind.ClassLiteral && decorator.cls.known === KnownClass.Property;
  // A getter with one parameter is fine whatever its annotations say, so they need not be read.
  if (
    isProperty &&
    (decorated.kind !== TypeKind.Function || functionDefinitionOf(decorated.identity)?.node.parameters.length === 1)
  )
    return propertyType(instanceOf(decorator.cls), decorated, null, null);
  const call = callWithTypes(decorator, [decorated]);
  if (call.status !== CallStatus.Ok) call.report(cx, node);
  else checkChosenSignatures(cx, node.value, decorator, call.chosen);
  return call.returns;
}

/** A callable that a decorator makes of a function is taken to bind as that function would. */
function bindingLike(fn: Identity, type: Type): Type {
  const flags = functionFlags(fn);
  let kind = flags & FunctionFlags.ClassMethod ? CallableKind.ClassMethodLike : CallableKind.FunctionLike;
  if (flags & FunctionFlags.StaticMethod) kind = CallableKind.StaticMethodLike;
  if (isCached(type)) return cachedAs(type, kind);
  const rebind = (member: Type) => (member.kind === TypeKind.Callable ? callableOf(member.signatures, kind) : member);
  return membersOf(resolveAlias(type)).some((member) => member.kind === TypeKind.Callable)
    ? mapUnion(type, rebind)
    : type;
}

/** What the decorators make of `undecorated`, which stands for the function. */
function decorate(cx: Inference, definition: FunctionDefinition, undecorated: Type, isImplementation: boolean): Type {
  const decorators = decoratorValues.get(definition);
  let type = undecorated;
  for (let index = decorators.length - 1; index >= 0; index--) {
    if (markedBy(decorators[index]) !== FunctionFlags.None) continue;
    const node = definition.node.decorators[index];
    const findings = cx.findings.length;
    const ordinary = applyDecorator(cx, node, decorators[index], type);
    const result = (cx.file.isStub ? null : frameworkDecorated(definition.scope, node.value, type)) ?? ordinary;
    if (
      !isImplementation &&
      cx.findings.length === findings &&
      resolveAlias(result).kind === TypeKind.Dynamic &&
      type.kind !== TypeKind.Dynamic
    )
      cx.report(
        "dynamic-function-decorator-return",
        node,
        () => `This decorator turns \`${definition.detail.name}\` into ${quoted(result)}`,
      );
    const isFunction = type.kind === TypeKind.Function || type.kind === TypeKind.Callable || isCached(type);
    type = isFunction ? bindingLike(definition.detail, result) : result;
  }
  return type;
}

/** One `def` of an overloaded function on its own, as its decorators leave it. */
export function decoratedAlone(cx: Inference, definition: FunctionDefinition): Type {
  const alone = callableOf([declaredSignature(definition.detail)], CallableKind.FunctionLike);
  return isTransformed(definition) ? decorate(cx, definition, alone, true) : alone;
}

/** The decorated function. Reads no annotation unless a decorator needs the signature. */
export function inferFunctionDefinition(cx: Inference, definition: FunctionDefinition): Type {
  const fn = functionType(definition.detail);
  if (!isTransformed(definition)) return fn;
  if (overloadsOf(definition.detail).overloads.length === 0) return decorate(cx, definition, fn, false);
  // Callers see the overloads, whatever becomes of the implementation.
  if (!isTrusted(cx)) decoratedAlone(cx, definition);
  return fn;
}
