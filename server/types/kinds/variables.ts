// Type variables and aliases: names for types that are filled in elsewhere.

import type { Identity } from "../../binder/identity.js";
import { sameItems } from "../../db/equality.js";
import type { Slot } from "../../db/slots.js";
import { Contains, containsOfAll, depthOfAll, TypeBase, TypeKind } from "../base.js";
import { type Interned, intern, mix, mixAll } from "../interning.js";
import type { Type } from "../model.js";
import type { Materialization } from "./classes.js";

export enum VariableKind {
  TypeVar,
  ParamSpec,
  TypeVarTuple,
  Self,
}

export enum VariablePart {
  Whole,
  /** `P.args` */
  Args,
  /** `P.kwargs` */
  Kwargs,
}

export interface TypeVarFields {
  /** The type parameter or the `TypeVar(...)` call; for `Self`, the class. Bounds and defaults are queries on it. */
  readonly declaration: Identity;
  readonly variableKind: VariableKind;
  /** The function, class or alias that is generic in it. Null where nothing is. */
  readonly owner: Identity | null;
  readonly part: VariablePart;
  /** Tells apart the copies that a solver makes when a generic function meets its own variables. */
  readonly copy: number;
  /** Replaces the declared bound, once the class that `Self` stands for has been specialized. */
  readonly specializedBound: Type | null;
}

export class TypeVarType implements TypeBase<TypeKind.TypeVar>, TypeVarFields {
  slots: Slot | null = null;
  readonly kind = TypeKind.TypeVar;
  readonly hash: number;
  readonly contains: Contains;
  readonly depth: number;
  readonly name: string;

  constructor(
    readonly declaration: Identity,
    readonly variableKind: VariableKind,
    readonly owner: Identity | null,
    readonly part: VariablePart,
    readonly copy: number,
    readonly specializedBound: Type | null,
  ) {
    const isSelf = variableKind === VariableKind.Self;
    const hash = mix(mix(mix(declaration.hash, 0), owner?.hash ?? 0), copy * 4 + part);
    this.hash = mix(mix(hash, specializedBound?.hash ?? 0), TypeKind.TypeVar);
    this.contains = Contains.TypeVar | (isSelf ? Contains.Self : Contains.Nothing);
    this.depth = specializedBound?.depth ?? 0;
    this.name = isSelf ? "Self" : declaration.name;
  }

  matches(other: Interned): other is this {
    return (
      other instanceof TypeVarType &&
      isSameVariable(other, this) &&
      other.variableKind === this.variableKind &&
      other.part === this.part &&
      other.specializedBound === this.specializedBound
    );
  }
}

export function typeVariable(declaration: Identity, variableKind: VariableKind, owner: Identity | null): TypeVarType {
  return intern(new TypeVarType(declaration, variableKind, owner, VariablePart.Whole, 0, null));
}

export function typeVariableWith(variable: TypeVarType, changes: Partial<TypeVarFields>): TypeVarType {
  const {
    declaration = variable.declaration,
    variableKind = variable.variableKind,
    owner = variable.owner,
    part = variable.part,
    copy = variable.copy,
    specializedBound = variable.specializedBound,
  } = changes;
  return intern(new TypeVarType(declaration, variableKind, owner, part, copy, specializedBound));
}

/** `P`, `P.args` and `P.kwargs` are one variable, and so is `Self` under any bound. */
export function isSameVariable(a: TypeVarFields, b: TypeVarFields): boolean {
  return a.declaration === b.declaration && a.owner === b.owner && a.copy === b.copy;
}

export function indexOfVariable(variables: readonly TypeVarType[], variable: TypeVarType): number {
  for (let index = 0; index < variables.length; index++) if (isSameVariable(variables[index], variable)) return index;
  return -1;
}

/**
 * A `type` statement, a `TypeAliasType`, or any other alias where it refers to itself. Its value is a query,
 * which is what lets types be recursive: call `resolveAlias` before switching on a kind.
 */
export class AliasType extends TypeBase<TypeKind.Alias> {
  constructor(
    readonly identity: Identity,
    /** Empty for a generic alias that has not been given arguments. */
    readonly args: readonly Type[],
    /** Applied to the value when it is expanded. */
    readonly materialization: Materialization,
  ) {
    super(
      TypeKind.Alias,
      mixAll(mix(identity.hash, materialization), args),
      containsOfAll(args) | Contains.Lazy,
      args.length === 0 ? 0 : depthOfAll(args) + 1,
    );
  }

  matches(other: Interned): other is this {
    return (
      other instanceof AliasType &&
      other.identity === this.identity &&
      other.materialization === this.materialization &&
      sameItems(other.args, this.args)
    );
  }
}

export function aliasType(identity: Identity, args: readonly Type[], materialization: Materialization): AliasType {
  return intern(new AliasType(identity, args, materialization));
}
