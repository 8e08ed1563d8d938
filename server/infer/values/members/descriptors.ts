// The descriptor protocol: what an attribute of a class turns into when it is read.

import { IdentityKind } from "../../../binder/identity.js";
import { intersectionOf } from "../../../types/algebra/intersection.js";
import { unionAlong } from "../../../types/algebra/provenance.js";
import { union2 } from "../../../types/algebra/union.js";
import { DIVERGENT, TypeKind, UNKNOWN } from "../../../types/base.js";
import { isBuiltInFunction } from "../../../types/built-in-functions.js";
import {
  derivesFrom,
  instancesOf,
  metaType,
  nominalFallback,
  resolveAlias,
  upperBoundOf,
} from "../../../types/hierarchy.js";
import {
  boundMethod,
  CallableKind,
  type CallableType,
  callableOf,
  FunctionFlags,
  type FunctionType,
} from "../../../types/kinds/callables.js";
import { classWithIdentity, type Instance } from "../../../types/kinds/classes.js";
import type { IntersectionType, UnionType } from "../../../types/kinds/sets.js";
import type { PropertyType } from "../../../types/kinds/values.js";
import { VariableKind } from "../../../types/kinds/variables.js";
import { noneType } from "../../../types/known-classes.js";
import { type Lookup, withType } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { signaturesOf } from "../../../types/transform/map.js";
import { substitute } from "../../../types/transform/substitute.js";
import { metaclassInstanceOf } from "../../declared/classes/metaclass.js";
import { functionFlags } from "../../declared/functions/definition.js";
import { DEPRECATED_GETTER, FailedCall, withFailure } from "../../machinery/lookup-policy.js";
import { callWithTypes } from "../calls/call.js";
import { CallStatus } from "../calls/outcome.js";
import { bindSignature } from "../calls/receivers.js";
import { classHit, customMethod } from "./inherited.js";
import { withSelfBound } from "./self.js";

interface Got {
  readonly type: Type;
  /** It outranks what the instance stores. */
  readonly isData: boolean;
  readonly hasFailed: boolean;
}

function got(type: Type, isData = false, hasFailed = false): Got {
  return { type, isData, hasFailed };
}

/** The class whose special methods decide whether a value is a descriptor. */
export function descriptorClass(value: Type): Instance | null {
  switch (value.kind) {
    case TypeKind.Instance:
      return value;
    case TypeKind.ClassLiteral:
    case TypeKind.GenericAlias:
    case TypeKind.SubclassOf: {
      const made = value.kind === TypeKind.ClassLiteral ? value : value.instance;
      if (made.kind === TypeKind.Dynamic || made.kind === TypeKind.TypeVar) return null;
      const metaclass = metaclassInstanceOf(made.cls);
      return metaclass.kind === TypeKind.Instance ? metaclass : null;
    }
    case TypeKind.KnownValue:
    case TypeKind.NewType:
      return nominalFallback(value);
    case TypeKind.TypeVar:
      return descriptorClass(resolveAlias(upperBoundOf(value)));
    default:
      return null;
  }
}

export function bindFunction(fn: FunctionType, instance: Type | null, owner: Type | null): Type {
  const flags = functionFlags(fn.identity);
  if ((flags & FunctionFlags.ClassMethod) !== 0) return boundMethod(fn, owner ?? metaType(instance ?? UNKNOWN));
  return instance === null || (flags & FunctionFlags.StaticMethod) !== 0 ? fn : boundMethod(fn, instance);
}

function bindCallable(callable: CallableType, instance: Type | null, owner: Type | null): CallableType {
  const isClassMethod = callable.callableKind === CallableKind.ClassMethodLike;
  const receiver = isClassMethod ? (owner ?? metaType(instance ?? UNKNOWN)) : instance;
  if (receiver === null || (!isClassMethod && callable.callableKind !== CallableKind.FunctionLike)) return callable;
  const self = isClassMethod ? (instancesOf(receiver) ?? UNKNOWN) : receiver;
  const bound = callable.signatures.map((signature) => bindSignature(signature, receiver, self));
  return callableOf(bound, isClassMethod ? CallableKind.StaticMethodLike : CallableKind.FunctionLike);
}

/** The result of an ordinary getter on an instance of its own class, which takes no call to work out. */
function plainGetterResult(getter: Type, instance: Type): Type | null {
  if (getter.kind !== TypeKind.Function || getter.identity.parent?.kind !== IdentityKind.Class) return null;
  const signatures = signaturesOf(getter);
  const { parameters, returns, typeParameters } = signatures[0];
  if (signatures.length > 1 || parameters.length !== 1 || parameters[0].isAnnotated || returns === UNKNOWN) return null;
  if (typeParameters.some((variable) => variable.variableKind !== VariableKind.Self)) return null;
  const nominal = instance.kind === TypeKind.TypeVar ? upperBoundOf(instance) : instance;
  if (nominal.kind !== TypeKind.Instance || !derivesFrom(nominal.cls, classWithIdentity(getter.identity.parent)))
    return null;
  const self = parameters[0].type;
  return self.kind === TypeKind.TypeVar ? substitute(returns, [self], [instance]) : returns;
}

function getProperty(property: PropertyType, instance: Type | null): Got {
  if (instance === null) return got(property, true);
  if (property.getter === null) return got(UNKNOWN, true, true);
  const plain = plainGetterResult(property.getter, instance);
  if (plain !== null) return got(plain, true);
  const call = callWithTypes(property.getter, [instance]);
  return got(call.returns, true, call.status !== CallStatus.Ok);
}

function getFromParts(whole: UnionType | IntersectionType, instance: Type | null, owner: Type | null): Got | null {
  const isUnion = whole.kind === TypeKind.Union;
  const parts = isUnion ? whole.members : whole.positive;
  const results = parts.map((part) => getFrom(part, instance, owner));
  // Beside a known part of an intersection, an unknown one does not make a descriptor.
  const counts = (result: Got | null, index: number) =>
    result !== null && (isUnion || parts[index].kind !== TypeKind.Dynamic);
  if (!results.some(counts)) return null;
  const hasFailed = results.some((result) => result?.hasFailed);
  if (isUnion) {
    const type = unionAlong(
      whole,
      results.map((result, index) => result?.type ?? parts[index]),
    );
    return got(
      type,
      results.every((result) => result?.isData),
      hasFailed,
    );
  }
  const type = intersectionOf(results.flatMap((result) => result?.type ?? []));
  return got(
    type,
    results.some((result, index) => counts(result, index) && result?.isData),
    hasFailed,
  );
}

/** `owner` is null where it is just the instance's class, which is then worked out only if needed. */
function getFrom(attribute: Type, instance: Type | null, owner: Type | null): Got | null {
  switch (attribute.kind) {
    case TypeKind.Function:
      return isBuiltInFunction(attribute) ? null : got(bindFunction(attribute, instance, owner));
    case TypeKind.Callable:
      return attribute.callableKind === CallableKind.Regular ? null : got(bindCallable(attribute, instance, owner));
    case TypeKind.Property:
      return getProperty(attribute, instance);
    case TypeKind.Dynamic:
      return got(attribute, attribute !== DIVERGENT);
    case TypeKind.Union:
    case TypeKind.Intersection:
      return getFromParts(attribute, instance, owner);
    case TypeKind.Alias:
      return getFrom(resolveAlias(attribute), instance, owner);
    default:
      if (attribute.kind === TypeKind.KnownValue && attribute.behaviour.bound !== undefined)
        return got(attribute.behaviour.bound(attribute, (callable) => bindCallable(callable, instance, owner)));
      if (attribute.kind === TypeKind.SubclassOf && attribute.instance.kind === TypeKind.Dynamic)
        return got(attribute.instance, true);
      return callGet(attribute, instance, owner);
  }
}

/** Unlike a hook, one that is declared as `Any` still makes a descriptor. */
export function descriptorMethod(cls: Instance, name: string): Lookup | null {
  const hit = classHit(cls, name);
  return hit?.owner ? hit.lookup : null;
}

function callGet(attribute: Type, instance: Type | null, owner: Type | null): Got | null {
  const cls = descriptorClass(attribute);
  const method = cls && customMethod(cls, "__get__");
  if (cls === null || method === null) return null;
  const call = callWithTypes(method.type, [attribute, instance ?? noneType(), owner ?? metaType(instance ?? UNKNOWN)]);
  const isData = customMethod(cls, "__set__") !== null || customMethod(cls, "__delete__") !== null;
  const type = method.isDefinite ? call.returns : union2(call.returns, attribute);
  return got(type, isData, call.status !== CallStatus.Ok);
}

/** The result of `__get__`, or null if the attribute is no descriptor. `instance` is null for access on the class. */
export function applyDescriptor(attribute: Type, instance: Type | null, owner: Type): Type | null {
  return getFrom(attribute, instance, owner)?.type ?? null;
}

export interface Reading {
  readonly lookup: Lookup;
  readonly isData: boolean;
}

/** A class's attribute as an instance or the class reads it, with `self` for `Self`. */
export function readThrough(attribute: Lookup, instance: Type | null, owner: Type | null, self: Type): Reading {
  const bound = withSelfBound(attribute, self);
  const result = getFrom(bound.type, instance, owner);
  if (result === null) return { lookup: bound, isData: false };
  const getter = instance !== null && bound.type.kind === TypeKind.Property ? bound.type.getter : null;
  const isDeprecated =
    getter?.kind === TypeKind.Function && (functionFlags(getter.identity) & FunctionFlags.Deprecated) !== 0;
  const lookup = withType(isDeprecated ? withFailure(bound, DEPRECATED_GETTER) : bound, result.type);
  return { lookup: result.hasFailed ? withFailure(lookup, FailedCall.Get) : lookup, isData: result.isData };
}

/** Whether a value of this type is certain to be turned into something else when it is read from a class. */
export function isDescriptor(type: Type): boolean {
  const value = resolveAlias(type);
  if (value.kind === TypeKind.Function || value.kind === TypeKind.Property) return true;
  if (value.kind === TypeKind.Callable) return value.callableKind !== CallableKind.Regular;
  const cls = descriptorClass(value);
  return cls !== null && customMethod(cls, "__get__") !== null;
}
