// The one way to call: for call expressions, operators, descriptors and decorators.
//
// This folder calls any value with any arguments, for calls in the source and for those that Python makes by itself. A
// call gives an outcome, and reports only when asked to.

import { ScopeKind } from "../../../binder/model.js";
import { placeText } from "../../../binder/place-of.js";
import { type Call, NodeKind } from "../../../syntax/ast.js";
import { FILLING_METHODS } from "../../../syntax/filling.js";
import { isInferredCollection, openToStores } from "../../../types/algebra/records.js";
import { mapUnion } from "../../../types/algebra/union.js";
import { NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { resolveAlias } from "../../../types/hierarchy.js";
import type { Signature } from "../../../types/kinds/callables.js";
import { withContents } from "../../../types/kinds/classes.js";
import { contentsOf } from "../../../types/kinds/contents.js";
import { isAnyLiteralString } from "../../../types/kinds/literals.js";
import { type GuardType, guardType } from "../../../types/kinds/values.js";
import { VariableKind } from "../../../types/kinds/variables.js";
import { KnownClass, knownInstance } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import { inferTypingCall } from "../../declared/annotations/type-values.js";
import type { Inference } from "../../machinery/context.js";
import { isLenient } from "../../machinery/evidence.js";
import { frameworkCallResult } from "../../machinery/framework-hooks.js";
import { LookupPolicy } from "../../machinery/lookup-policy.js";
import { ask } from "../../machinery/questions.js";
import { inferClassMachineryCall } from "../classes/definition.js";
import { checkCallHazards } from "../hazards/check.js";
import { lookupMember } from "../members/lookup.js";
import { isSuppliedElsewhere } from "../members/supplied.js";
import { inferSpecialCall } from "../special/hooks.js";
import { type Argument, argumentsOf, spreadArguments } from "./arguments.js";
import { invokeDirectly } from "./direct.js";
import { invoke } from "./invoke.js";
import { inferDirective } from "./known/directives.js";
import { inferKnownCall } from "./known/effects.js";
import { type CallOutcome, type CallResult, CallStatus } from "./outcome.js";
import { receiverVariable } from "./receivers.js";
import { invokeWithTypes, invokeWritten } from "./repeated.js";
import { invokeForEachTuple } from "./starred-unions.js";
import { checkCallTarget } from "./targets.js";

/** Calls with known types. Reports nothing and formats nothing. */
export function callWithTypes(callee: Type, args: readonly Type[], expected: Type | null = null): CallResult {
  return invokeWithTypes(callee, args, expected);
}

/** The findings from inside the arguments go to `cx`, once; those about the call wait for `report`. */
export function callWithArguments(
  cx: Inference,
  callee: Type,
  args: readonly Argument[],
  expected: Type | null = null,
): CallResult {
  const passed = spreadArguments(cx, args);
  const outcome = invoke(callee, passed, expected);
  for (const argument of passed) argument.finish();
  return outcome;
}

export interface DunderResult {
  readonly call: CallResult;
  /** False if the method exists on some paths or union members only. */
  readonly isDefinite: boolean;
}

/** Calls a special method, looked up on the type. Null if there is none. */
export function callDunder(
  receiver: Type,
  name: string,
  args: readonly Type[],
  expected: Type | null = null,
): DunderResult | null {
  const method = lookupMember(receiver, name, LookupPolicy.NoInstance);
  return method && { call: invokeWithTypes(method.type, args, expected), isDefinite: method.isDefinite };
}

/** The result of `TypeIs` or `TypeGuard` is about the first argument, as it is written. */
function withGuardedPlace(returns: Type, node: Call, chosen: readonly Signature[]): Type {
  const guard = returns.kind === TypeKind.Alias ? resolveAlias(returns) : returns;
  return guard.kind === TypeKind.Guard ? aboutFirstArgument(guard, node, chosen.at(0)) : returns;
}

function aboutFirstArgument(guard: GuardType, node: Call, signature: Signature | undefined): Type {
  const [first, second] = signature?.parameters ?? NO_TYPES;
  // Called through its class, a method is given its receiver first.
  const skipsReceiver =
    first !== undefined && second !== undefined && receiverVariable(first)?.variableKind === VariableKind.Self;
  const name = (skipsReceiver ? second : first)?.name;
  const subject =
    node.args[skipsReceiver ? 1 : 0] ?? node.keywords.find((keyword) => keyword.name?.name === name)?.value;
  return guardType(guard.isTypeIs, guard.guarded, subject === undefined ? null : placeText(subject));
}

/** Tries a failed call again as a store into a collection whose type is only inferred, which takes anything. */
function asStore(cx: Inference, node: Call): CallOutcome | null {
  const { callee } = node;
  if (callee.kind !== NodeKind.Attribute || !FILLING_METHODS.has(callee.attribute.name)) return null;
  const silent = cx.trial();
  const receiver = ask.inferExpression(silent, callee.value);
  const open = mapUnion(receiver, openToStores);
  const method = open === receiver ? null : lookupMember(open, callee.attribute.name);
  return method && invoke(method.type, spreadArguments(silent, argumentsOf(node)), null);
}

/** The copy of a collection whose type is only inferred is no more of a contract than the original. */
function asCopy(cx: Inference, { callee }: Call): Type | null {
  if (callee.kind !== NodeKind.Attribute || callee.attribute.name !== "copy") return null;
  const receiver = ask.inferExpression(cx.trial(), callee.value);
  return isInferredCollection(receiver) ? withContents(receiver, contentsOf(true, null)) : null;
}

/** `"a b".split()` is a list that any string may be put in, unless it is wanted as one of literal strings. */
function withPlainStrings(cx: Inference, returns: Type, expected: Type | null): Type {
  const isOfLiterals =
    returns.kind === TypeKind.Instance && returns.cls.known === KnownClass.List && isAnyLiteralString(returns.args[0]);
  if (!isOfLiterals || !isLenient(cx.file) || (expected !== null && isAssignable(returns, expected))) return returns;
  return knownInstance(KnownClass.List, [knownInstance(KnownClass.Str)]);
}

/** Whether a call through `super()` may reach another method than the one that this class's own bases have. */
function mayCallSibling(cx: Inference, { callee }: Call): boolean {
  if (callee.kind !== NodeKind.Attribute || callee.value.kind !== NodeKind.Call) return false;
  const receiver = ask.inferExpression(cx.trial(), callee.value);
  return receiver.kind === TypeKind.Super && isSuppliedElsewhere(receiver, callee.attribute.name);
}

/** A call expression whose callee has been inferred: special calls, known functions and all findings. */
export function inferCall(cx: Inference, node: Call, callee: Type, expected: Type | null): Type {
  const isOrdinary =
    (callee.kind === TypeKind.Dynamic || callee.kind === TypeKind.BoundMethod) && cx.scope.kind !== ScopeKind.Class;
  const special = isOrdinary
    ? null
    : (inferDirective(cx, node, callee, expected) ??
      inferClassMachineryCall(cx, node, callee) ??
      inferTypingCall(cx, node, callee) ??
      inferSpecialCall(cx, node, callee, expected));
  if (special !== null) return special;
  if (callee.kind === TypeKind.Dynamic) cx.noteBlindUses(1);
  let outcome = invokeDirectly(cx, node, callee);
  if (outcome === null) {
    const args = spreadArguments(cx, argumentsOf(node));
    outcome = invokeWritten(callee, args, expected);
    if (outcome.status === CallStatus.BadArguments)
      outcome = invokeForEachTuple(cx, node, callee, args, expected) ?? outcome;
    for (const argument of args) argument.finish();
    const known = inferKnownCall(cx, node, callee, args, outcome);
    if (known !== null) return known;
  }
  if (outcome.status === CallStatus.BadArguments) outcome = asStore(cx, node) ?? outcome;
  if (outcome.status === CallStatus.BadArguments && mayCallSibling(cx, node)) return UNKNOWN;
  outcome.report(cx, node);
  checkCallTarget(cx, node, callee, outcome.chosen);
  if (outcome.status === CallStatus.Ok) checkCallHazards(cx, node, callee, outcome.chosen);
  const returns = asCopy(cx, node) ?? withGuardedPlace(outcome.returns, node, outcome.chosen);
  return frameworkCallResult(cx, node, callee, withPlainStrings(cx, returns, expected));
}
