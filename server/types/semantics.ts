// What the type algebra needs to know and only inference can compute. Inference installs the implementation.

import type { Identity } from "../binder/identity.js";
import type { Signature } from "./kinds/callables.js";
import type { ClassFlags, PyClass } from "./kinds/classes.js";
import type { TypeVarType } from "./kinds/variables.js";
import type { Type } from "./model.js";

export interface VariableBounds {
  /** Null when there is none, or when there are constraints. */
  readonly bound: Type | null;
  /** Empty when there are none. */
  readonly constraints: readonly Type[];
}

export interface Semantics {
  /** Runs no inference, so it cannot be part of a cycle. */
  libraryClass(module: string, name: string): PyClass | null;
  classTypeParameters(cls: PyClass): readonly TypeVarType[];
  /** Starts with the class itself, in terms of its own type parameters: instances, dynamic types and special forms. */
  mro(cls: PyClass): readonly Type[];
  classFlags(cls: PyClass): ClassFlags;
  /** The declared signatures: the overloads if there are any. */
  functionSignatures(fn: Identity): readonly Signature[];
  boundsOf(variable: TypeVarType): VariableBounds;
  defaultOf(variable: TypeVarType): Type | null;
  aliasTypeParameters(alias: Identity): readonly TypeVarType[];
  /** In terms of the alias's own type parameters. */
  aliasValue(alias: Identity): Type;
}

/** Set once, by the module that implements it, before any type is made. */
export let semantics: Semantics;

export function installSemantics(implementation: Semantics): void {
  semantics = implementation;
}
