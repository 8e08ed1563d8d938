// The one attribute lookup.
//
// This folder finds attributes, for inference, protocols and the editor alike. It works on types, and knows nothing of
// narrowing.

import { IdentityKind } from "../../../binder/identity.js";
import { flatMapped } from "../../../db/flat-map.js";
import { TableQuery } from "../../../db/query.js";
import { intersectionOf } from "../../../types/algebra/intersection.js";
import { provenanceAt, unionAlong } from "../../../types/algebra/provenance.js";
import { unionOf } from "../../../types/algebra/union.js";
import { Contains, NEVER, TypeKind, UNKNOWN } from "../../../types/base.js";
import {
  defaultInstance,
  instancesOf,
  metaType,
  nominalFallback,
  resolveAlias,
  subclassOf,
  upperBoundOf,
} from "../../../types/hierarchy.js";
import { boundMethod, CallableKind, type Signature } from "../../../types/kinds/callables.js";
import {
  classWithIdentity,
  homogeneousTuple,
  type SubclassOfType,
  withContents,
} from "../../../types/kinds/classes.js";
import {
  intLiteral,
  intValueOf,
  LiteralKind,
  type LiteralType,
  literalFallback,
} from "../../../types/kinds/literals.js";
import { type IntersectionType, Provenance, type UnionType } from "../../../types/kinds/sets.js";
import { type TypeVarType, VariablePart } from "../../../types/kinds/variables.js";
import { KnownClass, knownInstance, objectType } from "../../../types/known-classes.js";
import { found, type Lookup, orElse, Qualifiers, withType } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { signaturesOf } from "../../../types/transform/map.js";
import { GROWING_LOOKUP } from "../../../types/transform/widen.js";
import { newTypeBase } from "../../declared/annotations/new-types.js";
import { metaclassInstanceOf } from "../../declared/classes/metaclass.js";
import { LookupPolicy } from "../../machinery/lookup-policy.js";
import { ask } from "../../machinery/questions.js";
import { superMember } from "../classes/super.js";
import { lengthOf } from "../protocols/truthiness.js";
import { specialMember } from "../special/hooks.js";
import { readThrough } from "./descriptors.js";
import { classHit, storedAttribute } from "./inherited.js";
import { classObjectMember, instanceMember, unknownClassMember } from "./objects.js";
import { assumedFunctionAttribute } from "./plain-callables.js";
import { isSuppliedMethod } from "./supplied.js";
import { boundMethodMember, functionMember, lengthMethod, propertyMember, wrapperDescriptor } from "./wrappers.js";

/** Joins what the members of a union have. It is definite only if all of them have it. */
export function acrossUnion(members: readonly Type[], look: (member: Type) => Lookup | null): Lookup | null {
  const types: Type[] = [];
  let isDefinite = true;
  let isDeclared = true;
  let qualifiers = Qualifiers.None;
  for (const member of members) {
    const lookup = look(member);
    isDefinite &&= lookup?.isDefinite === true;
    if (lookup === null) continue;
    types.push(lookup.type);
    isDeclared &&= lookup.isDeclared;
    qualifiers |= lookup.qualifiers;
  }
  return types.length === 0 ? null : found(unionOf(types), isDefinite, isDeclared, qualifiers);
}

/** A member of an inferred union that lacks the attribute is taken not to be the one at hand. */
function unionMember(union: UnionType, name: string, policy: LookupPolicy): Lookup | null {
  const look = (member: Type) => lookupMember(member, name, policy);
  if (union.provenance === null) return acrossUnion(union.members, look);
  const lookups = union.members.map(look);
  const counts = (_member: Type, index: number) =>
    lookups[index] !== null || provenanceAt(union, index) === Provenance.Certain;
  const joined = acrossUnion(union.members.filter(counts), look);
  return (
    joined &&
    withType(
      joined,
      unionAlong(
        union,
        lookups.map((lookup) => lookup?.type ?? NEVER),
      ),
    )
  );
}

/** The parts of an intersection that can have attributes. */
export function bearingParts(type: IntersectionType): readonly Type[] {
  const parts = type.positive.filter((part) => part.kind !== TypeKind.Truthiness);
  return parts.length === 0 ? [objectType()] : parts;
}

function isFromObject({ type }: Lookup): boolean {
  const owner = type.kind === TypeKind.BoundMethod ? type.method.identity.parent : null;
  return owner?.kind === IdentityKind.Class && classWithIdentity(owner).known === KnownClass.Object;
}

function intersectionMember(type: IntersectionType, name: string, policy: LookupPolicy): Lookup | null {
  const parts = bearingParts(type);
  if (parts.length === 1) return lookupMember(parts[0], name, policy);
  // What is known not to hold of this value says nothing about another `Self`.
  const receiver = intersectionOf(parts);
  const all = flatMapped(parts, (part) => memberOf(part, receiver, name, policy) ?? []);
  const specific = all.filter((lookup) => !isFromObject(lookup));
  const lookups = specific.length > 0 ? specific : all;
  if (lookups.length <= 1) return lookups[0] ?? null;
  const joint = intersectionOf(lookups.map((lookup) => lookup.type));
  return found(
    joint === NEVER && lookups.every(({ type }) => type.kind === TypeKind.BoundMethod) ? lookups[0].type : joint,
    lookups.some((lookup) => lookup.isDefinite),
    lookups.some((lookup) => lookup.isDeclared),
    lookups.reduce((all, lookup) => all | lookup.qualifiers, Qualifiers.None),
  );
}

/** What a value of a type variable is known to be. */
export function valueBoundOf(variable: TypeVarType): Type {
  if (variable.part === VariablePart.Args) return homogeneousTuple(objectType());
  if (variable.part === VariablePart.Whole) return resolveAlias(upperBoundOf(variable));
  return knownInstance(KnownClass.Dict, [knownInstance(KnownClass.Str), objectType()]);
}

function speaksOfSelf({ parameters: [first, ...rest], returns }: Signature): boolean {
  return (
    first?.isAnnotated === false &&
    [returns, ...rest.map(({ type }) => type)].some((type) => (type.contains & Contains.Self) !== 0)
  );
}

/** A member of what a type variable or a `NewType` stands for. Of several alternatives, each is its own receiver. */
function memberOfBound(bound: Type, receiver: Type, name: string, policy: LookupPolicy): Lookup | null {
  if (bound.kind !== TypeKind.Union) return memberOf(bound, receiver, name, policy);
  return acrossUnion(bound.members, (member) => {
    const lookup = lookupMember(member, name, policy);
    const type = lookup?.type;
    // Whichever alternative it is, its `Self` is the variable.
    const keepsVariable =
      type?.kind === TypeKind.BoundMethod && type.receiver === member && signaturesOf(type.method).every(speaksOfSelf);
    return lookup !== null && keepsVariable ? withType(lookup, boundMethod(type.method, receiver)) : lookup;
  });
}

function subclassMember(type: SubclassOfType, receiver: Type, name: string, policy: LookupPolicy): Lookup | null {
  const made = type.instance.kind === TypeKind.TypeVar ? valueBoundOf(type.instance) : type.instance;
  if (made.kind === TypeKind.Instance) return classObjectMember(made, receiver, name, policy);
  if (made.kind === TypeKind.Dynamic) return unknownClassMember(made, receiver, name);
  const classes = subclassOf(made);
  return lookupMember(classes === type ? knownInstance(KnownClass.Type) : classes, name, policy);
}

function textLength(literal: LiteralType): number | null {
  const isText = literal.literalKind === LiteralKind.Str || literal.literalKind === LiteralKind.Bytes;
  return isText ? lengthOf(literal) : null;
}

function literalMember(literal: LiteralType, receiver: Type, name: string, policy: LookupPolicy): Lookup | null {
  const length = name === "__len__" ? textLength(literal) : null;
  if (length !== null) return readThrough(lengthMethod(literal, length), literal, null, literal).lookup;
  const value = name === "real" || name === "numerator" ? intValueOf(literal) : null;
  return value === null ? instanceMember(literalFallback(literal), receiver, name, policy) : found(intLiteral(value));
}

function memberOf(type: Type, receiver: Type, name: string, policy: LookupPolicy): Lookup | null {
  const special = specialMember(type, name);
  if (special !== null) return special;
  switch (type.kind) {
    case TypeKind.Instance:
      return instanceMember(type, receiver, name, policy);
    case TypeKind.TypeVar:
      return (
        memberOfBound(valueBoundOf(type), receiver, name, policy) ??
        (isSuppliedMethod(type, name) ? found(UNKNOWN) : null)
      );
    case TypeKind.Dynamic:
    case TypeKind.Never:
      return found(type);
    case TypeKind.Union:
      return unionMember(type, name, policy);
    case TypeKind.Intersection:
      return intersectionMember(type, name, policy);
    case TypeKind.Literal:
      return literalMember(type, receiver, name, policy);
    case TypeKind.ClassLiteral: {
      const wrapper = (policy & LookupPolicy.NoInstance) === 0 ? wrapperDescriptor(type.cls, name) : null;
      return wrapper === null ? classObjectMember(defaultInstance(type.cls), receiver, name, policy) : found(wrapper);
    }
    case TypeKind.GenericAlias:
      return classObjectMember(type.instance, receiver, name, policy);
    case TypeKind.SubclassOf:
      return subclassMember(type, receiver, name, policy);
    case TypeKind.Module:
      return (policy & LookupPolicy.NoInstance) === 0
        ? ask.moduleMember(type, name)
        : lookupMember(knownInstance(KnownClass.ModuleType), name, policy);
    case TypeKind.Function:
      return functionMember(type, name, policy);
    case TypeKind.BoundMethod:
      return boundMethodMember(type, name, policy);
    case TypeKind.Property:
      return propertyMember(type, name, policy);
    case TypeKind.Callable: {
      if (name === "__call__") return found(type);
      const isFunction = type.callableKind !== CallableKind.Regular;
      if (!isFunction) return lookupMember(objectType(), name, policy) ?? assumedFunctionAttribute(name);
      // Binding leaves no trace in a callable type, so it may as well be a bound method.
      const isOfMethods = name === "__func__" || name === "__self__";
      return lookupMember(knownInstance(isOfMethods ? KnownClass.MethodType : KnownClass.FunctionType), name, policy);
    }
    case TypeKind.Super: {
      const inherited = (policy & LookupPolicy.NoInstance) === 0 ? superMember(type, name) : null;
      return inherited ?? lookupMember(knownInstance(KnownClass.Super), name, policy);
    }
    case TypeKind.Alias:
      return lookupMember(resolveAlias(type), name, policy);
    case TypeKind.NewType:
      return memberOfBound(resolveAlias(newTypeBase(type.identity)), receiver, name, policy);
    case TypeKind.KnownValue: {
      const own =
        type.behaviour.member?.(type, name) ?? (name === "__call__" && type.behaviour.signatures ? type : null);
      return own === null ? lookupMember(type.behaviour.fallback(type), name, policy) : found(own);
    }
    case TypeKind.Structure: {
      const item = type.isTypedDict ? undefined : type.items.find((each) => each.name === name);
      if (item !== undefined) return found(item.type, true, true);
      return lookupMember(
        knownInstance(type.isTypedDict ? KnownClass.TypedDictFallback : KnownClass.Object),
        name,
        policy,
      );
    }
    default:
      return lookupMember(nominalFallback(type) ?? objectType(), name, policy);
  }
}

const members = new TableQuery(
  "member",
  (receiver: Type, name: string) => memberOf(receiver, receiver, name, LookupPolicy.Default),
  GROWING_LOOKUP,
);

const specialMethods = new TableQuery(
  "specialMethod",
  (receiver: Type, name: string) => memberOf(receiver, receiver, name, LookupPolicy.NoInstance),
  GROWING_LOOKUP,
);

/** `receiver.name`, with descriptors applied and `Self` bound. Reports nothing. */
export function lookupMember(receiver: Type, name: string, policy = LookupPolicy.Default): Lookup | null {
  if (receiver.kind === TypeKind.Instance && receiver.contents !== null)
    return lookupMember(withContents(receiver, null), name, policy);
  if (name === "__class__") return found(metaType(receiver));
  switch (receiver.kind) {
    case TypeKind.Dynamic:
      return found(receiver);
    // Receivers that come and go, such as each method's `Self` and literals, reuse their class's work and keep none.
    case TypeKind.Instance:
    case TypeKind.ClassLiteral:
    case TypeKind.GenericAlias:
    case TypeKind.SubclassOf:
    case TypeKind.Union:
      if (policy === LookupPolicy.Default) return members.get(receiver, name);
      if ((policy & ~LookupPolicy.NoGetattr) === LookupPolicy.NoInstance) return specialMethods.get(receiver, name);
  }
  return memberOf(receiver, receiver, name, policy);
}

/** As `inspect.getattr_static` finds it: with no descriptor applied and no hook called. */
export function lookupStaticMember(written: Type, name: string): Lookup | null {
  const receiver = resolveAlias(written);
  if (receiver.kind === TypeKind.Union) return acrossUnion(receiver.members, (each) => lookupStaticMember(each, name));
  if (receiver.kind === TypeKind.Dynamic) return found(receiver, false);
  if (receiver.kind === TypeKind.Module) return ask.moduleMember(receiver, name);
  const made = instancesOf(receiver);
  const isClass = made?.kind === TypeKind.Instance && receiver.kind !== TypeKind.Instance;
  const instance = isClass ? made : receiver.kind === TypeKind.Instance ? receiver : nominalFallback(receiver);
  if (instance === null) return lookupMember(receiver, name, LookupPolicy.NoGetattr);
  const wrapper = wrapperDescriptor(instance.cls, name);
  if (wrapper !== null) return found(wrapper);
  const held = classHit(instance, name)?.lookup ?? null;
  return orElse(
    held,
    isClass ? lookupStaticMember(metaclassInstanceOf(instance.cls), name) : storedAttribute(instance, name),
  );
}
