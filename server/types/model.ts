// The union of all types. Every type is interned and immutable: make one only through its factory function.
//
// This folder is the type algebra. Types are interned, so `===` compares them. It assumes a current program, and learns
// about classes and functions only through `semantics.ts`.

import type { DynamicType, NeverType, TruthinessType } from "./base.js";
import type { BoundMethodType, CallableType, FunctionType } from "./kinds/callables.js";
import type { ClassLiteralType, GenericAliasType, Instance, NewTypeInstance, SubclassOfType } from "./kinds/classes.js";
import type { LiteralType } from "./kinds/literals.js";
import type { IntersectionType, UnionType } from "./kinds/sets.js";
import type { StructureType } from "./kinds/structures.js";
import type {
  GuardType,
  KnownValue,
  ModuleType,
  PropertyType,
  SpecialFormType,
  SuperType,
  TypeFormType,
} from "./kinds/values.js";
import type { AliasType, TypeVarType } from "./kinds/variables.js";

export type Type =
  | DynamicType
  | NeverType
  | Instance
  | LiteralType
  | UnionType
  | IntersectionType
  | TypeVarType
  | ClassLiteralType
  | GenericAliasType
  | SubclassOfType
  | FunctionType
  | BoundMethodType
  | CallableType
  | ModuleType
  | AliasType
  | NewTypeInstance
  | TruthinessType
  | PropertyType
  | SuperType
  | GuardType
  | TypeFormType
  | SpecialFormType
  | KnownValue
  | StructureType;
