// The types of expressions.

import { DETACHED, type Expression, NodeKind } from "../../../syntax/ast.js";
import { Contains, TypeKind, UNKNOWN, UNSPECIFIED } from "../../../types/base.js";
import { ownInstance, resolveAlias, unknownInstance } from "../../../types/hierarchy.js";
import { callableOf } from "../../../types/kinds/callables.js";
import { classObjectOf, instanceOf, tupleOf } from "../../../types/kinds/classes.js";
import { boolLiteral } from "../../../types/kinds/literals.js";
import { KnownClass, knownInstance, noneType } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import { solveAssignment } from "../../../types/solver/solver.js";
import { inferTypeFormValue } from "../../declared/annotations/type-values.js";
import { classTypeParameters } from "../../declared/classes/hierarchy.js";
import { checkDeprecated } from "../../declared/functions/deprecation.js";
import type { Attempt, Inference } from "../../machinery/context.js";
import { inferCall } from "../../values/calls/call.js";
import { loadAttribute } from "../../values/members/attribute.js";
import { inferBinary, takesOperandContext } from "../../values/operators/binary.js";
import { inferCompare } from "../../values/operators/comparison.js";
import { inferUnary } from "../../values/operators/unary.js";
import { checkAwait } from "../../values/protocols/awaiting.js";
import { checkIteration } from "../../values/protocols/iteration.js";
import { inferComprehension, inferDisplay } from "../collections/displays.js";
import { inferTuple } from "../collections/tuples.js";
import { loadName } from "../names/load.js";
import { checkDefinition } from "../statements/definitions.js";
import { inferYield, inferYieldFrom } from "../statements/returns.js";
import { loadSubscript } from "../subscripts/load.js";
import { inferBoolOperation, inferConditional } from "./conditions.js";
import { expectedMembers, expectedSignature } from "./expected.js";
import { inferLambda } from "./lambda.js";
import { boundedBytes, boundedInt, boundedStr, inferFString, inferTString, writtenLiteral } from "./literals.js";

/** `expected` guides inference and is not enforced. It may contain `UNSPECIFIED`. */
export function inferExpression(cx: Inference, node: Expression, expected: Type | null = null): Type {
  if (expected === null || expected === UNSPECIFIED) return cx.record(node, inferByKind(cx, node, null));
  const form = mentionsTypeForm(expected) ? inferTypeFormValue(cx, node, expected) : null;
  return cx.record(node, form ?? inferByKind(cx, node, expected));
}

export function mentionsTypeForm(expected: Type): boolean {
  const type = expected.kind === TypeKind.Alias ? resolveAlias(expected) : expected;
  return type.kind === TypeKind.TypeForm || (type.kind === TypeKind.Union && type.members.some(mentionsTypeForm));
}

function inferByKind(cx: Inference, node: Expression, expected: Type | null): Type {
  switch (node.kind) {
    case NodeKind.Name: {
      const type = loadName(cx, node);
      checkDeprecated(cx, node, type);
      return expected === null ? type : specializeFactory(type, expected);
    }
    case NodeKind.Attribute: {
      const type = loadAttribute(cx, node, inferExpression(cx, node.value));
      checkDeprecated(cx, node.attribute, type);
      return expected === null ? type : specializeFactory(type, expected);
    }
    case NodeKind.Call:
      return inferCall(cx, node, inferExpression(cx, node.callee), expected);
    case NodeKind.Subscript:
      return loadSubscript(cx, node, inferExpression(cx, node.value));
    case NodeKind.Str:
      return writtenLiteral(boundedStr(node.value), expected);
    case NodeKind.Bytes:
      return writtenLiteral(boundedBytes(node.value), expected);
    case NodeKind.Int:
      return writtenLiteral(boundedInt(node.value), expected);
    case NodeKind.Bool:
      return writtenLiteral(boolLiteral(node.value), expected);
    case NodeKind.Float:
      return knownInstance(KnownClass.Float);
    case NodeKind.Complex:
      return knownInstance(KnownClass.Complex);
    case NodeKind.None:
      return noneType();
    case NodeKind.Ellipsis:
      return knownInstance(KnownClass.EllipsisType);
    case NodeKind.FString:
      return inferFString(cx, node);
    case NodeKind.TString:
      return inferTString(cx, node);
    case NodeKind.Tuple:
      return inferTuple(cx, node, expected);
    case NodeKind.List:
    case NodeKind.Set:
    case NodeKind.Dict:
      return inferDisplay(cx, node, expected);
    case NodeKind.ListComprehension:
    case NodeKind.SetComprehension:
    case NodeKind.DictComprehension:
    case NodeKind.Generator:
      return inferComprehension(cx, node, expected);
    case NodeKind.Binary:
      return inferBinary(cx, node, expected);
    case NodeKind.Unary:
      return inferUnary(cx, node);
    case NodeKind.BoolOperation:
      return inferBoolOperation(cx, node, expected);
    case NodeKind.Compare:
      return inferCompare(cx, node);
    case NodeKind.Conditional:
      return inferConditional(cx, node, expected);
    case NodeKind.Named: {
      const definition = node.id === DETACHED ? null : cx.scope.unit.definitionAt(node.target);
      return definition === null ? inferExpression(cx, node.value, expected) : checkDefinition(cx, definition);
    }
    case NodeKind.Lambda:
      return inferLambda(cx, node, expected);
    case NodeKind.Await:
      return checkAwait(
        cx,
        node.value,
        inferExpression(cx, node.value, expected && knownInstance(KnownClass.Awaitable, [expected])),
      );
    case NodeKind.Yield:
      return inferYield(cx, node);
    case NodeKind.YieldFrom:
      return inferYieldFrom(cx, node);
    case NodeKind.Starred: {
      const shape = checkIteration(cx, node.value, inferExpression(cx, node.value, expected));
      return tupleOf(shape.prefix, shape.variadic, shape.suffix);
    }
    case NodeKind.Slice: {
      const bounds = [node.lower, node.upper, node.step].map((bound) =>
        bound === null ? noneType() : inferExpression(cx, bound),
      );
      return knownInstance(KnownClass.Slice, bounds);
    }
    case NodeKind.Missing:
      return UNKNOWN;
  }
}

/** Infers without showing findings; repeated attempts are answered from memory. `cx.adopt` accepts the result. */
export function attemptExpression(cx: Inference, node: Expression, expected: Type | null): Attempt {
  const known = cx.attemptAt(node, expected);
  if (known !== undefined) {
    cx.record(node, known.type);
    return known;
  }
  const trial = cx.trial();
  return cx.rememberAttempt(node, expected, inferExpression(trial, node, expected), trial.findings);
}

/** False if no expected type can change the expression's type, so that one inference serves every overload. */
export function isContextSensitive(node: Expression): boolean {
  switch (node.kind) {
    case NodeKind.Call:
    case NodeKind.List:
    case NodeKind.Set:
    case NodeKind.Dict:
    case NodeKind.ListComprehension:
    case NodeKind.SetComprehension:
    case NodeKind.DictComprehension:
    case NodeKind.Generator:
    case NodeKind.Lambda:
      return true;
    case NodeKind.Tuple:
      return node.elements.some(isContextSensitive);
    case NodeKind.BoolOperation:
      return node.operands.some(isContextSensitive);
    case NodeKind.Conditional:
      return isContextSensitive(node.whenTrue) || isContextSensitive(node.whenFalse);
    case NodeKind.Binary:
      return takesOperandContext(node.left) || takesOperandContext(node.right);
    case NodeKind.Await:
    case NodeKind.Starred:
      return isContextSensitive(node.value);
    default:
      return false;
  }
}

/** A generic class passed where a factory is expected takes its arguments from what the factory has to make. */
export function specializeFactory(type: Type, expected: Type): Type {
  if (type.kind !== TypeKind.ClassLiteral) return type;
  const wanted = expectedSignature(expected);
  if (wanted === null || wanted.returns.kind === TypeKind.Dynamic) return type;
  const variables = classTypeParameters(type.cls);
  if (variables.length === 0 || type.cls.known === KnownClass.Tuple) return type;
  const made = expectedMembers(wanted.returns).filter((member) => isAssignable(unknownInstance(type.cls), member));
  if (made.length !== 1 || (made[0].contains & Contains.Unspecified) !== 0) return type;
  const factory = classObjectOf(ownInstance(type.cls));
  const args = solveAssignment(variables, factory, callableOf([wanted])).filter((arg) => arg !== null);
  if (args.length < variables.length || args.some((arg) => (arg.contains & Contains.Unspecified) !== 0)) return type;
  const specialized = classObjectOf(instanceOf(type.cls, args));
  return isAssignable(specialized, expected) ? specialized : type;
}
