// Relations between TypedDicts, and between a TypedDict and the mappings that it is.

import { NEVER, TypeKind } from "../base.js";
import { derivesFrom, hasClassFlag } from "../hierarchy.js";
import { ClassFlags, type Instance } from "../kinds/classes.js";
import { membersOf, rawUnion } from "../kinds/sets.js";
import type { Item, StructureType, TypedDictShape } from "../kinds/structures.js";
import { KnownClass, knownClass, knownInstance, objectType } from "../known-classes.js";
import type { Type } from "../model.js";
import { semantics } from "../semantics.js";
import { asProtocol, relateToProtocol } from "./protocols.js";
import { isAssignable } from "./relate.js";
import { Mode, type Relation } from "./relation.js";

/** What the keys that a TypedDict does not name hold. Those of a closed one hold nothing, and cannot be written. */
function otherKeysOf({ extra }: TypedDictShape): Item | null {
  return extra?.type === NEVER ? { ...extra, isReadOnly: true } : extra;
}

function relateItem(relation: Relation, source: Item | null, target: Item): boolean {
  // An open TypedDict may hold anything under the keys that it does not name.
  if (source === null) return target.isReadOnly && !target.isRequired && relation.holds(objectType(), target.type);
  if (target.isRequired && !source.isRequired) return false;
  if (target.isReadOnly) return relation.holds(source.type, target.type);
  return (
    !source.isReadOnly && source.isRequired === target.isRequired && relation.holdsBothWays(source.type, target.type)
  );
}

function relateShapes(relation: Relation, source: TypedDictShape, target: TypedDictShape): boolean {
  for (const [key, item] of target.items) {
    if (!relateItem(relation, source.items.get(key) ?? source.extra, item))
      return relation.fail(() => `The key "${key}" ${source.items.has(key) ? "does not fit" : "is missing"}`);
  }
  const limit = otherKeysOf(target);
  if (limit === null) return true;
  const others = [...source.items.values()].filter((item) => !target.items.has(item.name));
  return (
    [...others, source.extra].every((item) => relateItem(relation, item, limit)) ||
    relation.fail(() => "The other keys do not fit")
  );
}

function valueTypes(shape: TypedDictShape): readonly Type[] {
  return shape.extra === null ? [objectType()] : [...shape.items.values(), shape.extra].map((item) => item.type);
}

/** Simplifying the union would relate its members, which may be the very TypedDict being related. */
function unsimplifiedValues(shape: TypedDictShape): Type {
  const members = [...new Set(valueTypes(shape).flatMap(membersOf))].filter((each) => each !== NEVER);
  return members.length > 1 ? rawUnion(members) : (members[0] ?? NEVER);
}

/** The value type of the `dict` that a TypedDict is, if every key can be written and removed alike. */
function valuesAsDict(relation: Relation, { items, extra }: TypedDictShape): Type | null {
  if (extra === null || extra.type === NEVER || extra.isReadOnly) return null;
  const isLikeExtra = (item: Item) =>
    !item.isRequired && !item.isReadOnly && relation.holdsBothWays(item.type, extra.type);
  return relation.attempt(() => [...items.values()].every(isLikeExtra)) ? extra.type : null;
}

function relateAsMapping(
  relation: Relation,
  source: Type,
  shape: TypedDictShape,
  target: Instance | StructureType,
): boolean {
  const isNominal = target.kind === TypeKind.Instance && derivesFrom(knownClass(KnownClass.Dict), target.cls);
  if (!isNominal && asProtocol(target) === null)
    return target.kind === TypeKind.Instance && target.cls.known === KnownClass.TypedDictFallback;
  const fitsAsMapping = () => {
    const values = valuesAsDict(relation, shape);
    const args = [knownInstance(KnownClass.Str), values ?? unsimplifiedValues(shape)];
    return relation.holds(knownInstance(values === null ? KnownClass.Mapping : KnownClass.Dict, args), target);
  };
  if (isNominal) return relation.unfolding(source, target, fitsAsMapping);
  return (
    relation.attempt(() => relation.unfolding(source, target, fitsAsMapping)) ||
    relateToProtocol(relation, source, target)
  );
}

/** At least one of the two is a TypedDict. */
export function relateTypedDict(relation: Relation, source: Type, target: Instance | StructureType): boolean {
  const from = semantics.typedDictShape(source);
  if (from === null) {
    const hasDynamicBase = source.kind === TypeKind.Instance && hasClassFlag(source.cls, ClassFlags.DynamicBase);
    return hasDynamicBase && relation.mode === Mode.Assignable;
  }
  const to = semantics.typedDictShape(target);
  if (to === null) return relateAsMapping(relation, source, from, target);
  const isInherited =
    source.kind === TypeKind.Instance &&
    target.kind === TypeKind.Instance &&
    target.args.length === 0 &&
    derivesFrom(source.cls, target.cls);
  return isInherited || relation.unfolding(source, target, () => relateShapes(relation, from, to));
}

/** Whether no TypedDict could derive from two that say these things about one key. */
function itemsClash(a: Item, b: Item, areDisjoint: (a: Type, b: Type) => boolean): boolean {
  const forbids = (mutable: Item, other: Item) =>
    !mutable.isReadOnly && ((other.isRequired && !mutable.isRequired) || !isAssignable(mutable.type, other.type));
  return forbids(a, b) || forbids(b, a) || ((a.isRequired || b.isRequired) && areDisjoint(a.type, b.type));
}

export function shapesClash(a: TypedDictShape, b: TypedDictShape, areDisjoint: (a: Type, b: Type) => boolean): boolean {
  const [othersA, othersB] = [otherKeysOf(a), otherKeysOf(b)];
  const clash = (x: Item | null, y: Item | null) => x !== null && y !== null && itemsClash(x, y, areDisjoint);
  for (const item of a.items.values()) if (clash(item, b.items.get(item.name) ?? othersB)) return true;
  for (const item of b.items.values()) if (!a.items.has(item.name) && clash(item, othersA)) return true;
  return clash(othersA, othersB);
}
