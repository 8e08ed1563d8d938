// The types of expressions.
//
// This folder infers each kind of expression, in the region that its caller runs.

import { DETACHED, type Expression, NodeKind } from "../../../syntax/ast.js";
import { UNKNOWN, UNSPECIFIED } from "../../../types/base.js";
import { tupleOf } from "../../../types/kinds/classes.js";
import { boolLiteral } from "../../../types/kinds/literals.js";
import { KnownClass, knownInstance, noneType } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { inferTypeFormValue } from "../../declared/annotations/type-values.js";
import { checkDeprecated } from "../../declared/functions/deprecation.js";
import type { Inference } from "../../machinery/context.js";
import { inferCall } from "../../values/calls/call.js";
import { mentionsTypeForm, specializeFactory } from "../../values/expected/alternatives.js";
import { withHazardsChecked } from "../../values/hazards/check.js";
import { inferBinary } from "../../values/operators/binary.js";
import { boundedBytes, boundedInt, boundedStr } from "../../values/operators/bounded-literals.js";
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
import { loadAttribute } from "./attribute.js";
import { handledException } from "./circumstances.js";
import { inferBoolOperation, inferConditional } from "./conditions.js";
import { inferLambda } from "./lambda.js";
import { inferFString, inferTString, writtenLiteral } from "./literals.js";

/** `expected` guides inference and is not enforced. It may contain `UNSPECIFIED`. */
export function inferExpression(cx: Inference, node: Expression, expected: Type | null = null): Type {
  if (expected === null || expected === UNSPECIFIED)
    return cx.record(node, withHazardsChecked(cx, node, inferByKind(cx, node, null)));
  const form = mentionsTypeForm(expected) ? inferTypeFormValue(cx, node, expected) : null;
  return cx.record(node, form ?? withHazardsChecked(cx, node, inferByKind(cx, node, expected)));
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
    case NodeKind.Call: {
      const callee = inferExpression(cx, node.callee);
      const result = inferCall(cx, node, callee, expected);
      return handledException(cx, node, callee, result) ?? result;
    }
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
