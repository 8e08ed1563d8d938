// The attributes of instances and of class objects, in the order in which the interpreter looks for them.

import { Query } from "../../../db/query.js";
import { intersect } from "../../../types/algebra/intersection.js";
import { mapUnion } from "../../../types/algebra/union.js";
import { TypeKind, UNKNOWN } from "../../../types/base.js";
import { defaultInstance, hasClassFlag, ownInstance, subclassOf } from "../../../types/hierarchy.js";
import { callableOf, functionType, type Signature, signatureWith } from "../../../types/kinds/callables.js";
import { ClassFlags, type Instance, type PyClass, tupleOf } from "../../../types/kinds/classes.js";
import { strLiteral } from "../../../types/kinds/literals.js";
import { KnownClass, knownInstance } from "../../../types/known-classes.js";
import { found, type Lookup, orElse, Qualifiers, withType } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { signaturesOf } from "../../../types/transform/map.js";
import { classOfObject } from "../../declared/classes/bases.js";
import { classTypeParameters } from "../../declared/classes/hierarchy.js";
import { metaclassInstanceOf } from "../../declared/classes/metaclass.js";
import { eitherSeen } from "../../machinery/evidence.js";
import { frameworkClassMember, frameworkInstanceMember } from "../../machinery/framework-hooks.js";
import { eitherOf, FailedCall, LookupPolicy, withFailure, withoutFailure } from "../../machinery/lookup-policy.js";
import { callWithTypes } from "../calls/call.js";
import { CallStatus } from "../calls/outcome.js";
import { bindFunction, isDescriptor, readThrough } from "./descriptors.js";
import { classHit, customMethod, storedAttribute } from "./inherited.js";
import { acrossUnion } from "./lookup.js";
import { bodyMember } from "./own.js";
import { withSelfBound } from "./self.js";

/** A subclass may put another class in an attribute that has no annotation. */
export function widenClasses(type: Type): Type {
  if (type.kind === TypeKind.ClassLiteral) return subclassOf(defaultInstance(type.cls));
  if (type.kind === TypeKind.Union)
    return type.members.some((member) => widenClasses(member) !== member) ? mapUnion(type, widenClasses) : type;
  if (type.kind !== TypeKind.Instance || type.tuple === null || type.tuple.variadic !== null) return type;
  return tupleOf(type.tuple.prefix.map(widenClasses));
}

export function overridable(lookup: Lookup): Lookup {
  return lookup.isDeclared ? lookup : withType(lookup, widenClasses(lookup.type));
}

/** Calls `__getattr__` or `__getattribute__`, as `cls` has it, for one name. */
function intercept(cls: Instance, receiver: Type, hook: string, name: string, failure: FailedCall): Lookup | null {
  const method = customMethod(cls, hook);
  if (method === null) return null;
  const call = callWithTypes(readThrough(method, receiver, null, receiver).lookup.type, [strLiteral(name)]);
  const lookup = found(call.returns, method.isDefinite, true, Qualifiers.FromGetattr);
  return call.status === CallStatus.Ok ? lookup : withFailure(lookup, failure);
}

/** Whether `__getattribute__` is unknown or the program's own, and so may do anything with an attribute that exists. */
const intercepting = new Query(
  "interceptsReads",
  (cls: PyClass): boolean => {
    if (cls.identity.file.isStub) return false;
    const owner = classHit(ownInstance(cls), "__getattribute__")?.owner;
    return hasClassFlag(cls, ClassFlags.DynamicBase) || owner?.identity.file.isStub === false;
  },
  { initial: () => false },
);

function withHooks(
  known: Lookup | null,
  cls: Instance,
  receiver: Type,
  name: string,
  policy: LookupPolicy,
): Lookup | null {
  if ((policy & (LookupPolicy.NoInstance | LookupPolicy.NoGetattr)) !== 0) return known;
  if (known?.isDefinite) {
    if (!intercepting.get(cls.cls)) return known;
    const qualifiers = intercept(cls, receiver, "__getattribute__", name, FailedCall.Getattribute)?.qualifiers ?? 0;
    const bypassed = withoutFailure(known, FailedCall.Get);
    return (qualifiers & FailedCall.Getattribute) === 0 ? bypassed : withFailure(bypassed, FailedCall.Getattribute);
  }
  const first = orElse(known, intercept(cls, receiver, "__getattribute__", name, FailedCall.Getattribute));
  return first?.isDefinite ? first : orElse(first, intercept(cls, receiver, "__getattr__", name, FailedCall.Getattr));
}

function knownOnInstance(instance: Instance, receiver: Type, name: string, policy: LookupPolicy): Lookup | null {
  const hit = classHit(instance, name, policy);
  if (hit?.isSlot) {
    const stored = storedAttribute(instance, name);
    return stored === null ? found(UNKNOWN) : withSelfBound(overridable(stored), receiver);
  }
  const attribute = hit?.lookup;
  if (attribute?.type.kind === TypeKind.Function && attribute.isDefinite)
    return withType(attribute, bindFunction(attribute.type, receiver, null));
  const reading = attribute === undefined ? null : readThrough(overridable(attribute), receiver, null, receiver);
  if ((policy & LookupPolicy.NoInstance) !== 0 || (reading?.isData && reading.lookup.isDefinite))
    return reading?.lookup ?? null;
  const stored = storedAttribute(instance, name);
  // An update such as `+=` creates nothing.
  if (stored === null || (reading === null && !stored.isDefinite && !stored.isDeclared)) return reading?.lookup ?? null;
  // A subclass may declare, in a method, a narrower type for what its base only annotates.
  const isOnlyAnnotated = hit?.owner && hit.owner !== instance.cls && bodyMember(hit.owner, name)?.isBound === false;
  if (isOnlyAnnotated && stored.isDeclared && stored.isDefinite && stored.type !== attribute?.type)
    return withSelfBound(overridable(stored), receiver);
  // A descriptor that the class body only declares is the class's, and is not also stored on the instance.
  if (
    reading !== null &&
    stored.isDeclared &&
    stored.type === attribute?.type &&
    isDescriptor(stored.type) &&
    hit?.owner &&
    bodyMember(hit.owner, name)?.isBound === false
  )
    return reading.lookup;
  return eitherSeen(reading?.lookup ?? null, withSelfBound(overridable(stored), receiver), instance.cls.identity.file);
}

/** `receiver` is the instance itself, or a type that only narrows it: `Self`, a literal, an intersection. */
export function instanceMember(instance: Instance, receiver: Type, name: string, policy: LookupPolicy): Lookup | null {
  const known = knownOnInstance(instance, receiver, name, policy);
  const isImplicit = (policy & LookupPolicy.NoInstance) !== 0;
  return withHooks(
    isImplicit ? known : frameworkInstanceMember(instance, name, known),
    instance,
    receiver,
    name,
    policy,
  );
}

/** Called on a bare generic class, a constructor solves the class's type parameters along with its own. */
function genericConstructor(cls: PyClass, name: string): Lookup | null {
  const lookup = classHit(ownInstance(cls), name)?.lookup;
  if (lookup === undefined) return null;
  const { type } = lookup;
  const open = (signature: Signature) =>
    signatureWith(signature, { typeParameters: [...classTypeParameters(cls), ...signature.typeParameters] });
  if (type.kind === TypeKind.Callable)
    return withType(lookup, callableOf(type.signatures.map(open), type.callableKind));
  if (type.kind !== TypeKind.Function || (type.specialized === null && type.identity.parent !== cls.identity))
    return null;
  return withType(lookup, functionType(type.identity, signaturesOf(type).map(open)));
}

function onClassItself(instance: Instance, receiver: Type, name: string, policy: LookupPolicy): Lookup | null {
  const isConstructor = name === "__init__" || name === "__new__";
  const hit = classHit(instance, name, policy);
  if (hit === null || hit.isSlot) return hit?.lookup ?? null;
  const isBareGeneric = isConstructor && receiver.kind === TypeKind.ClassLiteral && instance.args.length > 0;
  const attribute = (isBareGeneric ? genericConstructor(instance.cls, name) : null) ?? hit.lookup;
  const isExact = classOfObject(receiver) !== null || hasClassFlag(instance.cls, ClassFlags.Final);
  const self = receiver.kind === TypeKind.SubclassOf ? receiver.instance : instance;
  return readThrough(isExact ? attribute : overridable(attribute), null, receiver, self).lookup;
}

function throughMetaclass(
  metaclass: Type,
  instance: Instance,
  receiver: Type,
  name: string,
  policy: LookupPolicy,
): Lookup | null {
  const isTypeOnly = (policy & LookupPolicy.NoInstance) !== 0;
  if (metaclass.kind !== TypeKind.Instance) {
    const plain = throughMetaclass(knownInstance(KnownClass.Type), instance, receiver, name, policy);
    return plain ?? (isTypeOnly ? null : found(UNKNOWN));
  }
  const hit = classHit(metaclass, name, policy);
  const reading = hit && readThrough(hit.lookup, receiver, null, receiver);
  if (isTypeOnly || (reading?.isData && reading.lookup.isDefinite && hit?.owner !== null))
    return reading?.lookup ?? null;
  const own = frameworkClassMember(instance.cls, receiver, name, onClassItself(instance, receiver, name, policy));
  const isShadowed = own?.isDefinite && !(reading?.isData && hit?.owner !== null);
  return withHooks(isShadowed ? own : eitherOf(reading?.lookup ?? null, own), metaclass, receiver, name, policy);
}

/** An attribute of `receiver`, which is the class of `instance` or a subclass of it. */
export function classObjectMember(
  instance: Instance,
  receiver: Type,
  name: string,
  policy: LookupPolicy,
): Lookup | null {
  const metaclass = metaclassInstanceOf(instance.cls);
  if (metaclass.kind !== TypeKind.Union) return throughMetaclass(metaclass, instance, receiver, name, policy);
  return acrossUnion(metaclass.members, (member) => throughMetaclass(member, instance, receiver, name, policy));
}

/** Of `type[Any]`, only what `type` holds in data descriptors is certain. */
export function unknownClassMember(dynamic: Type, receiver: Type, name: string): Lookup {
  const attribute = classHit(knownInstance(KnownClass.Type), name)?.lookup;
  if (attribute?.type.kind !== TypeKind.Property) return found(dynamic);
  return found(intersect(readThrough(attribute, receiver, null, receiver).lookup.type, dynamic));
}
