// Functions, bound methods and properties, whose methods do more than the stubs can say.

import { Origin } from "../../../project/model.js";
import { union2 } from "../../../types/algebra/union.js";
import { NEVER, NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { metaType } from "../../../types/hierarchy.js";
import {
  type BoundMethodType,
  CallableKind,
  callableOf,
  type FunctionType,
  gradualSignature,
  makeSignature,
  type Signature,
  type SignatureParameter,
  signatureWith,
} from "../../../types/kinds/callables.js";
import type { PyClass } from "../../../types/kinds/classes.js";
import { intLiteral } from "../../../types/kinds/literals.js";
import { knownValue, type PropertyType, propertyType, type ValueBehaviour } from "../../../types/kinds/values.js";
import { isNone, KnownClass, knownInstance, noneType, objectType } from "../../../types/known-classes.js";
import { found, type Lookup } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { bodyNames } from "../../declared/classes/body.js";
import { mroClasses } from "../../declared/classes/mro.js";
import { LookupPolicy } from "../../machinery/lookup-policy.js";
import { callWithTypes } from "../calls/call.js";
import { asCallable } from "../calls/callables.js";
import { positionalOnly } from "../special/synthesis.js";
import { applyDescriptor } from "./descriptors.js";
import { classHit } from "./inherited.js";
import { lookupMember } from "./lookup.js";
import { ownClassMember } from "./own.js";

function getSignatures(leading: readonly SignatureParameter[]): readonly Signature[] {
  const type = knownInstance(KnownClass.Type);
  const onClass = [positionalOnly("instance", noneType()), positionalOnly("owner", type)];
  const onInstance = [
    positionalOnly("instance", objectType()),
    positionalOnly("owner", union2(type, noneType()), true),
  ];
  return [onClass, onInstance].map((parameters) => makeSignature([...leading, ...parameters], UNKNOWN));
}

function callDescriptorGet(descriptor: Type, [instance, owner]: readonly Type[]): Type | null {
  if (instance === undefined) return null;
  const receiver = isNone(instance) ? null : instance;
  return applyDescriptor(descriptor, receiver, owner === undefined || isNone(owner) ? metaType(instance) : owner);
}

function subjectOf(wrapped: Type): string {
  const fn =
    wrapped.kind === TypeKind.Property
      ? wrapped.getter
      : wrapped.kind === TypeKind.BoundMethod
        ? wrapped.method
        : wrapped;
  const sort =
    wrapped.kind === TypeKind.Property ? "property" : wrapped.kind === TypeKind.BoundMethod ? "method" : "function";
  return fn?.kind === TypeKind.Function ? `${sort} '${fn.identity.name}'` : `'${sort}' object`;
}

function callableSignatures(type: Type | null): readonly Signature[] {
  const callable = type && asCallable(type);
  return callable?.kind === TypeKind.Callable ? callable.signatures : [gradualSignature(UNKNOWN)];
}

/** The interpreter drops what a setter or deleter returns, unless it never does. */
function accessorSignatures(accessor: Type | null): readonly Signature[] {
  return callableSignatures(accessor).map((signature) =>
    signature.returns === NEVER ? signature : signatureWith(signature, { returns: noneType() }),
  );
}

function propertyGetSignatures(property: PropertyType): readonly Signature[] {
  const [onClass, onInstance] = getSignatures(NO_TYPES);
  const [getter] = callableSignatures(property.getter);
  const [instance, owner] = onInstance.parameters;
  const accepted = { ...instance, type: union2(getter.parameters[0]?.type ?? UNKNOWN, noneType()) };
  return [
    signatureWith(onClass, {
      parameters: [accepted, owner],
      returns: getter.returns,
      typeParameters: getter.typeParameters,
    }),
  ];
}

/** A special method of one function, bound method or property. `data` is its name. */
const METHOD_WRAPPER: ValueBehaviour = {
  name: "method-wrapper",
  fallback: () => knownInstance(KnownClass.MethodWrapperType),
  display: ({ types, data }) => [`<method-wrapper '${data}' of ${subjectOf(types[0])}>`],
  signatures({ types: [wrapped], data }) {
    if (wrapped.kind !== TypeKind.Property)
      return data === "__get__" ? getSignatures(NO_TYPES) : callableSignatures(wrapped);
    if (data === "__get__") return propertyGetSignatures(wrapped);
    return accessorSignatures(data === "__set__" ? wrapped.setter : wrapped.deleter);
  },
  called: ({ types: [wrapped], data }, args) =>
    data === "__get__" ? (callDescriptorGet(wrapped, args) ?? wrapped) : null,
};

const FUNCTION_GET: ValueBehaviour = {
  name: "function.__get__",
  fallback: () => knownInstance(KnownClass.WrapperDescriptorType),
  display: () => ["<wrapper-descriptor '__get__' of 'function' objects>"],
  signatures: () => getSignatures([positionalOnly("self", knownInstance(KnownClass.FunctionType))]),
  called: (_value, [fn, ...rest]) => (fn === undefined ? null : callDescriptorGet(fn, rest)),
};

/** `property.__get__`, `__set__` or `__delete__`, given the property as an argument. `types` holds the stub's function. */
const PROPERTY_SLOT: ValueBehaviour = {
  name: "property slot",
  fallback: () => knownInstance(KnownClass.WrapperDescriptorType),
  display: ({ data }) => [`<wrapper-descriptor '${data}' of 'property' objects>`],
  signatures: ({ types }) => callableSignatures(types[0]),
  called({ data }, [property, ...rest]) {
    if (property?.kind !== TypeKind.Property) return null;
    return callWithTypes(knownValue(METHOD_WRAPPER, [property], null, data), rest).returns;
  },
};

/** `getter`, `setter` or `deleter` of a property. `types` holds the property and the stub's bound method. */
const ACCESSOR_DECORATOR: ValueBehaviour = {
  name: "property accessor",
  fallback: ({ types }) => types[1],
  display: ({ types }) => [types[1]],
  signatures: ({ types }) => callableSignatures(types[1]),
  called({ types: [property], data }, [accessor]) {
    if (property.kind !== TypeKind.Property || accessor === undefined) return null;
    const { nominal, getter, setter, deleter } = property;
    return propertyType(
      nominal,
      data === "getter" ? accessor : getter,
      data === "setter" ? accessor : setter,
      data === "deleter" ? accessor : deleter,
    );
  },
};

const DESCRIPTOR_METHODS = ["__get__", "__set__", "__delete__"];

/** The unbound special methods of `FunctionType` and `property`; null for any other attribute of a class. */
export function wrapperDescriptor(cls: PyClass, name: string): Type | null {
  if (cls.known === KnownClass.FunctionType) return name === "__get__" ? knownValue(FUNCTION_GET, NO_TYPES) : null;
  if (cls.known !== KnownClass.Property || !DESCRIPTOR_METHODS.includes(name)) return null;
  const method = ownClassMember(cls, name);
  return method && knownValue(PROPERTY_SLOT, [method.type], null, name);
}

export function functionMember(fn: FunctionType, name: string, policy: LookupPolicy): Lookup | null {
  if (name === "__get__" || name === "__call__") return found(knownValue(METHOD_WRAPPER, [fn], null, name));
  return lookupMember(knownInstance(KnownClass.FunctionType), name, policy);
}

export function boundMethodMember(method: BoundMethodType, name: string, policy: LookupPolicy): Lookup | null {
  if (name === "__self__") return found(method.receiver);
  if (name === "__func__") return found(method.method);
  if (name === "__get__" || name === "__call__") return found(knownValue(METHOD_WRAPPER, [method], null, name));
  const own = lookupMember(knownInstance(KnownClass.MethodType), name, policy | LookupPolicy.NoGetattr);
  return own ?? functionMember(method.method, name, policy);
}

export function propertyMember(property: PropertyType, name: string, policy: LookupPolicy): Lookup | null {
  const instance = property.nominal;
  const nominal = lookupMember(instance, name, policy);
  if (nominal === null || classHit(instance, name)?.owner?.identity.file.origin !== Origin.StandardLibrary)
    return nominal;
  switch (name) {
    case "fget":
      return found(property.getter ?? noneType());
    case "fset":
      return found(property.setter ?? noneType());
    case "fdel":
      return found(property.deleter ?? noneType());
    case "getter":
    case "setter":
    case "deleter":
      return found(knownValue(ACCESSOR_DECORATOR, [property, nominal.type], null, name));
    default:
      return DESCRIPTOR_METHODS.includes(name) ? found(knownValue(METHOD_WRAPPER, [property], null, name)) : nominal;
  }
}

/** Whether the class is `property`, or a subclass that is made and read in the same way. */
export function isPlainPropertyClass(cls: PyClass): boolean {
  if (cls.known === KnownClass.Property) return true;
  const classes = mroClasses(cls);
  const at = classes.findIndex((each) => each.known === KnownClass.Property);
  const changesBehaviour = (each: PyClass) =>
    each.identity.file.origin !== Origin.StandardLibrary &&
    ["__new__", "__init__", ...DESCRIPTOR_METHODS].some((name) => bodyNames(each).has(name));
  return at > 0 && !classes.slice(0, at).some(changesBehaviour);
}

/** The `__len__` of a value whose type may fix its length. */
export function lengthMethod(receiver: Type, length: number | null): Lookup {
  const returns = length === null ? knownInstance(KnownClass.Int) : intLiteral(length);
  return found(
    callableOf([makeSignature([positionalOnly("self", receiver)], returns)], CallableKind.FunctionLike),
    true,
    true,
  );
}
