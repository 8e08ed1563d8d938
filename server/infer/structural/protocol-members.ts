// What a protocol asks for, and what a value offers.

import { DefinitionKind } from "../../binder/model.js";
import { scopeWithIdentity } from "../../binder/units.js";
import { sameFields, sameItemsBy } from "../../db/equality.js";
import { Query } from "../../db/query.js";
import { unionOf } from "../../types/algebra/union.js";
import { Contains, TypeKind, UNKNOWN } from "../../types/base.js";
import { hasClassFlag, instancesOf, nominalFallback, specializeFor } from "../../types/hierarchy.js";
import { ClassFlags, type PyClass } from "../../types/kinds/classes.js";
import { VariableKind } from "../../types/kinds/variables.js";
import { type Lookup, Qualifiers, withType } from "../../types/lookup.js";
import type { Type } from "../../types/model.js";
import type { ProtocolMember } from "../../types/semantics.js";
import { replaceParts } from "../../types/transform/map.js";
import { promote } from "../../types/transform/promote.js";
import { asCallable } from "../calls/callables.js";
import { mroOf } from "../classes/mro.js";
import { applyDescriptor } from "../members/descriptors.js";
import { lookupClassMember } from "../members/inherited.js";
import { lookupMember } from "../members/lookup.js";
import { LookupPolicy } from "../members/policy.js";
import { publicSymbol } from "../names/symbols.js";
import { specialWrite } from "../special/hooks.js";

/** What every class has, or the machinery of protocols adds. */
const NOT_MEMBERS = new Set(
  `_is_protocol _is_runtime_protocol __non_callable_proto_members__ __protocol_attrs__ __static_attributes__ __firstlineno__
  __abstractmethods__ __annotations__ __annotate__ __annotate_func__ __annotations_cache__ __class_getitem__ __dict__ __doc__
  __init__ __init_subclass__ __match_args__ __module__ __new__ __orig_bases__ __orig_class__ __parameters__ __qualname__ __slots__
  __subclasshook__ __type_params__ __weakref__ _abc_impl`.split(/\s+/),
);

/** The type that a property's setter takes. */
function setterValueType(setter: Type): Type {
  const callable = asCallable(setter);
  return callable?.kind === TypeKind.Callable
    ? unionOf(callable.signatures.map((each) => each.parameters[1]?.type ?? UNKNOWN))
    : UNKNOWN;
}

function getterResult(getter: Type | null): Type {
  const callable = getter && asCallable(getter);
  return callable?.kind === TypeKind.Callable ? unionOf(callable.signatures.map((each) => each.returns)) : UNKNOWN;
}

function describe(name: string, { type, qualifiers, isDeclared }: Lookup, isDef: boolean): ProtocolMember {
  const isClassVar = (qualifiers & Qualifiers.ClassVar) !== 0;
  if (type.kind === TypeKind.Property) {
    return {
      name,
      type: getterResult(type.getter),
      accepts: type.setter && setterValueType(type.setter),
      isMethod: false,
      isClassVar,
    };
  }
  if (isDef && (type.kind === TypeKind.Function || type.kind === TypeKind.Callable))
    return { name, type, accepts: null, isMethod: true, isClassVar };
  const read = isDef ? (applyDescriptor(type, UNKNOWN, UNKNOWN) ?? type) : isDeclared ? type : promote(type);
  return {
    name,
    type: read,
    accepts: isDef || (qualifiers & Qualifiers.Final) !== 0 ? null : read,
    isMethod: false,
    isClassVar,
  };
}

const members = new Query(
  "protocolMembers",
  (cls: PyClass): readonly ProtocolMember[] => {
    const all = new Map<string, ProtocolMember>();
    for (const base of mroOf(cls)) {
      const scope =
        base.kind === TypeKind.Instance && hasClassFlag(base.cls, ClassFlags.Protocol)
          ? scopeWithIdentity(base.cls.identity)
          : null;
      if (base.kind !== TypeKind.Instance || scope === null) continue;
      for (const [name, place] of scope.symbols) {
        if (all.has(name) || NOT_MEMBERS.has(name) || place.definitions.length === 0) continue;
        const lookup = publicSymbol(base.cls.identity, name);
        if (lookup === null) continue;
        const isDef =
          place.definitions.some((each) => each.kind === DefinitionKind.Function) ||
          lookup.type.kind === TypeKind.Function;
        all.set(name, describe(name, withType(lookup, specializeFor(lookup.type, base)), isDef));
      }
    }
    return [...all.values()];
  },
  { initial: () => [], equals: (before, after) => sameItemsBy(before, after, sameFields) },
);

export function protocolMembers(cls: PyClass): readonly ProtocolMember[] {
  return members.get(cls);
}

export function structuralMember(receiver: Type, name: string): Lookup | null {
  const isSpecial = name.startsWith("__") && name.endsWith("__") && receiver.kind !== TypeKind.Module;
  return (
    (isSpecial ? lookupMember(receiver, name, LookupPolicy.NoInstance | LookupPolicy.NoGetattr) : null) ??
    attributeOf(receiver, name, isSpecial)
  );
}

function attributeOf(receiver: Type, name: string, isSpecial: boolean): Lookup | null {
  const lookup = lookupMember(receiver, name, isSpecial ? LookupPolicy.NoGetattr : LookupPolicy.Default);
  // The special methods in a class's body serve its instances, not the class.
  return isSpecial && lookup?.type.kind === TypeKind.Function && instancesOf(receiver) !== null ? null : lookup;
}

export function acceptedByMember(receiver: Type, name: string, read: Lookup): Type | null {
  if ((read.qualifiers & Qualifiers.Final) !== 0) return null;
  const instance = receiver.kind === TypeKind.Instance ? receiver : nominalFallback(receiver);
  const special = instance && (read.qualifiers & Qualifiers.ClassVar) === 0 && specialWrite(instance, name);
  if (special) return "accepts" in special ? special.accepts : null;
  const stored = instance && lookupClassMember(instance, name)?.type;
  if (stored?.kind === TypeKind.Property) {
    const accepted = stored.setter && setterValueType(stored.setter);
    return (
      accepted &&
      replaceParts(accepted, Contains.Self, (part) =>
        part.kind === TypeKind.TypeVar && part.variableKind === VariableKind.Self ? receiver : null,
      )
    );
  }
  const setter =
    stored?.kind === TypeKind.Instance
      ? lookupMember(stored, "__set__", LookupPolicy.NoInstance | LookupPolicy.NoGetattr)
      : null;
  if (setter !== null) return setterValueType(setter.type);
  return read.isDeclared ? read.type : promote(read.type);
}
