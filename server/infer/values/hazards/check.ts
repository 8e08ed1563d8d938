// Where inference hands over the operations that may fail for a reason that no signature expresses.
//
// This folder finds operations that fit their signatures and still cannot work: bad format strings, unusable keys,
// names that a class lacks. It gives no types, and reports only what is certain for every member of a union.

import { type Call, type Expression, NodeKind } from "../../../syntax/ast.js";
import { TypeKind } from "../../../types/base.js";
import type { Signature } from "../../../types/kinds/callables.js";
import type { Type } from "../../../types/model.js";
import type { Inference } from "../../machinery/context.js";
import { checkArguments } from "./arguments.js";
import { checkFormatCall, checkFormattedString } from "./brace-format.js";
import { checkEnumName, checkFieldOnClass } from "./class-reads.js";
import { checkHashable, checkItemKey, checkMembershipKeys, checkMethodKey } from "./keys.js";
import { checkPercentFormat } from "./percent-format.js";

/** For an expression whose parts have just been inferred. Gives back `type`. */
export function withHazardsChecked(cx: Inference, node: Expression, type: Type): Type {
  switch (node.kind) {
    case NodeKind.Attribute:
      checkFieldOnClass(cx, node);
      break;
    case NodeKind.Subscript:
      checkItemKey(cx, node);
      checkEnumName(cx, node);
      break;
    case NodeKind.Binary:
      if (node.operator === "%") checkPercentFormat(cx, node.left, cx.typeOfPart(node.left), node.right);
      break;
    case NodeKind.Compare:
      checkMembershipKeys(cx, node);
      break;
    case NodeKind.FString:
      checkFormattedString(cx, node);
      break;
    case NodeKind.Set:
      for (const element of node.elements) checkHashable(cx, element);
      break;
    case NodeKind.Dict:
      for (const { key } of node.items) if (key !== null) checkHashable(cx, key);
      break;
    case NodeKind.SetComprehension:
      checkHashable(cx, node.element);
      break;
    case NodeKind.DictComprehension:
      if (node.key !== null) checkHashable(cx, node.key);
      break;
  }
  return type;
}

/** For a call whose arguments fit. */
export function checkCallHazards(cx: Inference, node: Call, callee: Type, chosen: readonly Signature[]): void {
  if (chosen.length === 1) checkArguments(cx, node, chosen[0]);
  if (node.callee.kind !== NodeKind.Attribute || callee.kind !== TypeKind.BoundMethod) return;
  const { name } = callee.method.identity;
  if (name === "format") checkFormatCall(cx, node, callee.receiver);
  else checkMethodKey(cx, node, callee.receiver, name);
}
