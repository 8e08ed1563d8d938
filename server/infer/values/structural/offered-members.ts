// What a value offers to a protocol.
//
// This folder gives the type algebra the members and variance that it needs to compare classes by structure.

import { TypeKind } from "../../../types/base.js";
import { defaultInstance, instancesOf, nominalFallback } from "../../../types/hierarchy.js";
import type { Instance } from "../../../types/kinds/classes.js";
import { type Lookup, Qualifiers } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { promote } from "../../../types/transform/promote.js";
import { LookupPolicy } from "../../machinery/lookup-policy.js";
import { classHit, lookupClassMember } from "../members/inherited.js";
import { lookupMember } from "../members/lookup.js";
import { bodyMember, isDunder } from "../members/own.js";
import { customHook } from "../members/writes/write-plan.js";
import { specialWrite } from "../special/hooks.js";
import { descriptorInput, hookInput, propertyInput } from "./accessors.js";

const OPERATORS = "add sub mul matmul truediv floordiv mod divmod pow lshift rshift and xor or".split(" ");

/** The methods that Python looks for on an object's class, and never on the object. */
const SLOT_METHODS = new Set(
  [
    ...OPERATORS.flatMap((name) => [name, `r${name}`, `i${name}`]),
    ..."abs aenter aexit aiter anext await bool buffer bytes call ceil complex contains delete delitem enter eq".split(
      " ",
    ),
    ..."exit float floor format fspath ge get getitem gt hash index int invert iter le len length_hint lt ne neg".split(
      " ",
    ),
    ..."next pos release_buffer repr reversed round set setitem str trunc".split(" "),
  ].map((name) => `__${name}__`),
);

export function offeredMember(receiver: Type, name: string): Lookup | null {
  if (!isDunder(name) || receiver.kind === TypeKind.Module) return lookupMember(receiver, name);
  const ofClass = lookupMember(receiver, name, LookupPolicy.NoInstance | LookupPolicy.NoGetattr);
  if (ofClass !== null) return ofClass;
  const isClassObject = receiver.kind !== TypeKind.Instance && instancesOf(receiver) !== null;
  return isClassObject && SLOT_METHODS.has(name) ? null : lookupMember(receiver, name, LookupPolicy.NoGetattr);
}

/** Whether the attribute has a value in the class of `receiver`, which is no descriptor. */
export function isHeldByClass(receiver: Type, name: string): boolean {
  const instance = nominalFallback(receiver);
  const hit = instance && classHit(instance, name);
  if (hit === null || hit.lookup.type.kind === TypeKind.Property) return false;
  return hit.owner === null || bodyMember(hit.owner, name)?.isBound === true;
}

function acceptedByHook(instance: Instance | null, receiver: Type): Type | null {
  const hook = instance && customHook(instance, receiver, "__setattr__");
  return hook && hookInput(hook);
}

/** What a class body declares without `ClassVar` belongs to the instances; the class only holds its default. */
function isInstanceVariableOfClass(receiver: Type, name: string, read: Lookup): boolean {
  if (receiver.kind !== TypeKind.ClassLiteral || !read.isDeclared || (read.qualifiers & Qualifiers.ClassVar) !== 0)
    return false;
  const hit = classHit(defaultInstance(receiver.cls), name);
  const held = hit?.owner && bodyMember(hit.owner, name) !== null ? hit.lookup.type : undefined;
  return held !== undefined && held.kind !== TypeKind.Function && held.kind !== TypeKind.ClassLiteral;
}

export function acceptedByMember(receiver: Type, name: string, read: Lookup): Type | null {
  if ((read.qualifiers & Qualifiers.Final) !== 0) return null;
  if (isInstanceVariableOfClass(receiver, name, read)) return null;
  const instance = nominalFallback(receiver);
  const special = instance && (read.qualifiers & Qualifiers.ClassVar) === 0 && specialWrite(instance, name);
  if (special) return "accepts" in special ? special.accepts : null;
  const isComputed = (read.qualifiers & Qualifiers.FromGetattr) !== 0 && read.type.kind !== TypeKind.Dynamic;
  if (isComputed && receiver.kind !== TypeKind.Module) return acceptedByHook(instance, receiver);
  const stored = instance && lookupClassMember(instance, name)?.type;
  if (stored?.kind === TypeKind.Property) return propertyInput(stored, receiver);
  return (stored && descriptorInput(stored)) ?? (read.isDeclared ? read.type : promote(read.type));
}
