// What a class inherits from, and what sort of class that makes it.
//
// This folder tells what a class's header declares: bases, MRO, metaclass, flags. It looks up no member, and any query
// may be part of a cycle.

import { sameItems } from "../../../db/equality.js";
import { Query } from "../../../db/query.js";
import { Origin } from "../../../project/model.js";
import { NodeKind } from "../../../syntax/ast.js";
import { NO_TYPES, TypeKind } from "../../../types/base.js";
import { ClassFlags, type PyClass } from "../../../types/kinds/classes.js";
import { type TypeVarType, VariableKind } from "../../../types/kinds/variables.js";
import { KnownClass } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { SpecialForm } from "../../../types/special-forms.js";
import { collectVariables } from "../../../types/transform/map.js";
import { ask } from "../../machinery/questions.js";
import { genericBaseOf } from "../annotations/type-variables.js";
import { writtenTypeParameters } from "../annotations/variables/objects.js";
import { classOfObject, formOfBase, hasCyclicBases } from "./bases.js";
import { classDefinitionOf, explicitBases } from "./header.js";
import { ClassMarker, hasMarker } from "./markers.js";
import { metaclassOf } from "./metaclass.js";
import { mroClasses, mroOf } from "./mro.js";

function addInheritedParameters(variables: TypeVarType[], base: Type): TypeVarType[] {
  return base.kind === TypeKind.GenericAlias ? collectVariables(base, variables) : variables;
}

function inferTypeParameters(cls: PyClass): readonly TypeVarType[] {
  const definition = classDefinitionOf(cls);
  if (definition === null) return (ask.functionalBases(cls) ?? NO_TYPES).reduce(addInheritedParameters, []);
  // `str` is a sequence of itself: answering at once spares every program that cycle.
  if (cls.known === KnownClass.Str) return NO_TYPES;
  const { typeParameters, bases } = definition.node;
  if (typeParameters.length > 0) return writtenTypeParameters(definition);
  if (bases.every((base) => base.kind === NodeKind.Name || base.kind === NodeKind.Attribute)) return NO_TYPES;
  const variables: TypeVarType[] = [];
  for (const base of explicitBases(cls)) {
    const listed = genericBaseOf(base);
    if (listed !== null && listed.variables.length > 0) return listed.variables;
    if (base.kind === TypeKind.GenericAlias || base.kind === TypeKind.KnownValue) collectVariables(base, variables);
  }
  return variables.filter((each) => each.owner === cls.identity && each.variableKind !== VariableKind.Self);
}

const typeParameters = new Query("classTypeParameters", inferTypeParameters, {
  initial: () => NO_TYPES,
  equals: sameItems,
});

export function classTypeParameters(cls: PyClass): readonly TypeVarType[] {
  cls.typeParameters ??= typeParameters.answerFor(cls);
  return cls.typeParameters.get();
}

const FLAGS_OF_CLASSES = new Map([
  [KnownClass.Type, ClassFlags.Metaclass],
  [KnownClass.Tuple, ClassFlags.Tuple],
  [KnownClass.Enum, ClassFlags.Enum],
]);

const FLAGS_OF_FORMS = new Map([
  [SpecialForm.Protocol, ClassFlags.Protocol],
  [SpecialForm.NamedTuple, ClassFlags.NamedTuple],
]);

function hasEnumMetaclass(cls: PyClass): boolean {
  const metaclass = classOfObject(metaclassOf(cls));
  return metaclass !== null && mroClasses(metaclass).some((each) => each.known === KnownClass.EnumMeta);
}

function inferFlags(cls: PyClass): ClassFlags {
  let flags = ClassFlags.None;
  for (const entry of mroOf(cls)) {
    if (entry.kind === TypeKind.Instance) flags |= FLAGS_OF_CLASSES.get(entry.cls.known) ?? ClassFlags.None;
    else if (entry.kind === TypeKind.Dynamic) flags |= ClassFlags.DynamicBase;
  }
  for (const base of explicitBases(cls)) {
    const form = formOfBase(base);
    if (form !== null) flags |= FLAGS_OF_FORMS.get(form) ?? ClassFlags.None;
    // Read from the bases, so that a TypedDict whose MRO is broken is still one.
    const parent = classOfObject(base);
    if (form === SpecialForm.TypedDict) flags |= ClassFlags.TypedDict;
    else if (parent !== null && !hasCyclicBases(cls)) flags |= classFlags(parent) & ClassFlags.TypedDict;
  }
  if (cls.identity.file.origin !== Origin.StandardLibrary && hasEnumMetaclass(cls)) flags |= ClassFlags.Enum;
  if (hasMarker(cls, ClassMarker.RuntimeCheckable)) flags |= ClassFlags.RuntimeCheckable;
  if (hasMarker(cls, ClassMarker.Final)) flags |= ClassFlags.Final;
  return flags;
}

const structuralFlags = new Query("classKindFlags", inferFlags, { initial: () => ClassFlags.None });

/** The flags but for the finality that members give to an enum. Safe to ask while those are being found. */
export function classKindFlags(cls: PyClass): ClassFlags {
  cls.kindFlags ??= structuralFlags.answerFor(cls);
  return cls.kindFlags.get();
}

const allFlags = new Query(
  "classFlags",
  (cls: PyClass): ClassFlags => {
    const flags = structuralFlags.get(cls);
    return (flags & ClassFlags.Enum) !== 0 && ask.hasEnumMembers(cls) ? flags | ClassFlags.Final : flags;
  },
  { initial: () => ClassFlags.Enum | ClassFlags.Final },
);

export function classFlags(cls: PyClass): ClassFlags {
  const flags = classKindFlags(cls);
  return (flags & ClassFlags.Enum) === 0 ? flags : allFlags.get(cls);
}
