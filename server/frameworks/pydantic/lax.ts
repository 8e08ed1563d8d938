// The inputs that Pydantic converts to a field's type, outside its strict mode.

import { bindsInBody, dataclassOptions, findLibraryClass, lineageOf } from "../../infer/index.js";
import { MAX_COERCION_DEPTH } from "../../limits.js";
import { expandedMembers, mapUnion, union2, unionOf } from "../../types/algebra/union.js";
import { ANY, NEVER, TypeKind } from "../../types/base.js";
import { hasClassFlag, unknownInstance } from "../../types/hierarchy.js";
import { ClassFlags, type Instance } from "../../types/kinds/classes.js";
import { isNone, KnownClass, knownInstance, libraryName } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { derivesFromPydantic, isPydanticModel, modelConfig } from "./config.js";

const TEXT = ["builtins.str", "builtins.bytes"];
const NUMBERS = ["builtins.int", "builtins.float", "decimal.Decimal"];

const CONVERTED_FROM: ReadonlyMap<string, readonly string[]> = new Map([
  ["builtins.int", [...NUMBERS, ...TEXT]],
  ["builtins.float", [...NUMBERS, ...TEXT]],
  ["builtins.bool", [...NUMBERS, ...TEXT]],
  ["builtins.complex", [...NUMBERS, "builtins.str"]],
  ["builtins.str", [...TEXT, "builtins.bytearray"]],
  ["builtins.bytes", [...TEXT, "builtins.bytearray"]],
  ["decimal.Decimal", [...NUMBERS, "builtins.str"]],
  ["datetime.date", [...NUMBERS, ...TEXT]],
  ["datetime.datetime", ["datetime.date", ...NUMBERS, ...TEXT]],
  ["datetime.time", [...NUMBERS, ...TEXT]],
  ["datetime.timedelta", [...NUMBERS, ...TEXT]],
  ["uuid.UUID", TEXT],
  ["pathlib.Path", ["builtins.str"]],
  ["re.Pattern", TEXT],
]);

const COLLECTIONS: ReadonlySet<KnownClass> = new Set([
  KnownClass.List,
  KnownClass.Set,
  KnownClass.FrozenSet,
  KnownClass.Tuple,
  KnownClass.Deque,
  KnownClass.Sequence,
  KnownClass.Iterable,
]);

const MAPPINGS: ReadonlySet<KnownClass> = new Set([
  KnownClass.Dict,
  KnownClass.Mapping,
  KnownClass.DefaultDict,
  KnownClass.OrderedDict,
]);

function libraryInstance(name: string): Type {
  const dot = name.lastIndexOf(".");
  const cls = findLibraryClass(name.slice(0, dot), name.slice(dot + 1));
  return cls === null ? NEVER : unknownInstance(cls);
}

function laxInstance(type: Instance, takesNumbers: boolean, depth: number): Type {
  const { cls } = type;
  if (COLLECTIONS.has(cls.known))
    return knownInstance(KnownClass.Iterable, [laxInput(unionOf(type.args), takesNumbers, depth + 1)]);
  // A mapping's keys are invariant, so no one type stands for all that convert.
  if (MAPPINGS.has(cls.known))
    return knownInstance(KnownClass.Mapping, [ANY, laxInput(type.args[1], takesNumbers, depth + 1)]);
  if (takesNumbers && cls.known === KnownClass.Str) return unionOf([...TEXT, ...NUMBERS].map(libraryInstance));
  const name = libraryName(cls.identity);
  if (name?.startsWith("ipaddress.") || hasClassFlag(cls, ClassFlags.Enum)) return ANY;
  if (name !== null) return unionOf([type, ...(CONVERTED_FROM.get(name) ?? []).map(libraryInstance)]);
  if (derivesFromPydantic(cls, "pydantic.root_model", "RootModel")) return ANY;
  if (isPydanticModel(cls) && modelConfig(cls).readsAttributes) return ANY;
  if (isPydanticModel(cls) || dataclassOptions(cls) !== null || hasClassFlag(cls, ClassFlags.TypedDict))
    return union2(type, knownInstance(KnownClass.Mapping, [knownInstance(KnownClass.Str), ANY]));
  const validatesItself = lineageOf(cls).some((base) => bindsInBody(base.cls, "__get_pydantic_core_schema__"));
  return validatesItself || hasClassFlag(cls, ClassFlags.NamedTuple) ? ANY : type;
}

/** `takesNumbers` is the setting `coerce_numbers_to_str`. */
export function laxInput(declared: Type, takesNumbers = false, depth = 0): Type {
  if (depth > MAX_COERCION_DEPTH) return ANY;
  return mapUnion(declared, (member) =>
    member.kind === TypeKind.Instance ? laxInstance(member, takesNumbers, depth) : member,
  );
}

/** Any iterable converts to a collection, except a string. */
export function rejectsText(declared: Type): boolean {
  const members = expandedMembers(declared).filter((each) => !isNone(each));
  const isCollection = (each: Type) =>
    each.kind === TypeKind.Instance && COLLECTIONS.has(each.cls.known) && each.cls.known !== KnownClass.Iterable;
  return members.length > 0 && members.every(isCollection);
}
