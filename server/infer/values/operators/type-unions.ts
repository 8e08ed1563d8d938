// `|` between values that stand for types.

import { Origin } from "../../../project/model.js";
import { type Binary, type Expression, NodeKind } from "../../../syntax/ast.js";
import { TypeKind, UNKNOWN } from "../../../types/base.js";
import { hasClassFlag } from "../../../types/hierarchy.js";
import { ClassFlags } from "../../../types/kinds/classes.js";
import { knownValue } from "../../../types/kinds/values.js";
import { isNone } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { denotedWithVariables, typeOfReference } from "../../declared/annotations/denotation.js";
import { isEvaluated, unionAsWritten } from "../../declared/annotations/setting.js";
import { Allowed, inferTypeExpression } from "../../declared/annotations/type-expression.js";
import { forAliasValue } from "../../declared/annotations/type-values.js";
import {
  isTypingSubscript,
  NOT_BEFORE_310,
  reportUnsupportedUnion,
  takesOnlyTypes,
  unionValueMembers,
} from "../../declared/annotations/union-values.js";
import { UNION_VALUE } from "../../declared/annotations/values.js";
import { variableOfObject } from "../../declared/annotations/variables/objects.js";
import type { Inference } from "../../machinery/context.js";
import { callDunder } from "../calls/call.js";
import { CallStatus } from "../calls/outcome.js";
import { describeOperands } from "./binary.js";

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
