// Calls whose arguments fit, and that are wrong because of what is called.

import { type Identity, IdentityKind } from "../../../binder/identity.js";
import { locateIdentity } from "../../../binder/units.js";
import { type Call, NodeKind, type Span } from "../../../syntax/ast.js";
import { TypeKind, UNKNOWN } from "../../../types/base.js";
import { hasClassFlag } from "../../../types/hierarchy.js";
import {
  type BoundMethodType,
  FunctionFlags,
  type FunctionType,
  type Signature,
} from "../../../types/kinds/callables.js";
import { ClassFlags, classWithIdentity, type PyClass } from "../../../types/kinds/classes.js";
import { noneType } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import { classOfObject } from "../../declared/classes/bases.js";
import { functionFlags } from "../../declared/functions/definition.js";
import { checkDeprecatedIdentity } from "../../declared/functions/deprecation.js";
import { declaredReturnType } from "../../declared/functions/signature.js";
import { Inference } from "../../machinery/context.js";
import { ask } from "../../machinery/questions.js";
import { abstractMethodsOf, hasTrivialBody } from "../classes/abstract.js";

const LISTED_METHODS = 3;

function checkInstantiation(cx: Inference, node: Call, cls: PyClass): void {
  if (hasClassFlag(cls, ClassFlags.Protocol)) {
    cx.report("abstract-class-instantiation", node, `\`${cls.name}\` is a protocol, so it cannot be instantiated`);
    return;
  }
  const methods = abstractMethodsOf(cls);
  if (methods.size === 0) return;
  const listed = [...methods].slice(0, LISTED_METHODS);
  const rest = methods.size > listed.length ? ` and ${methods.size - listed.length} more` : "";
  cx.report(
    "abstract-class-instantiation",
    node,
    `\`${cls.name}\` cannot be instantiated: it does not implement ${listed.map(([name]) => `\`${name}\``).join(", ")}${rest}`,
  ).related(() => locateIdentity(listed[0][1]), "Abstract here");
}

function lacksImplementation(fn: Identity): boolean {
  if (fn.file.isStub || fn.parent?.kind !== IdentityKind.Class) return false;
  const isAbstract =
    (functionFlags(fn) & FunctionFlags.Abstract) !== 0 ||
    hasClassFlag(classWithIdentity(fn.parent), ClassFlags.Protocol);
  return isAbstract && hasTrivialBody(fn);
}

/** Cooperating classes call up to empty methods all the time. A protocol's cannot give the result that it declares. */
function promisesResult(method: Identity): boolean {
  const isInProtocol = method.parent !== null && hasClassFlag(classWithIdentity(method.parent), ClassFlags.Protocol);
  return isInProtocol && !isAssignable(noneType(), declaredReturnType(method) ?? UNKNOWN);
}

/** Through one exact class, or through `super()`, no subclass can supply the body. */
function checkAbstractCall(cx: Inference, node: Call, callee: FunctionType | BoundMethodType): void {
  const { identity } = callee.kind === TypeKind.BoundMethod ? callee.method : callee;
  if (node.callee.kind !== NodeKind.Attribute || !lacksImplementation(identity)) return;
  const owner = ask.inferExpression(Inference.silent(cx.scope), node.callee.value);
  const needsNoInstance = (functionFlags(identity) & (FunctionFlags.ClassMethod | FunctionFlags.StaticMethod)) !== 0;
  if (owner.kind === TypeKind.Super ? promisesResult(identity) : needsNoInstance && classOfObject(owner) !== null) {
    cx.report("abstract-method-call", node, `\`${identity.name}\` is abstract, and has no body to run`).related(
      () => locateIdentity(identity),
      "Defined here",
    );
  }
}

export function checkCallTarget(cx: Inference, node: Call, callee: Type, chosen: readonly Signature[]): void {
  if (callee.kind === TypeKind.ClassLiteral) checkInstantiation(cx, node, callee.cls);
  else if (callee.kind === TypeKind.GenericAlias) checkInstantiation(cx, node, callee.instance.cls);
  else if (callee.kind === TypeKind.Function || callee.kind === TypeKind.BoundMethod)
    checkAbstractCall(cx, node, callee);
  checkChosenSignatures(cx, node.callee, callee, chosen);
}

export function checkChosenSignatures(cx: Inference, span: Span, callee: Type, chosen: readonly Signature[]): void {
  for (let index = 0; index < chosen.length; index++) {
    const { origin } = chosen[index];
    if (origin?.kind !== IdentityKind.Function) continue;
    // A deprecated function is reported where it is named; an overload only once it has been chosen.
    const flags = functionFlags(origin);
    const isUnnamed = callee.kind === TypeKind.Instance || (flags & FunctionFlags.Overload) !== 0;
    if (isUnnamed && (flags & FunctionFlags.Deprecated) !== 0) checkDeprecatedIdentity(cx, span, origin);
  }
}
