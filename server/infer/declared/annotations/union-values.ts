// The values of `A | B`, `Union[A, B]` and `Optional[A]`.

import { IdentityKind } from "../../../binder/identity.js";
import { Origin } from "../../../project/model.js";
import { type Binary, type Expression, NodeKind } from "../../../syntax/ast.js";
import { TypeKind, UNKNOWN } from "../../../types/base.js";
import { hasClassFlag } from "../../../types/hierarchy.js";
import { ClassFlags } from "../../../types/kinds/classes.js";
import { type KnownValue, knownValue } from "../../../types/kinds/values.js";
import { isNone } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { inferExpression } from "../../code/expressions/expression.js";
import { Inference } from "../../machinery/context.js";
import { callDunder } from "../../values/calls/call.js";
import { CallStatus } from "../../values/calls/outcome.js";
import { lookupMember } from "../../values/members/lookup.js";
import { LookupPolicy } from "../../values/members/policy.js";
import { describeOperands } from "../../values/operators/binary.js";
import { denotedWithVariables, typeOfReference } from "./denotation.js";
import { isEvaluated, unionAsWritten, withFreeVariables } from "./setting.js";
import { Allowed, inferTypeExpression } from "./type-expression.js";
import { forAliasValue } from "./type-values.js";
import { ALIAS_OBJECT, UNION_VALUE } from "./values.js";
import { variableOfObject } from "./variables/objects.js";

/** The operands as values (`<class 'float'>`, `None`), nested unions flattened; null for any other known value. */
export function unionValueMembers(value: KnownValue): readonly Type[] | null {
  return value.behaviour === UNION_VALUE ? value.types.slice(1) : null;
}

function makesUnions(value: Type): boolean {
  switch (value.kind) {
    case TypeKind.ClassLiteral:
    case TypeKind.GenericAlias:
    case TypeKind.SpecialForm:
      return true;
    case TypeKind.KnownValue:
      return value.behaviour.denotes !== undefined || variableOfObject(value) !== null;
    case TypeKind.Union:
      // A class whose import may fail is often `Any` on the other path.
      return (
        value.members.some(makesUnions) &&
        value.members.every((member) => member.kind === TypeKind.Dynamic || makesUnions(member))
      );
    default:
      return isNone(value);
  }
}

/** Whether the value's own `|` takes nothing but other types. The objects of `typing` take strings too. */
function takesOnlyTypes(value: Type, method: string): boolean {
  if (value.kind === TypeKind.KnownValue) return value.behaviour === UNION_VALUE || value.behaviour === ALIAS_OBJECT;
  if (value.kind !== TypeKind.ClassLiteral && value.kind !== TypeKind.GenericAlias) return isNone(value);
  const own = lookupMember(value, method, LookupPolicy.NoInstance)?.type;
  return own?.kind !== TypeKind.BoundMethod || own.method.identity.file.origin === Origin.StandardLibrary;
}

function reportUnsupportedUnion(cx: Inference, node: Binary, reason: string): void {
  cx.report("unsupported-operator", node, "This `|` fails when the program runs").info(reason);
}

const NOT_BEFORE_310 = "Types support `|` from Python 3.10 on";

function isWrittenValue({ kind }: Expression): boolean {
  return kind === NodeKind.Str || kind === NodeKind.Bytes || kind === NodeKind.FString || kind === NodeKind.Int;
}

function isTypingSubscript(cx: Inference, node: Expression): boolean {
  return node.kind === NodeKind.Subscript && inferExpression(cx, node.value).kind === TypeKind.SpecialForm;
}

/** Reports a `|` in a type expression that Python itself cannot evaluate. */
export function checkWrittenUnion(cx: Inference, node: Binary): void {
  const { left, right } = node;
  const isNoneTwice = left.kind === NodeKind.None && right.kind === NodeKind.None;
  const isTooNew =
    cx.file.program.pythonVersion < 10 && left.kind !== NodeKind.Binary && cx.variableOwner?.kind !== IdentityKind.Call;
  if (!(isTooNew || isNoneTwice || isWrittenValue(left) || isWrittenValue(right)) || !isEvaluated(cx, node)) return;
  const other = isWrittenValue(left) ? right : left;
  const aside = withFreeVariables(Inference.aside(cx.scope).with({ isDeferred: cx.isDeferred }));
  const value = inferExpression(aside, other);
  const fails = isWrittenValue(other) || takesOnlyTypes(value, other === left ? "__or__" : "__ror__");
  if (!fails || (!isTooNew && isTypingSubscript(aside, other))) return;
  const reason = isNoneTwice
    ? "`None` has no `|` of its own"
    : "A string cannot be an operand: put the whole annotation in quotes";
  reportUnsupportedUnion(cx, node, isTooNew ? NOT_BEFORE_310 : reason);
}

/** The stubs let a class's `|` take anything, so an operand that is plainly no type is dealt with here. */
function unionWithValue(cx: Inference, node: Binary, left: Type, right: Type): Type | null {
  const isTypeFirst = makesUnions(left);
  const [type, other] = isTypeFirst ? [left, right] : [right, left];
  if (isNone(type) || !makesUnions(type) || !takesOnlyTypes(type, isTypeFirst ? "__or__" : "__ror__")) return null;
  const isPlainValue =
    other.kind === TypeKind.Literal ||
    (other.kind === TypeKind.Instance &&
      other.cls.identity.file.origin !== Origin.StandardLibrary &&
      !hasClassFlag(other.cls, ClassFlags.Metaclass | ClassFlags.DynamicBase));
  if (!isPlainValue || isTypingSubscript(cx.trial(), isTypeFirst ? node.left : node.right)) return null;
  const reflected = callDunder(other, isTypeFirst ? "__ror__" : "__or__", [type]);
  if (reflected?.call.status === CallStatus.Ok) return reflected.call.returns;
  cx.report(
    "unsupported-operator",
    node,
    () => `The operator \`|\` is not supported between ${describeOperands(left, right)}`,
  );
  return UNKNOWN;
}

function operandsOf(value: Type): readonly Type[] {
  return (value.kind === TypeKind.KnownValue ? unionValueMembers(value) : null) ?? [value];
}

export function inferTypeUnion(cx: Inference, node: Binary, left: Type, right: Type): Type | null {
  if (isNone(left) && isNone(right)) return null;
  const [isLeftType, isRightType] = [makesUnions(left), makesUnions(right)];
  if (!isLeftType && !isRightType) return null;
  const inner = forAliasValue(cx);
  const other = isLeftType ? node.right : node.left;
  const isQuotedOperand =
    other.kind === NodeKind.Str &&
    (cx.file.isStub ||
      !takesOnlyTypes(isLeftType ? left : right, "__or__") ||
      isTypingSubscript(cx.trial(), isLeftType ? node.left : node.right));
  if ((!isLeftType || !isRightType) && !isQuotedOperand) return unionWithValue(cx, node, left, right);
  if (left === right && left.kind !== TypeKind.KnownValue) return left;
  if (cx.file.program.pythonVersion < 10 && isEvaluated(inner, node) && takesOnlyTypes(left, "__or__"))
    reportUnsupportedUnion(cx, node, NOT_BEFORE_310);
  const typeOf = (operand: Expression, value: Type) => {
    if (operand.kind === NodeKind.Str) return inferTypeExpression(inner, operand);
    // What has just been written keeps the variables that the alias being defined binds in it.
    const isWritten = operand.kind === NodeKind.Subscript || operand.kind === NodeKind.Binary;
    return (
      (isWritten ? denotedWithVariables(value) : null) ?? typeOfReference(inner.trial(), operand, value, Allowed.Types)
    );
  };
  const union = unionAsWritten(inner, [typeOf(node.left, left), typeOf(node.right, right)]);
  return knownValue(UNION_VALUE, [union, ...new Set([...operandsOf(left), ...operandsOf(right)])]);
}
