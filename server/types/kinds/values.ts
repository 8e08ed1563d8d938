// Types of objects that the checker knows more about than their class says.

import { type Identity, moduleIdentity } from "../../binder/identity.js";
import { sameItems } from "../../db/equality.js";
import type { PythonModule, SourceFile } from "../../project/model.js";
import { Contains, containsOfAll, depthOfAll, NEVER, TypeBase, TypeKind } from "../base.js";
import { type Interned, intern, mix, mixAll, mixText } from "../interning.js";
import type { Type } from "../model.js";
import type { SpecialForm } from "../special-forms.js";
import type { CallableType, Signature } from "./callables.js";
import type { Instance } from "./classes.js";

export class ModuleType extends TypeBase<TypeKind.Module> {
  constructor(
    readonly module: PythonModule,
    /** For a package, the file whose `import a.b` statements decide which submodules are attributes. */
    readonly importer: SourceFile | null,
  ) {
    super(
      TypeKind.Module,
      mixText(importer === null ? 0 : moduleIdentity(importer).hash, module.name),
      Contains.Nothing,
      0,
    );
  }

  matches(other: Interned): other is this {
    return other instanceof ModuleType && other.module === this.module && other.importer === this.importer;
  }
}

export function moduleType(module: PythonModule, importer: SourceFile | null): ModuleType {
  return intern(new ModuleType(module, module.isPackage ? importer : null));
}

export class PropertyType extends TypeBase<TypeKind.Property> {
  constructor(
    /** An instance of `property`, or of a subclass of it. */
    readonly nominal: Instance,
    readonly getter: Type | null,
    readonly setter: Type | null,
    readonly deleter: Type | null,
  ) {
    const parts = [nominal, getter ?? NEVER, setter ?? NEVER, deleter ?? NEVER];
    super(
      TypeKind.Property,
      mixAll(TypeKind.Property, parts),
      containsOfAll(parts) & ~Contains.Promotable,
      depthOfAll(parts) + 1,
    );
  }

  matches(other: Interned): other is this {
    return (
      other instanceof PropertyType &&
      other.nominal === this.nominal &&
      other.getter === this.getter &&
      other.setter === this.setter &&
      other.deleter === this.deleter
    );
  }
}

export function propertyType(
  nominal: Instance,
  getter: Type | null,
  setter: Type | null,
  deleter: Type | null,
): PropertyType {
  return intern(new PropertyType(nominal, getter, setter, deleter));
}

/** `super(pivot, owner)` */
export class SuperType extends TypeBase<TypeKind.Super> {
  constructor(
    readonly pivot: Type,
    readonly owner: Type,
  ) {
    super(TypeKind.Super, mix(pivot.hash + 1, owner.hash), owner.contains & ~Contains.Promotable, owner.depth + 1);
  }

  matches(other: Interned): other is this {
    return other instanceof SuperType && other.pivot === this.pivot && other.owner === this.owner;
  }
}

export function superType(pivot: Type, owner: Type): SuperType {
  return intern(new SuperType(pivot, owner));
}

/** `TypeIs[T]` or `TypeGuard[T]`. */
export class GuardType extends TypeBase<TypeKind.Guard> {
  constructor(
    readonly isTypeIs: boolean,
    readonly guarded: Type,
    /** In the result of a call, the place that it narrows, as written. */
    readonly place: string | null,
  ) {
    super(
      TypeKind.Guard,
      mix(guarded.hash, isTypeIs ? 64 : 0),
      guarded.contains & ~Contains.Promotable,
      guarded.depth + 1,
    );
  }

  matches(other: Interned): other is this {
    return (
      other instanceof GuardType &&
      other.isTypeIs === this.isTypeIs &&
      other.guarded === this.guarded &&
      other.place === this.place
    );
  }
}

export function guardType(isTypeIs: boolean, guarded: Type, place: string | null = null): GuardType {
  return intern(new GuardType(isTypeIs, guarded, place));
}

/** `TypeForm[T]` */
export class TypeFormType extends TypeBase<TypeKind.TypeForm> {
  constructor(readonly denoted: Type) {
    super(TypeKind.TypeForm, denoted.hash, denoted.contains & ~Contains.Promotable, denoted.depth + 1);
  }

  matches(other: Interned): other is this {
    return other instanceof TypeFormType && other.denoted === this.denoted;
  }
}

export function typeFormOf(denoted: Type): TypeFormType {
  return intern(new TypeFormType(denoted));
}

/** One of the objects in `typing` and `ty_extensions` that mean something only in annotations. */
export class SpecialFormType extends TypeBase<TypeKind.SpecialForm> {
  constructor(readonly form: SpecialForm) {
    super(TypeKind.SpecialForm, mixText(0, form), Contains.Nothing, 0);
  }

  matches(other: Interned): other is this {
    return other instanceof SpecialFormType && other.form === this.form;
  }
}

export function specialForm(form: SpecialForm): SpecialFormType {
  return intern(new SpecialFormType(form));
}

/** A piece of a type's display: plain text, or something for the printer to expand. */
export type DisplayPiece = string | Type | Signature;

/** How one sort of known value behaves. The module that makes such values declares it, as a constant. */
export interface ValueBehaviour {
  readonly name: string;
  /** What the value is for every purpose that is not handled here. */
  fallback(value: KnownValue): Type;
  display(value: KnownValue): readonly DisplayPiece[];
  /** Whether the type has exactly one inhabitant, so that `is not` narrows by it. */
  readonly isSingleton?: boolean;
  /** An attribute that is known better than the fallback's. */
  member?(value: KnownValue, name: string): Type | null;
  /** How it is called, if better known than by the fallback's `__call__`. */
  signatures?(value: KnownValue): readonly Signature[];
  /** The result of a successful call, given the positional arguments; null keeps the signature's. */
  called?(value: KnownValue, args: readonly Type[]): Type | null;
  /** What it turns into when it is read from a class that holds it, given what a callable would turn into. */
  bound?(value: KnownValue, bind: (callable: CallableType) => CallableType): Type;
  /** It only refines its fallback, so where it is the type asked for, any value of that will do. */
  readonly isRefinement?: boolean;
  /** The type that the value stands for in an annotation or as a `TypeForm`. */
  denotes?(value: KnownValue): Type | null;
}

/** A `TypeVar` object, the value of `int | str`, a `partial`, a method wrapper, a dataclass field and the like. */
export class KnownValue extends TypeBase<TypeKind.KnownValue> {
  constructor(
    readonly behaviour: ValueBehaviour,
    /** Substitution applies to these. */
    readonly types: readonly Type[],
    readonly identity: Identity | null,
    readonly data: string | number,
  ) {
    const seed = mixText(mix(identity?.hash ?? 0, typeof data === "number" ? data : mixText(0, data)), behaviour.name);
    super(
      TypeKind.KnownValue,
      mixAll(seed, types),
      containsOfAll(types) & ~Contains.Promotable,
      types.length === 0 ? 0 : depthOfAll(types) + 1,
    );
  }

  matches(other: Interned): other is this {
    return (
      other instanceof KnownValue &&
      other.behaviour === this.behaviour &&
      other.identity === this.identity &&
      other.data === this.data &&
      sameItems(other.types, this.types)
    );
  }
}

export function knownValue(
  behaviour: ValueBehaviour,
  types: readonly Type[],
  identity: Identity | null = null,
  data: string | number = 0,
): KnownValue {
  return intern(new KnownValue(behaviour, types, identity, data));
}
