// Whether two types can have no value in common. In doubt, they can.

import { MAX_DISJOINTNESS_DEPTH } from "../../limits.js";
import { ANY, Contains, NEVER, Truthiness, TypeKind, Variance } from "../base.js";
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
import type { Signature } from "../kinds/callables.js";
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
import { membersOf, rawUnion } from "../kinds/sets.js";
import type { TypedDictShape } from "../kinds/structures.js";
import { isNone, isObject, KnownClass, knownInstance, objectType } from "../known-classes.js";
import type { Type } from "../model.js";
import { parameterVariance } from "../properties.js";
import { type ProtocolMember, semantics } from "../semantics.js";
import { signaturesOf } from "../transform/map.js";
import { isLiteralInside } from "./atoms.js";
import {
  asProtocol,
  isStoredAlike,
  membersOfProtocol,
  memberTypeFor,
  type Protocol,
  wantedMethod,
} from "./protocols.js";
import { rangesOverlap } from "./ranges.js";
import { isAssignable, isSubtype } from "./relate.js";
import { shapesClash } from "./typed-dicts.js";

/** The forms of `typing` that make something when they are called. */
const CALLABLE_FORMS = /\.(TypedDict|NamedTuple|ChainMap|Counter|DefaultDict|Deque|OrderedDict)$/;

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
  if (base === null || b.tuple !== null) return false;
  return b.args.some((arg, index) => {
    const own = base.args[index];
    if (
      own === undefined ||
      ((arg.contains | own.contains) & Contains.TypeVar) !== 0 ||
      parameterVariance(b.cls, index) !== Variance.Invariant
    )
      return false;
    return (!isAssignable(own, arg) || !isAssignable(arg, own)) && !rangesOverlap(own, arg);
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

/** The union of what a callable may return; null if that says nothing about it. */
function resultsOf(callee: Type): Type | null {
  const callable = semantics.asCallable(callee);
  if (callable?.kind !== TypeKind.Callable) return null;
  const results = callable.signatures.map((signature) => resolveAlias(signature.returns));
  if (results.some((each) => each === NEVER || (each.contains & Contains.TypeVar) !== 0)) return null;
  return results.length > 1 ? rawUnion(results) : (results[0] ?? null);
}

/** An override that never returns would fit both, but nobody writes one to that end. */
function methodsConflict(offered: Type, wanted: Type, depth: number): boolean {
  if (isNone(offered)) return true;
  if (offered.kind !== TypeKind.BoundMethod && offered.kind !== TypeKind.Callable) return false;
  const isSelective = (each: Signature) => each.parameters[0]?.isAnnotated === true;
  if (offered.kind === TypeKind.BoundMethod && signaturesOf(offered.method).some(isSelective)) return false;
  const expected = resultsOf(wanted);
  const actual = expected && resultsOf(offered);
  return expected !== null && actual !== null && areDisjoint(actual, expected, depth + 3);
}

function memberConflicts(protocol: Protocol, member: ProtocolMember, other: Type, depth: number): boolean {
  const offered = semantics.member(other, member.name);
  if (offered === null) {
    if (member.name === "__call__") return cannotBeCalled(other);
    // A decorator may have given a class an attribute that its body does not show.
    return (
      isClosed(other) &&
      (member.isMethod || protocol.kind === TypeKind.Structure || other.kind !== TypeKind.ClassLiteral)
    );
  }
  if (!offered.isDefinite) return false;
  // Callables are told apart by their parameters, as overloads are.
  if (member.name === "__call__") return isNone(offered.type);
  if (member.isMethod) return methodsConflict(offered.type, wantedMethod(member, protocol, other), depth);
  if (isObject(member.type)) return false;
  if (member.accepts !== null && isClosed(other)) {
    if (member.isClassVar && !isStoredAlike(member, other, offered)) return true;
    if (semantics.acceptedByMember(other, member.name, offered) === null) return true;
  }
  return areDisjoint(offered.type, memberTypeFor(member.type, protocol, other), depth + 2);
}

function disjointFromProtocol(protocol: Protocol, other: Type, depth: number): boolean {
  if (other.kind === TypeKind.Structure && protocol.kind === TypeKind.Structure) return false;
  if (protocol.kind === TypeKind.Instance && other.kind === TypeKind.Instance) {
    if (derivesFrom(other.cls, protocol.cls)) return argumentsConflict(other, protocol);
    if (derivesFrom(protocol.cls, other.cls)) return argumentsConflict(protocol, other);
  }
  return membersOfProtocol(protocol).some((member) => memberConflicts(protocol, member, other, depth));
}

function classObjectsDisjoint(exact: ClassLiteralType | GenericAliasType, other: Type, depth: number): boolean | null {
  const instance = exact.kind === TypeKind.ClassLiteral ? unknownInstance(exact.cls) : exact.instance;
  if (other.kind === TypeKind.ClassLiteral) return other.cls !== instance.cls;
  if (other.kind === TypeKind.GenericAlias)
    return other.instance.cls !== instance.cls || areDisjoint(instance, other.instance, depth);
  if (other.kind !== TypeKind.SubclassOf) return null;
  const bound = other.instance.kind === TypeKind.TypeVar ? upperBoundOf(other.instance) : other.instance;
  return membersOf(resolveAlias(bound)).every((wanted) => {
    if (wanted.kind !== TypeKind.Instance) return areDisjoint(instance, wanted, depth + 1);
    return (
      !isAssignable(instance, wanted) &&
      (!derivesFrom(instance.cls, wanted.cls) || areDisjoint(instance, wanted, depth))
    );
  });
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
      return b.kind === TypeKind.SubclassOf && areDisjoint(a.denoted, b.instance, depth + 1);
    case TypeKind.Guard:
      return areDisjoint(knownInstance(KnownClass.Bool), b.kind === TypeKind.Guard ? objectType() : b, depth);
    default:
      return null;
  }
}

function shapeOf(type: Type): TypedDictShape | null {
  return type.kind === TypeKind.Instance || type.kind === TypeKind.Structure ? semantics.typedDictShape(type) : null;
}

function disjointFromTypedDict(shape: TypedDictShape, b: Type, depth: number): boolean {
  const other = shapeOf(b);
  if (other !== null) return shapesClash(shape, other, (x, y) => areDisjoint(x, y, depth + 2));
  const isMaterialized = b.kind === TypeKind.Instance && b.materialization !== Materialization.None;
  const isOpen = isMaterialized || (b.contains & Contains.TypeVar) !== 0;
  const asDict = knownInstance(KnownClass.Dict, [knownInstance(KnownClass.Str), ANY]);
  return !isAssignable(asDict, isOpen && b.kind === TypeKind.Instance ? unknownInstance(b.cls) : b);
}

function disjointByStructure(a: Type, b: Type, depth: number): boolean | null {
  const [protocolA, protocolB] = [asProtocol(a), asProtocol(b)];
  if (protocolA !== null && disjointFromProtocol(protocolA, b, depth)) return true;
  if (protocolB !== null) return disjointFromProtocol(protocolB, a, depth);
  if (protocolA !== null) return false;
  const [shapeA, shapeB] = [shapeOf(a), shapeOf(b)];
  if (shapeA !== null) return disjointFromTypedDict(shapeA, b, depth);
  if (shapeB !== null) return disjointFromTypedDict(shapeB, a, depth);
  if (a.kind === TypeKind.Callable) return cannotBeCalled(b);
  return b.kind === TypeKind.Callable ? cannotBeCalled(a) : null;
}

function cannotBeCalled(type: Type): boolean {
  if (type.kind === TypeKind.SpecialForm) return !CALLABLE_FORMS.test(type.form);
  if (!isClosed(type) || semantics.asCallable(type) !== null) return false;
  const call = semantics.member(type, "__call__");
  return call === null || semantics.asCallable(call.type) === null;
}

/** Whether the type has just the class that it falls back to. */
function isExact(type: Type): boolean {
  return type.kind !== TypeKind.Instance && type.kind !== TypeKind.SubclassOf && type.kind !== TypeKind.Property;
}

function objectsDisjoint(a: Type, b: Type, depth: number): boolean {
  const byClass = (x: Type, y: Type) =>
    x.kind === TypeKind.ClassLiteral || x.kind === TypeKind.GenericAlias ? classObjectsDisjoint(x, y, depth) : null;
  const decided = byClass(a, b) ?? byClass(b, a);
  if (decided !== null) return decided;
  if (a.kind === TypeKind.SubclassOf && b.kind === TypeKind.SubclassOf)
    return areDisjoint(a.instance, b.instance, depth);
  if (a.kind === TypeKind.BoundMethod && b.kind === TypeKind.BoundMethod) {
    return a.method.identity.name !== b.method.identity.name || areDisjoint(a.receiver, b.receiver, depth + 1);
  }
  if (a.kind === TypeKind.Property && b.kind === TypeKind.Property) {
    const differ = (x: Type | null, y: Type | null) =>
      x === null || y === null ? x !== y : areDisjoint(x, y, depth + 1);
    return differ(a.getter, b.getter) || differ(a.setter, b.setter) || differ(a.deleter, b.deleter);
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
  if (a === b || a.kind === TypeKind.Dynamic || b.kind === TypeKind.Dynamic || depth > MAX_DISJOINTNESS_DEPTH)
    return false;
  if (a.kind === TypeKind.Literal && b.kind === TypeKind.Literal)
    return !isLiteralInside(a, b) && !isLiteralInside(b, a);
  if (b.kind === TypeKind.Union || b.kind === TypeKind.Alias) return disjointBySets(b, a, depth) === true;
  return (
    disjointBySets(a, b, depth) ??
    disjointBySets(b, a, depth) ??
    disjointByKind(a, b, depth) ??
    disjointByKind(b, a, depth) ??
    (isObject(a) || isObject(b) ? false : null) ??
    disjointByStructure(a, b, depth) ??
    objectsDisjoint(a, b, depth)
  );
}
