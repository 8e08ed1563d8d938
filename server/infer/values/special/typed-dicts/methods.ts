// The methods of TypedDicts, whose signatures follow from their items.

import { sameItems } from "../../../../db/equality.js";
import { TableQuery } from "../../../../db/query.js";
import { type Call, NodeKind, ParameterKind, type Span } from "../../../../syntax/ast.js";
import { union2 } from "../../../../types/algebra/union.js";
import { ANY, NEVER, TypeKind, UNKNOWN } from "../../../../types/base.js";
import { quoted } from "../../../../types/display/display.js";
import { defaultInstance, hasClassFlag } from "../../../../types/hierarchy.js";
import {
  callableOf,
  gradualSignature,
  makeParameter,
  makeSignature,
  type Signature,
  type SignatureParameter,
  signatureWith,
} from "../../../../types/kinds/callables.js";
import { ClassFlags, classObjectOf, instanceOf, tupleOf } from "../../../../types/kinds/classes.js";
import { strLiteral, strValueOf } from "../../../../types/kinds/literals.js";
import { type Item, synthesizedTypedDict, type TypedDictShape } from "../../../../types/kinds/structures.js";
import { type KnownValue, knownValue, type ValueBehaviour } from "../../../../types/kinds/values.js";
import { type TypeVarType, VariableKind } from "../../../../types/kinds/variables.js";
import { KnownClass, knownClass, knownInstance, noneType, objectType } from "../../../../types/known-classes.js";
import { found, type Lookup, Qualifiers } from "../../../../types/lookup.js";
import type { Type } from "../../../../types/model.js";
import { isAssignable } from "../../../../types/relations/relate.js";
import { signaturesOf } from "../../../../types/transform/map.js";
import { findLibraryClass } from "../../../declared/standard-library.js";
import type { Inference } from "../../../machinery/context.js";
import { argumentsOf, positional } from "../../calls/arguments.js";
import { inferPart } from "../../expected/attempts.js";
import { lookupMember } from "../../members/lookup.js";
import { ownClassMember } from "../../members/own.js";
import { classOrBaseOf } from "../class-body.js";
import { callAndReport } from "../factories.js";
import { borrowedMember, positionalOnly, synthesizedMethod } from "../synthesis.js";
import { unpackedShape } from "./construction.js";
import { keywordsFor } from "./constructors.js";
import { checkRemoval, describeItem, pointAtItem, reportUnknownKey } from "./reports.js";
import {
  allowsAnyRemoval,
  anyKeyAccepts,
  anyValueOf,
  EMPTY_SHAPE,
  isClosed,
  isRemovable,
  itemForKey,
  typedDictShape,
} from "./shape.js";

/** The variable for a default of any type. It is borrowed, as only a stub can declare one. */
function defaultVariable(): TypeVarType | undefined {
  const pop = ownClassMember(knownClass(KnownClass.TypedDictFallback), "pop")?.type;
  const variables = pop?.kind === TypeKind.Function ? signaturesOf(pop)[0].typeParameters : [];
  return variables.find((variable) => variable.variableKind === VariableKind.TypeVar);
}

function keyed(key: Type, rest: readonly SignatureParameter[], returns: Type): Signature {
  return makeSignature([positionalOnly("key", key), ...rest], returns);
}

/** The overloads of `get` or `pop` for one key. `absent` is the result, without a default, if the key is not there. */
function fetchers(key: Type, value: Type, absent: Type, isCertain: boolean): readonly Signature[] {
  const variable = defaultVariable();
  const other = variable ?? UNKNOWN;
  const withOther = keyed(key, [positionalOnly("default", other)], isCertain ? value : union2(value, other));
  const generic = signatureWith(withOther, { typeParameters: variable ? [variable] : [] });
  if (isCertain) return [keyed(key, [], value), generic];
  const plain = keyed(key, [], union2(value, absent));
  if (value.kind === TypeKind.Dynamic || value === NEVER) return [plain, generic];
  return [plain, keyed(key, [positionalOnly("default", value)], value), generic];
}

/** The overloads of a method that takes a key, for the keys that refer to `item`. */
function overloadsForItem(method: string, key: Type, item: Item): readonly Signature[] {
  const { type, isRequired, isReadOnly } = item;
  switch (method) {
    case "get":
      return fetchers(key, type, noneType(), isRequired);
    case "pop":
      return isRemovable(item) ? fetchers(key, type, NEVER, false) : [];
    case "setdefault":
      return isReadOnly ? [] : [keyed(key, [positionalOnly("default", type)], type)];
    case "__setitem__":
      return isReadOnly ? [] : [keyed(key, [positionalOnly("value", type)], noneType())];
    case "__delitem__":
      return isRemovable(item) ? [keyed(key, [], noneType())] : [];
    default:
      return [keyed(key, [], type)];
  }
}

/** An item that stands for whichever one an arbitrary key refers to, as far as the method is concerned. */
function arbitraryItem(shape: TypedDictShape, method: string): Item {
  const item = { name: "", type: anyValueOf(shape), isRequired: false, isReadOnly: true, origin: null };
  if (method === "get") return shape.extra === null ? { ...item, type: UNKNOWN } : item;
  if (method === "pop" || method === "__delitem__") return { ...item, isReadOnly: !allowsAnyRemoval(shape) };
  const accepted = method === "__getitem__" ? null : anyKeyAccepts(shape);
  return accepted === null ? item : { ...item, type: accepted, isReadOnly: false };
}

function keyedOverloads(shape: TypedDictShape, method: string): readonly Signature[] {
  const overloads = [
    ...[...shape.items.values()].flatMap((item) => overloadsForItem(method, strLiteral(item.name, false), item)),
    ...overloadsForItem(method, knownInstance(KnownClass.Str), arbitraryItem(shape, method)),
  ];
  const unusable = { name: "", type: ANY, isRequired: false, isReadOnly: false, origin: null };
  return overloads.length > 0 ? overloads : overloadsForItem(method, NEVER, unusable).slice(0, 1);
}

/** What may be merged into the TypedDict: any of its items, and in place only those that can be written. */
function patchShape(shape: TypedDictShape, isInPlace: boolean): TypedDictShape {
  const optional = (item: Item): Item => ({
    ...item,
    type: isInPlace && item.isReadOnly ? NEVER : item.type,
    isRequired: false,
    isReadOnly: true,
  });
  return {
    items: new Map([...shape.items].map(([name, item]) => [name, optional(item)])),
    extra: shape.extra && optional(shape.extra),
  };
}

function typeOfShape({ items, extra }: TypedDictShape): Type {
  return synthesizedTypedDict([...items.values()], extra);
}

function updater(shape: TypedDictShape, source: Type): Signature {
  const value = makeParameter(ParameterKind.PositionalOnly, "value", source, { hasDefault: true });
  return makeSignature([value, ...keywordsFor(patchShape(shape, true), () => true)], noneType());
}

function mergers(typedDict: Type, shape: TypedDictShape): readonly Signature[] {
  const str = knownInstance(KnownClass.Str);
  const merger = (value: Type, returns: Type) => makeSignature([positionalOnly("value", value)], returns);
  return [
    merger(typedDict, typedDict),
    merger(typeOfShape(patchShape(shape, false)), typedDict),
    merger(knownInstance(KnownClass.Dict, [str, ANY]), knownInstance(KnownClass.Dict, [str, objectType()])),
  ];
}

function viewOf(shape: TypedDictShape, method: string): readonly Signature[] {
  const view = findLibraryClass("_collections_abc", `dict_${method}`);
  const args = [knownInstance(KnownClass.Str), anyValueOf(shape)];
  return [makeSignature([], view === null ? UNKNOWN : instanceOf(view, args))];
}

/** Empty for a method that the TypedDict lacks, or that does not depend on its items. */
function overloadsOfMethod(typedDict: Type, method: string): readonly Signature[] {
  const shape = typedDictShape(typedDict) ?? EMPTY_SHAPE;
  switch (method) {
    case "get":
    case "pop":
    case "setdefault":
    case "__getitem__":
    case "__setitem__":
    case "__delitem__":
      return keyedOverloads(shape, method);
    case "update":
      return [updater(shape, typeOfShape(patchShape(shape, true)))];
    case "__ior__":
      return [makeSignature([positionalOnly("value", typeOfShape(patchShape(shape, true)))], typedDict)];
    case "__or__":
    case "__ror__":
      return mergers(typedDict, shape);
    case "copy":
      return [makeSignature([], typedDict)];
    case "keys":
    case "values":
    case "items":
      return shape.extra === null ? [] : viewOf(shape, method);
    case "clear":
      return allowsAnyRemoval(shape) ? [makeSignature([], noneType())] : [];
    case "popitem":
      return allowsAnyRemoval(shape)
        ? [makeSignature([], tupleOf([knownInstance(KnownClass.Str), anyValueOf(shape)]))]
        : [];
    default:
      return [];
  }
}

const methodOverloads = new TableQuery("typedDictMethod", overloadsOfMethod, {
  initial: (): readonly Signature[] => [gradualSignature(UNKNOWN)],
  equals: sameItems,
});

function overloadsOfValue({ types, data }: KnownValue): readonly Signature[] {
  return typedDictShape(types[0]) === null ? [gradualSignature(UNKNOWN)] : methodOverloads.get(types[0], String(data));
}

/** A method whose calls are checked key by key, so that its overloads are seldom built. */
const KEYED_METHOD: ValueBehaviour = {
  name: "TypedDict method",
  fallback: (value) => callableOf(overloadsOfValue(value)),
  display: (value) => [callableOf(overloadsOfValue(value))],
  signatures: overloadsOfValue,
};

const KEYED_METHODS: readonly string[] = ["get", "pop", "setdefault", "update"];

function instanceAttribute(typedDict: Type, name: string): Lookup | null {
  if (KEYED_METHODS.includes(name)) return found(knownValue(KEYED_METHOD, [typedDict], null, name));
  if (name === "__class__")
    return found(classObjectOf(knownInstance(KnownClass.Dict, [knownInstance(KnownClass.Str), objectType()])));
  const overloads = methodOverloads.get(typedDict, name);
  if (overloads.length > 0) return found(callableOf(overloads));
  const shared = lookupMember(knownInstance(KnownClass.TypedDictFallback), name);
  return shared !== null && shared.qualifiers & Qualifiers.ClassVar ? null : shared;
}

export function typedDictAttribute(receiver: Type, name: string): Lookup | null {
  if (receiver.kind === TypeKind.Structure) return receiver.isTypedDict ? instanceAttribute(receiver, name) : null;
  if (receiver.kind === TypeKind.Instance)
    return hasClassFlag(receiver.cls, ClassFlags.TypedDict) ? instanceAttribute(receiver, name) : null;
  const cls = classOrBaseOf(receiver);
  // An operator on the class object goes to its metaclass.
  if (cls === null || !hasClassFlag(cls, ClassFlags.TypedDict) || lookupMember(knownInstance(KnownClass.Type), name))
    return null;
  const own = defaultInstance(cls);
  const unbound = methodOverloads
    .get(own, name)
    .map((each) => signatureWith(each, { parameters: [positionalOnly("self", own), ...each.parameters] }));
  return unbound.length > 0 ? synthesizedMethod(unbound) : borrowedMember(KnownClass.TypedDictFallback, cls, name);
}

/** Another TypedDict is held only to the keys that it declares, though it may have others. */
function updateOverloads(shape: TypedDictShape, source: Type): readonly Signature[] {
  const patch = patchShape(shape, true);
  const given = unpackedShape(source);
  if (given === null || given.extra !== null) return [updater(shape, typeOfShape(patch))];
  const fits = [...given.items.values()].every(({ name, type }) =>
    isAssignable(type, (patch.items.get(name) ?? patch.extra)?.type ?? objectType()),
  );
  return [updater(shape, fits ? source : typeOfShape(patch))];
}

/** The overloads for one literal key. Null if it cannot be used, which is reported. */
function overloadsForKey(
  cx: Inference,
  node: Span,
  typedDict: Type,
  method: string,
  key: string,
): readonly Signature[] | null {
  const shape = typedDictShape(typedDict) ?? EMPTY_SHAPE;
  const item = itemForKey(shape, key);
  const keyType = strLiteral(key, false);
  if (method === "get") {
    const unknown = isClosed(shape) ? NEVER : UNKNOWN;
    return item === null ? fetchers(keyType, unknown, noneType(), false) : overloadsForItem(method, keyType, item);
  }
  if (item === null) {
    reportUnknownKey(cx, "invalid-typed-dict-key", node, typedDict, key);
    return null;
  }
  if (method === "pop" && !checkRemoval(cx, node, typedDict, item, key, "popped")) return null;
  if (!item.isReadOnly) return overloadsForItem(method, keyType, item);
  const message = () => `The ${describeItem(item, key)} of ${quoted(typedDict)} is read-only, so it cannot be set`;
  pointAtItem(cx.report("invalid-argument-type", node, message), item);
  return null;
}

export function inferTypedDictMethodCall(
  cx: Inference,
  node: Call,
  callee: KnownValue,
  expected: Type | null,
): Type | null {
  const first = node.args.at(0);
  if (callee.behaviour !== KEYED_METHOD || first === undefined || first.kind === NodeKind.Starred) return null;
  const [typedDict] = callee.types;
  const method = String(callee.data);
  const shape = typedDictShape(typedDict) ?? EMPTY_SHAPE;
  const type = inferPart(cx, first, method === "update" ? typeOfShape(patchShape(shape, true)) : null);
  const key = strValueOf(type);
  let overloads: readonly Signature[] | null;
  if (method === "update") overloads = updateOverloads(shape, type);
  else overloads = key === null ? overloadsOfValue(callee) : overloadsForKey(cx, first, typedDict, method, key);
  const args = [positional(type, first), ...argumentsOf(node).slice(1)];
  const { returns } = callAndReport(cx, node, callableOf(overloads ?? [gradualSignature(UNKNOWN)]), expected, args);
  return returns;
}
