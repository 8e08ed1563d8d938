// Keys of mappings and members of sets that cannot be hashed, or cannot be found.

import { Access, type Call, type Compare, type Expression, NodeKind, type Subscript } from "../../../syntax/ast.js";
import { expandedMembers, filterUnion } from "../../../types/algebra/union.js";
import { Truthiness, TypeKind, UNKNOWN } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { asBase, derivesFrom, hasClassFlag, resolveAlias } from "../../../types/hierarchy.js";
import { ClassFlags, type Instance, Materialization, type PyClass } from "../../../types/kinds/classes.js";
import { isNone, KnownClass, knownClass, libraryName, noneType } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import { mroClasses } from "../../declared/classes/mro.js";
import { findLibraryClass } from "../../declared/standard-library.js";
import type { Inference } from "../../machinery/context.js";
import { classHit } from "../members/inherited.js";
import { bearingParts } from "../members/lookup.js";
import { ownClassMember } from "../members/own.js";
import { builtinEquality } from "../operators/equality.js";
import { isLibraryClass } from "../special/class-body.js";
import { derivesFromOneOf, isCertainly } from "./certainty.js";
import { isUnhashable } from "./hashing.js";

const HASHED_CONTAINERS = [KnownClass.Dict, KnownClass.Set, KnownClass.FrozenSet];
const SEARCHING_METHODS = new Set(["get", "pop", "discard", "remove", "__contains__"]);
const STORING_METHODS = new Set(["add", "setdefault"]);

/** Library classes whose instances can equal each other's. */
const EQUAL_ACROSS_CLASSES = new Map(
  [
    ["builtins.int", "builtins.float", "builtins.complex", "decimal.Decimal", "_decimal.Decimal", "fractions.Fraction"],
    ["builtins.str", "collections.UserString"],
    ["builtins.bytes", "builtins.bytearray", "builtins.memoryview"],
    ["typing.AbstractSet", "builtins.set", "builtins.frozenset"],
  ].flatMap((names) => names.map((name) => [name, names[0]])),
);

/** Values of different families are never equal. Null for a class whose own `__eq__` may accept anything. */
function equalityFamily(cls: PyClass): string | null {
  for (const base of mroClasses(cls)) {
    const name = libraryName(base.identity);
    const shared = EQUAL_ACROSS_CLASSES.get(name ?? "");
    if (shared !== undefined) return shared;
    if (ownClassMember(base, "__eq__") !== null) return name;
  }
  return null;
}

function canNeverEqual(key: Type, held: Type): boolean {
  return isCertainly(key, (keyInstance, keyMember) =>
    isCertainly(held, (heldInstance, heldMember) => {
      const [a, b] = [keyInstance.cls, heldInstance.cls];
      const [keyFamily, heldFamily] = [equalityFamily(a), equalityFamily(b)];
      if (keyFamily === null || heldFamily === null) return false;
      if (keyFamily === heldFamily) return builtinEquality(keyMember, heldMember, false) === Truthiness.AlwaysFalse;
      // Two classes of the program's own may well have a common subclass.
      return !derivesFrom(a, b) && !derivesFrom(b, a) && (isLibraryClass(a) || isLibraryClass(b));
    }),
  );
}

interface Container {
  readonly instance: Instance;
  readonly keys: Type;
  /** An abstract mapping or set may find its keys in another way. */
  readonly isHashed: boolean;
}

/** Null unless it is a mapping or a set, and the standard library's code is what `method` runs. */
function containerOf(type: Type, method: string): Container | null {
  const resolved = resolveAlias(type);
  const parts = resolved.kind === TypeKind.Intersection ? bearingParts(resolved) : [resolved];
  const [instance] = parts;
  if (parts.length > 1 || instance.kind !== TypeKind.Instance || hasClassFlag(instance.cls, ClassFlags.TypedDict))
    return null;
  const abstractSet = findLibraryClass("typing", "AbstractSet");
  const base = asBase(instance, knownClass(KnownClass.Mapping)) ?? (abstractSet && asBase(instance, abstractSet));
  if (base === null || base.materialization !== Materialization.None) return null;
  const isHashed = derivesFromOneOf(instance.cls, HASHED_CONTAINERS);
  const owner = isHashed ? classHit(instance, method)?.owner : instance.cls;
  return owner && isLibraryClass(owner) ? { instance, keys: base.args[0], isHashed } : null;
}

function reportUnhashable(cx: Inference, node: Expression, type: Type): void {
  cx.report(
    "unhashable-key",
    node,
    () => `A value of type ${quoted(type)} cannot be hashed, so it cannot be a key or a member of a set`,
  ).help("Use a tuple, a `frozenset`, a frozen dataclass, or a class that defines `__hash__`");
}

/** For a key or an element of a display. */
export function checkHashable(cx: Inference, node: Expression): void {
  const type = node.kind === NodeKind.Starred ? UNKNOWN : cx.typeOfPart(node);
  if (isUnhashable(type)) reportUnhashable(cx, node, type);
}

/** For `container[key]`, whether it is read, written or deleted. */
export function checkItemKey(cx: Inference, { value, index, access }: Subscript): void {
  const key = cx.typeOfPart(index);
  if (key.kind === TypeKind.Literal) return;
  const method = access === Access.Load ? "__getitem__" : access === Access.Store ? "__setitem__" : "__delitem__";
  const container = containerOf(cx.typeOfPart(value), method);
  // A key that does not fit has been reported as such.
  if (container?.isHashed && isUnhashable(key) && isAssignable(key, container.keys)) reportUnhashable(cx, index, key);
}

function checkKey(cx: Inference, node: Expression, receiver: Type, method: string): void {
  const container = containerOf(receiver, method);
  if (container === null) return;
  const { instance, keys, isHashed } = container;
  const key = cx.typeOfPart(node);
  const isSearch = SEARCHING_METHODS.has(method);
  if (isHashed && isUnhashable(key)) {
    // A set looks for another set as if that were frozen.
    const isFrozenForIt =
      isSearch &&
      !derivesFromOneOf(instance.cls, [KnownClass.Dict]) &&
      expandedMembers(key).some((member) => isCertainly(member, ({ cls }) => derivesFromOneOf(cls, [KnownClass.Set])));
    if (!isFrozenForIt) reportUnhashable(cx, node, key);
    return;
  }
  if (!isSearch || key === keys) return;
  // Looking for `None` is the usual way to pass over an absent key.
  const sought = filterUnion(key, (member) => !isNone(member));
  if (canNeverEqual(sought, keys) && !isAssignable(key, keys) && (sought === key || !isAssignable(noneType(), keys)))
    cx.report(
      "key-never-matches",
      node,
      () => `A key of type ${quoted(key, keys)} is never found in ${quoted(instance, key)}`,
    );
}

export function checkMembershipKeys(cx: Inference, { left, operators, comparators }: Compare): void {
  for (let index = 0; index < operators.length; index++) {
    if (operators[index] === "in" || operators[index] === "not in")
      checkKey(cx, index === 0 ? left : comparators[index - 1], cx.typeOfPart(comparators[index]), "__contains__");
  }
}

export function checkMethodKey(cx: Inference, { args }: Call, receiver: Type, method: string): void {
  const takesKey = SEARCHING_METHODS.has(method) || STORING_METHODS.has(method);
  if (takesKey && args.length > 0 && args[0].kind !== NodeKind.Starred) checkKey(cx, args[0], receiver, method);
}
