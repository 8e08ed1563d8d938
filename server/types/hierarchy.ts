// Classes' type arguments, and how instances, classes and their bases turn into one another.

import { IdentityKind } from "../binder/identity.js";
import { Query, TableQuery } from "../db/query.js";
import { MAX_ALIAS_CHAIN, MAX_ALIAS_NESTING } from "../limits.js";
import { currentProgram } from "../project/current.js";
import { intersectionOf } from "./algebra/intersection.js";
import { mapUnion, unionOf } from "./algebra/union.js";
import { ANY, Contains, DIVERGENT, NO_TYPES, TypeKind, UNKNOWN } from "./base.js";
import { CallableKind } from "./kinds/callables.js";
import {
  ClassFlags,
  classObjectOf,
  homogeneousTuple,
  type Instance,
  instanceOf,
  Materialization,
  type PyClass,
  rawSubclassOf,
  type TupleShape,
} from "./kinds/classes.js";
import { intLiteral, literalFallback, strLiteral } from "./kinds/literals.js";
import { type IntersectionType, rawUnion } from "./kinds/sets.js";
import { type AliasType, type TypeVarType, typeVariableWith, VariableKind, VariablePart } from "./kinds/variables.js";
import { isObject, KnownClass, knownClass, knownInstance, objectType } from "./known-classes.js";
import type { Type } from "./model.js";
import { semantics } from "./semantics.js";
import { SpecialForm } from "./special-forms.js";
import { isTypeVarTuple } from "./transform/map.js";
import { materialize, substituteMaterialized } from "./transform/materialize.js";
import { gradualValue, ownValue, substitute, withDefaults } from "./transform/substitute.js";

const expansions = new Query(
  "expandAlias",
  (alias: AliasType): Type => {
    if (alias.depth > MAX_ALIAS_NESTING) return DIVERGENT;
    const variables = semantics.aliasTypeParameters(alias.identity);
    const value = substitute(
      semantics.aliasValue(alias.identity),
      variables,
      alias.args.length === 0 ? withDefaults(variables) : alias.args,
    );
    return materialize(value, alias.materialization);
  },
  { initial: () => DIVERGENT },
);

/** One step: the result may be another alias. */
export function expandAlias(alias: AliasType): Type {
  return expansions.get(alias);
}

/** The value of an alias with its arguments applied, until it is no alias. Other types are returned as they are. */
export function resolveAlias(type: Type): Type {
  let resolved = type;
  for (let steps = 0; resolved.kind === TypeKind.Alias; steps++)
    resolved = steps < MAX_ALIAS_CHAIN ? expandAlias(resolved) : UNKNOWN;
  return resolved;
}

/** One for each type parameter of the class, for tuples too. */
export function typeArguments(instance: Instance): readonly Type[] {
  if (instance.tuple === null || (instance.args.length === 1 && !isTypeVarTuple(instance.args[0])))
    return instance.args;
  return [unionOf(instance.args.map((element) => (isTypeVarTuple(element) ? objectType() : element)))];
}

/** Substitutes the instance's arguments for its class's parameters in `type`, honouring its materialization. */
export function specializeFor(type: Type, instance: Instance): Type {
  if ((type.contains & Contains.TypeVar) === 0 || (instance.args.length === 0 && instance.tuple === null)) return type;
  const variables = semantics.classTypeParameters(instance.cls);
  const args = typeArguments(instance);
  if (args.length !== variables.length)
    return substitute(
      type,
      variables,
      variables.map((each) => gradualValue(each)),
    );
  if (instance.materialization === Materialization.None) return substitute(type, variables, args);
  return substituteMaterialized(type, variables, args, instance.materialization === Materialization.Top);
}

/** `C[T]` */
export function ownInstance(cls: PyClass): Instance {
  const variables = semantics.classTypeParameters(cls);
  return instanceOf(cls, variables.length === 0 ? NO_TYPES : variables.map(ownValue));
}

/** `C[Unknown]`, or with the parameters' defaults. */
export function defaultInstance(cls: PyClass): Instance {
  const variables = semantics.classTypeParameters(cls);
  return instanceOf(cls, variables.length === 0 ? NO_TYPES : withDefaults(variables));
}

/** `C[Unknown]`, ignoring defaults. */
export function unknownInstance(cls: PyClass): Instance {
  return instanceOf(
    cls,
    semantics.classTypeParameters(cls).map((variable) => gradualValue(variable)),
  );
}

/** The MRO with the instance's arguments applied. */
export function specializedMro(instance: Instance): readonly Type[] {
  const mro = semantics.mro(instance.cls);
  if (instance.args.length === 0 && instance.tuple === null) return mro;
  return mro.map((base, index) => (index === 0 ? instance : specializeFor(base, instance)));
}

function findBase(cls: PyClass, base: PyClass): Instance | null {
  const mro = semantics.mro(cls);
  for (let index = 0; index < mro.length; index++) {
    const entry = mro[index];
    if (entry.kind === TypeKind.Instance && entry.cls === base) return entry;
  }
  return null;
}

/** The bases of a protocol are part of its members, so they are materialized along with them. */
function specializeBase(entry: Instance, instance: Instance): Type {
  const specialized = specializeFor(entry, instance);
  const isWhole = instance.materialization !== Materialization.None && hasClassFlag(instance.cls, ClassFlags.Protocol);
  return isWhole ? materialize(specialized, instance.materialization) : specialized;
}

const specializedBases = new TableQuery(
  "asBase",
  (instance: Instance, base: PyClass): Instance | null => {
    const entry = findBase(instance.cls, base);
    const specialized = entry && specializeBase(entry, instance);
    return specialized?.kind === TypeKind.Instance ? specialized : null;
  },
  { initial: () => null },
);

/** The instance seen as an instance of `base`, if that is in its MRO. */
export function asBase(instance: Instance, base: PyClass): Instance | null {
  if (instance.cls === base) return instance;
  const entry = findBase(instance.cls, base);
  if (entry === null) return null;
  const isFixed = (entry.contains & Contains.TypeVar) === 0 && instance.materialization === Materialization.None;
  return isFixed ? entry : specializedBases.get(instance, base);
}

export function derivesFrom(cls: PyClass, base: PyClass): boolean {
  return cls === base || findBase(cls, base) !== null;
}

/** Whether `Any` is written as a base. One that is merely unknown is taken to be some ordinary class. */
export function derivesFromAny(type: Type): boolean {
  return (
    type.kind === TypeKind.Instance &&
    hasClassFlag(type.cls, ClassFlags.DynamicBase) &&
    semantics.mro(type.cls).includes(ANY)
  );
}

export function hasClassFlag(cls: PyClass, flag: ClassFlags): boolean {
  return (semantics.classFlags(cls) & flag) !== 0;
}

function versionInfoShape(): TupleShape {
  const int = knownInstance(KnownClass.Int);
  const level = rawUnion(["alpha", "beta", "candidate", "final"].map((name) => strLiteral(name)));
  return {
    prefix: [intLiteral(3), intLiteral(currentProgram().pythonVersion), int, level, int],
    variadic: null,
    suffix: NO_TYPES,
  };
}

/** The elements of a tuple, of an instance of a subclass of one, or of `sys.version_info`. */
export function tupleShapeOf(value: Type): TupleShape | null {
  const type = resolveAlias(value);
  if (type.kind === TypeKind.NewType) return tupleShapeOf(semantics.newTypeBase(type.identity));
  if (type.kind === TypeKind.TypeVar && type.part === VariablePart.Args) return homogeneousTuple(objectType()).tuple;
  if (type.kind !== TypeKind.Instance) return null;
  if (type.tuple !== null) return type.tuple;
  if (type.cls.known === KnownClass.VersionInfo) return versionInfoShape();
  return hasClassFlag(type.cls, ClassFlags.Tuple) ? (asBase(type, knownClass(KnownClass.Tuple))?.tuple ?? null) : null;
}

function metaclassInstance(cls: PyClass): Instance {
  const instance = instancesOf(semantics.metaclassOf(cls));
  return instance?.kind === TypeKind.Instance ? instance : knownInstance(KnownClass.Type);
}

function classOfForm(form: SpecialForm): KnownClass {
  if (form === SpecialForm.Protocol) return KnownClass.ProtocolMeta;
  if (form === SpecialForm.Any || form === SpecialForm.Generic) return KnownClass.Type;
  if (form === SpecialForm.AbcCallable) return KnownClass.ABCMeta;
  if (form === SpecialForm.NamedTuple) return KnownClass.FunctionType;
  return /\.(List|Dict|Set|FrozenSet|DefaultDict|Deque|Counter|ChainMap|OrderedDict)$/.test(form)
    ? KnownClass.StdlibAlias
    : KnownClass.SpecialForm;
}

/** The instance type that a literal, function, module, property, NewType, class object and so on falls back to. */
export function nominalFallback(type: Type): Instance | null {
  switch (type.kind) {
    case TypeKind.Instance:
      return type;
    case TypeKind.Literal:
      return literalFallback(type);
    case TypeKind.ClassLiteral:
      return metaclassInstance(type.cls);
    case TypeKind.GenericAlias:
      return metaclassInstance(type.instance.cls);
    case TypeKind.SubclassOf: {
      const instance =
        type.instance.kind === TypeKind.TypeVar
          ? nominalFallback(resolveAlias(upperBoundOf(type.instance)))
          : type.instance;
      return instance?.kind === TypeKind.Instance ? metaclassInstance(instance.cls) : knownInstance(KnownClass.Type);
    }
    case TypeKind.Function:
      return knownInstance(KnownClass.FunctionType);
    case TypeKind.Callable:
      return type.callableKind === CallableKind.FunctionLike ? knownInstance(KnownClass.FunctionType) : null;
    case TypeKind.BoundMethod:
      return knownInstance(KnownClass.MethodType);
    case TypeKind.Module:
      return knownInstance(KnownClass.ModuleType);
    case TypeKind.Property:
      return type.nominal;
    case TypeKind.Super:
      return knownInstance(KnownClass.Super);
    case TypeKind.Guard:
      return knownInstance(KnownClass.Bool);
    case TypeKind.SpecialForm:
      return knownInstance(classOfForm(type.form));
    case TypeKind.KnownValue:
      return nominalFallback(type.behaviour.fallback(type));
    case TypeKind.NewType:
      return nominalFallback(resolveAlias(semantics.newTypeBase(type.identity)));
    case TypeKind.Alias:
      return nominalFallback(resolveAlias(type));
    default:
      return null;
  }
}

/** `type[T]`, simplified and distributed over unions. */
export function subclassOf(value: Type): Type {
  const type = resolveAlias(value);
  switch (type.kind) {
    case TypeKind.Dynamic:
    case TypeKind.TypeVar:
      return rawSubclassOf(type);
    case TypeKind.Never:
      return type;
    case TypeKind.Union:
      return mapUnion(type, subclassOf);
    case TypeKind.Intersection: {
      const parts = type.positive.filter(
        (part) => part.kind !== TypeKind.Truthiness && part.kind !== TypeKind.Structure,
      );
      return parts.length === 0
        ? knownInstance(KnownClass.Type)
        : intersectionOf([...parts.map(subclassOf), ...narrowedBoundClass(type)]);
    }
    case TypeKind.Instance:
      if (type.cls.known === KnownClass.Object) return knownInstance(KnownClass.Type);
      return hasClassFlag(type.cls, ClassFlags.Final) ? classObjectOf(type) : rawSubclassOf(type);
    default:
      return metaType(type);
  }
}

/** What an intersection's exclusions leave of a variable's bound says more about its class. */
function narrowedBoundClass(type: IntersectionType): readonly Type[] {
  const variable = type.positive.find((part) => part.kind === TypeKind.TypeVar);
  const bound = variable && resolveAlias(upperBoundOf(variable));
  if (bound?.kind !== TypeKind.Union) return NO_TYPES;
  const left = intersectionOf([bound], type.negative);
  return left === bound ? NO_TYPES : [metaType(left)];
}

/** What `type(x)` gives for an `x` of this type. */
export function metaType(value: Type): Type {
  const type = resolveAlias(value);
  switch (type.kind) {
    case TypeKind.Union:
      return mapUnion(type, metaType);
    case TypeKind.Instance:
    case TypeKind.Structure:
      if (semantics.typedDictShape(type) !== null)
        return classObjectOf(knownInstance(KnownClass.Dict, [knownInstance(KnownClass.Str), objectType()]));
      return type.kind === TypeKind.Instance ? subclassOf(type) : knownInstance(KnownClass.Type);
    case TypeKind.Dynamic:
    case TypeKind.Never:
    case TypeKind.TypeVar:
    case TypeKind.Intersection:
      return subclassOf(type);
    case TypeKind.ClassLiteral:
      return semantics.metaclassOf(type.cls);
    case TypeKind.GenericAlias:
      return semantics.metaclassOf(type.instance.cls);
    case TypeKind.NewType:
      return metaType(semantics.newTypeBase(type.identity));
    default: {
      const instance = nominalFallback(type);
      if (instance === null) return knownInstance(KnownClass.Type);
      return type.kind === TypeKind.SubclassOf
        ? type.instance.kind === TypeKind.Dynamic
          ? type
          : subclassOf(instance)
        : classObjectOf(instance);
    }
  }
}

/** For a `T` bounded by `type[C]`: a variable of its own, bounded by `C`, for the instances of whatever class `T` is. */
function instancesOfVariable(variable: TypeVarType): Type | null {
  const specializedBound = instancesOf(upperBoundOf(variable));
  if (specializedBound === null || specializedBound.kind === TypeKind.Dynamic || isObject(specializedBound))
    return specializedBound;
  if (variable.variableKind !== VariableKind.TypeVar || variable.copy !== 0) return specializedBound;
  const declaration = variable.declaration.child(IdentityKind.Anonymous, `${variable.name}'instance`, 0);
  return typeVariableWith(variable, { declaration, specializedBound });
}

/** The instances of a class object's type; null if it is not one. */
export function instancesOf(value: Type): Type | null {
  const type = resolveAlias(value);
  switch (type.kind) {
    case TypeKind.Dynamic:
    case TypeKind.Never:
      return type;
    case TypeKind.ClassLiteral:
      return defaultInstance(type.cls);
    case TypeKind.GenericAlias:
    case TypeKind.SubclassOf:
      return type.instance;
    case TypeKind.Union: {
      const instances = type.members.map(instancesOf).filter((each) => each !== null);
      return instances.length === type.members.length ? unionOf(instances) : null;
    }
    case TypeKind.Intersection: {
      const instances = type.positive.map(instancesOf).filter((each) => each !== null);
      return instances.length === 0 ? null : intersectionOf(instances);
    }
    case TypeKind.TypeVar:
      return instancesOfVariable(type);
    case TypeKind.Instance:
      return hasClassFlag(type.cls, ClassFlags.Metaclass) ? objectType() : null;
    default:
      return null;
  }
}

/** A variable's bound, the union of its constraints, or `object`. */
export function upperBoundOf(variable: TypeVarType): Type {
  if (variable.part === VariablePart.Args) return homogeneousTuple(objectType());
  if (variable.part === VariablePart.Kwargs)
    return knownInstance(KnownClass.Dict, [knownInstance(KnownClass.Str), UNKNOWN]);
  if (variable.specializedBound !== null) return variable.specializedBound;
  const { bound, constraints } = semantics.boundsOf(variable);
  return bound ?? (constraints.length === 0 ? objectType() : unionOf(constraints));
}

/** Nothing is known about the single elements of a `TypeVarTuple`. */
export function variadicElement(variadic: Type): Type {
  return isTypeVarTuple(variadic) ? objectType() : variadic;
}
