// The arguments for an unpacked `*args`, which are checked together as one tuple.

import { ParameterKind } from "../../../../syntax/ast.js";
import { unionOf } from "../../../../types/algebra/union.js";
import { tupleShapeOf, variadicElement } from "../../../../types/hierarchy.js";
import type { SignatureParameter } from "../../../../types/kinds/callables.js";
import { type TupleShape, tupleOf } from "../../../../types/kinds/classes.js";
import type { Type } from "../../../../types/model.js";
import { isTypeVarTuple } from "../../../../types/transform/map.js";
import { ArgumentKind } from "../arguments.js";
import type { Prepared } from "./binding.js";
import { type Mismatch, MismatchKind, type Pair, packedType } from "./matching.js";

type Packing = Pick<Prepared, "signature" | "matching">;

export function isPackedParameter({ isUnpacked, kind }: SignatureParameter): boolean {
  return isUnpacked && kind === ParameterKind.Variadic;
}

export function isPacked({ parameter }: Pair): boolean {
  return isPackedParameter(parameter);
}

function isStarred({ argument }: Pair): boolean {
  return argument.kind === ArgumentKind.Starred;
}

/** The tuple that the arguments make. A star of unknown length is taken to supply what `wanted` needs at its ends. */
function packedArguments(pairs: readonly Pair[], wanted: TupleShape | null): Type {
  const types = pairs.map(({ argument }) => argument.finalType());
  const first = pairs.findIndex(isStarred);
  if (first < 0) return tupleOf(types);
  const last = pairs.findLastIndex(isStarred);
  const middle = first === last ? types[first] : unionOf(types.slice(first, last + 1).map(variadicElement));
  const [prefix, suffix] = [types.slice(0, first), types.slice(last + 1)];
  if (wanted === null || isTypeVarTuple(middle)) return tupleOf(prefix, middle, suffix);
  const after = wanted.variadic === null ? suffix.length : 0;
  while (prefix.length + after < wanted.prefix.length) prefix.push(middle);
  while (suffix.length < wanted.suffix.length) suffix.unshift(middle);
  return wanted.variadic === null ? tupleOf([...prefix, ...suffix]) : tupleOf(prefix, middle, suffix);
}

/** What a tuple of this shape has at one position, if it has `count` elements. */
function elementOf({ prefix, variadic, suffix }: TupleShape, at: number, count: number): Type | null {
  const element = prefix[at] ?? suffix[at - count + suffix.length] ?? variadic;
  return element === null || isTypeVarTuple(element) ? null : element;
}

/** Infers each display or lambda among the arguments under the element that it is for. */
export function guidePacked({ matching }: Packing, contextFor: (type: Type) => Type): void {
  if (!matching.pairs.some((pair) => isPacked(pair) && pair.argument.isSensitive)) return;
  const pairs = matching.pairs.filter(isPacked);
  const shape = pairs.some(isStarred) ? null : tupleShapeOf(contextFor(packedType(pairs[0].parameter)));
  if (shape === null) return;
  for (const [at, { argument }] of pairs.entries())
    if (argument.isSensitive) argument.settled = argument.attempt(elementOf(shape, at, pairs.length));
}

/** Checks an unpacked `*args` as a whole, if the signature has one. */
export function checkPacked(
  { signature, matching }: Packing,
  fits: (given: Type, wanted: Type) => boolean,
): Mismatch | null {
  const parameter = signature.parameters.find(isPackedParameter);
  const isMiscounted = ({ kind, parameters }: Mismatch) =>
    kind === MismatchKind.TooMany || parameters.some(isPackedParameter);
  if (parameter === undefined || matching.mismatches.some(isMiscounted)) return null;
  const pairs = matching.pairs.filter(isPacked);
  const wanted = packedType(parameter);
  const shape = tupleShapeOf(wanted);
  const given = packedArguments(pairs, shape);
  if (fits(given, wanted)) return null;
  const culprit = pairs.find(({ argument }, at) => {
    const element = shape && elementOf(shape, at, pairs.length);
    return element !== null && !fits(argument.finalType(), element);
  });
  const argument = (culprit ?? pairs.at(0))?.argument ?? null;
  return { kind: MismatchKind.WrongType, argument, parameters: [parameter], types: [given, wanted] };
}
