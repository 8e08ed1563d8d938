// Which classes are dataclasses, and with which options: by decorator, by base class or by metaclass.

import { type Identity, IdentityKind } from "../../../../binder/identity.js";
import { sameItems } from "../../../../db/equality.js";
import { flatMapped } from "../../../../db/flat-map.js";
import { Query } from "../../../../db/query.js";
import { Origin } from "../../../../project/model.js";
import { TypeKind, UNKNOWN } from "../../../../types/base.js";
import { hasClassFlag } from "../../../../types/hierarchy.js";
import { CallableKind, callableOf, gradualSignature } from "../../../../types/kinds/callables.js";
import { ClassFlags, type Instance, type PyClass } from "../../../../types/kinds/classes.js";
import { boolValueOf } from "../../../../types/kinds/literals.js";
import { knownValue, type ValueBehaviour } from "../../../../types/kinds/values.js";
import { libraryName } from "../../../../types/known-classes.js";
import type { Type } from "../../../../types/model.js";
import { classOfObject } from "../../../declared/classes/bases.js";
import { classDecorators, classKeywords } from "../../../declared/classes/header.js";
import { metaclassOf } from "../../../declared/classes/metaclass.js";
import { decoratorsOf, overloadsOf } from "../../../declared/functions/definition.js";
import { librarySymbol } from "../../../declared/standard-library.js";
import { Inference } from "../../../machinery/context.js";
import { DataclassFlags } from "../../../machinery/dataclass-model.js";
import { frameworkRules } from "../../../machinery/framework-hooks.js";
import { isLibraryClass, lineageOf } from "../class-body.js";
import { calleeAt, Factory, factoryOfClass, siteOf } from "../factories.js";
import { optionsOfCall } from "./calls.js";

export interface DataclassOptions {
  readonly flags: DataclassFlags;
  /** The functions and classes whose calls describe a field. */
  readonly specifiers: readonly Type[];
}

const FLAG_BY_KEYWORD: ReadonlyMap<string, DataclassFlags> = new Map([
  ["init", DataclassFlags.Init],
  ["eq", DataclassFlags.Eq],
  ["order", DataclassFlags.Order],
  ["unsafe_hash", DataclassFlags.UnsafeHash],
  ["hash", DataclassFlags.UnsafeHash],
  ["frozen", DataclassFlags.Frozen],
  ["match_args", DataclassFlags.MatchArgs],
  ["kw_only", DataclassFlags.KwOnly],
  ["slots", DataclassFlags.Slots],
  ["weakref_slot", DataclassFlags.WeakrefSlot],
]);

/** An option whose value is not a literal keeps its default. */
export function withKeywords(flags: DataclassFlags, keywords: ReadonlyMap<string, Type>, suffix = ""): DataclassFlags {
  let result = flags;
  for (const [name, flag] of FLAG_BY_KEYWORD) {
    const value = boolValueOf(keywords.get(name + suffix) ?? UNKNOWN);
    if (value !== null) result = value ? result | flag : result & ~flag;
  }
  return result;
}

function decoratorBehaviour(name: string, text: string): ValueBehaviour {
  return {
    name,
    fallback: () => callableOf([gradualSignature(UNKNOWN)], CallableKind.FunctionLike),
    display: () => [text],
    signatures: () => [gradualSignature(UNKNOWN)],
    called: (_value, args) => args[0] ?? null,
  };
}

/** The value of `dataclass(...)`. */
const DECORATOR = decoratorBehaviour("dataclass", "<decorator produced by dataclass-like function>");
/** The value of `dataclass_transform(...)`. */
const MARKER = decoratorBehaviour("dataclass_transform", "<decorator produced by typing.dataclass_transform>");

export function decoratorWith({ flags, specifiers }: DataclassOptions): Type {
  return knownValue(DECORATOR, specifiers, null, flags);
}

export function markerWith({ flags, specifiers }: DataclassOptions): Type {
  return knownValue(MARKER, specifiers, null, flags);
}

function optionsIn(type: Type, behaviour: ValueBehaviour): DataclassOptions | null {
  if (type.kind !== TypeKind.KnownValue || type.behaviour !== behaviour) return null;
  return { flags: Number(type.data), specifiers: type.types };
}

export function markerOptions(decorator: Type): DataclassOptions | null {
  return optionsIn(decorator, MARKER);
}

function firstOptions(
  types: readonly Type[],
  optionsOf: (type: Type) => DataclassOptions | null,
): DataclassOptions | null {
  for (const type of types) {
    const options = optionsOf(type);
    if (options !== null) return options;
  }
  return null;
}

const OPTIONS_QUERY = {
  initial: () => null,
  equals: (a: DataclassOptions | null, b: DataclassOptions | null) =>
    a === null || b === null ? a === b : a.flags === b.flags && sameItems(a.specifiers, b.specifiers),
};

const transformingFunctions = new Query(
  "transformingFunction",
  (fn: Identity): DataclassOptions | null =>
    firstOptions([fn, ...overloadsOf(fn).overloads].flatMap(decoratorsOf), markerOptions),
  OPTIONS_QUERY,
);

/** The options that a class gets from this decorator; null if it makes no dataclass. */
export function decoratorOptions(decorator: Type): DataclassOptions | null {
  if (decorator.kind !== TypeKind.Function) return optionsIn(decorator, DECORATOR);
  const { identity } = decorator;
  if (identity.file.origin !== Origin.StandardLibrary) return transformingFunctions.get(identity);
  if (libraryName(identity) !== "dataclasses.dataclass") return null;
  return {
    flags: DataclassFlags.Default | DataclassFlags.Standard,
    specifiers: [librarySymbol("dataclasses", "field") ?? UNKNOWN],
  };
}

function markerAmong(lineage: readonly Instance[]): DataclassOptions | null {
  const decorators = flatMapped(lineage, ({ cls }) => (isLibraryClass(cls) ? [] : classDecorators(cls)));
  return firstOptions(decorators, markerOptions);
}

function inheritedOptions(cls: PyClass): DataclassOptions | null {
  // A subclass of a transforming metaclass is a metaclass too, and no dataclass.
  if (isLibraryClass(cls) || hasClassFlag(cls, ClassFlags.Metaclass | ClassFlags.TypedDict)) return null;
  const metaclass = classOfObject(metaclassOf(cls));
  const fromMetaclass = metaclass === null || isLibraryClass(metaclass) ? null : markerAmong(lineageOf(metaclass));
  const marker = fromMetaclass ?? markerAmong(lineageOf(cls).slice(1));
  if (marker === null) return null;
  const flags = frameworkRules(cls)?.dataclassFlags?.(cls, marker.flags | DataclassFlags.Inherited);
  if (flags !== undefined) return { flags, specifiers: marker.specifiers };
  const keywords = classKeywords(cls);
  const root = fromMetaclass !== null && keywords.has("metaclass") ? DataclassFlags.Root : DataclassFlags.None;
  return {
    flags: withKeywords(marker.flags, keywords) | DataclassFlags.Inherited | root,
    specifiers: marker.specifiers,
  };
}

function decoratedOptions(cls: PyClass): DataclassOptions | null {
  const options = firstOptions(classDecorators(cls), decoratorOptions);
  if (options === null || options.flags & DataclassFlags.Standard) return options;
  const flags = frameworkRules(cls)?.dataclassFlags?.(cls, options.flags);
  return flags === undefined ? options : { flags, specifiers: options.specifiers };
}

const classOptions = new Query(
  "dataclassOptions",
  (cls: PyClass): DataclassOptions | null => {
    if (cls.identity.kind === IdentityKind.Class) return decoratedOptions(cls) ?? inheritedOptions(cls);
    const site = factoryOfClass(cls) === Factory.Dataclass ? siteOf(cls) : null;
    return site && optionsOfCall(Inference.silent(site.scope), site.node, calleeAt(site));
  },
  OPTIONS_QUERY,
);

/** Null for a class that is not itself a dataclass, though it may derive from one. */
export function dataclassOptions(cls: PyClass): DataclassOptions | null {
  return classOptions.get(cls);
}

export function dataclassFlags(cls: PyClass): DataclassFlags {
  return dataclassOptions(cls)?.flags ?? DataclassFlags.None;
}
