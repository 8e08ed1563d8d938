// `await`, and what generators yield, are sent and return.

import type { Span } from "../../../syntax/ast.js";
import { intersectionOf } from "../../../types/algebra/intersection.js";
import { unionAlong, usable } from "../../../types/algebra/provenance.js";
import { unionOf } from "../../../types/algebra/union.js";
import { NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { asBase, derivesFrom, hasClassFlag, resolveAlias, upperBoundOf } from "../../../types/hierarchy.js";
import { ClassFlags } from "../../../types/kinds/classes.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { isNone, KnownClass, knownClass } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import type { Inference } from "../../machinery/context.js";
import { callDunder } from "../calls/call.js";
import { dunderProblem } from "./iteration.js";

export interface GeneratorTypes {
  readonly yields: Type;
  /** Null where the type does not say. */
  readonly sent: Type | null;
  readonly returns: Type | null;
}

const GENERATOR_BASES = [
  KnownClass.Generator,
  KnownClass.AsyncGenerator,
  KnownClass.Iterator,
  KnownClass.AsyncIterator,
  KnownClass.Iterable,
  KnownClass.AsyncIterable,
];

function combine(all: readonly GeneratorTypes[], join: (types: readonly Type[]) => Type): GeneratorTypes | null {
  if (all.length === 0) return null;
  const joinKnown = (types: readonly (Type | null)[]) => {
    const known = types.filter((type) => type !== null);
    return known.length === 0 ? null : join(known);
  };
  return {
    yields: join(all.map((each) => each.yields)),
    sent: joinKnown(all.map((each) => each.sent)),
    returns: joinKnown(all.map((each) => each.returns)),
  };
}

/** Null if the type is none that a generator can have. */
export function generatorTypesOf(value: Type): GeneratorTypes | null {
  const type = resolveAlias(value);
  switch (type.kind) {
    case TypeKind.Dynamic:
      return { yields: type, sent: type, returns: type };
    case TypeKind.Union:
      return combine(
        type.members.flatMap((member) => generatorTypesOf(member) ?? []),
        unionOf,
      );
    case TypeKind.Intersection:
      return combine(
        type.positive.flatMap((part) => generatorTypesOf(part) ?? []),
        (types) => intersectionOf(types),
      );
    case TypeKind.TypeVar:
      return generatorTypesOf(upperBoundOf(type));
    case TypeKind.Instance:
      for (const known of GENERATOR_BASES) {
        // What is merely iterable, such as `str`, is no generator; `Iterable` itself can describe one.
        const isLoose = known === KnownClass.Iterable || known === KnownClass.AsyncIterable;
        const base = isLoose && !hasClassFlag(type.cls, ClassFlags.Protocol) ? null : asBase(type, knownClass(known));
        if (base !== null) return { yields: base.args[0], sent: base.args[1] ?? null, returns: base.args[2] ?? null };
      }
      return null;
    default:
      return null;
  }
}

interface Awaiting {
  readonly result: Type;
  readonly problem: string | null;
}

function awaitValue(value: Type): Awaiting {
  const type = resolveAlias(value);
  if (type.kind === TypeKind.Dynamic || type.kind === TypeKind.Never) return { result: type, problem: null };
  if (
    type.kind === TypeKind.Instance &&
    (type.cls.known === KnownClass.CoroutineType || type.cls.known === KnownClass.Coroutine)
  ) {
    return { result: type.args[2], problem: null };
  }
  if (type.kind === TypeKind.Union) {
    const awaitable = usable(type, (member) => awaitValue(member).problem === null);
    const all = membersOf(awaitable).map(awaitValue);
    return (
      all.find((each) => each.problem !== null) ?? {
        result: unionAlong(
          awaitable,
          all.map((each) => each.result),
        ),
        problem: null,
      }
    );
  }
  if (type.kind === TypeKind.Intersection) {
    const results = type.positive.map(awaitValue).flatMap((each) => (each.problem === null ? [each.result] : []));
    if (results.length > 0) return { result: intersectionOf(results), problem: null };
  }
  const called = callDunder(type, "__await__", NO_TYPES);
  const problem = called === null ? "It has no `__await__` method" : dunderProblem(called, "__await__");
  if (called === null || problem !== null) return { result: UNKNOWN, problem };
  const generators = membersOf(resolveAlias(called.call.returns)).map(generatorTypesOf);
  if (generators.includes(null)) return { result: UNKNOWN, problem: "`__await__` does not return an iterator" };
  return { result: unionOf(generators.map((each) => each?.returns ?? UNKNOWN)), problem: null };
}

/** Null if the type cannot be awaited. */
export function awaitedType(type: Type): Type | null {
  const { result, problem } = awaitValue(type);
  return problem === null ? result : null;
}

export function checkAwait(cx: Inference, node: Span, type: Type): Type {
  const { result, problem } = awaitValue(type);
  if (problem !== null)
    cx.report("invalid-await", node, () => `A value of type ${quoted(type)} cannot be awaited`).info(problem);
  return result;
}

/** Whether a value does nothing until it is awaited. */
export function isCoroutine(value: Type): boolean {
  const type = resolveAlias(value);
  if (type.kind === TypeKind.Union) return type.members.every(isCoroutine);
  if (type.kind === TypeKind.Intersection) return type.positive.some(isCoroutine);
  return type.kind === TypeKind.Instance && !isNone(type) && derivesFrom(type.cls, knownClass(KnownClass.Coroutine));
}
