// Relations between instances of classes: nominal inheritance, type arguments and tuples.

import { MAX_TUPLE_SPLITS } from "../../limits.js";
import { Contains, composeVariance, TypeKind, UNKNOWN, Variance } from "../base.js";
import { quoted } from "../display/display.js";
import { asBase, derivesFromAny, hasClassFlag, tupleShapeOf } from "../hierarchy.js";
import { CallableKind, callableOf, paramSpecSignature } from "../kinds/callables.js";
import {
  ClassFlags,
  type Instance,
  Materialization,
  type PyClass,
  type TupleShape,
  tupleOf,
} from "../kinds/classes.js";
import { membersOf, type UnionType } from "../kinds/sets.js";
import { type TypeVarType, VariableKind } from "../kinds/variables.js";
import { KnownClass, objectType } from "../known-classes.js";
import type { Type } from "../model.js";
import { isFullyStatic, parameterVariance } from "../properties.js";
import { semantics } from "../semantics.js";
import { isTypeVarTuple } from "../transform/map.js";
import { relateToProtocol } from "./protocols.js";
import { relateRanges } from "./ranges.js";
import { Mode, type Relation } from "./relation.js";
import { relateTypedDict } from "./typed-dicts.js";

function relateInvariant(relation: Relation, source: Instance, target: Instance, index: number): boolean {
  const [a, b] = [source.args[index], target.args[index]];
  const isPlain = source.materialization === Materialization.None && target.materialization === Materialization.None;
  if (isPlain || (relation.solving !== null && (b.contains & Contains.TypeVar) !== 0))
    return relation.holdsBothWays(a, b);
  if (
    target.materialization === Materialization.Top &&
    (b.kind === TypeKind.Dynamic || b.kind === TypeKind.Callable || a === b)
  )
    return true;
  const [sourceDefault, targetDefault] =
    relation.mode === Mode.Assignable
      ? [Materialization.Bottom, Materialization.Top]
      : [Materialization.Top, Materialization.Bottom];
  return relateRanges(a, source.materialization || sourceDefault, b, target.materialization || targetDefault);
}

function mayBeGradual(type: Type): boolean {
  return (type.contains & Contains.Dynamic) !== 0 || ((type.contains & Contains.Lazy) !== 0 && !isFullyStatic(type));
}

/** However gradual an argument is, it lies within its parameter's bound. */
function fitsByBound(relation: Relation, cls: PyClass, index: number, narrow: Type, wide: Type): boolean {
  if (relation.mode === Mode.Assignable || !mayBeGradual(narrow)) return false;
  const variable = semantics.classTypeParameters(cls)[index];
  const bound = variable?.variableKind === VariableKind.TypeVar ? semantics.boundsOf(variable).bound : null;
  return bound !== null && relation.holds(bound, wide);
}

function relateArgument(
  relation: Relation,
  source: Instance,
  target: Instance,
  index: number,
  variance: Variance,
): boolean {
  const [a, b] = [source.args[index], target.args[index]];
  const [x, y] = [asArgumentFor(a, b), asArgumentFor(b, a)];
  const isMaterialized = (source.materialization | target.materialization) !== Materialization.None;
  if (variance === Variance.Invariant || (isMaterialized && hasRange(target.cls, index, a, b)))
    return x === a && y === b ? relateInvariant(relation, source, target, index) : relation.holdsBothWays(x, y);
  const [narrow, wide] = variance === Variance.Covariant ? [x, y] : [y, x];
  return relation.holds(narrow, wide) || fitsByBound(relation, target.cls, index, narrow, wide);
}

/** Materialization leaves the argument of a parameter with constraints gradual, whatever its variance. */
function hasRange(cls: PyClass, index: number, a: Type, b: Type): boolean {
  const variable = semantics.classTypeParameters(cls)[index];
  return (
    variable !== undefined &&
    semantics.boundsOf(variable).constraints.length > 0 &&
    (mayBeGradual(a) || mayBeGradual(b))
  );
}

function relateArguments(relation: Relation, source: Instance, target: Instance): boolean {
  if (source.tuple !== null && target.tuple !== null) return relateTuples(relation, source.tuple, target.tuple);
  for (let index = 0; index < target.args.length && index < source.args.length; index++) {
    const a = source.args[index];
    const b = target.args[index];
    if (a === b && (a.contains & (Contains.Dynamic | Contains.TypeVar | Contains.Lazy)) === 0) continue;
    // A parameter list is related as a callable is, which is the other way round.
    const isList = a.kind === TypeKind.Callable && a.callableKind === CallableKind.Parameters;
    const variance = composeVariance(
      parameterVariance(target.cls, index),
      isList ? Variance.Contravariant : Variance.Covariant,
    );
    if (relateArgument(relation, source, target, index, variance)) continue;
    return relation.fail(() => {
      const name = semantics.classTypeParameters(target.cls)[index]?.name;
      return `\`${target.cls.name}\` is ${["", "co", "contra", "in"][variance]}variant in \`${name}\`, and ${quoted(a, b)} does not fit ${quoted(b, a)}`;
    });
  }
  return true;
}

/** A `ParamSpec` beside a parameter list is compared as the list `(**P)`. */
function asArgumentFor(type: Type, other: Type): Type {
  const isBesideList =
    type.kind === TypeKind.TypeVar && type.variableKind === VariableKind.ParamSpec && other.kind === TypeKind.Callable;
  return isBesideList ? callableOf([paramSpecSignature(type, UNKNOWN)], CallableKind.Parameters) : type;
}

function relateToBase(relation: Relation, source: Instance, base: Instance, target: Instance): boolean {
  const shape = source.cls.known === KnownClass.VersionInfo && target.tuple !== null ? tupleShapeOf(source) : null;
  if (shape !== null && target.tuple !== null) return relateTuples(relation, shape, target.tuple);
  return (target.args.length === 0 && target.tuple === null) || relateArguments(relation, base, target);
}

/** Deriving from a protocol settles the matter, unless materialization has changed the members of either. */
function relateToProtocolBase(relation: Relation, source: Instance, base: Instance, target: Instance): boolean {
  const isWidened = source.materialization === Materialization.Top && target.materialization !== Materialization.Top;
  const isNarrowed =
    target.materialization === Materialization.Bottom && source.materialization !== Materialization.Bottom;
  if ((isWidened || isNarrowed) && semantics.isGradualProtocol(target.cls)) {
    const isSame = source.cls === target.cls;
    if (isSame && relation.mode !== Mode.Assignable) return false;
    if (isNarrowed || !isSame) return relateToProtocol(relation, source, target);
  }
  if (relateToBase(relation, source, base, target)) return true;
  // The members need not mention every parameter, and then its arguments make no difference.
  if (relation.mode !== Mode.Redundant && relation.solving === null && semantics.hasUnusedParameter(target.cls))
    return relateToProtocol(relation, source, target);
  // A base such as `Container[Any]` is a subtype of nothing, though the members may well be static.
  const isVague =
    relation.mode !== Mode.Assignable && source.cls !== target.cls && (base.contains & Contains.Dynamic) !== 0;
  return isVague && (source.contains & Contains.Dynamic) === 0 && relateToProtocol(relation, source, target);
}

export function relateInstances(relation: Relation, source: Instance, target: Instance): boolean {
  if (target.cls.known === KnownClass.Object) return true;
  const targetFlags = semantics.classFlags(target.cls);
  const sourceFlags = source.cls === target.cls ? targetFlags : semantics.classFlags(source.cls);
  if (((sourceFlags | targetFlags) & ClassFlags.TypedDict) !== 0) return relateTypedDict(relation, source, target);
  const base = asBase(source, target.cls);
  if ((targetFlags & ClassFlags.Protocol) !== 0)
    return base === null
      ? relateToProtocol(relation, source, target)
      : relateToProtocolBase(relation, source, base, target);
  if (base !== null) return relateToBase(relation, source, base, target);
  const mayBeInterface = relation.mode === Mode.Assignable && hasClassFlag(target.cls, ClassFlags.DynamicBase);
  if (mayBeInterface && semantics.providesByFramework(source.cls, target.cls)) return true;
  if ((sourceFlags & ClassFlags.DynamicBase) === 0 || relation.mode !== Mode.Assignable) return false;
  return ((targetFlags & ClassFlags.Final) === 0 || derivesFromAny(source)) && relation.holds(UNKNOWN, target);
}

function relateElements(relation: Relation, sources: readonly Type[], targets: readonly Type[]): boolean {
  for (let index = 0; index < sources.length; index++) {
    if (!relation.holds(sources[index], targets[index])) {
      return relation.fail(
        () =>
          `The element ${quoted(sources[index], targets[index])} is not assignable to ${quoted(targets[index], sources[index])}`,
      );
    }
  }
  return true;
}

function repeated(type: Type, count: number): Type[] {
  return new Array<Type>(Math.max(0, count)).fill(type);
}

/** `shape` less its first and last few elements; null if it may be shorter than that. */
function middleOf(shape: TupleShape, head: number, tail: number): { ends: readonly Type[]; middle: Instance } | null {
  if (shape.variadic === null) {
    const end = shape.prefix.length - tail;
    return end < head
      ? null
      : {
          ends: [...shape.prefix.slice(0, head), ...shape.prefix.slice(end)],
          middle: tupleOf(shape.prefix.slice(head, end)),
        };
  }
  const isGradual = shape.variadic.kind === TypeKind.Dynamic;
  if (!isGradual && (shape.prefix.length < head || shape.suffix.length < tail)) return null;
  const end = Math.max(0, shape.suffix.length - tail);
  const ends = [
    ...shape.prefix.slice(0, head),
    ...repeated(shape.variadic, head - shape.prefix.length),
    ...repeated(shape.variadic, tail - shape.suffix.length),
    ...shape.suffix.slice(end),
  ];
  return { ends, middle: tupleOf(shape.prefix.slice(head), shape.variadic, shape.suffix.slice(0, end)) };
}

/** A `TypeVarTuple` being solved takes whatever lies between the ends of the other tuple. */
function solvePack(
  relation: Relation,
  pack: TupleShape,
  variable: TypeVarType,
  other: TupleShape,
  isTarget: boolean,
): boolean {
  const parts = middleOf(other, pack.prefix.length, pack.suffix.length);
  if (parts === null || relation.solving === null) return false;
  const ends = [...pack.prefix, ...pack.suffix];
  if (!isTarget)
    return relateElements(relation, ends, parts.ends) && relation.solving.addUpperBound(variable, parts.middle);
  return relation.solving.addLowerBound(variable, parts.middle) && relateElements(relation, parts.ends, ends);
}

export function relateTuples(relation: Relation, source: TupleShape, target: TupleShape): boolean {
  if (target.variadic !== null && isTypeVarTuple(target.variadic) && relation.inferable(target.variadic))
    return solvePack(relation, target, target.variadic, source, true);
  if (source.variadic !== null && isTypeVarTuple(source.variadic) && relation.inferable(source.variadic))
    return solvePack(relation, source, source.variadic, target, false);
  const wrongLength = () => relation.fail(() => "The lengths of the tuples may differ");
  const isGradual = source.variadic?.kind === TypeKind.Dynamic && relation.mode === Mode.Assignable;
  if (target.variadic === null) {
    const spare = target.prefix.length - source.prefix.length - source.suffix.length;
    if (source.variadic === null ? spare !== 0 : !isGradual || spare < 0) return wrongLength();
    return relateElements(
      relation,
      source.variadic === null
        ? source.prefix
        : [...source.prefix, ...repeated(source.variadic, spare), ...source.suffix],
      target.prefix,
    );
  }
  const ends = [...target.prefix, ...target.suffix];
  const parts =
    source.variadic?.kind === TypeKind.Dynamic &&
    !isGradual &&
    ends.length > source.prefix.length + source.suffix.length
      ? null
      : middleOf(source, target.prefix.length, target.suffix.length);
  if (parts === null) return relateShifted(relation, source, target) || wrongLength();
  if (!relateElements(relation, parts.ends, ends)) return false;
  const { args: middle, tuple } = parts.middle;
  if (isTypeVarTuple(target.variadic))
    return middle.length === 1 && tuple?.variadic !== null && (isGradual || middle[0] === target.variadic);
  return relateElements(
    relation,
    middle.map((element) => (isTypeVarTuple(element) ? objectType() : element)),
    repeated(target.variadic, middle.length),
  );
}

/** `tuple[*tuple[int, ...], int]` has a first element too, though its prefix does not show it. */
function relateShifted(relation: Relation, source: TupleShape, target: TupleShape): boolean {
  const { variadic } = source;
  if (variadic === null || target.variadic === null || isTypeVarTuple(variadic)) return false;
  const spare = source.prefix.length + source.suffix.length - target.prefix.length - target.suffix.length;
  if (spare < 0) return false;
  const longest = target.prefix.length + target.suffix.length + 1;
  for (let count = 0; count <= longest; count++) {
    const elements = [...source.prefix, ...repeated(variadic, count), ...source.suffix];
    if (
      !relateElements(relation, elements, [
        ...target.prefix,
        ...repeated(target.variadic, spare + count),
        ...target.suffix,
      ])
    )
      return false;
  }
  return true;
}

/** `tuple[A | B]` fits `tuple[A] | tuple[B]`. */
export function relateTupleToUnion(relation: Relation, source: Instance, target: UnionType): boolean {
  if (
    relation.mode !== Mode.Assignable ||
    source.tuple?.variadic !== null ||
    target.members.filter((member) => member.kind === TypeKind.Instance && member.tuple !== null).length < 2
  )
    return false;
  const at = source.args.findIndex((element) => element.kind === TypeKind.Union);
  if (at < 0 || source.args.reduce((count, element) => count * membersOf(element).length, 1) > MAX_TUPLE_SPLITS)
    return false;
  return membersOf(source.args[at]).every((member) => relation.holds(tupleOf(source.args.with(at, member)), target));
}
