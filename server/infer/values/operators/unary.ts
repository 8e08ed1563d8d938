// Unary operators.

import type { Unary } from "../../../syntax/ast.js";
import { overUnion } from "../../../types/algebra/provenance.js";
import { expandedMembers, unionOf } from "../../../types/algebra/union.js";
import { NEVER, NO_TYPES, Truthiness, TypeKind, UNKNOWN } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { resolveAlias } from "../../../types/hierarchy.js";
import type { Signature } from "../../../types/kinds/callables.js";
import { boolLiteral, boolValueOf, intValueOf } from "../../../types/kinds/literals.js";
import { KnownClass, knownInstance } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import type { Inference } from "../../machinery/context.js";
import { ask } from "../../machinery/questions.js";
import { inferStandalone } from "../../machinery/standalone.js";
import { checkTruthiness } from "../protocols/truthiness.js";
import { boundedInt } from "./bounded-literals.js";
import { checkDeprecatedMethods, constraintsOf, overConstraints, tryDunder, unionBehind } from "./dispatch.js";

export const UNARY_METHODS = { "+": "__pos__", "-": "__neg__", "~": "__invert__" } as const;

export function boolFrom(truthiness: Truthiness, isNegated = false): Type {
  if (truthiness === Truthiness.Ambiguous) return knownInstance(KnownClass.Bool);
  return boolLiteral((truthiness === Truthiness.AlwaysTrue) !== isNegated);
}

function unaryResult(operator: keyof typeof UNARY_METHODS, value: Type, used: Signature[]): Type | null {
  const type = resolveAlias(value);
  if (type.kind === TypeKind.Dynamic || type.kind === TypeKind.Never) return type;
  if (type.kind === TypeKind.Union) return overUnion(type, (member) => unaryResult(operator, member, used));
  const int = intValueOf(type);
  if (int !== null) {
    if (operator !== "~") return boundedInt(operator === "-" ? -int : int);
    // Inverting a `bool` is deprecated, which only its method says.
    if (boolValueOf(type) !== null) tryDunder(type, "__invert__", NO_TYPES, used);
    return boundedInt(~BigInt(int));
  }
  if (constraintsOf(type).length > 0)
    return overConstraints(type, (constraint) => unaryResult(operator, constraint, used));
  const union = unionBehind(type);
  return union === null ? tryDunder(type, UNARY_METHODS[operator], NO_TYPES, used) : unaryResult(operator, union, used);
}

export function inferUnary(cx: Inference, node: Unary): Type {
  if (node.operator === "not") {
    const operand = inferStandalone(cx, node.operand);
    return operand === NEVER ? NEVER : boolFrom(checkTruthiness(cx, node, operand), true);
  }
  const operand = ask.inferExpression(cx, node.operand);
  const used: Signature[] = [];
  const result = unaryResult(node.operator, operand, used);
  if (result !== null) {
    checkDeprecatedMethods(cx, node, used);
    return result;
  }
  const { operator } = node;
  cx.report(
    "unsupported-operator",
    node,
    () => `The unary operator \`${operator}\` is not supported for ${quoted(operand)}`,
  );
  const partial = expandedMembers(operand).flatMap((member) => unaryResult(operator, member, used) ?? []);
  checkDeprecatedMethods(cx, node, used);
  return partial.length === 0 ? UNKNOWN : unionOf(partial);
}
