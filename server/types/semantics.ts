// What the type algebra needs to know and only inference can compute. Inference installs the implementation.

import type { Identity } from "../binder/identity.js";
import type { Answer } from "../db/query.js";
import type { Truthiness, Variance } from "./base.js";
import type { BoundMethodType, FunctionFlags, Signature, SignatureParameter } from "./kinds/callables.js";
import type { ClassFlags, PyClass } from "./kinds/classes.js";
import type { TypedDictShape } from "./kinds/structures.js";
import type { TypeVarType } from "./kinds/variables.js";
import type { Lookup } from "./lookup.js";
import type { Type } from "./model.js";

export interface VariableBounds {
  /** Null when there is none, or when there are constraints. */
  readonly bound: Type | null;
  /** Empty when there are none. */
  readonly constraints: readonly Type[];
}

export interface ProtocolMember {
  readonly name: string;
  /** What reading gives, in terms of the protocol's own parameters. For a method, the unbound function. */
  readonly type: Type;
  /** What has to be assignable to it; null if it is read-only. */
  readonly accepts: Type | null;
  readonly isMethod: boolean;
  readonly isClassVar: boolean;
}

export interface Semantics {
  /** Runs no inference, so it cannot be part of a cycle. */
  libraryClass(module: string, name: string): PyClass | null;
  classTypeParameters(cls: PyClass): readonly TypeVarType[];
  /** Starts with the class itself, in terms of its own type parameters: instances, dynamic types and special forms. */
  mro(cls: PyClass): readonly Type[];
  classFlags(cls: PyClass): ClassFlags;
  metaclassOf(cls: PyClass): Type;
  disjointBaseOf(cls: PyClass): PyClass | null;
  classVariance(cls: PyClass, index: number): Variance;
  /** The names of all the values of an enum; null if there may be others, or if the class is no enum. */
  enumNames(cls: PyClass): readonly string[] | null;
  typedDictShape(type: Type): TypedDictShape | null;
  protocolMembers(cls: PyClass): readonly ProtocolMember[];
  /** Whether the class is a protocol with `Any` in its members, whatever its arguments are. */
  isGradualProtocol(cls: PyClass): boolean;
  /** Whether a protocol has members, and a type parameter that none of them mentions. */
  hasUnusedParameter(cls: PyClass): boolean;
  /** `receiver.name`. A special method is looked up as Python does when it calls one. */
  member(receiver: Type, name: string): Lookup | null;
  /** Whether the class of `receiver` has a plain value for the attribute. */
  isHeldByClass(receiver: Type, name: string): boolean;
  /** What can be assigned to `receiver.name`, given what reading it gives; null if nothing can. */
  acceptedByMember(receiver: Type, name: string, read: Lookup): Type | null;
  /** The declared signatures: the overloads if there are any. */
  signaturesAnswer(fn: Identity): Answer<readonly Signature[]>;
  /** Whether a framework lets a class stand for another that it does not derive from. */
  providesByFramework(cls: PyClass, wanted: PyClass): boolean;
  functionFlags(fn: Identity): FunctionFlags;
  boundSignatures(method: BoundMethodType): readonly Signature[];
  bindSignature(signature: Signature, receiver: Type, selfType: Type): Signature;
  parameterDefault(parameter: SignatureParameter): Type | null;
  asCallable(type: Type): Type | null;
  truthiness(type: Type): Truthiness;
  boundsOf(variable: TypeVarType): VariableBounds;
  defaultOf(variable: TypeVarType): Type | null;
  aliasTypeParameters(alias: Identity): readonly TypeVarType[];
  /** In terms of the alias's own type parameters. */
  aliasValue(alias: Identity): Type;
  newTypeBase(newType: Identity): Type;
  /** What a value stands for as a type; null if it is not one. */
  denotedType(value: Type): Type | null;
}

/** Set once, by the module that implements it, before any type is made. */
export let semantics: Semantics;

export function installSemantics(implementation: Semantics): void {
  semantics = implementation;
}
