// Turns what inference has found into what a person would write.

import { classTypeParameters, mroClasses } from "../../infer/index.js";
import { isLibrary } from "../../project/files/source-file.js";
import { Origin } from "../../project/model.js";
import { unionOf } from "../../types/algebra/union.js";
import { ANY, Contains, NEVER, TypeKind } from "../../types/base.js";
import { showType } from "../../types/display/display.js";
import { derivesFrom, hasClassFlag, subclassOf, upperBoundOf } from "../../types/hierarchy.js";
import {
  ClassFlags,
  homogeneousTuple,
  type Instance,
  instanceOf,
  type PyClass,
  tupleOf,
} from "../../types/kinds/classes.js";
import { literalFallback } from "../../types/kinds/literals.js";
import { membersOf, rawUnion } from "../../types/kinds/sets.js";
import { VariableKind } from "../../types/kinds/variables.js";
import { isNone, KnownClass, knownClass, knownInstance } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { replaceParts } from "../../types/transform/map.js";
import { numericUnion } from "../../types/transform/promote.js";
import { compareText } from "../imports/sorting.js";
import { mapEvery } from "./portable.js";

/** More kinds than this in one union, `None` aside, mean that something more general was intended. */
const MOST_ALTERNATIVES = 3;
/** A longer tuple of one kind of thing is a sequence, and not a record. */
const LONGEST_RECORD = 4;
const DEEPEST_NESTING = 3;

function readableInstance(type: Instance): Type | null {
  const { cls, args, tuple } = type;
  if (hasClassFlag(cls, ClassFlags.DynamicBase) && isLibrary(cls.identity.file.origin)) return null;
  if (tuple !== null) {
    const elements = mapEvery(
      [...tuple.prefix, ...(tuple.variadic ? [tuple.variadic] : []), ...tuple.suffix],
      readablePart,
    );
    if (elements === null || elements.length === 0) return null;
    if (tuple.variadic === null && elements.length <= LONGEST_RECORD) return tupleOf(elements);
    const element = joinReadable(elements);
    return tuple.variadic === null && new Set(elements).size > 1
      ? tupleOf(elements)
      : element && homogeneousTuple(element);
  }
  switch (cls.known) {
    case KnownClass.Float:
    case KnownClass.Complex:
      return numericUnion(cls.known);
    case KnownClass.GeneratorType:
    case KnownClass.AsyncGeneratorType: {
      const yielded = readablePart(args[0]);
      const isAsync = cls.known === KnownClass.AsyncGeneratorType;
      if (yielded === null || (!isAsync && !isNone(args[2]))) return null;
      return knownInstance(isAsync ? KnownClass.AsyncIterator : KnownClass.Iterator, [yielded]);
    }
    case KnownClass.Dict: {
      // Values of many kinds under names: the usual way to say so.
      const [key, value] = args.map(readablePart);
      const isMixed = value === null ? args[1].kind === TypeKind.Union : alternativesOf(value).length > 1;
      if (key === knownInstance(KnownClass.Str) && isMixed && type.contents !== null)
        return instanceOf(cls, [key, ANY]);
      return key && value && instanceOf(cls, [key, value]);
    }
    default: {
      const readableArgs = mapEvery(args, readablePart);
      return readableArgs && instanceOf(cls, readableArgs);
    }
  }
}

function readablePart(type: Type): Type | null {
  return type === ANY ? type : readableType(type);
}

/** Null if some part is not known, or is nothing that people write. */
export function readableType(type: Type): Type | null {
  if (type.depth > DEEPEST_NESTING + 1) return null;
  switch (type.kind) {
    case TypeKind.Instance:
      return readableInstance(type);
    case TypeKind.Literal:
      return literalFallback(type);
    case TypeKind.Union: {
      const members = mapEvery(type.members, readableType);
      return members && joinReadable(members);
    }
    case TypeKind.Intersection: {
      const parts = type.positive.filter(
        ({ kind }) => kind !== TypeKind.Dynamic && kind !== TypeKind.Truthiness && kind !== TypeKind.Structure,
      );
      return parts.length === 1 ? readableType(parts[0]) : null;
    }
    case TypeKind.ClassLiteral:
      return classTypeParameters(type.cls).length === 0 ? subclassOf(instanceOf(type.cls)) : null;
    case TypeKind.GenericAlias:
    case TypeKind.SubclassOf: {
      const instance = readableType(type.instance);
      return instance && subclassOf(instance);
    }
    case TypeKind.Guard:
      return knownInstance(KnownClass.Bool);
    case TypeKind.Alias:
    case TypeKind.NewType:
    case TypeKind.TypeVar:
      return type;
    default:
      return null;
  }
}

/** The members of a union as they would be written: `None` is left out, and so is the `int` that `float` implies. */
export function alternativesOf(type: Type): readonly Type[] {
  const members = membersOf(type);
  const implied = members.includes(knownInstance(KnownClass.Float)) ? knownInstance(KnownClass.Int) : null;
  return members.filter((each) => each !== NEVER && each !== implied && !isNone(each));
}

/** The nearest class that all derive from, unless that says next to nothing. */
function commonBase(types: readonly Type[]): Type | null {
  const objects = mapEvery(types, (each) => (each.kind === TypeKind.SubclassOf ? each.instance : null));
  if (objects !== null) {
    const base = commonBase(objects);
    return base && subclassOf(base);
  }
  const classes = mapEvery(types, (each) => (each.kind === TypeKind.Instance ? each.cls : null));
  const isTelling = (base: PyClass) =>
    classTypeParameters(base).length === 0 &&
    !base.name.endsWith("Mixin") &&
    (base.identity.file.origin !== Origin.StandardLibrary || derivesFrom(base, knownClass(KnownClass.BaseException)));
  const base =
    classes && mroClasses(classes[0]).find((each) => isTelling(each) && classes.every((cls) => derivesFrom(cls, each)));
  return base ? instanceOf(base) : null;
}

/** One type for several readable ones, in an order that does not depend on where they were seen. */
export function joinReadable(types: readonly Type[]): Type | null {
  const all = membersOf(
    unionOf(types.flatMap(membersOf).map((each) => (each.kind === TypeKind.Literal ? literalFallback(each) : each))),
  );
  if (all.length === 1) return all[0] === NEVER ? null : all[0];
  const [values, nones] = [all.filter((each) => !isNone(each)), all.filter((each) => isNone(each))];
  const base = values.length > 1 ? commonBase(values) : null;
  const members = [
    ...(base === null ? values.sort((a, b) => compareText(showType(a), showType(b))) : [base]),
    ...nones,
  ];
  const joined = members.length === 1 ? members[0] : rawUnion(members);
  const alternatives = alternativesOf(joined);
  // `list[int] | list[str]` is seldom what was meant.
  const kinds = new Set(alternatives.map((each) => (each.kind === TypeKind.Instance ? each.cls : each)));
  return alternatives.length <= MOST_ALTERNATIVES && kinds.size === alternatives.length ? joined : null;
}

/** The same type for where `Self` cannot be written. */
export function withoutSelf(type: Type): Type {
  return replaceParts(type, Contains.TypeVar, (part) =>
    part.kind === TypeKind.TypeVar && part.variableKind === VariableKind.Self ? upperBoundOf(part) : null,
  );
}
