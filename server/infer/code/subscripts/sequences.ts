// Indexing and slicing tuples, strings and bytes with literals.

import { MAX_SLICE_REACH } from "../../../limits.js";
import { unionOf } from "../../../types/algebra/union.js";
import { TypeKind } from "../../../types/base.js";
import { variadicElement } from "../../../types/hierarchy.js";
import { homogeneousTuple, type TupleShape, tupleOf } from "../../../types/kinds/classes.js";
import {
  type BytesLiteral,
  bytesLiteral,
  intLiteral,
  intValueOf,
  LiteralKind,
  type StrLiteral,
  strLiteral,
} from "../../../types/kinds/literals.js";
import { isNone, KnownClass } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { elementType } from "../../values/protocols/iteration.js";

export interface SliceBounds {
  readonly start: number | null;
  readonly stop: number | null;
  readonly step: number | null;
}

/** Null unless the type is a slice of literal integers and `None`. */
export function sliceBoundsOf(type: Type): SliceBounds | null {
  if (type.kind !== TypeKind.Instance || type.cls.known !== KnownClass.Slice) return null;
  const bounds: (number | null)[] = [];
  for (const bound of type.args) {
    const value = intValueOf(bound);
    if (value === null && !isNone(bound)) return null;
    bounds.push(value === null ? null : Number(value));
  }
  return { start: bounds[0], stop: bounds[1], step: bounds[2] };
}

/** Python's slicing. The step is not zero. */
function sliceItems<T>(items: readonly T[], bounds: SliceBounds): T[] {
  const step = bounds.step ?? 1;
  const [lowest, highest] = step > 0 ? [0, items.length] : [-1, items.length - 1];
  const clamp = (index: number) => Math.max(lowest, Math.min(highest, index < 0 ? index + items.length : index));
  const start = bounds.start === null ? (step > 0 ? lowest : highest) : clamp(bounds.start);
  const stop = bounds.stop === null ? (step > 0 ? highest : lowest) : clamp(bounds.stop);
  const result: T[] = [];
  for (let index = start; step > 0 ? index < stop : index > stop; index += step) result.push(items[index]);
  return result;
}

/** Null if the index is out of range. */
export function tupleItem(shape: TupleShape, index: number): Type | null {
  if (shape.variadic === null) return shape.prefix.at(index) ?? null;
  const variadic = variadicElement(shape.variadic);
  if (index >= 0)
    return shape.prefix[index] ?? unionOf([variadic, ...shape.suffix.slice(0, index - shape.prefix.length + 1)]);
  return shape.suffix.at(index) ?? unionOf([variadic, ...shape.prefix.slice(index + shape.suffix.length)]);
}

/** Slices the tuple at each length that could give another result, and keeps what the results have in common. */
export function sliceTuple(shape: TupleShape, bounds: SliceBounds): Type {
  const { prefix, variadic, suffix } = shape;
  if (variadic === null) return tupleOf(sliceItems(prefix, bounds));
  const reach = Math.abs(bounds.start ?? 0) + Math.abs(bounds.stop ?? 0) + 2 * Math.abs(bounds.step ?? 1);
  if (reach > MAX_SLICE_REACH) return homogeneousTuple(elementType(shape));
  // Positions stand for elements, since two elements may have one type.
  const types = [...prefix, variadicElement(variadic), ...suffix];
  const positions = [...types.keys()];
  const repeated = prefix.length;
  const results = Array.from({ length: reach + 1 }, (_unused, repeats) =>
    sliceItems(
      [...positions.slice(0, repeated), ...new Array<number>(repeats).fill(repeated), ...positions.slice(repeated + 1)],
      bounds,
    ),
  );
  const [first] = results;
  const typesAt = (chosen: readonly number[]) => chosen.map((position) => types[position]);
  if (results.every((result) => result.length === first.length)) {
    return tupleOf(first.map((_position, index) => unionOf(typesAt(results.map((result) => result[index])))));
  }
  const shortest = Math.min(...results.map((result) => result.length));
  let head = 0;
  while (head < shortest && results.every((result) => result[head] === first[head])) head++;
  let tail = 0;
  while (head + tail < shortest && results.every((result) => result.at(-tail - 1) === first.at(-tail - 1))) tail++;
  const middles = results.map((result) => result.slice(head, result.length - tail));
  const isWhole =
    (bounds.step ?? 1) === 1 &&
    middles.every((middle, repeats) => middle.length === repeats && middle.every((position) => position === repeated));
  return tupleOf(
    typesAt(first.slice(0, head)),
    isWhole ? variadic : unionOf(typesAt(middles.flat())),
    typesAt(first.slice(first.length - tail)),
  );
}

/** Null if the index is out of range. */
export function textItem(text: StrLiteral | BytesLiteral, index: number): Type | null {
  const character = [...text.value].at(index);
  if (character === undefined) return null;
  return text.literalKind === LiteralKind.Str ? strLiteral(character) : intLiteral(character.charCodeAt(0));
}

export function sliceText(text: StrLiteral | BytesLiteral, bounds: SliceBounds): Type {
  const value = sliceItems([...text.value], bounds).join("");
  return text.literalKind === LiteralKind.Str ? strLiteral(value) : bytesLiteral(value);
}
