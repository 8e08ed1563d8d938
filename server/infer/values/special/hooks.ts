// Where classes with synthesized behaviour (dataclasses, enums, named tuples, TypedDicts) meet general inference.
//
// This folder holds the kinds of class whose members Python generates, one to a folder. General inference comes in
// through this file.

import { ScopeKind } from "../../../binder/model.js";
import { type Call, DETACHED } from "../../../syntax/ast.js";
import { TypeKind, UNKNOWN } from "../../../types/base.js";
import { hasClassFlag, ownInstance, specializeFor, tupleShapeOf } from "../../../types/hierarchy.js";
import {
  ClassFlags,
  classObjectOf,
  homogeneousTuple,
  type Instance,
  type PyClass,
  tupleOf,
} from "../../../types/kinds/classes.js";
import { specialForm } from "../../../types/kinds/values.js";
import { KnownClass } from "../../../types/known-classes.js";
import { found, type Lookup } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { SpecialForm } from "../../../types/special-forms.js";
import { classFlags } from "../../declared/classes/hierarchy.js";
import type { Inference } from "../../machinery/context.js";
import type { SpecialWrite } from "../../machinery/framework.js";
import { frameworkBases, frameworkRules } from "../../machinery/framework-hooks.js";
import { ask } from "../../machinery/questions.js";
import { materializedInput, materializedMember } from "../structural/materialized.js";
import { classOrBaseOf } from "./class-body.js";
import {
  inferDataclassCall,
  inferTransformMarkerCall,
  isTransformMarker,
  transformedClassOf,
} from "./dataclasses/calls.js";
import { convertedInput } from "./dataclasses/fields.js";
import { classThatFreezes } from "./dataclasses/frozen.js";
import { adjustDataclassMember, DATACLASS_MEMBERS, dataclassMember } from "./dataclasses/members.js";
import { decoratorOptions, markerOptions } from "./dataclasses/options.js";
import { inferFieldSpecifierCall } from "./dataclasses/specifiers.js";
import { adjustEnumMember, enumAttribute, functionalEnumMember, inferEnumLookup } from "./enums/attributes.js";
import { checkEnumCall, functionalEnumBases, inferEnumFactory } from "./enums/functional.js";
import { enumMembers } from "./enums/members.js";
import { Factory, factoryOf, factoryOfClass, isCheckedLater, siteOf } from "./factories.js";
import { NAMED_TUPLE_MEMBERS, namedTupleField, namedTupleFields, namedTupleMember } from "./named-tuples/fields.js";
import { checkNamedTupleCall, inferNamedTupleFactory } from "./named-tuples/functional.js";
import { inferDictAsTypedDict, inferTypedDictConstruction, typedDictInitializer } from "./typed-dicts/constructors.js";
import { checkTypedDictCall, inferTypedDictFactory } from "./typed-dicts/functional.js";
import { inferTypedDictMethodCall, typedDictAttribute } from "./typed-dicts/methods.js";

const SPECIAL_KINDS = ClassFlags.TypedDict | ClassFlags.NamedTuple | ClassFlags.Enum;

function memberOfKind(cls: PyClass, name: string): Lookup | null {
  const flags = classFlags(cls);
  if ((flags & SPECIAL_KINDS) === 0) return null;
  if (flags & ClassFlags.TypedDict) return name === "__init__" ? typedDictInitializer(cls) : null;
  return flags & ClassFlags.NamedTuple ? namedTupleMember(cls, name) : functionalEnumMember(cls, name);
}

/** A member that the class gets from its kind, such as a dataclass's `__init__`; not specialized. Cheap for a plain class. */
export function synthesizedMember(cls: PyClass, name: string): Lookup | null {
  const member = memberOfKind(cls, name);
  if (member !== null || !name.startsWith("__")) return member;
  return dataclassMember(cls, name);
}

export function synthesizedMemberNames(cls: PyClass): readonly string[] {
  const names = [...DATACLASS_MEMBERS];
  if (hasClassFlag(cls, ClassFlags.NamedTuple))
    names.push(...(namedTupleFields(cls) ?? []).map((field) => field.name), ...NAMED_TUPLE_MEMBERS);
  const members = hasClassFlag(cls, ClassFlags.Enum) ? enumMembers(cls) : null;
  if (members !== null) names.push(...members.values.keys(), ...members.aliases.keys());
  return [...new Set(names)].filter((name) => synthesizedMember(cls, name) !== null);
}

/** A written class member as its class's kind changes it: an enum member, a tuple field, a `field(...)`. Null removes it. */
export function adjustOwnMember(cls: PyClass, name: string, written: Lookup): Lookup | null {
  const flags = classFlags(cls);
  if (flags & ClassFlags.TypedDict) return written.isDeclared ? null : written;
  if (flags & ClassFlags.NamedTuple) return namedTupleField(cls, name) ?? written;
  if (flags & ClassFlags.Enum) return adjustEnumMember(cls, name, written);
  return adjustDataclassMember(cls, name, written);
}

/** `sys.version_info.major` and `.minor`, which the configured version of Python settles. */
function versionField(receiver: Type, name: string): Lookup | null {
  if (receiver.kind !== TypeKind.Instance || receiver.cls.known !== KnownClass.VersionInfo) return null;
  const field = tupleShapeOf(receiver)?.prefix[["major", "minor"].indexOf(name)];
  return field === undefined ? null : found(field);
}

/** An attribute that depends on the very receiver: an enum member's `value`, a TypedDict's methods. */
export function specialMember(receiver: Type, name: string): Lookup | null {
  return (
    enumAttribute(receiver, name) ??
    typedDictAttribute(receiver, name) ??
    materializedMember(receiver, name) ??
    versionField(receiver, name)
  );
}

/** What an assignment to the attribute must be, if a converter says so; or why there can be none, if it is frozen. */
export function specialWrite(instance: Instance, name: string): SpecialWrite | null {
  const governed = frameworkRules(instance.cls)?.write?.(instance, name);
  if (governed) return governed;
  const frozen = classThatFreezes(instance.cls, name);
  if (frozen !== null) return { readOnlyBecause: `\`${frozen.name}\` is a frozen dataclass` };
  const materialized = materializedInput(instance, name);
  if (materialized !== null) return { accepts: materialized };
  const accepts = convertedInput(instance.cls, name);
  return accepts === null ? null : { accepts: specializeFor(accepts, instance) };
}

/** Whether the decorator leaves the class itself in place, as `@dataclass` does. */
export function isClassTransformer(decorator: Type): boolean {
  return decoratorOptions(decorator) !== null || markerOptions(decorator) !== null;
}

/** The tuple that a named tuple class derives from. */
export function namedTupleBase(cls: PyClass): Instance {
  const fields = namedTupleFields(cls);
  return fields === null ? homogeneousTuple(UNKNOWN) : tupleOf(fields.map((field) => field.type));
}

/** The base values of a class made by `NamedTuple(...)`, `TypedDict(...)` or `Enum(...)`; null for any other. */
export function functionalBases(cls: PyClass): readonly Type[] | null {
  switch (factoryOfClass(cls)) {
    case Factory.None:
      return frameworkBases(cls);
    case Factory.TypedNamedTuple:
    case Factory.NamedTuple:
      return [specialForm(SpecialForm.NamedTuple)];
    case Factory.TypedDict:
      return [specialForm(SpecialForm.TypedDict)];
    case Factory.Enum:
      return functionalEnumBases(cls);
    case Factory.Dataclass: {
      const original = transformedClassOf(cls);
      return [original === null ? UNKNOWN : classObjectOf(ownInstance(original))];
    }
  }
}

function inferFactoryCall(cx: Inference, node: Call, callee: Type, factory: Factory): Type | null {
  if (factory === Factory.Dataclass) return inferDataclassCall(cx, node, callee);
  // A class needs an identity, which the nodes of a string annotation cannot give it.
  if (node.id === DETACHED) return UNKNOWN;
  let made: Type | null;
  if (factory === Factory.Enum) made = inferEnumFactory(cx, node, callee);
  else if (factory === Factory.TypedDict) made = inferTypedDictFactory(cx, node);
  else made = inferNamedTupleFactory(cx, node, factory);
  if (made?.kind === TypeKind.ClassLiteral && !isCheckedLater(made.cls)) checkFunctionalClass(cx, made.cls);
  return made;
}

function inferClassCall(cx: Inference, node: Call, callee: Type, expected: Type | null): Type | null {
  const cls = classOrBaseOf(callee);
  if (cls === null) return null;
  if (cls.known === KnownClass.Dict)
    return (
      (expected && inferDictAsTypedDict(cx, node, callee, expected)) ?? ask.inferKeywordDict(cx, node, callee, expected)
    );
  if (node.keywords.length > 0 && callee.kind !== TypeKind.SubclassOf)
    frameworkRules(cls)?.checkConstruction?.(cx, node, cls);
  const flags = classFlags(cls);
  if (flags & ClassFlags.TypedDict) return inferTypedDictConstruction(cx, node, callee, cls, expected);
  return flags & ClassFlags.Enum ? inferEnumLookup(cx, node, callee, cls) : null;
}

/** Class factories, `dataclass(...)`, field specifiers, TypedDict constructors and methods. Null for any other call. */
export function inferSpecialCall(cx: Inference, node: Call, callee: Type, expected: Type | null): Type | null {
  const field = cx.scope.kind === ScopeKind.Class ? inferFieldSpecifierCall(cx, node, callee) : null;
  if (field !== null) return field;
  const factory = factoryOf(callee);
  if (factory !== Factory.None) return inferFactoryCall(cx, node, callee, factory);
  if (callee.kind === TypeKind.KnownValue) return inferTypedDictMethodCall(cx, node, callee, expected);
  if (callee.kind !== TypeKind.Function) return inferClassCall(cx, node, callee, expected);

  return isTransformMarker(callee) ? inferTransformMarkerCall(cx, node, callee) : null;
}

/** The lazy parts of a class that a factory call made, when it is the value of a definition. */
export function checkFunctionalClass(cx: Inference, cls: PyClass): void {
  const site = siteOf(cls);
  if (site === null) return;
  const factory = factoryOfClass(cls);
  if (factory === Factory.TypedDict) checkTypedDictCall(cx, site);
  else if (factory === Factory.Enum) checkEnumCall(cx, site);
  else if (factory === Factory.NamedTuple || factory === Factory.TypedNamedTuple) checkNamedTupleCall(cx, site);
}
