// Arithmetic on literals.

import { MAX_EXPONENT, MAX_LITERAL_LENGTH } from "../../../limits.js";
import type { BinaryOperator } from "../../../syntax/ast.js";
import {
  boolLiteral,
  intValueOf,
  LiteralKind,
  type LiteralType,
  literalString,
  strLiteral,
} from "../../../types/kinds/literals.js";
import { KnownClass, knownInstance } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { boundedBytes, boundedInt, boundedStr } from "./bounded-literals.js";

function floorDivide(a: bigint, b: bigint): bigint {
  return a / b - (a % b !== 0n && a < 0n !== b < 0n ? 1n : 0n);
}

function foldInts(a: bigint, operator: BinaryOperator, b: bigint): Type | null {
  const int = knownInstance(KnownClass.Int);
  switch (operator) {
    case "+":
      return boundedInt(a + b);
    case "-":
      return boundedInt(a - b);
    case "*":
      return boundedInt(a * b);
    case "/":
      return knownInstance(KnownClass.Float);
    case "//":
      return b === 0n ? int : boundedInt(floorDivide(a, b));
    case "%":
      return b === 0n ? int : boundedInt(a - floorDivide(a, b) * b);
    case "**":
      if (b < 0n) return knownInstance(KnownClass.Float);
      return b > MAX_EXPONENT ? int : boundedInt(a ** b);
    case "<<":
      return b < 0n || b > MAX_EXPONENT ? int : boundedInt(a << b);
    case ">>":
      return b < 0n ? int : boundedInt(a >> b);
    case "|":
      return boundedInt(a | b);
    case "&":
      return boundedInt(a & b);
    case "^":
      return boundedInt(a ^ b);
    case "@":
      return null;
  }
}

function isLiteralText(type: LiteralType): boolean {
  return type.literalKind === LiteralKind.Str || type.literalKind === LiteralKind.LiteralString;
}

function repeat(text: LiteralType, times: number | bigint): Type {
  if (times <= 0) return strLiteral("");
  if (text.literalKind !== LiteralKind.Str || text.value.length * Number(times) > MAX_LITERAL_LENGTH)
    return literalString();
  return strLiteral(text.value === "" ? "" : text.value.repeat(Number(times)));
}

/** Null where the operands' classes have to be asked. */
export function foldLiterals(left: LiteralType, operator: BinaryOperator, right: LiteralType): Type | null {
  const [a, b] = [intValueOf(left), intValueOf(right)];
  if (a !== null && b !== null) {
    const folded = foldInts(BigInt(a), operator, BigInt(b));
    const staysBool =
      left.literalKind === LiteralKind.Bool && right.literalKind === LiteralKind.Bool && "|&^".includes(operator);
    return staysBool && folded !== null ? boolLiteral(intValueOf(folded) === 1) : folded;
  }
  if (operator === "*") {
    if (isLiteralText(left) && b !== null) return repeat(left, b);
    return isLiteralText(right) && a !== null ? repeat(right, a) : null;
  }
  if (operator !== "+") return null;
  if (left.literalKind === LiteralKind.Str && right.literalKind === LiteralKind.Str)
    return boundedStr(left.value + right.value);
  if (left.literalKind === LiteralKind.Bytes && right.literalKind === LiteralKind.Bytes)
    return boundedBytes(left.value + right.value);
  return isLiteralText(left) && isLiteralText(right) ? literalString() : null;
}
