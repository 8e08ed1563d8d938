// The values of `A | B`, `Union[A, B]` and `Optional[A]`.

import { IdentityKind } from "../../../binder/identity.js";
import { Origin } from "../../../project/model.js";
import { type Binary, type Expression, NodeKind } from "../../../syntax/ast.js";
import { TypeKind } from "../../../types/base.js";
import type { KnownValue } from "../../../types/kinds/values.js";
import { isNone } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { Inference } from "../../machinery/context.js";
import { LookupPolicy } from "../../machinery/lookup-policy.js";
import { ask } from "../../machinery/questions.js";
import { isEvaluated, withFreeVariables } from "./setting.js";
import { ALIAS_OBJECT, UNION_VALUE } from "./values.js";

/** The operands as values (`<class 'float'>`, `None`), nested unions flattened; null for any other known value. */
export function unionValueMembers(value: KnownValue): readonly Type[] | null {
  return value.behaviour === UNION_VALUE ? value.types.slice(1) : null;
}

/** Whether the value's own `|` takes nothing but other types. The objects of `typing` take strings too. */
export function takesOnlyTypes(value: Type, method: string): boolean {
  if (value.kind === TypeKind.KnownValue) return value.behaviour === UNION_VALUE || value.behaviour === ALIAS_OBJECT;
  if (value.kind !== TypeKind.ClassLiteral && value.kind !== TypeKind.GenericAlias) return isNone(value);
  const own = ask.lookupMember(value, method, LookupPolicy.NoInstance)?.type;
  return own?.kind !== TypeKind.BoundMethod || own.method.identity.file.origin === Origin.StandardLibrary;
}

export function reportUnsupportedUnion(cx: Inference, node: Binary, reason: string): void {
  cx.report("unsupported-operator", node, "This `|` fails when the program runs").info(reason);
}

export const NOT_BEFORE_310 = "Types support `|` from Python 3.10 on";

function isWrittenValue({ kind }: Expression): boolean {
  return kind === NodeKind.Str || kind === NodeKind.Bytes || kind === NodeKind.FString || kind === NodeKind.Int;
}

export function isTypingSubscript(cx: Inference, node: Expression): boolean {
  return node.kind === NodeKind.Subscript && ask.inferExpression(cx, node.value).kind === TypeKind.SpecialForm;
}

/** Reports a `|` in a type expression that Python itself cannot evaluate. */
export function checkWrittenUnion(cx: Inference, node: Binary): void {
  const { left, right } = node;
  const isNoneTwice = left.kind === NodeKind.None && right.kind === NodeKind.None;
  const isTooNew =
    cx.file.program.pythonVersion < 10 && left.kind !== NodeKind.Binary && cx.variableOwner?.kind !== IdentityKind.Call;
  if (!(isTooNew || isNoneTwice || isWrittenValue(left) || isWrittenValue(right)) || !isEvaluated(cx, node)) return;
  const other = isWrittenValue(left) ? right : left;
  const silent = withFreeVariables(Inference.silent(cx.scope).with({ isDeferred: cx.isDeferred }));
  const value = ask.inferExpression(silent, other);
  const fails = isWrittenValue(other) || takesOnlyTypes(value, other === left ? "__or__" : "__ror__");
  if (!fails || (!isTooNew && isTypingSubscript(silent, other))) return;
  const reason = isNoneTwice
    ? "`None` has no `|` of its own"
    : "A string cannot be an operand: put the whole annotation in quotes";
  reportUnsupportedUnion(cx, node, isTooNew ? NOT_BEFORE_310 : reason);
}
