// Literal types for values that are small enough to have one.

import { MAX_LITERAL_INT, MAX_LITERAL_LENGTH } from "../../../limits.js";
import { bytesLiteral, intLiteral, literalString, strLiteral } from "../../../types/kinds/literals.js";
import { KnownClass, knownInstance } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";

export function boundedStr(value: string): Type {
  return value.length > MAX_LITERAL_LENGTH ? literalString() : strLiteral(value);
}

export function boundedBytes(value: string): Type {
  return value.length > MAX_LITERAL_LENGTH ? knownInstance(KnownClass.Bytes) : bytesLiteral(value);
}

export function boundedInt(value: number | bigint): Type {
  const isTooLarge = typeof value === "bigint" && (value > MAX_LITERAL_INT || value < -MAX_LITERAL_INT - 1n);
  return isTooLarge ? knownInstance(KnownClass.Int) : intLiteral(value);
}
