// What iterating over a value yields.
//
// This folder runs Python's own protocols on a type: iteration, `with`, `await` and truth.

import { sameItems } from "../../../db/equality.js";
import { Query } from "../../../db/query.js";
import { MAX_ITERATED_LITERAL } from "../../../limits.js";
import { Origin } from "../../../project/model.js";
import type { Span } from "../../../syntax/ast.js";
import { intersect, intersectionOf } from "../../../types/algebra/intersection.js";
import { isInferredUnion, overUnion, unionAlong, usable } from "../../../types/algebra/provenance.js";
import { union2, unionOf } from "../../../types/algebra/union.js";
import { DIVERGENT, NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { asBase, resolveAlias, tupleShapeOf, upperBoundOf, variadicElement } from "../../../types/hierarchy.js";
import type { TupleShape } from "../../../types/kinds/classes.js";
import { intLiteral, LiteralKind, type LiteralType, literalString, strLiteral } from "../../../types/kinds/literals.js";
import { type IntersectionType, membersOf, type UnionType } from "../../../types/kinds/sets.js";
import { KnownClass, knownClass, knownInstance, objectType } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import type { Inference } from "../../machinery/context.js";
import { callDunder, callWithTypes, type DunderResult } from "../calls/call.js";
import { CallStatus } from "../calls/outcome.js";
import { lookupClassMember } from "../members/inherited.js";
import { lookupMember } from "../members/lookup.js";
import { typedDictShape } from "../special/typed-dicts/shape.js";
import { awaitedType } from "./awaiting.js";

interface Iteration {
  /** The best guess, even when there is a problem. */
  readonly shape: TupleShape;
  readonly problem: string | null;
}

function of(element: Type, problem: string | null = null): Iteration {
  return { shape: { prefix: NO_TYPES, variadic: element, suffix: NO_TYPES }, problem };
}

function exactly(elements: readonly Type[]): Iteration {
  return { shape: { prefix: elements, variadic: null, suffix: NO_TYPES }, problem: null };
}

function isSameIteration(a: Iteration, b: Iteration): boolean {
  return (
    a.problem === b.problem &&
    a.shape.variadic === b.shape.variadic &&
    sameItems(a.shape.prefix, b.shape.prefix) &&
    sameItems(a.shape.suffix, b.shape.suffix)
  );
}

/** Why an implicit call of a special method fails, if it does. */
export function dunderProblem(result: DunderResult, name: string): string | null {
  switch (result.call.status) {
    case CallStatus.NotCallable:
      return `\`${name}\` cannot be called`;
    case CallStatus.PossiblyNotCallable:
      return `\`${name}\` may not be callable`;
    case CallStatus.BadArguments:
      return `\`${name}\` does not accept the arguments that Python passes to it`;
    default:
      return result.isDefinite ? null : `\`${name}\` may be missing`;
  }
}

function throughIterator(iterator: Type, method: string, isAsync: boolean): Iteration {
  const name = isAsync ? "__anext__" : "__next__";
  const next = callDunder(iterator, name, NO_TYPES);
  if (next === null) return of(UNKNOWN, `What \`${method}\` returns has no \`${name}\` method`);
  const element = isAsync ? awaitedType(next.call.returns) : next.call.returns;
  const problem = dunderProblem(next, name);
  if (problem !== null) return of(element ?? UNKNOWN, `On what \`${method}\` returns, ${problem}`);
  return element === null ? of(UNKNOWN, "What `__anext__` returns cannot be awaited") : of(element);
}

function iterateSync(type: Type): Iteration {
  const iter = callDunder(type, "__iter__", NO_TYPES);
  const modern = iter && throughIterator(iter.call.returns, "__iter__", false);
  if (iter !== null && modern !== null) {
    if (iter.call.status !== CallStatus.Ok) return { shape: modern.shape, problem: dunderProblem(iter, "__iter__") };
    if (iter.isDefinite) return modern;
  }
  const item = callDunder(type, "__getitem__", [knownInstance(KnownClass.Int)]);
  if (item === null)
    return modern === null
      ? of(UNKNOWN, "It has neither `__iter__` nor `__getitem__`")
      : { shape: modern.shape, problem: "`__iter__` may be missing" };
  const problem = modern?.problem ?? dunderProblem(item, "__getitem__");
  if (modern === null) return of(item.call.returns, problem);
  return of(
    item.call.status === CallStatus.NotCallable
      ? elementType(modern.shape)
      : union2(elementType(modern.shape), item.call.returns),
    problem,
  );
}

function iterateAsync(type: Type): Iteration {
  const iter = callDunder(type, "__aiter__", NO_TYPES);
  if (iter === null) return of(UNKNOWN, "It has no `__aiter__` method");
  const iteration = throughIterator(iter.call.returns, "__aiter__", true);
  return { shape: iteration.shape, problem: dunderProblem(iter, "__aiter__") ?? iteration.problem };
}

const options = { equals: isSameIteration, initial: () => of(DIVERGENT) };
const syncIteration = new Query("iteration", iterateSync, options);
const asyncIteration = new Query("asyncIteration", iterateAsync, options);

function joinIterations(all: readonly Iteration[]): Iteration {
  const problem = all.find((each) => each.problem !== null)?.problem ?? null;
  const usable = all.filter((each) => each.problem === null || each.shape.variadic !== UNKNOWN);
  const shapes = (usable.length === 0 ? all : usable).map((each) => each.shape);
  const first = shapes[0];
  if (shapes.every((shape) => shape.variadic === null && shape.prefix.length === first.prefix.length)) {
    return {
      shape: exactly(first.prefix.map((_each, index) => unionOf(shapes.map((shape) => shape.prefix[index])))).shape,
      problem,
    };
  }
  return of(unionOf(shapes.map(elementType)), problem);
}

/** Both have a variable length. */
function intersectShapes(a: TupleShape, b: TupleShape): TupleShape {
  const head = Math.max(a.prefix.length, b.prefix.length);
  const length = head + 1 + Math.max(a.suffix.length, b.suffix.length);
  const [left, right] = [elementsAtLength(a, length) ?? NO_TYPES, elementsAtLength(b, length) ?? NO_TYPES];
  const elements = left.map((element, index) => intersect(element, right[index]));
  return { prefix: elements.slice(0, head), variadic: elements[head], suffix: elements.slice(head + 1) };
}

function iterateIntersection(type: IntersectionType, isAsync: boolean): Iteration {
  if (type.positive.some((part) => part.kind === TypeKind.TypeVar)) {
    const bounded = intersectionOf(
      type.positive.map((part) => (part.kind === TypeKind.TypeVar ? upperBoundOf(part) : part)),
      type.negative,
    );
    return iterate(bounded, isAsync);
  }
  const shapes = type.positive
    .map((part) => iterate(part, isAsync))
    .flatMap((each) => (each.problem === null ? [each.shape] : []));
  if (shapes.length === 0) return isAsync ? asyncIteration.get(type) : syncIteration.get(type);
  const fixed = shapes.find((shape) => shape.variadic === null);
  if (fixed === undefined) return { shape: shapes.reduce(intersectShapes), problem: null };
  const resized = shapes.flatMap((shape) => [elementsAtLength(shape, fixed.prefix.length) ?? fixed.prefix]);
  return exactly(fixed.prefix.map((_each, index) => intersectionOf(resized.map((elements) => elements[index]))));
}

function iterateLiteral(type: LiteralType): Iteration | null {
  if (type.literalKind === LiteralKind.LiteralString) return of(type);
  if (type.literalKind === LiteralKind.Str) {
    return type.value.length < MAX_ITERATED_LITERAL
      ? exactly([...type.value].map((character) => strLiteral(character)))
      : of(literalString());
  }
  if (type.literalKind !== LiteralKind.Bytes || type.value.length >= MAX_ITERATED_LITERAL) return null;
  return exactly([...type.value].map((byte) => intLiteral(byte.charCodeAt(0))));
}

function iterateUnion(union: UnionType, isAsync: boolean): Iteration {
  const iterable = usable(union, (member) => iterate(member, isAsync).problem === null);
  const each = membersOf(iterable).map((member) => iterate(member, isAsync));
  const joined = each.length === 1 ? each[0] : joinIterations(each);
  if (!isInferredUnion(iterable) || joined.problem !== null) return joined;
  if (joined.shape.variadic === null) {
    const column = (index: number) => each.map(({ shape }) => shape.prefix[index]);
    return exactly(joined.shape.prefix.map((_element, index) => unionAlong(iterable, column(index))));
  }
  return of(
    unionAlong(
      iterable,
      each.map(({ shape }) => elementType(shape)),
    ),
  );
}

function iterate(value: Type, isAsync: boolean): Iteration {
  const type = resolveAlias(value);
  switch (type.kind) {
    case TypeKind.Dynamic:
      return of(type);
    case TypeKind.Never:
      return of(UNKNOWN);
    case TypeKind.Truthiness:
      return iterate(objectType(), isAsync);
    case TypeKind.Union:
      return iterateUnion(type, isAsync);
    case TypeKind.Intersection:
      return iterateIntersection(type, isAsync);
    case TypeKind.TypeVar: {
      const bound = upperBoundOf(type);
      if (bound.kind === TypeKind.Union || tupleShapeOf(bound) !== null) return iterate(bound, isAsync);
      break;
    }
  }
  if (isAsync) return asyncIteration.get(type);
  const shape = type.kind === TypeKind.Instance || type.kind === TypeKind.NewType ? tupleShapeOf(type) : null;
  if (shape !== null && !overridesTupleMethod(type, "__iter__")) return { shape, problem: null };
  return (type.kind === TypeKind.Literal ? iterateLiteral(type) : null) ?? syncIteration.get(type);
}

/** Whether a subclass of `tuple` has its own version of a method, so that its elements say nothing about it. */
export function overridesTupleMethod(type: Type, name: string): boolean {
  if (type.kind !== TypeKind.Instance || type.tuple !== null) return false;
  const method = lookupClassMember(type, name)?.type;
  return method?.kind === TypeKind.Function && method.identity.file.origin !== Origin.StandardLibrary;
}

/** The elements, as exactly as they are known. Null if the type is not iterable. */
export function iterationShape(type: Type, isAsync = false): TupleShape | null {
  const { shape, problem } = iterate(type, isAsync);
  return problem === null ? shape : null;
}

/** The same, reporting a failure and then giving the best guess. */
export function checkIteration(cx: Inference, node: Span, type: Type, isAsync = false): TupleShape {
  const { shape, problem } = iterate(type, isAsync);
  if (problem === null) return shape;
  const resolved = resolveAlias(type);
  const culprit = membersOf(resolved).find((member) => iterate(member, isAsync).problem !== null) ?? resolved;
  const verb = culprit === resolved ? "is not" : "may not be";
  const finding = cx.report(
    "not-iterable",
    node,
    () => `A value of type ${quoted(type)} ${verb} ${isAsync ? "asynchronously " : ""}iterable`,
  );
  finding.info(() => (culprit === resolved ? problem : `For ${quoted(culprit)}: ${problem}`));
  if (iterate(type, !isAsync).problem === null) finding.help(isAsync ? "Leave out `async`" : "Use `async for`");
  return shape;
}

export function elementType(shape: TupleShape): Type {
  if (shape.variadic === null) return unionOf(shape.prefix);
  const variadic = variadicElement(shape.variadic);
  return shape.prefix.length + shape.suffix.length === 0
    ? variadic
    : unionOf([...shape.prefix, variadic, ...shape.suffix]);
}

/** The elements that the shape has when its length is `length`; null if it cannot be. */
export function elementsAtLength(shape: TupleShape, length: number): readonly Type[] | null {
  const repeats = length - shape.prefix.length - shape.suffix.length;
  if (shape.variadic === null) return repeats === 0 ? shape.prefix : null;
  return repeats < 0
    ? null
    : [...shape.prefix, ...new Array<Type>(repeats).fill(variadicElement(shape.variadic)), ...shape.suffix];
}

/** The keys and values that `**value` gives; null if it is no mapping. */
export function mappingItems(value: Type): { readonly key: Type; readonly value: Type } | null {
  const type = resolveAlias(value);
  if (type.kind === TypeKind.Dynamic || type.kind === TypeKind.Never) return { key: type, value: type };
  if (type.kind === TypeKind.Union) {
    const key = overUnion(type, (member) => mappingItems(member)?.key ?? null);
    const items = overUnion(type, (member) => mappingItems(member)?.value ?? null);
    return key === null || items === null ? null : { key, value: items };
  }
  const mapping =
    type.kind === TypeKind.Instance && typedDictShape(type) === null
      ? asBase(type, knownClass(KnownClass.Mapping))
      : null;
  if (mapping !== null) return { key: mapping.args[0], value: mapping.args[1] };
  const method = lookupMember(type, "keys");
  const keys = method && callWithTypes(method.type, NO_TYPES);
  const shape = keys?.status === CallStatus.Ok ? iterationShape(keys.returns) : null;
  if (shape === null) return null;
  const key = elementType(shape);
  const item = callDunder(type, "__getitem__", [key]);
  return item === null ? null : { key, value: item.call.returns };
}
