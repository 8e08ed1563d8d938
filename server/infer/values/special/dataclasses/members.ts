// The members that a dataclass is given.

import { IdentityKind } from "../../../../binder/identity.js";
import { ParameterKind } from "../../../../syntax/ast.js";
import { intersectionOf } from "../../../../types/algebra/intersection.js";
import { unionOf } from "../../../../types/algebra/union.js";
import { ANY, NEVER, TypeKind, UNKNOWN } from "../../../../types/base.js";
import { hasClassFlag, ownInstance, resolveAlias, tupleShapeOf } from "../../../../types/hierarchy.js";
import { makeParameter, makeSignature, type SignatureParameter } from "../../../../types/kinds/callables.js";
import { ClassFlags, type PyClass } from "../../../../types/kinds/classes.js";
import { strValueOf } from "../../../../types/kinds/literals.js";
import { KnownClass, knownInstance, noneType } from "../../../../types/known-classes.js";
import { found, type Lookup, Qualifiers } from "../../../../types/lookup.js";
import type { Type } from "../../../../types/model.js";
import { type DataclassField, DataclassFlags, FieldKind } from "../../../machinery/dataclass-model.js";
import { frameworkRules } from "../../../machinery/framework-hooks.js";
import { LookupPolicy } from "../../../machinery/lookup-policy.js";
import { ask } from "../../../machinery/questions.js";
import { lookupMember } from "../../members/lookup.js";
import { bindsInBody, isLibraryClass, lineageOf } from "../class-body.js";
import {
  classVariable,
  isPositionalParameter,
  positionalOnly,
  signaturesOfCallable,
  synthesizedMethod,
  tupleOfNames,
} from "../synthesis.js";
import { transformedClassOf } from "./calls.js";
import { dataclassFields, isKeywordOnlyMarker } from "./fields.js";
import { frozenGuard } from "./frozen.js";
import { dataclassFlags, dataclassOptions } from "./options.js";

export const DATACLASS_MEMBERS: ReadonlySet<string> = new Set([
  "__init__",
  "__replace__",
  "__lt__",
  "__le__",
  "__gt__",
  "__ge__",
  "__hash__",
  "__setattr__",
  "__delattr__",
  "__match_args__",
  "__slots__",
  "__weakref__",
  "__dataclass_fields__",
  "__dataclass_params__",
]);

/** What a descriptor's `__set__` takes; null if the type is no such descriptor. */
function settableValue(declared: Type): Type | null {
  const type = resolveAlias(declared);
  if (type.kind === TypeKind.Intersection) {
    const values = type.positive.flatMap((part) => settableValue(part) ?? []);
    return values.length === 0 ? null : intersectionOf(values);
  }
  if (type.kind !== TypeKind.Instance || hasClassFlag(type.cls, ClassFlags.DynamicBase)) return null;
  const setter = lookupMember(type, "__set__", LookupPolicy.NoInstance);
  if (setter === null) return null;
  const values = signaturesOfCallable(setter.type).map(
    ({ parameters }) => parameters.findLast((each) => isPositionalParameter(each) && !each.hasDefault)?.type ?? UNKNOWN,
  );
  return values.length === 0 ? UNKNOWN : unionOf(values);
}

function parameterFor(field: DataclassField): SignatureParameter {
  const { hasDefault, defaultType, origin } = field;
  const type = field.converted ?? (field.kind === FieldKind.Stored ? settableValue(field.type) : null) ?? field.type;
  const kind = field.isKeywordOnly ? ParameterKind.KeywordOnly : ParameterKind.PositionalOrKeyword;
  return makeParameter(kind, field.alias, type, { hasDefault, defaultType, origin });
}

function methodOf(cls: PyClass, parameters: readonly SignatureParameter[], returns: Type): Lookup {
  return synthesizedMethod([makeSignature([positionalOnly("self", ownInstance(cls)), ...parameters], returns)]);
}

/** The parameters of `__init__`, after `self`. */
export function fieldParameters(cls: PyClass): readonly SignatureParameter[] {
  return dataclassFields(cls)
    .filter((field) => field.isInInit)
    .map(parameterFor)
    .sort((a, b) => a.kind - b.kind);
}

function initializer(cls: PyClass): Lookup | null {
  const parameters = (frameworkRules(cls)?.initializer ?? fieldParameters)(cls);
  return parameters && methodOf(cls, parameters, noneType());
}

function replacer(cls: PyClass): Lookup {
  const parameters = dataclassFields(cls)
    .filter((field) => field.isInInit)
    .map((field) =>
      parameterFor({ ...field, alias: field.name, isKeywordOnly: true, hasDefault: true, defaultType: null }),
    );
  return methodOf(cls, parameters, ownInstance(cls));
}

function hasher(cls: PyClass, flags: DataclassFlags): Lookup | null {
  const isCompared = (flags & DataclassFlags.Eq) !== 0;
  if (flags & DataclassFlags.UnsafeHash || (isCompared && flags & DataclassFlags.Frozen))
    return methodOf(cls, [], knownInstance(KnownClass.Int));
  // A transforming base class may well supply the method itself.
  const isSupplied =
    flags & DataclassFlags.Inherited &&
    lineageOf(cls).some((base) => !isLibraryClass(base.cls) && bindsInBody(base.cls, "__hash__"));
  return isCompared && !isSupplied ? found(noneType(), true, true) : null;
}

function slotNames(cls: PyClass): readonly string[] {
  if (cls.identity.kind === IdentityKind.Class && bindsInBody(cls, "__slots__")) {
    const slots = ask.publicSymbol(cls.identity, "__slots__")?.type ?? NEVER;
    return (tupleShapeOf(slots)?.prefix ?? [slots]).flatMap((each) => strValueOf(each) ?? []);
  }
  const flags = dataclassFlags(cls);
  if (!(flags & DataclassFlags.Slots)) return [];
  const names = dataclassFields(cls).flatMap((field) => (field.kind === FieldKind.Stored ? field.name : []));
  return flags & DataclassFlags.WeakrefSlot ? [...names, "__weakref__"] : names;
}

function newSlots(cls: PyClass): Lookup {
  const inherited = lineageOf(cls)
    .slice(1)
    .flatMap((base) => slotNames(base.cls));
  return found(tupleOfNames(slotNames(cls).filter((name) => !inherited.includes(name))));
}

function generatedMember(cls: PyClass, name: string, flags: DataclassFlags): Lookup | null {
  const version = cls.identity.file.program.pythonVersion;
  switch (name) {
    case "__init__":
      return flags & DataclassFlags.Init ? initializer(cls) : null;
    case "__replace__":
      return version >= 13 ? replacer(cls) : null;
    case "__hash__":
      return hasher(cls, flags);
    case "__match_args__": {
      if (version < 10 || !(flags & DataclassFlags.MatchArgs)) return null;
      const fields = dataclassFields(cls).filter((field) => field.isInInit && !field.isKeywordOnly);
      return found(tupleOfNames(fields.map((field) => field.name)));
    }
    case "__slots__":
      return flags & DataclassFlags.Slots ? newSlots(cls) : null;
    case "__weakref__":
      return flags & DataclassFlags.Slots && flags & DataclassFlags.WeakrefSlot ? found(ANY) : null;
    case "__dataclass_fields__": {
      const field = knownInstance(KnownClass.DataclassField, [ANY]);
      return classVariable(knownInstance(KnownClass.Dict, [knownInstance(KnownClass.Str), field]));
    }
    case "__dataclass_params__":
      return classVariable(ANY);
    default: {
      const other = makeParameter(ParameterKind.PositionalOrKeyword, "other", ownInstance(cls));
      return flags & DataclassFlags.Order ? methodOf(cls, [other], knownInstance(KnownClass.Bool)) : null;
    }
  }
}

export function dataclassMember(cls: PyClass, name: string): Lookup | null {
  if (!DATACLASS_MEMBERS.has(name)) return null;
  if (name === "__setattr__" || name === "__delattr__") return frozenGuard(cls, name);
  const options = dataclassOptions(cls);
  if (options === null || bindsInBody(transformedClassOf(cls) ?? cls, name)) return null;
  return generatedMember(cls, name, options.flags);
}

/** `KW_ONLY` markers, and `InitVar`s without a default, leave no attribute behind. */
export function adjustDataclassMember(cls: PyClass, name: string, written: Lookup): Lookup | null {
  if (name === "__slots__" || name === "__match_args__") return dataclassMember(cls, name) ?? written;
  if (isKeywordOnlyMarker(written.type)) return dataclassOptions(cls) === null ? written : null;
  if (!(written.qualifiers & Qualifiers.InitVar)) return written;
  return dataclassFields(cls).some((field) => field.name === name && !field.hasDefault) ? null : written;
}
