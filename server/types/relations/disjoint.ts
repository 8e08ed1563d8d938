// Whether two types can have no value in common. In doubt, they can.

import { Contains, NEVER, Truthiness, TypeKind, Variance } from "../base.js";
import {
  asBase,
  derivesFrom,
  expandAlias,
  hasClassFlag,
  instancesOf,
  nominalFallback,
  resolveAlias,
  tupleShapeOf,
  unknownInstance,
  upperBoundOf,
} from "../hierarchy.js";
import {
  ClassFlags,
  type ClassLiteralType,
  type GenericAliasType,
  type Instance,
  Materialization,
  type NewTypeInstance,
  type PyClass,
  type TupleShape,
} from "../kinds/classes.js";
import type { StructureType, TypedDictShape } from "../kinds/structures.js";
import { isNone, isObject, KnownClass, knownClass, knownInstance, objectType } from "../known-classes.js";
import type { Type } from "../model.js";
import { parameterVariance } from "../properties.js";
import { semantics } from "../semantics.js";
import { isAssignable, isSubtype } from "./relate.js";
import { asProtocol, membersOfProtocol, memberTypeFor } from "./structural.js";

/** Recursive types are followed this far. */
const MAX_DEPTH = 6;

function metaclassesConflict(a: PyClass, b: PyClass): boolean {
  const [x, y] = [instancesOf(semantics.metaclassOf(a)), instancesOf(semantics.metaclassOf(b))];
  if (x?.kind !== TypeKind.Instance || y?.kind !== TypeKind.Instance || x.cls === y.cls) return false;
  return x.cls.known !== KnownClass.Type && y.cls.known !== KnownClass.Type && !canShareSubclass(x.cls, y.cls);
}

function canShareSubclass(a: PyClass, b: PyClass): boolean {
  if (derivesFrom(a, b) || derivesFrom(b, a)) return true;
  const [flagsA, flagsB] = [semantics.classFlags(a), semantics.classFlags(b)];
  if (flagsA & ClassFlags.Final) return (flagsA & ClassFlags.DynamicBase) !== 0 && (flagsB & ClassFlags.Final) === 0;
  if (flagsB & ClassFlags.Final) return (flagsB & ClassFlags.DynamicBase) !== 0;
  const [baseA, baseB] = [semantics.disjointBaseOf(a), semantics.disjointBaseOf(b)];
  if (baseA !== null && baseB !== null && !derivesFrom(baseA, baseB) && !derivesFrom(baseB, baseA)) return false;
  return !metaclassesConflict(a, b);
}

function tuplesDisjoint(a: TupleShape, b: TupleShape, depth: number): boolean {
  const shortest = (shape: TupleShape) => shape.prefix.length + shape.suffix.length;
  if ((a.variadic === null && shortest(a) < shortest(b)) || (b.variadic === null && shortest(b) < shortest(a)))
    return true;
  const fromEnd = (shape: TupleShape) => (shape.variadic === null ? shape.prefix : shape.suffix).toReversed();
  const clash = (xs: readonly Type[], ys: readonly Type[]) =>
    xs.some(
      (x, index) => index < ys.length && x !== NEVER && ys[index] !== NEVER && areDisjoint(x, ys[index], depth + 1),
    );
  return clash(a.prefix, b.prefix) || clash(fromEnd(a), fromEnd(b));
}

/** Invariant arguments that cannot be the same type. */
function argumentsConflict(a: Instance, b: Instance): boolean {
  const base = asBase(a, b.cls);
  if (
    base === null ||
    b.tuple !== null ||
    base.materialization !== Materialization.None ||
    b.materialization !== Materialization.None
  )
    return false;
  return b.args.some((arg, index) => {
    const own = base.args[index];
    if (
      own === undefined ||
      ((arg.contains | own.contains) & Contains.TypeVar) !== 0 ||
      parameterVariance(b.cls, index) !== Variance.Invariant
    )
      return false;
    return !isAssignable(own, arg) || !isAssignable(arg, own);
  });
}

function instancesDisjoint(a: Instance, b: Instance, depth: number): boolean {
  if (!canShareSubclass(a.cls, b.cls)) return true;
  const shapeA = tupleShapeOf(a);
  const shapeB = shapeA && tupleShapeOf(b);
  if (shapeA !== null && shapeB !== null && tuplesDisjoint(shapeA, shapeB, depth)) return true;
  return (b.args.length > 0 && argumentsConflict(a, b)) || (a.args.length > 0 && argumentsConflict(b, a));
}

/** Whether no subclass can add members to a value of this type. */
function isClosed(type: Type): boolean {
  if (type.kind === TypeKind.Instance) return hasClassFlag(type.cls, ClassFlags.Final);
  return (
    type.kind === TypeKind.Literal ||
    type.kind === TypeKind.ClassLiteral ||
    type.kind === TypeKind.GenericAlias ||
    type.kind === TypeKind.SpecialForm ||
    type.kind === TypeKind.Module
  );
}

function disjointFromProtocol(protocol: Instance | StructureType, other: Type, depth: number): boolean {
  if (other.kind === TypeKind.Structure && protocol.kind === TypeKind.Structure) return false;
  if (protocol.kind === TypeKind.Instance && other.kind === TypeKind.Instance && derivesFrom(other.cls, protocol.cls))
    return argumentsConflict(other, protocol);
  return membersOfProtocol(protocol).some((member) => {
    const offered = semantics.member(other, member.name);
    if (offered === null)
      return isClosed(other) && !(member.name === "__call__" && semantics.asCallable(other) !== null);
    if (member.isMethod) return isNone(offered.type);
    if (isObject(member.type) || !offered.isDefinite) return false;
    if (member.accepts !== null && isClosed(other) && semantics.acceptedByMember(other, member.name, offered) === null)
      return true;
    return areDisjoint(offered.type, memberTypeFor(member.type, protocol, other), depth + 2);
  });
}

function typedDictsDisjoint(a: TypedDictShape, b: TypedDictShape, depth: number): boolean {
  const clashes = (x: TypedDictShape, y: TypedDictShape) =>
    [...x.items.values()].some((item) => {
      const other = y.items.get(item.name) ?? y.extra;
      if (other === null) return false;
      if (item.isRequired && !other.isRequired && !other.isReadOnly) return true;
      if (!item.isReadOnly && other.type !== NEVER && !isAssignable(item.type, other.type)) return true;
      return item.isRequired && areDisjoint(item.type, other.type, depth + 2);
    });
  return clashes(a, b) || clashes(b, a);
}

function classObjectsDisjoint(exact: ClassLiteralType | GenericAliasType, other: Type, depth: number): boolean | null {
  const instance = exact.kind === TypeKind.ClassLiteral ? unknownInstance(exact.cls) : exact.instance;
  if (other.kind === TypeKind.ClassLiteral) return other.cls !== instance.cls;
  if (other.kind === TypeKind.GenericAlias)
    return other.instance.cls !== instance.cls || areDisjoint(instance, other.instance, depth);
  if (other.kind !== TypeKind.SubclassOf) return null;
  const wanted = other.instance.kind === TypeKind.TypeVar ? upperBoundOf(other.instance) : other.instance;
  return (
    !isAssignable(instance, wanted) &&
    (wanted.kind !== TypeKind.Instance ||
      !derivesFrom(instance.cls, wanted.cls) ||
      areDisjoint(instance, wanted, depth))
  );
}

function derivesFromNewType(type: Type, base: NewTypeInstance): boolean {
  return (
    type === base ||
    (type.kind === TypeKind.NewType && derivesFromNewType(resolveAlias(semantics.newTypeBase(type.identity)), base))
  );
}

/** The cases that `a` decides; null leaves it to `b`. */
function disjointBySets(a: Type, b: Type, depth: number): boolean | null {
  switch (a.kind) {
    case TypeKind.Union:
      return a.members.every((member) => areDisjoint(member, b, depth));
    case TypeKind.Intersection:
      if (a.positive.some((part) => areDisjoint(part, b, depth)) || a.negative.some((part) => isSubtype(b, part)))
        return true;
      return b.kind === TypeKind.Intersection && b.negative.some((part) => isSubtype(a, part));
    case TypeKind.Alias:
      return areDisjoint(expandAlias(a), b, depth + 1);
    default:
      return null;
  }
}

function disjointByKind(a: Type, b: Type, depth: number): boolean | null {
  switch (a.kind) {
    case TypeKind.TypeVar:
      return areDisjoint(upperBoundOf(a), b, depth + 1);
    case TypeKind.Truthiness:
      return semantics.truthiness(b) === (a.isTruthy ? Truthiness.AlwaysFalse : Truthiness.AlwaysTrue);
    case TypeKind.NewType:
      if (b.kind === TypeKind.NewType) return !derivesFromNewType(a, b) && !derivesFromNewType(b, a);
      return areDisjoint(semantics.newTypeBase(a.identity), b, depth + 1);
    case TypeKind.TypeForm:
      return false;
    case TypeKind.Guard:
      return areDisjoint(knownInstance(KnownClass.Bool), b.kind === TypeKind.Guard ? objectType() : b, depth);
    default:
      return null;
  }
}

function disjointByStructure(a: Type, b: Type, depth: number): boolean | null {
  const protocol = asProtocol(a);
  if (protocol !== null) return disjointFromProtocol(protocol, b, depth);
  if (a.kind === TypeKind.Callable) return cannotBeCalled(b);
  const shape = a.kind === TypeKind.Instance || a.kind === TypeKind.Structure ? semantics.typedDictShape(a) : null;
  if (shape === null || asProtocol(b) !== null) return null;
  const other = semantics.typedDictShape(b);
  if (other !== null) return typedDictsDisjoint(shape, other, depth);
  return !isAssignable(
    unknownInstance(knownClass(KnownClass.Dict)),
    b.kind === TypeKind.Instance ? unknownInstance(b.cls) : b,
  );
}

function cannotBeCalled(type: Type): boolean {
  if (!isClosed(type) || semantics.asCallable(type) !== null) return false;
  const call = semantics.member(type, "__call__");
  return call === null || semantics.asCallable(call.type) === null;
}

/** Whether the type has just the class that it falls back to. */
function isExact(type: Type): boolean {
  return type.kind !== TypeKind.Instance && type.kind !== TypeKind.SubclassOf && type.kind !== TypeKind.Property;
}

function objectsDisjoint(a: Type, b: Type, depth: number): boolean {
  if (a.kind === TypeKind.Literal && b.kind === TypeKind.Literal) return !isSubtype(a, b) && !isSubtype(b, a);
  const byClass = (x: Type, y: Type) =>
    x.kind === TypeKind.ClassLiteral || x.kind === TypeKind.GenericAlias ? classObjectsDisjoint(x, y, depth) : null;
  const decided = byClass(a, b) ?? byClass(b, a);
  if (decided !== null) return decided;
  if (a.kind === TypeKind.SubclassOf && b.kind === TypeKind.SubclassOf)
    return areDisjoint(a.instance, b.instance, depth);
  if (a.kind === TypeKind.BoundMethod && b.kind === TypeKind.BoundMethod) {
    return a.method.identity.name !== b.method.identity.name || areDisjoint(a.receiver, b.receiver, depth + 1);
  }
  if (isExact(a) && isExact(b)) return !isAssignable(a, b) && !isAssignable(b, a);
  const [x, y] = [nominalFallback(a), nominalFallback(b)];
  if (x === null || y === null) return false;
  if (isExact(a))
    return (
      !isAssignable(a, b.kind === TypeKind.Instance ? unknownInstance(b.cls) : y) ||
      (instancesDisjoint(x, y, depth) && a.kind !== TypeKind.GenericAlias)
    );
  return isExact(b) ? objectsDisjoint(b, a, depth) : instancesDisjoint(x, y, depth);
}

export function areDisjoint(a: Type, b: Type, depth: number): boolean {
  if (a === NEVER || b === NEVER) return true;
  if (a === b || a.kind === TypeKind.Dynamic || b.kind === TypeKind.Dynamic || depth > MAX_DEPTH) return false;
  if (b.kind === TypeKind.Union || b.kind === TypeKind.Alias) return disjointBySets(b, a, depth) === true;
  return (
    disjointBySets(a, b, depth) ??
    disjointBySets(b, a, depth) ??
    disjointByKind(a, b, depth) ??
    disjointByKind(b, a, depth) ??
    (isObject(a) || isObject(b) ? false : null) ??
    disjointByStructure(a, b, depth) ??
    disjointByStructure(b, a, depth) ??
    objectsDisjoint(a, b, depth)
  );
}
