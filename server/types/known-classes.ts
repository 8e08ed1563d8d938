// The library classes that the checker has to recognize or to make instances of.

import { type Identity, IdentityKind } from "../binder/identity.js";
import { Attachment } from "../db/query.js";
import { PerProgram } from "../project/current.js";
import { Origin } from "../project/model.js";
import { TypeKind } from "./base.js";
import { type Instance, instanceOf, type PyClass } from "./kinds/classes.js";
import type { Type } from "./model.js";
import { semantics } from "./semantics.js";

export enum KnownClass {
  /** Any other class. */
  None = "",
  Object = "builtins.object",
  Type = "builtins.type",
  Int = "builtins.int",
  Bool = "builtins.bool",
  Float = "builtins.float",
  Complex = "builtins.complex",
  Str = "builtins.str",
  Bytes = "builtins.bytes",
  Bytearray = "builtins.bytearray",
  Memoryview = "builtins.memoryview",
  Tuple = "builtins.tuple",
  List = "builtins.list",
  Set = "builtins.set",
  FrozenSet = "builtins.frozenset",
  Dict = "builtins.dict",
  Slice = "builtins.slice",
  Range = "builtins.range",
  Property = "builtins.property",
  ClassMethod = "builtins.classmethod",
  StaticMethod = "builtins.staticmethod",
  Super = "builtins.super",
  BaseException = "builtins.BaseException",
  Exception = "builtins.Exception",
  BaseExceptionGroup = "builtins.BaseExceptionGroup",
  ExceptionGroup = "builtins.ExceptionGroup",
  NotImplementedError = "builtins.NotImplementedError",
  NoneType = "types.NoneType",
  EllipsisType = "types.EllipsisType",
  NotImplementedType = "types.NotImplementedType",
  FunctionType = "types.FunctionType",
  MethodType = "types.MethodType",
  BuiltinFunctionType = "types.BuiltinFunctionType",
  MethodWrapperType = "types.MethodWrapperType",
  WrapperDescriptorType = "types.WrapperDescriptorType",
  MemberDescriptorType = "types.MemberDescriptorType",
  GetSetDescriptorType = "types.GetSetDescriptorType",
  ModuleType = "types.ModuleType",
  GenericAlias = "types.GenericAlias",
  UnionType = "types.UnionType",
  GeneratorType = "types.GeneratorType",
  AsyncGeneratorType = "types.AsyncGeneratorType",
  CoroutineType = "types.CoroutineType",
  TypeVar = "typing.TypeVar",
  ParamSpec = "typing.ParamSpec",
  ParamSpecArgs = "typing.ParamSpecArgs",
  ParamSpecKwargs = "typing.ParamSpecKwargs",
  TypeVarTuple = "typing.TypeVarTuple",
  NewType = "typing.NewType",
  TypeAliasType = "typing.TypeAliasType",
  SpecialForm = "typing._SpecialForm",
  StdlibAlias = "typing._Alias",
  Iterable = "typing.Iterable",
  Iterator = "typing.Iterator",
  AsyncIterable = "typing.AsyncIterable",
  AsyncIterator = "typing.AsyncIterator",
  Generator = "typing.Generator",
  AsyncGenerator = "typing.AsyncGenerator",
  Awaitable = "typing.Awaitable",
  Coroutine = "typing.Coroutine",
  Sequence = "typing.Sequence",
  MutableSequence = "typing.MutableSequence",
  Mapping = "typing.Mapping",
  MutableSet = "typing.MutableSet",
  MutableMapping = "typing.MutableMapping",
  AbstractSet = "typing.AbstractSet",
  Hashable = "typing.Hashable",
  Sized = "typing.Sized",
  SupportsIndex = "typing.SupportsIndex",
  ExtensionsTypeVar = "typing_extensions.TypeVar",
  ExtensionsParamSpec = "typing_extensions.ParamSpec",
  ExtensionsTypeVarTuple = "typing_extensions.TypeVarTuple",
  ExtensionsNewType = "typing_extensions.NewType",
  ExtensionsTypeAliasType = "typing_extensions.TypeAliasType",
  ExtensionsDeprecated = "typing_extensions.deprecated",
  ExtensionsSentinel = "typing_extensions.Sentinel",
  Deprecated = "warnings.deprecated",
  ABCMeta = "abc.ABCMeta",
  ProtocolMeta = "typing._ProtocolMeta",
  ABC = "abc.ABC",
  AbstractProperty = "abc.abstractproperty",
  AbstractClassMethod = "abc.abstractclassmethod",
  AbstractStaticMethod = "abc.abstractstaticmethod",
  Enum = "enum.Enum",
  EnumMeta = "enum.EnumMeta",
  IntEnum = "enum.IntEnum",
  StrEnum = "enum.StrEnum",
  Flag = "enum.Flag",
  IntFlag = "enum.IntFlag",
  EnumAuto = "enum.auto",
  EnumMember = "enum.member",
  EnumNonMember = "enum.nonmember",
  EnumProperty = "enum.property",
  DefaultDict = "collections.defaultdict",
  Deque = "collections.deque",
  Counter = "collections.Counter",
  ChainMap = "collections.ChainMap",
  OrderedDict = "collections.OrderedDict",
  DataclassField = "dataclasses.Field",
  InitVar = "dataclasses.InitVar",
  Partial = "functools.partial",
  CachedProperty = "functools.cached_property",
  Template = "string.templatelib.Template",
  VersionInfo = "sys._version_info",
  SupportsKeysAndGetItem = "_typeshed.SupportsKeysAndGetItem",
  TypedDictFallback = "_typeshed._type_checker_internals.TypedDictFallback",
  NamedTupleFallback = "_typeshed._type_checker_internals.NamedTupleFallback",
}

const BY_NAME = new Map<string, KnownClass>(Object.values(KnownClass).map((known) => [known, known]));

/** Where the stubs keep a class in the versions of Python that lack its usual name. */
const EARLIER_NAMES = new Map([
  ["_typeshed.NoneType", KnownClass.NoneType],
  ["builtins.ellipsis", KnownClass.EllipsisType],
  ["builtins._NotImplementedType", KnownClass.NotImplementedType],
]);

/** The dotted name of a top-level definition in the standard library's stubs, such as `typing.cast`. */
export function libraryName(identity: Identity): string | null {
  if (identity.file.origin !== Origin.StandardLibrary || identity.parent?.kind !== IdentityKind.Module) return null;
  return libraryNames.get(identity);
}

const libraryNames = new Attachment((identity: Identity) => `${identity.file.moduleName()}.${identity.name}`);

export function recognizeClass(identity: Identity): KnownClass {
  const name = libraryName(identity);
  return name === null ? KnownClass.None : (BY_NAME.get(name) ?? EARLIER_NAMES.get(name) ?? KnownClass.None);
}

/** The standard library never changes under a program, so these need no re-validation. */
const resolved = new PerProgram(() => ({
  classes: new Map<KnownClass, PyClass | null>(),
  instances: new Map<KnownClass, Instance>(),
}));

function findClass(name: string): PyClass | null {
  const dot = name.lastIndexOf(".");
  return semantics.libraryClass(name.slice(0, dot), name.slice(dot + 1));
}

/** Null if this version of Python lacks the class. */
export function findKnownClass(known: KnownClass): PyClass | null {
  const { classes } = resolved.get();
  let cls = classes.get(known);
  if (cls === undefined) {
    cls = findClass(known);
    for (const [name, earlier] of EARLIER_NAMES) if (earlier === known) cls ??= findClass(name);
    classes.set(known, cls);
  }
  return cls;
}

/** A class that this version of Python lacks is replaced by `object`. */
export function knownClass(known: KnownClass): PyClass {
  const cls = findKnownClass(known) ?? findKnownClass(KnownClass.Object);
  if (cls === null) throw new Error("The standard library's stubs define no `builtins.object`");
  return cls;
}

/** A generic class needs all of its arguments. */
export function knownInstance(known: KnownClass, args?: readonly Type[]): Instance {
  if (args !== undefined && findKnownClass(known) !== null) return instanceOf(knownClass(known), args);
  const { instances } = resolved.get();
  let instance = instances.get(known);
  if (instance === undefined) {
    instance = instanceOf(knownClass(known));
    instances.set(known, instance);
  }
  return instance;
}

export function isInstanceOf(type: Type, known: KnownClass): boolean {
  return type.kind === TypeKind.Instance && type.cls.known === known;
}

export function noneType(): Instance {
  return knownInstance(KnownClass.NoneType);
}

export function objectType(): Instance {
  return knownInstance(KnownClass.Object);
}

export function isNone(type: Type): boolean {
  return isInstanceOf(type, KnownClass.NoneType);
}

export function isObject(type: Type): boolean {
  return isInstanceOf(type, KnownClass.Object);
}
