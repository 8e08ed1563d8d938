// `Literal[...]`.

import { type Expression, NodeKind, type Subscript } from "../../../../syntax/ast.js";
import { ANY, TypeKind, UNKNOWN } from "../../../../types/base.js";
import { hasClassFlag, resolveAlias } from "../../../../types/hierarchy.js";
import { ClassFlags } from "../../../../types/kinds/classes.js";
import {
  boolLiteral,
  bytesLiteral,
  intLiteral,
  LiteralKind,
  strLiteral,
  withPromotability,
} from "../../../../types/kinds/literals.js";
import { membersOf } from "../../../../types/kinds/sets.js";
import { isNone, KnownClass, noneType } from "../../../../types/known-classes.js";
import type { Type } from "../../../../types/model.js";
import { SpecialForm } from "../../../../types/special-forms.js";
import type { Inference } from "../../../machinery/context.js";
import { ask } from "../../../machinery/questions.js";
import { denotedType } from "../denotation.js";
import { unionAsWritten } from "../setting.js";
import { inferIgnored, isDottedName, reportInvalidForm } from "../type-expression.js";

function isEnumeration(type: Type): boolean {
  if (type.kind === TypeKind.Literal) return type.literalKind !== LiteralKind.LiteralString;
  if (type.kind !== TypeKind.Instance) return false;
  return isNone(type) || type.cls.known === KnownClass.Bool || hasClassFlag(type.cls, ClassFlags.Enum);
}

/** An enum's member, or an alias of literal types. */
function literalsNamed(value: Type): Type | null {
  if (value.kind === TypeKind.Literal)
    return value.literalKind === LiteralKind.Enum ? withPromotability(value, false) : null;
  if (value.kind === TypeKind.Dynamic || isNone(value)) return value === ANY ? UNKNOWN : value;
  const denoted = value.kind === TypeKind.KnownValue ? denotedType(value) : null;
  const type = denoted && resolveAlias(denoted);
  return type !== null && membersOf(type).every(isEnumeration) ? type : null;
}

function readArgument(cx: Inference, node: Expression): Type | null {
  switch (node.kind) {
    case NodeKind.Str:
      return strLiteral(node.value, false);
    case NodeKind.Int:
      return intLiteral(node.value, false);
    case NodeKind.Bytes:
      return bytesLiteral(node.value, false);
    case NodeKind.Bool:
      return boolLiteral(node.value, false);
    case NodeKind.None:
      return noneType();
    case NodeKind.Missing:
      return UNKNOWN;
    case NodeKind.Unary:
      if (node.operand.kind !== NodeKind.Int || (node.operator !== "-" && node.operator !== "+")) return null;
      return intLiteral(node.operator === "-" ? -node.operand.value : node.operand.value, false);
    case NodeKind.Name:
    case NodeKind.Attribute:
      return isDottedName(node) ? literalsNamed(ask.inferExpression(cx, node)) : null;
    case NodeKind.Subscript: {
      if (!isDottedName(node.value)) return null;
      const head = ask.inferExpression(cx, node.value);
      if (head.kind === TypeKind.SpecialForm && head.form === SpecialForm.Literal) return readLiteral(cx, node);
      ask.inferExpression(cx, node.index);
      return null;
    }
    default:
      inferIgnored(cx, node);
      return null;
  }
}

export function readLiteral(cx: Inference, node: Subscript): Type {
  const { index } = node;
  const nodes = index.kind === NodeKind.Tuple && !index.isParenthesized ? index.elements : [index];
  const members = nodes.flatMap((each) => {
    const type = readArgument(cx, each);
    if (type !== null) return isDottedName(each) ? type : cx.record(each, type);
    reportInvalidForm(cx, each, "`Literal` takes only `None`, integers, booleans, strings, bytes and members of enums");
    return [];
  });
  if (members.length < nodes.length) return UNKNOWN;
  return members.length === 1 ? members[0] : unionAsWritten(cx, members);
}
