// Searching an MRO: for what the class objects hold, and for what instances store. Neither depends on the receiver.

import { TableQuery } from "../../../db/query.js";
import { Origin } from "../../../project/model.js";
import { intersect } from "../../../types/algebra/intersection.js";
import { filterUnion, mapUnion } from "../../../types/algebra/union.js";
import { ANY, DIVERGENT, NEVER, TypeKind, UNKNOWN } from "../../../types/base.js";
import { ownInstance, specializeFor } from "../../../types/hierarchy.js";
import { CallableKind, callableOf } from "../../../types/kinds/callables.js";
import { type Instance, instanceOf, type PyClass } from "../../../types/kinds/classes.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { findKnownClass, KnownClass, knownInstance } from "../../../types/known-classes.js";
import { found, isSameLookup, type Lookup, orElse, Qualifiers, withType } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { SpecialForm } from "../../../types/special-forms.js";
import { signaturesOf } from "../../../types/transform/map.js";
import { GROWING_LOOKUP, widenLookup } from "../../../types/transform/widen.js";
import { metaclassInstanceOf } from "../../declared/classes/metaclass.js";
import { eitherSeen } from "../../machinery/evidence.js";
import { LookupPolicy } from "../../machinery/lookup-policy.js";
import { hasOnlySlots, hasSlot, slotsOf } from "../classes/layout.js";
import { lengthOf } from "../protocols/truthiness.js";
import { synthesizedMember } from "../special/hooks.js";
import { ancestorsWith } from "./ancestors.js";
import { isDescriptor } from "./descriptors.js";
import { AssignedOn, assigningMethods, implicitAttribute, implicitLookup } from "./implicit.js";
import { bodyMember, declaredClassMember, instanceVariable, MemberForm, ownClassMember } from "./own.js";
import { lengthMethod } from "./wrappers.js";

export interface ClassHit {
  /** Specialized, with no descriptor applied. */
  readonly lookup: Lookup;
  /** The nearest class that has it; null if only an unknown base may. */
  readonly owner: PyClass | null;
  /** The class holds a slot's descriptor, and the value lies in the instance. */
  readonly isSlot: boolean;
  /** The owner has it on some paths only, so `object` or `type` has added its own. */
  readonly hasFallback?: boolean;
}

const NO_FALLBACK = LookupPolicy.NoObjectFallback | LookupPolicy.NoTypeFallback;

function specialized(lookup: Lookup, entry: Instance): Lookup {
  if (entry.args.length === 0 && entry.tuple === null) return lookup;
  return withType(lookup, specializeFor(lookup.type, entry));
}

/** A function that comes in as a type argument is a value that is held, and not a method that the class defines. */
function specializedOnClass(lookup: Lookup, entry: Instance): Lookup {
  const result = specialized(lookup, entry);
  if (result === lookup || !membersOf(lookup.type).some((member) => member.kind === TypeKind.TypeVar)) return result;
  const held = (member: Type) => {
    if (member.kind === TypeKind.Function) return callableOf(signaturesOf(member), CallableKind.StaticMethodLike);
    const binds = member.kind === TypeKind.Callable && member.callableKind === CallableKind.FunctionLike;
    return binds ? callableOf(member.signatures, CallableKind.StaticMethodLike) : member;
  };
  return withType(result, mapUnion(result.type, held));
}

function isSlotOf(cls: PyClass, name: string): boolean {
  if (name === "__dict__" || slotsOf(cls)?.includes(name) !== true) return false;
  // Stubs describe some slots as properties.
  const member = bodyMember(cls, name);
  return (
    member === null || (member.form === MemberForm.Variable && (member.lookup.qualifiers & Qualifiers.ClassVar) === 0)
  );
}

function isSkipped(cls: PyClass, policy: LookupPolicy): boolean {
  if (cls.known === KnownClass.Object) return (policy & LookupPolicy.NoObjectFallback) !== 0;
  return cls.known === KnownClass.Type && (policy & LookupPolicy.NoTypeFallback) !== 0;
}

function typedDictMethod(name: string): Lookup | null {
  const fallback = findKnownClass(KnownClass.TypedDictFallback);
  const hit = fallback && classHit(instanceOf(fallback), name);
  if (hit === null || hit.owner?.known === KnownClass.Object) return null;
  return (hit.lookup.qualifiers & Qualifiers.ClassVar) === 0 ? hit.lookup : null;
}

export function searchMro(instance: Instance, start: number, name: string, policy: LookupPolicy): ClassHit | null {
  const mro = ancestorsWith(instance, name, start);
  let lookup: Lookup | null = null;
  let owner: PyClass | null = null;
  let dynamic: Type | null = null;
  let hasFallback = false;
  for (let index = 0; index < mro.length && !lookup?.isDefinite; index++) {
    const entry = mro[index];
    if (entry.kind === TypeKind.Dynamic) dynamic ??= entry;
    if (entry.kind === TypeKind.SpecialForm && entry.form === SpecialForm.TypedDict) lookup ??= typedDictMethod(name);
    if (entry.kind !== TypeKind.Instance || isSkipped(entry.cls, policy)) continue;
    if (lookup === null && isSlotOf(entry.cls, name)) {
      const descriptor = name === "__weakref__" ? ANY : knownInstance(KnownClass.MemberDescriptorType);
      return { lookup: found(descriptor, true, true), owner: entry.cls, isSlot: descriptor !== ANY };
    }
    const own =
      name === "__len__" && entry.tuple !== null
        ? lengthMethod(entry, lengthOf(entry))
        : ownClassMember(entry.cls, name);
    if (own === null) continue;
    hasFallback ||= owner !== null && isSkipped(entry.cls, NO_FALLBACK);
    // An annotation in a base outranks what class methods happen to assign.
    const isOutranked: boolean = own.isDeclared && lookup?.qualifiers === Qualifiers.Implicit;
    lookup = isOutranked ? specializedOnClass(own, entry) : orElse(lookup, specializedOnClass(own, entry));
    owner ??= entry.cls;
  }
  if (dynamic !== null)
    lookup = lookup === null ? found(dynamic) : found(intersect(lookup.type, dynamic), true, true, lookup.qualifiers);
  return lookup && { lookup, owner, isSlot: false, hasFallback };
}

/** What the methods or annotations of a custom metaclass put into the classes that it makes. */
export function installedByMetaclass(cls: PyClass, name: string): Lookup | null {
  if (cls.identity.file.origin === Origin.StandardLibrary) return null;
  const metaclass = metaclassInstanceOf(cls);
  if (metaclass.kind !== TypeKind.Instance || metaclass.cls.identity.file.isStub) return null;
  return storedAttribute(metaclass, name);
}

function findClassHit(instance: Instance, name: string): ClassHit | null {
  const hit = searchMro(instance, 0, name, LookupPolicy.Default);
  const isOwn = hit?.owner === instance.cls;
  if (isOwn && hit.lookup.isDefinite && hit.lookup.isDeclared) return hit;
  const installed = installedByMetaclass(instance.cls, name);
  if (installed === null || !installed.isDefinite) return hit;
  if (hit === null || (installed.isDeclared && (installed.qualifiers & Qualifiers.Implicit) !== 0 && !isOwn))
    return { lookup: installed, owner: instance.cls, isSlot: false };
  if (isOwn && hit.lookup.isDefinite)
    return installed.isDeclared && (installed.qualifiers & Qualifiers.Implicit) !== 0
      ? { ...hit, lookup: installed }
      : hit;
  if (hit.owner?.known === KnownClass.Object) return { lookup: installed, owner: instance.cls, isSlot: false };
  return { ...hit, lookup: orElse(hit.lookup, installed) ?? installed };
}

const classHits = new TableQuery("classMember", findClassHit, {
  initial: () => ({ lookup: found(DIVERGENT), owner: null, isSlot: false }),
  equals: (a, b) =>
    a === null || b === null
      ? a === b
      : a.owner === b.owner && a.isSlot === b.isSlot && isSameLookup(a.lookup, b.lookup),
  widen: (before, after, round) =>
    after && { ...after, lookup: widenLookup(before?.lookup ?? null, after.lookup, round) ?? after.lookup },
});

/** What the class of an instance has under a name, inherited or not. */
export function classHit(instance: Instance, name: string, policy = LookupPolicy.Default): ClassHit | null {
  const hit = classHits.get(instance, name);
  if (hit === null || (policy & NO_FALLBACK) === 0) return hit;
  const isUnaffected = hit.owner !== null && hit.lookup.isDefinite && !hit.hasFallback && !isSkipped(hit.owner, policy);
  return isUnaffected ? hit : searchMro(instance, 0, name, policy);
}

/** A special method that some known class other than `object` or `type` defines. */
export function customMethod(instance: Instance, name: string): Lookup | null {
  const hit = classHits.get(instance, name);
  if (hit === null || hit.owner === null || hit.lookup.type.kind === TypeKind.Dynamic) return null;
  if (hit.hasFallback) return classHit(instance, name, NO_FALLBACK)?.lookup ?? null;
  return isSkipped(hit.owner, NO_FALLBACK) ? null : hit.lookup;
}

/** Where the search for a stored attribute ends. */
interface Declaration {
  /** Null where the class object holds a value, which then speaks for the attribute. */
  readonly lookup: Lookup | null;
  readonly owner: PyClass;
  readonly index: number;
}

export function hasRoomFor(cls: PyClass, name: string): boolean {
  return !hasOnlySlots(cls) || hasSlot(cls, name) || customMethod(ownInstance(cls), "__setattr__") !== null;
}

/** By the typing specification, a dataclass field that is annotated as a descriptor is read through it. */
function isDescriptorField(owner: PyClass, type: Type): boolean {
  if (type.kind !== TypeKind.Instance || type.cls.identity.file.origin === Origin.StandardLibrary) return false;
  return isDescriptor(type) && synthesizedMember(owner, "__dataclass_fields__") !== null;
}

/** The nearest annotation of an instance attribute, in a class body or a method. Infers no assigned value. */
export function storedDeclaration(instance: Instance, name: string): Declaration | null {
  const mro = ancestorsWith(instance, name);
  for (let index = 0; index < mro.length; index++) {
    const entry = mro[index];
    if (entry.kind !== TypeKind.Instance) continue;
    const owner = entry.cls;
    const variable = instanceVariable(owner, name);
    const assigned = implicitAttribute(owner, name, AssignedOn.Instance);
    if (variable !== null && (variable.lookup.isDefinite || assigned === null)) {
      const isClassVar = (variable.lookup.qualifiers & Qualifiers.ClassVar) !== 0;
      const isOnClass =
        (variable.isBound || isDescriptorField(owner, variable.lookup.type)) &&
        declaredClassMember(owner, name) !== null &&
        !hasSlot(instance.cls, name);
      if (variable.lookup.isDefinite || !variable.isBound) {
        const own = isClassVar || isOnClass ? null : specialized(variable.lookup, entry);
        const rest = own?.isDefinite === false ? inheritedVariable(mro, index + 1, name) : null;
        return { lookup: orElse(own, rest), owner, index };
      }
    }
    if (assigned?.declared) return { lookup: specialized(assigned.declared, entry), owner, index };
    if (assigned === null && bodyMember(owner, name)?.form === MemberForm.Method) return { lookup: null, owner, index };
  }
  return null;
}

function inheritedVariable(mro: readonly Type[], start: number, name: string): Lookup | null {
  for (const entry of mro.slice(start)) {
    const member = entry.kind === TypeKind.Instance ? instanceVariable(entry.cls, name) : null;
    if (member !== null && entry.kind === TypeKind.Instance) return specialized(member.lookup, entry);
  }
  return null;
}

function findStored(instance: Instance, name: string): Lookup | null {
  const declaration = storedDeclaration(instance, name);
  if (declaration !== null && (declaration.lookup !== null || declaration.owner.identity.file.isStub))
    return declaration.lookup;
  const mro = ancestorsWith(instance, name);
  let stored: Lookup | null = null;
  for (let index = 0; index < (declaration?.index ?? mro.length); index++) {
    const entry = mro[index];
    if (entry.kind !== TypeKind.Instance || !assigningMethods(entry.cls).has(name)) continue;
    const assigned = hasRoomFor(instance.cls, name) ? implicitLookup(entry.cls, name, AssignedOn.Instance) : null;
    if (assigned !== null) stored = eitherSeen(stored, specialized(assigned, entry), instance.cls.identity.file);
  }
  if (stored === null || declaration === null) return stored;
  // The values fit the base's annotation, and only those that nothing is known about add to it.
  const unknown = filterUnion(stored.type, (member) => member.kind === TypeKind.Dynamic);
  return unknown === NEVER ? null : withType(stored, unknown);
}

const storedAttributes = new TableQuery("storedAttribute", findStored, GROWING_LOOKUP);

/** What instances hold under a name themselves. It is not definite if methods only ever update it. */
export function storedAttribute(instance: Instance, name: string): Lookup | null {
  return storedAttributes.get(instance, name);
}

/** Through the MRO of the instance's class, specialized, without applying descriptors. */
export function lookupClassMember(instance: Instance, name: string, policy = LookupPolicy.Default): Lookup | null {
  const hit = classHit(instance, name, policy);
  return hit?.isSlot ? (storedAttribute(instance, name) ?? found(UNKNOWN)) : (hit?.lookup ?? null);
}
