// Decides what belongs in a gap, or that the clues do not say.

import { lookupMember } from "../../infer/index.js";
import { Origin } from "../../project/model.js";
import { unionOf } from "../../types/algebra/union.js";
import { TypeKind } from "../../types/base.js";
import { hasClassFlag, upperBoundOf } from "../../types/hierarchy.js";
import { ClassFlags } from "../../types/kinds/classes.js";
import { isInstanceOf, isNone, KnownClass, noneType } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { isAssignable } from "../../types/relations/relate.js";
import type { ClueKind, Gap } from "./clues.js";
import { unpackType } from "./portable.js";
import { alternativesOf, joinReadable } from "./readable.js";

interface Clues {
  readonly types: readonly Type[];
  readonly count: number;
  readonly hasUnknown: boolean;
}

function cluesOfKind({ clues }: Gap, wanted: ClueKind): Clues {
  const own = clues.filter(({ kind }) => kind === wanted);
  const types = own.flatMap(({ type }) => (type === null ? [] : [unpackType(type)]));
  return { types, count: own.length, hasUnknown: types.length < own.length };
}

function saysSomething(type: Type): boolean {
  return type.kind !== TypeKind.Dynamic && !isInstanceOf(type, KnownClass.Object);
}

function weighResult(gap: Gap): Type | null {
  const [seen, overriding, promised] = (["seen", "overriding", "promised"] as const).map((kind) =>
    cluesOfKind(gap, kind),
  );
  const [promise] = promised.types;
  const [own] = seen.types;
  const fitsOwn =
    own !== undefined &&
    overriding.types.every((each) => isAssignable(each, own.kind === TypeKind.TypeVar ? upperBoundOf(own) : own));
  const joined = seen.hasUnknown ? null : fitsOwn ? own : joinReadable([...seen.types, ...overriding.types]);
  // An override that is not understood most likely returns what its base does, unless that is nothing.
  const found = overriding.hasUnknown && (own === undefined || isNone(own)) ? null : joined;
  if (promise === undefined || !saysSomething(promise))
    return promised.hasUnknown && (found === null || !isNone(found)) ? null : found;
  if (found === null) return seen.types.every((each) => isAssignable(each, promise)) ? promise : null;
  if (!isAssignable(found, promise)) return null;
  return isNone(found) && !isInstanceOf(alternativesOf(promise)[0] ?? found, KnownClass.Bool) ? promise : found;
}

/** A class that the body tests for is one of several that it takes, so the clues have to show both it and another. */
function explainsTests(type: Type, tested: Clues): boolean {
  const classes = tested.types.filter((each) => !isNone(each));
  if (tested.hasUnknown) return false;
  return (
    classes.length === 0 ||
    (classes.every((each) => isAssignable(each, type)) && !isAssignable(type, unionOf([...classes, noneType()])))
  );
}

/** A default that is an object of some special class often stands for "not given", and is all that has been seen. */
function isOnlySentinel(type: Type, defaults: Clues): boolean {
  const isSpecial = (each: Type) =>
    each.kind === TypeKind.Instance &&
    each.cls.known === KnownClass.None &&
    !hasClassFlag(each.cls, ClassFlags.Enum) &&
    each.cls.identity.file.origin !== Origin.StandardLibrary;
  return (
    alternativesOf(type).length === 1 &&
    defaults.types.some((each) => isSpecial(each) || isInstanceOf(each, KnownClass.EllipsisType))
  );
}

function weighParameter(gap: Gap): Type | null {
  const [promised, defaults, passed, demanded, tested, rebound] = (
    ["promised", "default", "passed", "demanded", "tested", "rebound"] as const
  ).map((kind) => cluesOfKind(gap, kind));
  if (promised.count > 0) {
    const [promise] = promised.types;
    if (promise === undefined || promise.kind === TypeKind.Dynamic) return null;
    const all = unionOf([promise, ...defaults.types.filter((each) => isNone(each))]);
    return defaults.types.every((each) => isAssignable(each, all)) ? all : null;
  }
  // A bare `object()` stands for an argument that was left out.
  if (defaults.hasUnknown || ![...defaults.types, ...passed.types].every(saysSomething)) return null;
  const given = [...defaults.types, ...passed.types, ...tested.types.filter((each) => isNone(each))];
  const hasValue = given.some((each) => !isNone(each));
  const needed = demanded.types.find((each) => demanded.types.every((other) => isAssignable(each, other)));
  // What it is handed on to says more than a few calls do, unless that takes a whole family of things.
  const isSpecific =
    needed !== undefined &&
    !demanded.hasUnknown &&
    alternativesOf(needed).every(
      (each) =>
        saysSomething(each) && !(each.kind === TypeKind.Instance && hasClassFlag(each.cls, ClassFlags.Protocol)),
    );
  const type = hasValue ? joinReadable(given) : isSpecific && !passed.types.length ? needed : null;
  if (type === null || !given.every((each) => isAssignable(each, type))) return null;
  const isSure =
    // An argument that is not understood may be of any kind, unless a default has set the tone.
    (!passed.hasUnknown ||
      !hasValue ||
      (defaults.types.some((each) => !isNone(each)) && alternativesOf(type).length === 1)) &&
    !isOnlySentinel(type, defaults) &&
    !isNone(type) &&
    explainsTests(type, tested) &&
    demanded.types.every((each) => isAssignable(type, each)) &&
    rebound.types.every((each) => isAssignable(each, type)) &&
    gap.reads.every((name) => alternativesOf(type).every((each) => lookupMember(each, name) !== null));
  return isSure ? type : null;
}

export function weighGap(gap: Gap): Type | null {
  return gap.kind === "parameter" ? weighParameter(gap) : weighResult(gap);
}
