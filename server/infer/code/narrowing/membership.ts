// What the outcome of `in` says about the item and about the container.

import { Origin } from "../../../project/model.js";
import { intersect, intersectionOf } from "../../../types/algebra/intersection.js";
import { filterUnion, mapUnion, unionOf } from "../../../types/algebra/union.js";
import { NEVER, NO_TYPES, TypeKind } from "../../../types/base.js";
import {
  asBase,
  hasClassFlag,
  resolveAlias,
  tupleShapeOf,
  typeArguments,
  upperBoundOf,
} from "../../../types/hierarchy.js";
import { ClassFlags, type Instance } from "../../../types/kinds/classes.js";
import { strLiteral, strValueOf } from "../../../types/kinds/literals.js";
import { synthesizedTypedDict, type TypedDictShape } from "../../../types/kinds/structures.js";
import { KnownClass, knownClass, knownInstance, objectType } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { lookupClassMember } from "../../values/members/inherited.js";
import { overMembers } from "../../values/operators/dispatch.js";
import { asRuntimeObjects } from "../../values/operators/identity.js";
import { elementType, iterationShape } from "../../values/protocols/iteration.js";
import { typedDictShape } from "../../values/special/typed-dicts/shape.js";
import { narrowByEquality, narrowToEqual } from "./equality.js";

const SEARCHED_BY_EQUALITY = [
  KnownClass.List,
  KnownClass.Set,
  KnownClass.FrozenSet,
  KnownClass.Tuple,
  KnownClass.Dict,
  KnownClass.Deque,
];

function hasOwnContains(instance: Instance): boolean {
  const method = lookupClassMember(instance, "__contains__")?.type;
  return (
    method !== undefined &&
    (method.kind !== TypeKind.Function || method.identity.file.origin !== Origin.StandardLibrary)
  );
}

function keysOf(shape: TypedDictShape): Type {
  if (shape.extra?.type !== NEVER) return knownInstance(KnownClass.Str);
  return unionOf([...shape.items.keys()].map((key) => strLiteral(key)));
}

/** The type of the values that `in` compares with; null if the container may decide in its own way. */
function searchedItems(value: Type): Type | null {
  const type = asRuntimeObjects(value);
  if (type.kind === TypeKind.Union) return overMembers(type.members, searchedItems);
  if (type.kind === TypeKind.Intersection) {
    if (type.positive.some((part) => part.kind === TypeKind.Instance && hasOwnContains(part))) return null;
    const known = type.positive.flatMap((part) => searchedItems(part) ?? []);
    return known.length === 0 ? null : intersectionOf(known);
  }
  const typedDict = typedDictShape(type);
  if (typedDict !== null) return keysOf(typedDict);
  const text = strValueOf(type);
  if (text !== null) return knownInstance(KnownClass.Str);
  if (type.kind !== TypeKind.Instance || hasOwnContains(type)) return null;
  if (type.cls.known === KnownClass.Range) return knownInstance(KnownClass.Int);
  for (const known of SEARCHED_BY_EQUALITY) {
    const base = asBase(type, knownClass(known));
    if (base !== null) return typeArguments(base)[0];
  }
  const iterates = hasClassFlag(type.cls, ClassFlags.Final) && lookupClassMember(type, "__contains__") === null;
  const shape = iterates ? iterationShape(type) : null;
  return shape && elementType(shape);
}

/** The elements that a container certainly has. */
function certainElements(container: Type): readonly Type[] {
  const type = resolveAlias(container);
  const text = strValueOf(type);
  if (text !== null) return [...text].map((character) => strLiteral(character));
  const shape = type.kind === TypeKind.Instance && hasOwnContains(type) ? null : tupleShapeOf(type);
  return shape === null ? NO_TYPES : [...shape.prefix, ...shape.suffix];
}

export function narrowItem(type: Type, container: Type, isIn: boolean, isStrict: boolean): Type {
  if (!isIn)
    return certainElements(container).reduce((left, element) => narrowByEquality(left, element, false, isStrict), type);
  const text = strValueOf(resolveAlias(container));
  if (text !== null)
    return filterUnion(narrowToEqual(type, knownInstance(KnownClass.Str), isStrict), (member) =>
      text.includes(strValueOf(member) ?? ""),
    );
  const items = searchedItems(container);
  if (items === NEVER) return NEVER;
  return items === null ? type : narrowByEquality(type, items, true, isStrict);
}

function typedDictPart(member: Type): TypedDictShape | null {
  if (member.kind === TypeKind.TypeVar) return typedDictShape(resolveAlias(upperBoundOf(member)));
  if (member.kind !== TypeKind.Intersection) return typedDictShape(member);
  return member.positive.map(typedDictPart).find((shape) => shape !== null) ?? null;
}

/** A test for a key tells TypedDicts apart, and makes the key safe to read. */
export function narrowContainer(type: Type, key: string, isIn: boolean): Type {
  return mapUnion(type, (member) => {
    const shape = typedDictPart(member);
    if (shape === null) return member;
    const item = shape.items.get(key);
    if (!isIn) return item?.isRequired ? NEVER : member;
    if ((item ?? shape.extra)?.type === NEVER) return NEVER;
    if (item !== undefined || shape.extra !== null) return member;
    return intersect(
      member,
      synthesizedTypedDict([{ name: key, type: objectType(), isRequired: true, isReadOnly: true, origin: null }]),
    );
  });
}
