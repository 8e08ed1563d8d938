// Members that a class does not define in the usual ways, and that other code supplies. Above all, those that a base or
// a mixin uses on `self` or `super()`, and leaves to the classes that are derived from it.

import { TableQuery } from "../../../db/query.js";
import { nearestName } from "../../../project/config/suggest.js";
import { TypeKind } from "../../../types/base.js";
import { derivesFrom, ownInstance, upperBoundOf } from "../../../types/hierarchy.js";
import { classLiteral, type PyClass } from "../../../types/kinds/classes.js";
import { type TypeVarType, VariableKind } from "../../../types/kinds/variables.js";
import { KnownClass, knownClass } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { classOfObject } from "../../declared/classes/bases.js";
import { mroClasses, mroOf } from "../../declared/classes/mro.js";
import { someDescendant } from "../../declared/classes/subclasses.js";
import { isLenient } from "../../machinery/evidence.js";
import { LookupPolicy } from "../../machinery/lookup-policy.js";
import { ask } from "../../machinery/questions.js";
import { isGivenAtRunTime, isGivenToClass, isGivenToFunction } from "./given.js";
import { searchMro } from "./inherited.js";
import { candidateMemberNames } from "./listing.js";
import { ownMemberNames } from "./own.js";

function hasMember(cls: PyClass, name: string): boolean {
  return mroClasses(cls).some((each) => ownMemberNames(each).includes(name));
}

function mayHaveMember(cls: PyClass, name: string): boolean {
  return [ownInstance(cls), classLiteral(cls)].some((each) => ask.lookupMember(each, name) !== null);
}

const onSelf = new TableQuery(
  "isSuppliedBySubclass",
  (base: PyClass, name: string): boolean => {
    if (someDescendant(base, (cls) => hasMember(cls, name))) return true;
    // A subclass with `__getattr__` or an unknown base may have any name, but that does not excuse a near miss.
    return (
      nearestName(name, candidateMemberNames(ownInstance(base))) === null &&
      someDescendant(base, (cls) => mayHaveMember(cls, name))
    );
  },
  { initial: () => true },
);

/** The class that `super()` in `base` finds the name in, for an instance of `cls`. A base that is unknown gives `cls`. */
function nextOwner(cls: PyClass, base: PyClass, name: string): PyClass | null {
  const at = mroOf(cls).findIndex((entry) => entry.kind === TypeKind.Instance && entry.cls === base);
  const hit = at < 0 ? null : searchMro(ownInstance(cls), at + 1, name, LookupPolicy.Default);
  return at < 0 ? cls : hit && (hit.owner ?? cls);
}

const onSuper = new TableQuery(
  "isSuppliedBySibling",
  (base: PyClass, name: string): boolean => {
    const own = nextOwner(base, base, name);
    if (own !== null && own.known !== KnownClass.Object) return false;
    return someDescendant(base, (cls) => nextOwner(cls, base, name) !== own);
  },
  { initial: () => true },
);

/** The class whose method has this as its `self` or `cls`. */
export function classOfSelf(receiver: Type): PyClass | null {
  if (receiver.kind === TypeKind.Intersection)
    return receiver.positive.map(classOfSelf).find((each) => each !== null) ?? null;
  const self = receiver.kind === TypeKind.SubclassOf ? receiver.instance : receiver;
  const bound = self.kind === TypeKind.TypeVar && self.variableKind === VariableKind.Self ? upperBoundOf(self) : null;
  return bound?.kind === TypeKind.Instance ? bound.cls : null;
}

const CONTAINER_METHODS = new Set(["__iter__", "__len__", "__contains__", "__getitem__", "__setitem__"]);

/** Whether a mixin treats `self` as a container, and leaves it to subclasses to be one. */
export function isSuppliedMethod(self: TypeVarType, name: string): boolean {
  const cls = CONTAINER_METHODS.has(name) ? classOfSelf(self) : null;
  return cls !== null && isLenient(cls.identity.file) && onSelf.get(cls, name);
}

/** For a name that the receiver lacks, or that `super()` finds only in `object`. */
export function isSuppliedElsewhere(receiver: Type, name: string): boolean {
  if (receiver.kind === TypeKind.Super) {
    const pivot = classOfSelf(receiver.owner) && classOfObject(receiver.pivot);
    return pivot !== null && onSuper.get(pivot, name);
  }
  const parts = (receiver.kind === TypeKind.Intersection ? receiver.positive : [receiver]).map((each) =>
    each.kind === TypeKind.TypeVar ? upperBoundOf(each) : each,
  );
  if (parts.some((each) => each.kind === TypeKind.Instance && isGivenAtRunTime(each.cls, name))) return true;
  if (receiver.kind === TypeKind.ClassLiteral) return isGivenToClass(receiver.cls, name);
  if (receiver.kind === TypeKind.Function) return isGivenToFunction(receiver, name);
  const cls = classOfSelf(receiver);
  if (cls === null) return false;
  // The instances of a metaclass are classes, each with a body of its own.
  const isClass = receiver.kind !== TypeKind.SubclassOf && derivesFrom(cls, knownClass(KnownClass.Type));
  return (isClass && isLenient(cls.identity.file)) || onSelf.get(cls, name);
}
