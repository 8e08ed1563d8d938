// Classes, their instances and the types of class objects.
//
// This folder declares each kind of type with its factory. Factories intern, and simplify nothing.

import type { Identity } from "../../binder/identity.js";
import { sameItems } from "../../db/equality.js";
import { type Answer, Attachment, type Keyed } from "../../db/query.js";
import type { Slot } from "../../db/slots.js";
import {
  Contains,
  containsOfAll,
  type DynamicType,
  depthOfAll,
  NO_TYPES,
  TypeBase,
  TypeKind,
  UNKNOWN,
} from "../base.js";
import { firstWithHash, type Interned, intern, mix, mixAll } from "../interning.js";
import { KnownClass, knownClass, recognizeClass } from "../known-classes.js";
import type { Type } from "../model.js";
import type { Contents } from "./contents.js";
import type { TypeVarType } from "./variables.js";

/** A class, from a statement or from a call such as `NamedTuple(...)`. All else about it is a query on this. */
export class PyClass implements Keyed {
  slots: Slot | null = null;
  readonly name: string;
  readonly hash: number;
  readonly known: KnownClass;
  /** The two types that are asked for most, kept here to spare interning them each time. */
  plainInstance: Instance | null = null;
  literal: ClassLiteralType | null = null;
  /** The same for the queries that nearly every relation between two types reads. */
  kindFlags: Answer<ClassFlags> | null = null;
  linearization: Answer<{ readonly entries: readonly Type[] }> | null = null;
  typeParameters: Answer<readonly TypeVarType[]> | null = null;
  deprecation: Answer<string | null> | null = null;

  constructor(readonly identity: Identity) {
    this.name = identity.name;
    this.hash = identity.hash;
    this.known = recognizeClass(identity);
  }
}

const classes = new Attachment((identity: Identity) => new PyClass(identity));

export function classWithIdentity(identity: Identity): PyClass {
  return classes.get(identity);
}

/** The elements of a tuple: `prefix`, then any number of `variadic`, then `suffix`. */
export interface TupleShape {
  readonly prefix: readonly Type[];
  /** Null for a fixed length, and then `suffix` is empty. A `TypeVarTuple` here stands for its elements. */
  readonly variadic: Type | null;
  readonly suffix: readonly Type[];
}

/** Which end of the range of a gradual type is meant, where an invariant argument prevents spelling it out. */
export enum Materialization {
  None,
  Top,
  Bottom,
}

export class Instance implements TypeBase<TypeKind.Instance> {
  slots: Slot | null = null;
  readonly kind = TypeKind.Instance;
  readonly hash: number;
  readonly contains: Contains;
  readonly depth: number;
  constructor(
    readonly cls: PyClass,
    /**
     * One for each type parameter: a `ParamSpec` has a parameters value, a `TypeVarTuple` a tuple.
     * For `tuple` itself these are all its elements in order; `typeArguments` gives their union.
     */
    readonly args: readonly Type[],
    /** Set for `tuple` itself, never for a subclass. */
    readonly tuple: TupleShape | null,
    readonly materialization: Materialization,
    readonly contents: Contents | null = null,
  ) {
    const isInexactNumber = cls.known === KnownClass.Float || cls.known === KnownClass.Complex;
    const hash = hashOfInstance(cls, args, materialization);
    this.hash = contents === null ? hash : mix(hash, contents.hash);
    this.contains = containsOfAll(args) | (isInexactNumber ? Contains.Promotable : Contains.Nothing);
    this.depth = args.length === 0 ? 0 : depthOfAll(args) + 1;
  }

  matches(other: Interned): other is this {
    return (
      other instanceof Instance &&
      other.cls === this.cls &&
      other.materialization === this.materialization &&
      other.tuple?.prefix.length === this.tuple?.prefix.length &&
      sameItems(other.args, this.args) &&
      (other.contents === this.contents || this.contents?.matches(other.contents) === true)
    );
  }
}

function hashOfInstance(cls: PyClass, args: readonly Type[], materialization: Materialization): number {
  return mix(mixAll(mix(cls.hash, materialization), args), TypeKind.Instance);
}

function knownInstanceOf(cls: PyClass, args: readonly Type[], materialization: Materialization): Instance | null {
  const known = firstWithHash(hashOfInstance(cls, args, materialization));
  return known instanceof Instance &&
    known.cls === cls &&
    known.contents === null &&
    known.materialization === materialization &&
    sameItems(known.args, args)
    ? known
    : null;
}

/** `args` has one type for each of the class's type parameters. With `tuple`, it gives `tuple[T, ...]`. */
export function instanceOf(
  cls: PyClass,
  args: readonly Type[] = NO_TYPES,
  materialization = Materialization.None,
): Instance {
  if (cls.known === KnownClass.Tuple) return homogeneousTuple(args[0] ?? UNKNOWN);
  if (args.length > 0 || materialization !== Materialization.None)
    return knownInstanceOf(cls, args, materialization) ?? intern(new Instance(cls, args, null, materialization));
  cls.plainInstance ??= intern(new Instance(cls, NO_TYPES, null, materialization));
  return cls.plainInstance;
}

export function withContents(collection: Instance, contents: Contents | null): Instance {
  if (contents === collection.contents) return collection;
  const { cls, args, materialization } = collection;
  return contents === null
    ? instanceOf(cls, args, materialization)
    : intern(new Instance(cls, args, null, materialization, contents));
}

export function tupleOf(
  prefix: readonly Type[],
  variadic: Type | null = null,
  suffix: readonly Type[] = NO_TYPES,
): Instance {
  const cls = knownClass(KnownClass.Tuple);
  if (variadic !== null) {
    const elements = [...prefix, variadic, ...suffix];
    return intern(new Instance(cls, elements, { prefix, variadic, suffix }, Materialization.None));
  }
  const fixed = suffix.length === 0 ? prefix : [...prefix, ...suffix];
  const known = knownInstanceOf(cls, fixed, Materialization.None);
  if (known?.tuple?.variadic === null) return known;
  return intern(new Instance(cls, fixed, { prefix: fixed, variadic, suffix: NO_TYPES }, Materialization.None));
}

export function homogeneousTuple(element: Type): Instance {
  return tupleOf(NO_TYPES, element);
}

export class ClassLiteralType extends TypeBase<TypeKind.ClassLiteral> {
  constructor(readonly cls: PyClass) {
    super(TypeKind.ClassLiteral, cls.hash * 64, Contains.Nothing, 0);
  }

  matches(other: Interned): other is this {
    return other instanceof ClassLiteralType && other.cls === this.cls;
  }
}

export function classLiteral(cls: PyClass): ClassLiteralType {
  cls.literal ??= intern(new ClassLiteralType(cls));
  return cls.literal;
}

export class GenericAliasType extends TypeBase<TypeKind.GenericAlias> {
  constructor(readonly instance: Instance) {
    super(TypeKind.GenericAlias, instance.hash, instance.contains, instance.depth);
  }

  matches(other: Interned): other is this {
    return other instanceof GenericAliasType && other.instance === this.instance;
  }
}

/** The class object whose direct instances have this type. */
export function classObjectOf(instance: Instance): ClassLiteralType | GenericAliasType {
  if (instance.args.length === 0 && instance.tuple === null) return classLiteral(instance.cls);
  return intern(new GenericAliasType(instance));
}

/** `type[C]`. */
export class SubclassOfType extends TypeBase<TypeKind.SubclassOf> {
  constructor(readonly instance: Instance | DynamicType | TypeVarType) {
    super(TypeKind.SubclassOf, instance.hash, instance.contains, instance.depth + 1);
  }

  matches(other: Interned): other is this {
    return other instanceof SubclassOfType && other.instance === this.instance;
  }
}

/** Does not simplify; `subclassOf` does, and takes any type. */
export function rawSubclassOf(instance: Instance | DynamicType | TypeVarType): SubclassOfType {
  return intern(new SubclassOfType(instance));
}

/** An instance of what `NewType(...)` made. Its base is a query on the identity. */
export class NewTypeInstance extends TypeBase<TypeKind.NewType> {
  constructor(readonly identity: Identity) {
    super(TypeKind.NewType, identity.hash * 64, Contains.Nothing, 0);
  }

  matches(other: Interned): other is this {
    return other instanceof NewTypeInstance && other.identity === this.identity;
  }
}

export function newTypeInstance(identity: Identity): NewTypeInstance {
  return intern(new NewTypeInstance(identity));
}

export enum ClassFlags {
  None = 0,
  /** Marked `@final`, or an enum with members. */
  Final = 1,
  /** Names `Protocol` among its own bases. */
  Protocol = 2,
  TypedDict = 4,
  /** Derives from `Enum`, or has its metaclass. */
  Enum = 8,
  /** Names `NamedTuple` among its own bases, or was made by `NamedTuple(...)` or `namedtuple(...)`. */
  NamedTuple = 16,
  /** Has `Any` or `Unknown` in its MRO. */
  DynamicBase = 32,
  RuntimeCheckable = 64,
  /** Derives from `type`. */
  Metaclass = 128,
  /** Derives from `tuple`. */
  Tuple = 256,
}
