// Classes' type arguments, and how instances, classes and their bases turn into one another.

import type { ClassFlags, Instance, PyClass, TupleShape } from "./kinds/classes.js";
import type { TypeVarType } from "./kinds/variables.js";
import type { Type } from "./model.js";

/** The value of an alias with its arguments applied, until it is no alias. Other types are returned as they are. */
export function resolveAlias(type: Type): Type {
  throw new Error("resolveAlias is not built");
}
/** One for each type parameter of the class, for tuples too. */
export function typeArguments(instance: Instance): readonly Type[] {
  throw new Error("typeArguments is not built");
}
/** Substitutes the instance's arguments for its class's parameters in `type`, honouring its materialization. */
export function specializeFor(type: Type, instance: Instance): Type {
  throw new Error("specializeFor is not built");
}
/** `C[T]` */
export function ownInstance(cls: PyClass): Instance {
  throw new Error("ownInstance is not built");
}
/** `C[Unknown]`, or with the parameters' defaults. */
export function defaultInstance(cls: PyClass): Instance {
  throw new Error("defaultInstance is not built");
}
/** `C[Unknown]`, ignoring defaults. */
export function unknownInstance(cls: PyClass): Instance {
  throw new Error("unknownInstance is not built");
}
/** The MRO with the instance's arguments applied. */
export function specializedMro(instance: Instance): readonly Type[] {
  throw new Error("specializedMro is not built");
}
/** The instance seen as an instance of `base`, if that is in its MRO. */
export function asBase(instance: Instance, base: PyClass): Instance | null {
  throw new Error("asBase is not built");
}
export function derivesFrom(cls: PyClass, base: PyClass): boolean {
  throw new Error("derivesFrom is not built");
}
export function hasClassFlag(cls: PyClass, flag: ClassFlags): boolean {
  throw new Error("hasClassFlag is not built");
}
/** The elements of a tuple, of an instance of a subclass of one, or of `sys.version_info`. */
export function tupleShapeOf(type: Type): TupleShape | null {
  throw new Error("tupleShapeOf is not built");
}
/** The instance type that a literal, function, module, property, NewType, class object and so on falls back to. */
export function nominalFallback(type: Type): Instance | null {
  throw new Error("nominalFallback is not built");
}
/** `type[T]`, simplified and distributed over unions. */
export function subclassOf(type: Type): Type {
  throw new Error("subclassOf is not built");
}
/** What `type(x)` gives for an `x` of this type. */
export function metaType(type: Type): Type {
  throw new Error("metaType is not built");
}
/** The instances of a class object's type; null if it is not one. */
export function instancesOf(type: Type): Type | null {
  throw new Error("instancesOf is not built");
}
/** A variable's bound, the union of its constraints, or `object`. */
export function upperBoundOf(variable: TypeVarType): Type {
  throw new Error("upperBoundOf is not built");
}
