// The classes that the second argument of `isinstance` or `issubclass` stands for.

import { TypeKind, UNKNOWN } from "../../../types/base.js";
import {
  defaultInstance,
  hasClassFlag,
  resolveAlias,
  tupleShapeOf,
  unknownInstance,
  upperBoundOf,
} from "../../../types/hierarchy.js";
import { callableOf, gradualSignature } from "../../../types/kinds/callables.js";
import { ClassFlags, type Instance } from "../../../types/kinds/classes.js";
import { isNone, KnownClass, knownInstance } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { denotedType } from "../../declared/annotations/denotation.js";
import { unionValueMembers } from "../../declared/annotations/union-values.js";
import { elementType } from "../protocols/iteration.js";

/** One alternative of the second argument of `isinstance`. */
interface Tested {
  /** Every one of them holds. Generic classes have `Unknown` arguments. */
  readonly parts: readonly Type[];
  /** Whether it is this very class and not some subclass, so that a failed test rules it out. */
  readonly isExact: boolean;
}

export function anyCallable(): Type {
  return callableOf([gradualSignature(UNKNOWN)]);
}

function isUnspecialized(instance: Instance): boolean {
  return instance === unknownInstance(instance.cls) || instance === defaultInstance(instance.cls);
}

/** What a class-like value such as `List` or one member of `int | None` tests for. */
function testedByForm(type: Type): readonly Tested[] | null {
  if (type.kind === TypeKind.Union) return collectTested(type.members, testedByForm);
  if (type.kind === TypeKind.Callable) return [{ parts: [anyCallable()], isExact: true }];
  if (type.kind === TypeKind.SubclassOf) return [{ parts: [knownInstance(KnownClass.Type)], isExact: true }];
  return type.kind === TypeKind.Instance && isUnspecialized(type)
    ? [{ parts: [unknownInstance(type.cls)], isExact: true }]
    : null;
}

function collectTested(
  values: readonly Type[],
  read: (value: Type) => readonly Tested[] | null,
): readonly Tested[] | null {
  const all: Tested[] = [];
  for (const value of values) {
    const tested = read(value);
    if (tested === null) return null;
    all.push(...tested);
  }
  return all;
}

function inexact(tested: readonly Tested[] | null): readonly Tested[] | null {
  return tested?.map(({ parts }) => ({ parts, isExact: false })) ?? null;
}

/** Null if the value is not something that the test understands. */
export function testedClasses(classInfo: Type): readonly Tested[] | null {
  const type = resolveAlias(classInfo);
  switch (type.kind) {
    case TypeKind.ClassLiteral:
      return hasClassFlag(type.cls, ClassFlags.TypedDict)
        ? null
        : [{ parts: [unknownInstance(type.cls)], isExact: true }];
    case TypeKind.GenericAlias:
      return isUnspecialized(type.instance) ? testedByForm(type.instance) : null;
    case TypeKind.Dynamic:
      return [{ parts: [type], isExact: false }];
    case TypeKind.SubclassOf: {
      const instance = type.instance;
      if (instance.kind !== TypeKind.Instance) return [{ parts: [instance], isExact: false }];
      return isUnspecialized(instance) || instance.args.length === 0
        ? [{ parts: [unknownInstance(instance.cls)], isExact: false }]
        : null;
    }
    case TypeKind.Union:
      return inexact(collectTested(type.members, testedClasses));
    case TypeKind.TypeVar:
      return inexact(testedClasses(upperBoundOf(type)));
    case TypeKind.Intersection: {
      const known = type.positive.map(testedClasses).filter((tested) => tested !== null);
      if (known.length <= 1) return known[0] ?? null;
      return known.reduce((all, next) =>
        all.flatMap((a) => next.map((b) => ({ parts: [...a.parts, ...b.parts], isExact: false }))),
      );
    }
    case TypeKind.SpecialForm: {
      const denoted = denotedType(type);
      return denoted && testedByForm(denoted);
    }
    case TypeKind.KnownValue: {
      const members = unionValueMembers(type);
      return (
        members && collectTested(members, (member) => (isNone(member) ? testedByForm(member) : testedClasses(member)))
      );
    }
    default: {
      const shape = tupleShapeOf(type);
      if (shape === null) return null;
      return shape.variadic === null
        ? collectTested(shape.prefix, testedClasses)
        : inexact(testedClasses(elementType(shape)));
    }
  }
}
