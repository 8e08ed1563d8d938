// Writing one expression in the place of another, so that it still parses as one operand.

import type { BinaryOperator, Expression, Node, Span } from "./ast.js";
import { NodeKind } from "./ast.js";
import { parseAnnotation } from "./parse.js";

const ANY_EXPRESSION = 1;
const DISJUNCTION = 3;
const COMPARISON = 6;
const BITWISE_OR = 7;
const SIGN = 13;
const ATOM = 16;

const BINARY: Readonly<Record<BinaryOperator, number>> = {
  "|": BITWISE_OR,
  "^": 8,
  "&": 9,
  "<<": 10,
  ">>": 10,
  "+": 11,
  "-": 11,
  "*": 12,
  "@": 12,
  "/": 12,
  "//": 12,
  "%": 12,
  "**": 14,
};

function precedenceOf(node: Expression): number {
  switch (node.kind) {
    case NodeKind.Named:
    case NodeKind.Yield:
    case NodeKind.YieldFrom:
      return 0;
    case NodeKind.Tuple:
      return node.isParenthesized ? ATOM : 0;
    case NodeKind.Lambda:
      return ANY_EXPRESSION;
    case NodeKind.Conditional:
      return 2;
    case NodeKind.BoolOperation:
      return node.operator === "or" ? DISJUNCTION : 4;
    case NodeKind.Unary:
      return node.operator === "not" ? 5 : SIGN;
    case NodeKind.Compare:
      return COMPARISON;
    case NodeKind.Binary:
      return BINARY[node.operator];
    case NodeKind.Await:
      return ATOM - 1;
    default:
      return ATOM;
  }
}

function precedenceWanted(parent: Node, child: Node): number {
  switch (parent.kind) {
    case NodeKind.Attribute:
    case NodeKind.Await:
      return ATOM;
    case NodeKind.Call:
      return parent.callee === child ? ATOM : ANY_EXPRESSION;
    case NodeKind.Subscript:
      return parent.value === child ? ATOM : ANY_EXPRESSION;
    case NodeKind.Binary:
      if (parent.operator === "**") return parent.left === child ? ATOM - 1 : SIGN;
      return BINARY[parent.operator] + (parent.left === child ? 0 : 1);
    case NodeKind.Unary:
      return precedenceOf(parent);
    case NodeKind.BoolOperation:
    case NodeKind.Compare:
    case NodeKind.Conditional:
      return precedenceOf(parent) + 1;
    case NodeKind.DictItem:
      return parent.key === null ? BITWISE_OR : ANY_EXPRESSION;
    case NodeKind.Starred:
      return BITWISE_OR;
    case NodeKind.ComprehensionClause:
    case NodeKind.Interpolation:
      return DISJUNCTION;
    default:
      return ANY_EXPRESSION;
  }
}

/** Whether it has a line break outside all brackets. */
function breaksLine(source: string): boolean {
  return /[\r\n]/.test(source) && parseAnnotation(source, 0, false).errors.length > 0;
}

function needsParentheses(value: Expression, source: string, replaced: Node, parent: Node): boolean {
  if (breaksLine(source)) return true;
  if (value.kind === NodeKind.Int && parent.kind === NodeKind.Attribute) return true;
  // Two braces in a row would be an escape.
  if (parent.kind === NodeKind.Interpolation && source.startsWith("{")) return true;
  const takesTuple = parent.kind === NodeKind.Assign || parent.kind === NodeKind.Return;
  if (value.kind === NodeKind.Tuple && takesTuple) return false;
  return precedenceOf(value) < precedenceWanted(parent, replaced);
}

/** `source`, with spaces where it would otherwise run into the words around a span of `text`. */
export function keptApart(text: string, { start, end }: Span, source: string): string {
  const joins = (left = "", right = "") => /^[\w\u0080-\uffff][\w\u0080-\uffff"']$/.test(left + right);
  return (joins(text[start - 1], source[0]) ? " " : "") + source + (joins(source.at(-1), text[end]) ? " " : "");
}

/** What to write over `replaced`, a child of `parent` in `text`, for the expression `value` whose text is `source`. */
export function substituted(text: string, replaced: Node, parent: Node, value: Expression, source: string): string {
  return keptApart(text, replaced, needsParentheses(value, source, replaced, parent) ? `(${source})` : source);
}

/** An expression's text, fit to stand after `=` or `return`. */
export function standalone(value: Expression, source: string): string {
  return breaksLine(source) || (precedenceOf(value) === 0 && value.kind !== NodeKind.Tuple) ? `(${source})` : source;
}
