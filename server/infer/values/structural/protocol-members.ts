// What a protocol asks for.

import { DefinitionKind } from "../../../binder/model.js";
import { scopeWithIdentity } from "../../../binder/units.js";
import { sameFields, sameItemsBy } from "../../../db/equality.js";
import { Query } from "../../../db/query.js";
import { TypeKind, UNKNOWN } from "../../../types/base.js";
import { hasClassFlag, specializeFor } from "../../../types/hierarchy.js";
import { ClassFlags, type PyClass } from "../../../types/kinds/classes.js";
import { indexOfVariable } from "../../../types/kinds/variables.js";
import { type Lookup, Qualifiers, withType } from "../../../types/lookup.js";
import { protocolParts } from "../../../types/properties.js";
import type { ProtocolMember } from "../../../types/semantics.js";
import { collectVariables } from "../../../types/transform/map.js";
import { promote } from "../../../types/transform/promote.js";
import { selfVariable } from "../../declared/annotations/variables/binding.js";
import { classTypeParameters } from "../../declared/classes/hierarchy.js";
import { mroOf } from "../../declared/classes/mro.js";
import { ask } from "../../machinery/questions.js";
import { applyDescriptor } from "../members/descriptors.js";
import { descriptorInput, propertyInput, propertyResult } from "./accessors.js";

/** What every class has, or the machinery of protocols adds. */
const NOT_MEMBERS = new Set(
  `_is_protocol _is_runtime_protocol __non_callable_proto_members__ __protocol_attrs__ __static_attributes__ __firstlineno__
  __abstractmethods__ __annotations__ __annotate__ __annotate_func__ __annotations_cache__ __class_getitem__ __dict__ __doc__
  __init__ __init_subclass__ __match_args__ __module__ __new__ __orig_bases__ __orig_class__ __parameters__ __qualname__ __slots__
  __subclasshook__ __type_params__ __weakref__ _abc_impl`.split(/\s+/),
);

function describe(
  cls: PyClass,
  name: string,
  { type, qualifiers, isDeclared }: Lookup,
  isDef: boolean,
): ProtocolMember {
  const isClassVar = (qualifiers & Qualifiers.ClassVar) !== 0;
  const attribute = { name, isMethod: false, isClassVar };
  if (type.kind === TypeKind.Property) {
    const self = selfVariable(cls, cls.identity);
    return { ...attribute, type: propertyResult(type, self), accepts: propertyInput(type, self) };
  }
  if (isDef && (type.kind === TypeKind.Function || type.kind === TypeKind.Callable))
    return { ...attribute, type, accepts: null, isMethod: true };
  if (isDef)
    return { ...attribute, type: applyDescriptor(type, UNKNOWN, UNKNOWN) ?? type, accepts: descriptorInput(type) };
  const read = isDeclared ? type : promote(type);
  return { ...attribute, type: read, accepts: (qualifiers & Qualifiers.Final) !== 0 ? null : read };
}

const members = new Query(
  "protocolMembers",
  (cls: PyClass): readonly ProtocolMember[] => {
    const all = new Map<string, ProtocolMember>();
    for (const base of mroOf(cls)) {
      if (base.kind !== TypeKind.Instance || !hasClassFlag(base.cls, ClassFlags.Protocol)) continue;
      for (const [name, place] of scopeWithIdentity(base.cls.identity)?.symbols ?? []) {
        if (all.has(name) || NOT_MEMBERS.has(name) || place.definitions.length === 0) continue;
        const lookup = ask.publicSymbol(base.cls.identity, name);
        if (lookup === null) continue;
        const isDef =
          place.definitions.some((each) => each.kind === DefinitionKind.Function) ||
          lookup.type.kind === TypeKind.Function;
        all.set(name, describe(cls, name, withType(lookup, specializeFor(lookup.type, base)), isDef));
      }
    }
    return [...all.values()];
  },
  { initial: () => [], equals: (before, after) => sameItemsBy(before, after, sameFields) },
);

export function protocolMembers(cls: PyClass): readonly ProtocolMember[] {
  return members.get(cls);
}

const unusedParameters = new Query(
  "hasUnusedParameter",
  (cls: PyClass): boolean => {
    const parts = protocolParts(cls);
    const mentioned = parts.flatMap((part) => collectVariables(part));
    return parts.length > 0 && classTypeParameters(cls).some((variable) => indexOfVariable(mentioned, variable) < 0);
  },
  { initial: () => false },
);

export function hasUnusedParameter(cls: PyClass): boolean {
  return unusedParameters.get(cls);
}
