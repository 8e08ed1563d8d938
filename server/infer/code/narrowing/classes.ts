// Narrowing by a test of the class: `isinstance`, `issubclass`, `type(x) is C`, class patterns, `TypeIs`.

import { MAX_MEMBERS_WITH_EXCLUSIONS } from "../../../limits.js";
import { isIdentifier } from "../../../syntax/identifier.js";
import { intersect, intersectionOf, subtract } from "../../../types/algebra/intersection.js";
import { expandedMembers, mapUnion, unionOf } from "../../../types/algebra/union.js";
import { Contains, NEVER, NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import {
  asBase,
  derivesFrom,
  hasClassFlag,
  ownInstance,
  resolveAlias,
  subclassOf,
  typeArguments,
  unknownInstance,
  upperBoundOf,
} from "../../../types/hierarchy.js";
import { ClassFlags, type Instance, instanceOf, Materialization } from "../../../types/kinds/classes.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { synthesizedProtocol } from "../../../types/kinds/structures.js";
import { type TypeVarType, VariableKind } from "../../../types/kinds/variables.js";
import { KnownClass, knownClass, objectType } from "../../../types/known-classes.js";
import { Qualifiers } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { PairOperations } from "../../../types/operations.js";
import { isAssignable, isDisjoint, isEquivalent, isSubtype } from "../../../types/relations/relate.js";
import { collectVariables } from "../../../types/transform/map.js";
import { topMaterialization } from "../../../types/transform/materialize.js";
import { gradualValue, ownValue } from "../../../types/transform/substitute.js";
import { classTypeParameters } from "../../declared/classes/hierarchy.js";
import { lookupMember } from "../../values/members/lookup.js";
import { asRuntimeObjects } from "../../values/operators/identity.js";
import { typedDictShape } from "../../values/special/typed-dicts/shape.js";
import { testedClasses } from "../../values/structural/tested-classes.js";
import { positiveParts } from "./patterns/matcher.js";

function everyInstanceOf(tested: Type): Type {
  return tested.kind === TypeKind.Instance || tested.kind === TypeKind.Callable ? topMaterialization(tested) : tested;
}

/** A TypedDict is a `dict` when the program runs, though its type says otherwise. */
function isTypedDictInstanceOf(member: Type, tested: Type): boolean {
  if (tested.kind !== TypeKind.Instance) return false;
  const parts = member.kind === TypeKind.Intersection ? member.positive : [member];
  const isTypedDict = (part: Type): boolean =>
    part.kind === TypeKind.TypeVar
      ? expandedMembers(upperBoundOf(part)).every(isTypedDict)
      : typedDictShape(part) !== null;
  return parts.some(isTypedDict) && isAssignable(unknownInstance(knownClass(KnownClass.Dict)), tested);
}

function withinBound(argument: Type, variable: TypeVarType): Type {
  if (variable.variableKind !== VariableKind.TypeVar) return argument;
  const bound = upperBoundOf(variable);
  return isAssignable(argument, bound) ? argument : intersect(argument, bound);
}

/** The tested generic class with the arguments that the bases in `member` imply, in place of those bases. */
function withInheritedArguments(member: Type, tested: Instance): Type {
  const parts = member.kind === TypeKind.Intersection ? member.positive : [member];
  const variables = classTypeParameters(tested.cls);
  const own = ownInstance(tested.cls);
  const solved: (Type | null)[] = variables.map(() => null);
  const others = parts.filter((part) => {
    const base =
      part.kind === TypeKind.Instance && part.args.length > 0 && part.materialization === Materialization.None
        ? asBase(own, part.cls)
        : null;
    if (base === null || part.kind !== TypeKind.Instance) return true;
    const given = typeArguments(part);
    let isImplied = true;
    for (const [at, arg] of typeArguments(base).entries()) {
      const index = variables.findIndex((variable) => arg === variable || arg === ownValue(variable));
      if (index >= 0) solved[index] ??= given[at];
      else isImplied &&= isEquivalent(arg, given[at]);
    }
    return !isImplied;
  });
  const specialized = instanceOf(
    tested.cls,
    solved.map((value, index) =>
      value === null ? gradualValue(variables[index]) : withinBound(value, variables[index]),
    ),
  );
  return intersectionOf([...others, specialized], member.kind === TypeKind.Intersection ? member.negative : NO_TYPES);
}

/** Whether the test names a class, without arguments, that the member's own class derives from. */
function isNominally(member: Type, tested: Type): boolean {
  if (tested.kind !== TypeKind.Instance || tested !== unknownInstance(tested.cls)) return false;
  return positiveParts(member).some((part) => part.kind === TypeKind.Instance && derivesFrom(part.cls, tested.cls));
}

/** One member of a union, once it is known to be an instance of `tested`. */
export function narrowMemberToInstance(member: Type, tested: Type, isStrict: boolean): Type {
  if (isNominally(member, tested) || isTypedDictInstanceOf(member, tested)) return member;
  if ((tested.contains & Contains.Dynamic) === 0 || tested.kind === TypeKind.Dynamic) return intersect(member, tested);
  const every = everyInstanceOf(tested);
  if (member.kind === TypeKind.Dynamic) return intersect(member, isStrict ? every : tested);
  if (isSubtype(member, every)) return member;
  if (isStrict) return intersect(member, every);
  if (isDisjoint(member, every)) return NEVER;
  if (member.kind === TypeKind.TypeVar) {
    return intersect(
      member,
      mapUnion(upperBoundOf(member), (bound) => narrowMemberToInstance(bound, tested, isStrict)),
    );
  }
  return tested.kind === TypeKind.Instance && tested === unknownInstance(tested.cls)
    ? withInheritedArguments(member, tested)
    : intersect(member, tested);
}

export function narrowToInstance(type: Type, tested: Type, isStrict: boolean): Type {
  const alternatives = expandedMembers(tested);
  return mapUnion(type, (member) =>
    unionOf(alternatives.map((each) => narrowMemberToInstance(member, each, isStrict))),
  );
}

/** Applies a failed test to each member. In a large union, it rules members out but marks no others. */
export function excludeFromMembers(type: Type, exclude: (member: Type) => Type): Type {
  if (membersOf(resolveAlias(type)).length <= MAX_MEMBERS_WITH_EXCLUSIONS) return mapUnion(type, exclude);
  return mapUnion(type, (member) => {
    const rest = exclude(member);
    return rest.kind === TypeKind.Intersection && rest.positive.length === 1 && rest.positive[0] === member
      ? member
      : rest;
  });
}

export function excludeInstances(type: Type, tested: Type): Type {
  const every = topMaterialization(tested);
  return excludeFromMembers(type, (member) =>
    isNominally(member, tested) || isTypedDictInstanceOf(member, tested) ? NEVER : subtract(member, every),
  );
}

/** How many of the type arguments of a tested class follow from a type. */
enum Implied {
  None,
  Some,
  All,
}

function impliedArguments(part: Type, tested: Instance): Implied {
  if (isNominally(part, tested) || isTypedDictInstanceOf(part, tested)) return Implied.All;
  const base = part.kind === TypeKind.Instance ? asBase(ownInstance(tested.cls), part.cls) : null;
  const count = base === null ? 0 : collectVariables(base).length;
  return count === 0 ? Implied.None : count < tested.args.length ? Implied.Some : Implied.All;
}

/**
 * Prepares a union for a successful test of a generic class. If one member describes such instances in full, the test
 * is there to pick that one. The others could pass too, as an `Iterable[tuple[K, V]]` could be a mapping with pairs for
 * keys, but they were not written with that in mind, so nothing is concluded about their type arguments.
 */
export function withIncidentalMatchesOpen(type: Type, tested: Type): Type {
  if (tested.kind !== TypeKind.Instance || tested.args.length === 0 || tested !== unknownInstance(tested.cls))
    return type;
  const members = expandedMembers(type);
  const isDescribed = (member: Type) =>
    positiveParts(member).some((part) => impliedArguments(part, tested) === Implied.All);
  if (members.length < 2 || !members.some(isDescribed)) return type;
  return mapUnion(type, (member) => {
    if (isDescribed(member)) return member;
    const kept = positiveParts(member).filter((part) => impliedArguments(part, tested) === Implied.None);
    const negative = member.kind === TypeKind.Intersection ? member.negative : NO_TYPES;
    return narrowToInstance(intersectionOf(kept, negative), tested, false);
  });
}

const instanceTests = new PairOperations((type, outcome: boolean, classInfo) =>
  testInstance(type, classInfo, outcome, false),
);

export function narrowByIsInstance(type: Type, classInfo: Type, outcome: boolean, isStrict: boolean): Type {
  return isStrict ? testInstance(type, classInfo, outcome, true) : instanceTests.of(type, outcome, classInfo);
}

function testInstance(type: Type, classInfo: Type, outcome: boolean, isStrict: boolean): Type {
  const alternatives = testedClasses(classInfo);
  if (alternatives === null) return type;
  if (!outcome)
    return alternatives.reduce((left, { parts, isExact }) => (isExact ? excludeInstances(left, parts[0]) : left), type);
  const narrow = (member: Type, part: Type) => narrowToInstance(member, part, isStrict);
  const subjects = alternatives.map(({ parts }) => (isStrict ? type : withIncidentalMatchesOpen(type, parts[0])));
  if (subjects.some((subject) => subject !== type))
    return unionOf(alternatives.map(({ parts }, index) => parts.reduce(narrow, subjects[index])));
  return mapUnion(type, (member) => unionOf(alternatives.map(({ parts }) => parts.reduce(narrow, member))));
}

export function narrowByIsSubclass(type: Type, classInfo: Type, outcome: boolean, isStrict: boolean): Type {
  const alternatives = testedClasses(classInfo);
  if (alternatives === null || alternatives.some(({ parts }) => parts.some((part) => part.kind === TypeKind.Callable)))
    return type;
  const subclasses = (part: Type, isWhole: boolean) =>
    part.kind === TypeKind.Dynamic ? part : subclassOf(isWhole ? everyInstanceOf(part) : part);
  if (!outcome)
    return intersectionOf(
      [type],
      alternatives.flatMap(({ parts, isExact }) => (isExact ? [subclasses(parts[0], true)] : [])),
    );
  const narrow = (member: Type, part: Type): Type => {
    if (part.kind !== TypeKind.Instance || part.args.length === 0) return intersect(member, subclasses(part, false));
    if (isSubtype(member, subclasses(part, true))) return member;
    if (isStrict || member.kind !== TypeKind.SubclassOf || member.instance.kind !== TypeKind.Instance)
      return intersect(member, subclasses(part, isStrict));
    return subclassOf(narrowMemberToInstance(member.instance, part, false));
  };
  return mapUnion(type, (member) => unionOf(alternatives.map(({ parts }) => parts.reduce(narrow, member))));
}

/**
 * `type(x) is C`. A failure rules the class out only if it has no subclasses.
 * A `type[C[int]]` may be an alias object, which is the class of nothing, unless it is known to be a real class.
 */
export function narrowByExactClass(type: Type, classValue: Type, isSame: boolean, isRealClass = false): Type {
  let value = resolveAlias(classValue);
  if (value.kind === TypeKind.TypeVar) value = resolveAlias(upperBoundOf(value));
  const instance = value.kind === TypeKind.SubclassOf ? asRuntimeObjects(value.instance) : null;
  const cls =
    value.kind === TypeKind.ClassLiteral
      ? value.cls
      : instance?.kind === TypeKind.Instance && (isRealClass || instance.args.length === 0)
        ? instance.cls
        : null;
  if (cls === null) return type;
  if (isSame) return narrowToInstance(type, unknownInstance(cls), true);
  return hasClassFlag(cls, ClassFlags.Final) ? excludeInstances(type, unknownInstance(cls)) : type;
}

export function narrowByHasAttribute(type: Type, name: string, outcome: boolean): Type {
  if (!isIdentifier(name)) return type;
  const having = (type: Type) =>
    synthesizedProtocol([{ name, type, isRequired: true, isReadOnly: true, origin: null }]);
  const protocol = having(objectType());
  // Nothing declares the type of an attribute that only the test has found.
  if (outcome)
    return mapUnion(type, (member) =>
      intersect(member, lookupMember(member, name) === null ? having(UNKNOWN) : protocol),
    );
  // What only methods assign need not have been assigned yet, which is just what such a test asks.
  const mayBeUnset = (member: Type) => ((lookupMember(member, name)?.qualifiers ?? 0) & Qualifiers.Implicit) !== 0;
  return mapUnion(type, (member) => (mayBeUnset(member) ? member : subtract(member, protocol)));
}
