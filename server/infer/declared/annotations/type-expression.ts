// Reading expressions as types.
//
// This folder reads annotations as types. It assumes only the machinery, and gets the values of names through `ask`.

import {
  type Attribute,
  type Binary,
  type Expression,
  type Name,
  NodeKind,
  type Span,
  type Str,
  StringFlags,
  type Unary,
} from "../../../syntax/ast.js";
import { parseAnnotation } from "../../../syntax/parse.js";
import { intersectionOf, negate } from "../../../types/algebra/intersection.js";
import { UNKNOWN } from "../../../types/base.js";
import { knownValue } from "../../../types/kinds/values.js";
import { noneType } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import type { Inference } from "../../machinery/context.js";
import type { Text } from "../../machinery/findings.js";
import { ask } from "../../machinery/questions.js";
import { isComputedVariable } from "./computed-variables.js";
import { decoratedClassNamed } from "./decorated-classes.js";
import { typeOfReference } from "./denotation.js";
import { recursiveReference } from "./recursive-aliases.js";
import { isEvaluated, isTrusted, unionAsWritten } from "./setting.js";
import { readSubscript } from "./subscripts/read.js";
import { readUnpacked } from "./subscripts/sequences.js";
import { checkWrittenUnion } from "./union-values.js";
import { FORM_VALUE } from "./values.js";
import { paramSpecPart } from "./variables/binding.js";

/** What a position takes besides plain types. */
export enum Allowed {
  Types = 0,
  /** `*Ts` and `Unpack[...]`, read as an `UNPACKED` value. */
  Unpack = 1,
  /** A `ParamSpec`, or `Concatenate[...]` read as a parameters value. */
  Parameters = 2,
  /** `P.args` and `P.kwargs`. */
  Parts = 4,
  /** A `TypeVarTuple` without a star. */
  BareVariadic = 8,
  /** `Unpack[...]` of a TypedDict. */
  Keywords = 16,
}

export function inferTypeExpression(cx: Inference, node: Expression): Type {
  return readType(cx, node, Allowed.Types);
}

export function readType(cx: Inference, node: Expression, allowed: Allowed): Type {
  switch (node.kind) {
    case NodeKind.Name:
    case NodeKind.Attribute:
      return isDottedName(node)
        ? typeOfReference(cx, node, readReference(cx, node), allowed)
        : rejectExpression(cx, node);
    case NodeKind.Subscript:
      if (!isDottedName(node.value)) return rejectExpression(cx, node);
      return cx.record(node, readSubscript(cx, node, readReference(cx, node.value), allowed));
    case NodeKind.None:
      return cx.record(node, noneType());
    case NodeKind.Str: {
      const quoted = parseQuoted(cx, node);
      return cx.record(node, quoted === null ? UNKNOWN : readType(quoted.cx, quoted.node, allowed));
    }
    case NodeKind.Binary:
      if (node.operator === "|") return cx.record(node, readUnion(cx, node));
      if (node.operator !== "&") return rejectExpression(cx, node);
      return readSetOperation(cx, node, [node.left, node.right]);
    case NodeKind.Unary:
      return node.operator === "~" ? readSetOperation(cx, node, [node.operand]) : rejectExpression(cx, node);
    case NodeKind.Starred:
      return readUnpacked(cx, node, node.value, allowed & ~Allowed.Keywords);
    case NodeKind.Missing:
      return UNKNOWN;
    default:
      return rejectExpression(cx, node);
  }
}

export function isDottedName(node: Expression): node is Name | Attribute {
  return node.kind === NodeKind.Name || (node.kind === NodeKind.Attribute && isDottedName(node.value));
}

/** The value of a name in a type expression. An alias that refers to itself gives a lazy stand-in. */
export function readReference(cx: Inference, node: Name | Attribute): Type {
  const recursive = node.kind === NodeKind.Name ? recursiveReference(cx, node) : null;
  if (recursive !== null) return recursive;
  if (node.kind === NodeKind.Attribute && (node.attribute.name === "args" || node.attribute.name === "kwargs")) {
    const part = paramSpecPart(cx, ask.inferExpression(cx.trial(), node.value), node.attribute.name);
    if (part !== null) return cx.record(node, knownValue(FORM_VALUE, [part]));
  }
  const value = ask.inferExpression(cx, node);
  if (node.kind !== NodeKind.Name || !isComputedVariable(cx, node, value))
    return decoratedClassNamed(cx, node, value) ?? value;
  return reportInvalidForm(cx, node, `\`${node.name}\` is a variable whose value is computed, not an alias of a type`);
}

export interface Quoted {
  readonly cx: Inference;
  readonly node: Expression;
}

/** The expression in a string annotation, with the setting to read it in. Null after a finding. */
export function parseQuoted(cx: Inference, node: Str): Quoted | null {
  const { flags } = node;
  if (flags & StringFlags.Concatenated) {
    cx.report("implicit-string-concatenation-in-annotation", node, "An annotation in quotes has to be a single string");
  } else if (flags & StringFlags.Raw) {
    cx.report("raw-string-type-annotation", node, "An annotation in quotes cannot be a raw string");
  } else if (flags & StringFlags.Escaped) {
    cx.report("escape-character-in-forward-annotation", node, "An annotation in quotes cannot contain escapes");
  } else {
    const isTripleQuoted = (flags & StringFlags.TripleQuoted) !== 0;
    const offset = node.end - node.value.length - (isTripleQuoted ? 3 : 1);
    const { expression, errors } = parseAnnotation(node.value, offset, isTripleQuoted);
    if (errors.length === 0)
      return { cx: cx.with({ quotedIn: cx.quotedIn ?? node, isDeferred: true }), node: expression };
    cx.report("invalid-syntax-in-forward-annotation", node, "The text in quotes is not a valid expression")
      .info(errors[0].message)
      .help("For the type of a string value, write `Literal[...]`");
  }
  return null;
}

function readUnion(cx: Inference, node: Binary): Type {
  const operands: Expression[] = [];
  let left: Expression = node;
  for (; left.kind === NodeKind.Binary && left.operator === "|"; left = left.left) {
    operands.push(left.right);
    if (!isTrusted(cx)) checkWrittenUnion(cx, left);
  }
  operands.push(left);
  return unionAsWritten(
    cx,
    operands.reverse().map((operand) => inferTypeExpression(cx, operand)),
  );
}

/** `A & B` and `~A`. */
function readSetOperation(cx: Inference, node: Binary | Unary, operands: readonly Expression[]): Type {
  const before = cx.findings.length;
  const types = operands.map((operand) => inferTypeExpression(cx, operand));
  const isValid = !cx.findings.slice(before).some((finding) => finding.rule === "invalid-type-form");
  if (!isValid) return UNKNOWN;
  cx.report("experimental-syntax", node, `\`${node.operator}\` between types is not part of the typing specification`);
  if (isEvaluated(cx, node))
    cx.report("unsupported-operator", node, `Classes do not support \`${node.operator}\` when the program runs`).help(
      "Put the annotation in quotes",
    );
  return cx.record(node, node.kind === NodeKind.Unary ? negate(types[0]) : intersectionOf(types));
}

export function reportInvalidForm(cx: Inference, span: Span, message: Text): Type {
  cx.report("invalid-type-form", span, message);
  return UNKNOWN;
}

const LITERAL_HINT = "For the type of that one value, write `Literal[...]`";

function describeExpression(node: Expression): readonly [what: string, hint: string | null] {
  switch (node.kind) {
    case NodeKind.Int:
    case NodeKind.Bool:
    case NodeKind.Bytes:
      return ["A literal value", LITERAL_HINT];
    case NodeKind.Float:
    case NodeKind.Complex:
      return ["A number", null];
    case NodeKind.Ellipsis:
      return ["`...`", null];
    case NodeKind.List:
      return ["A list", node.elements.length === 1 ? "Write `list[...]`" : "Write `tuple[...]`, or `list[A | B]`"];
    case NodeKind.Tuple:
      return ["A tuple", node.elements.length === 0 ? "Write `tuple[()]`" : "Write `tuple[...]`"];
    case NodeKind.Set:
      return ["A set", "Write `set[...]`"];
    case NodeKind.Dict:
      return ["A dictionary", "Write `dict[K, V]`"];
    case NodeKind.Call:
      return ["A call", null];
    case NodeKind.BoolOperation:
      return [`\`${node.operator}\``, node.operator === "or" ? "For a union, write `A | B`" : null];
    case NodeKind.Binary:
    case NodeKind.Unary:
      return [`The operator \`${node.operator}\``, null];
    case NodeKind.Subscript:
      return ["A subscript of anything but a name", null];
    case NodeKind.Attribute:
      return ["An attribute of anything but a name", null];
    default:
      return ["This kind of expression", null];
  }
}

/** Finds the mistakes inside syntax that is no type. Text in quotes never runs, so it is left alone. */
export function inferIgnored(cx: Inference, node: Expression): void {
  if (cx.quotedIn === null) ask.inferExpression(cx, node);
}

function rejectExpression(cx: Inference, node: Expression): Type {
  const [what, hint] = describeExpression(node);
  const finding = cx.report("invalid-type-form", node, `${what} is not allowed in a type expression`);
  if (hint !== null) finding.help(hint);
  if (node.kind === NodeKind.Binary) for (const operand of [node.left, node.right]) inferIgnored(cx, operand);
  else if (node.kind === NodeKind.Subscript || node.kind === NodeKind.Attribute) inferIgnored(cx, node.value);
  else inferIgnored(cx, node);
  return UNKNOWN;
}
