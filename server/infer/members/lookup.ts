// The one attribute lookup.

import type { Definition } from "../../binder/model.js";
import type { Instance, PyClass } from "../../types/kinds/classes.js";
import type { Lookup } from "../../types/lookup.js";
import type { Type } from "../../types/model.js";

export enum LookupPolicy {
  Default = 0,
  /** As for implicit calls of special methods: only the type is searched. */
  NoInstance = 1,
  NoObjectFallback = 2,
  /** Ignores what `type` itself gives to class objects. */
  NoTypeFallback = 4,
  NoGetattr = 8,
}

/** `receiver.name`, with descriptors applied and `Self` bound. Reports nothing. */
export function lookupMember(receiver: Type, name: string, policy?: LookupPolicy): Lookup | null {
  throw new Error("lookupMember is not built");
}
/** Through the MRO of the instance's class, specialized, without applying descriptors. */
export function lookupClassMember(instance: Instance, name: string, policy?: LookupPolicy): Lookup | null {
  throw new Error("lookupClassMember is not built");
}
/** What the class itself has, written or synthesized; not specialized. */
export function ownClassMember(cls: PyClass, name: string): Lookup | null {
  throw new Error("ownClassMember is not built");
}
/** What the class itself declares for its instances or assigns to them in methods; not specialized. */
export function ownInstanceMember(cls: PyClass, name: string): Lookup | null {
  throw new Error("ownInstanceMember is not built");
}
/** The names of both sorts, in order of appearance. */
export function ownMemberNames(cls: PyClass): readonly string[] {
  throw new Error("ownMemberNames is not built");
}
/** Every attribute name that a value of this type has. */
export function memberNames(receiver: Type): readonly string[] {
  throw new Error("memberNames is not built");
}
/** The definitions that `receiver.name` comes from, for each member of a union. */
export function memberDefinitions(receiver: Type, name: string): readonly Definition[] {
  throw new Error("memberDefinitions is not built");
}
/** The result of `__get__`, or null if the attribute is no descriptor. `instance` is null for access on the class. */
export function applyDescriptor(attribute: Type, instance: Type | null, owner: Type): Type | null {
  throw new Error("applyDescriptor is not built");
}
