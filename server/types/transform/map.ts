// Rebuilding a type from changed parts, and visiting its parts.
//
// This folder makes types out of types: substitution, promotion, widening. Each gives its argument back where nothing
// changes.

import { sameItems } from "../../db/equality.js";
import { intersectionOf } from "../algebra/intersection.js";
import { unionAlong } from "../algebra/provenance.js";
import { writtenUnion } from "../algebra/union.js";
import { Contains, TypeKind } from "../base.js";
import { subclassOf } from "../hierarchy.js";
import {
  boundMethod,
  callableOf,
  type FunctionType,
  functionType,
  makeParameter,
  type Signature,
  type SignatureParameter,
  signatureWith,
} from "../kinds/callables.js";
import { classObjectOf, type Instance, instanceOf, tupleOf, withContents } from "../kinds/classes.js";
import { INFERRED } from "../kinds/contents.js";
import { type Item, synthesizedProtocol, synthesizedTypedDict } from "../kinds/structures.js";
import { guardType, knownValue, propertyType, superType, typeFormOf } from "../kinds/values.js";
import {
  aliasType,
  indexOfVariable,
  type TypeVarType,
  typeVariableWith,
  VariableKind,
  VariablePart,
} from "../kinds/variables.js";
import type { Type } from "../model.js";
import { semantics } from "../semantics.js";

export interface TypeMapper {
  map(type: Type): Type;
  signature(signature: Signature): Signature;
}

/** Returns the very same list if nothing changes. */
export function mapAll(types: readonly Type[], mapper: TypeMapper): readonly Type[] {
  let result: Type[] | null = null;
  for (let index = 0; index < types.length; index++) {
    const mapped = mapper.map(types[index]);
    if (mapped === types[index]) continue;
    result ??= types.slice();
    result[index] = mapped;
  }
  return result ?? types;
}

function mapSignatures(signatures: readonly Signature[], mapper: TypeMapper): readonly Signature[] {
  const mapped = signatures.map((signature) => mapper.signature(signature));
  return sameItems(mapped, signatures) ? signatures : mapped;
}

export function signaturesOf(fn: FunctionType): readonly Signature[] {
  if (fn.specialized !== null) return fn.specialized;
  fn.declared ??= semantics.signaturesAnswer(fn.identity);
  return fn.declared.get();
}

export function mapParameters(
  parameters: readonly SignatureParameter[],
  mapper: TypeMapper,
): readonly SignatureParameter[] {
  let result: SignatureParameter[] | null = null;
  for (let index = 0; index < parameters.length; index++) {
    const parameter = parameters[index];
    const type = mapper.map(parameter.type);
    if (type === parameter.type) continue;
    result ??= parameters.slice();
    result[index] = makeParameter(parameter.kind, parameter.name, type, parameter);
  }
  return result ?? parameters;
}

/** Maps the types of the parameters and the result, and keeps all else. */
export function mapSignatureParts(signature: Signature, mapper: TypeMapper): Signature {
  const parameters = mapParameters(signature.parameters, mapper);
  const returns = mapper.map(signature.returns);
  if (parameters === signature.parameters && returns === signature.returns) return signature;
  return signatureWith(signature, { parameters, returns });
}

export function mapInstance(instance: Instance, mapper: TypeMapper): Instance {
  const args = mapAll(instance.args, mapper);
  if (args === instance.args) return instance;
  const shape = instance.tuple;
  if (shape === null)
    return withContents(
      instanceOf(instance.cls, args, instance.materialization),
      instance.contents?.isInferred ? INFERRED : null,
    );
  if (shape.variadic === null) return tupleOf(args);
  const at = shape.prefix.length;
  const [prefix, variadic, suffix] = [args.slice(0, at), args[at], args.slice(at + 1)];
  // What a `TypeVarTuple` stands for is itself a tuple, whose elements take its place.
  if (isTypeVarTuple(shape.variadic) && variadic.kind === TypeKind.Instance && variadic.tuple !== null) {
    const inner = variadic.tuple;
    return tupleOf([...prefix, ...inner.prefix], inner.variadic, [...inner.suffix, ...suffix]);
  }
  return tupleOf(prefix, variadic, suffix);
}

export function isTypeVarTuple(type: Type): boolean {
  return type.kind === TypeKind.TypeVar && type.variableKind === VariableKind.TypeVarTuple;
}

function mapFunction(fn: FunctionType, mapper: TypeMapper): FunctionType {
  const before = signaturesOf(fn);
  const after = mapSignatures(before, mapper);
  return after === before ? fn : functionType(fn.identity, after);
}

function mapItem(item: Item, mapper: TypeMapper): Item {
  const type = mapper.map(item.type);
  return type === item.type ? item : { ...item, type };
}

/** Applies `mapper` to the types directly inside `type`. Aliases are not expanded; functions' signatures are. */
export function mapChildren(type: Type, mapper: TypeMapper): Type {
  switch (type.kind) {
    case TypeKind.Instance:
      return mapInstance(type, mapper);
    case TypeKind.Union: {
      const members = mapAll(type.members, mapper);
      if (members === type.members) return type;
      // Simplifying would expand the aliases, and one that refers to itself may grow with every expansion.
      return type.members.some((member) => member.kind === TypeKind.Alias)
        ? writtenUnion(members)
        : unionAlong(type, members);
    }
    case TypeKind.Intersection: {
      const positive = mapAll(type.positive, mapper);
      const negative = mapAll(type.negative, mapper);
      return positive === type.positive && negative === type.negative ? type : intersectionOf(positive, negative);
    }
    case TypeKind.GenericAlias:
      return classObjectOf(mapInstance(type.instance, mapper));
    case TypeKind.SubclassOf: {
      const instance = mapper.map(type.instance);
      return instance === type.instance ? type : subclassOf(instance);
    }
    case TypeKind.Function:
      return mapFunction(type, mapper);
    case TypeKind.BoundMethod:
      return boundMethod(mapFunction(type.method, mapper), mapper.map(type.receiver));
    case TypeKind.Callable: {
      const signatures = mapSignatures(type.signatures, mapper);
      return signatures === type.signatures ? type : callableOf(signatures, type.callableKind);
    }
    case TypeKind.Alias: {
      const args = mapAll(type.args, mapper);
      return args === type.args ? type : aliasType(type.identity, args, type.materialization);
    }
    case TypeKind.Property:
      return propertyType(
        mapInstance(type.nominal, mapper),
        type.getter && mapper.map(type.getter),
        type.setter && mapper.map(type.setter),
        type.deleter && mapper.map(type.deleter),
      );
    case TypeKind.Super:
      return superType(type.pivot, mapper.map(type.owner));
    case TypeKind.Guard:
      return guardType(type.isTypeIs, mapper.map(type.guarded), type.place);
    case TypeKind.TypeForm:
      return typeFormOf(mapper.map(type.denoted));
    case TypeKind.KnownValue: {
      const types = mapAll(type.types, mapper);
      return types === type.types ? type : knownValue(type.behaviour, types, type.identity, type.data);
    }
    case TypeKind.Structure: {
      const items = type.items.map((item) => mapItem(item, mapper));
      return type.isTypedDict
        ? synthesizedTypedDict(items, type.extra && mapItem(type.extra, mapper))
        : synthesizedProtocol(items);
    }
    default:
      return type;
  }
}

/** Replaces, from the outside in, each part for which `replace` gives a type. Parts without `relevant` are skipped. */
export function replaceParts(type: Type, relevant: Contains, replace: (part: Type) => Type | null): Type {
  if ((type.contains & relevant) === 0) return type;
  const mapper: TypeMapper = {
    map(part) {
      if ((part.contains & relevant) === 0) return part;
      return (
        replace(part) ??
        (part.kind === TypeKind.Function && part.specialized === null ? part : mapChildren(part, mapper))
      );
    },
    signature: (signature) => mapSignatureParts(signature, mapper),
  };
  return mapper.map(type);
}

function someInSignatures(signatures: readonly Signature[], test: (part: Type) => boolean): boolean {
  return signatures.some((each) => each.parameters.some((parameter) => test(parameter.type)) || test(each.returns));
}

/** Whether `test` holds for a type directly inside `type`. Nothing lazy is expanded. */
export function someChild(type: Type, test: (part: Type) => boolean): boolean {
  switch (type.kind) {
    case TypeKind.Instance:
    case TypeKind.Alias:
      return type.args.some(test);
    case TypeKind.Union:
      return type.members.some(test);
    case TypeKind.Intersection:
      return type.positive.some(test) || type.negative.some(test);
    case TypeKind.GenericAlias:
    case TypeKind.SubclassOf:
      return test(type.instance);
    case TypeKind.Function:
      return type.specialized !== null && someInSignatures(type.specialized, test);
    case TypeKind.BoundMethod:
      return test(type.method) || test(type.receiver);
    case TypeKind.Callable:
      return someInSignatures(type.signatures, test);
    case TypeKind.Property:
      return [type.nominal, type.getter, type.setter, type.deleter].some((part) => part !== null && test(part));
    case TypeKind.Super:
      return test(type.owner);
    case TypeKind.Guard:
      return test(type.guarded);
    case TypeKind.TypeForm:
      return test(type.denoted);
    case TypeKind.KnownValue:
      return type.types.some(test);
    case TypeKind.Structure:
      return type.items.some((item) => test(item.type)) || (type.extra !== null && test(type.extra.type));
    default:
      return false;
  }
}

/** Whether `test` holds for the type or any part of it. Parts without `relevant` are skipped. */
export function somePart(type: Type, relevant: Contains, test: (part: Type) => boolean): boolean {
  if ((type.contains & relevant) === 0) return false;
  const visit = (part: Type): boolean => (part.contains & relevant) !== 0 && (test(part) || someChild(part, visit));
  return visit(type);
}

/** Adds the variables that `type` mentions, in order of appearance, to `variables`. */
export function collectVariables(type: Type, variables: TypeVarType[] = []): TypeVarType[] {
  if ((type.contains & Contains.TypeVar) === 0) return variables;
  if (type.kind !== TypeKind.TypeVar) collectFromChildren(type, variables);
  else if (indexOfVariable(variables, type) < 0)
    variables.push(type.part === VariablePart.Whole ? type : typeVariableWith(type, { part: VariablePart.Whole }));
  return variables;
}

function collectFromChildren(type: Type, variables: TypeVarType[]): void {
  someChild(type, (part) => {
    collectVariables(part, variables);
    return false;
  });
}
