// Library functions and classes whose results are known better than their stubs can say.
//
// This folder holds the functions whose stubs say less than is known. It refines the outcome of an ordinary call.

import { flatMapped } from "../../../../db/flat-map.js";
import { MAX_STRUCT_FIELDS } from "../../../../limits.js";
import { currentProgram } from "../../../../project/current.js";
import { Origin } from "../../../../project/model.js";
import { ParameterKind } from "../../../../syntax/ast.js";
import { mapUnion, union2, unionOf } from "../../../../types/algebra/union.js";
import { NEVER, NO_TYPES, Truthiness, TypeKind, UNKNOWN } from "../../../../types/base.js";
import { hasClassFlag, metaType, resolveAlias, tupleShapeOf, unknownInstance } from "../../../../types/hierarchy.js";
import {
  type BoundMethodType,
  CallableKind,
  callableOf,
  type FunctionType,
  makeParameter,
  makeSignature,
} from "../../../../types/kinds/callables.js";
import {
  ClassFlags,
  homogeneousTuple,
  type Instance,
  instanceOf,
  type PyClass,
  tupleOf,
} from "../../../../types/kinds/classes.js";
import {
  boolLiteral,
  intLiteral,
  LiteralKind,
  literalString,
  strLiteral,
  strValueOf,
} from "../../../../types/kinds/literals.js";
import { membersOf } from "../../../../types/kinds/sets.js";
import { propertyType } from "../../../../types/kinds/values.js";
import { isNone, KnownClass, knownInstance } from "../../../../types/known-classes.js";
import type { Type } from "../../../../types/model.js";
import { isSubtype } from "../../../../types/relations/relate.js";
import { SpecialForm } from "../../../../types/special-forms.js";
import { signaturesOf } from "../../../../types/transform/map.js";
import { topMaterialization } from "../../../../types/transform/materialize.js";
import { classHit } from "../../members/inherited.js";
import { lookupStaticMember } from "../../members/lookup.js";
import { widenClasses } from "../../members/objects.js";
import { isPlainPropertyClass } from "../../members/wrappers.js";
import { iterationShape } from "../../protocols/iteration.js";
import { lengthOf, truthinessOf } from "../../protocols/truthiness.js";
import { protocolMembers } from "../../structural/protocol-members.js";
import { anyCallable } from "../../structural/tested-classes.js";
import { ArgumentKind, type Passed } from "../arguments.js";
import type { ClassObject } from "../constructors.js";
import { invokeCandidates, plainCandidates } from "../invoke.js";
import { type CallOutcome, CallStatus } from "../outcome.js";
import { cacheResult } from "./caches.js";
import { knownFunctionName } from "./directives.js";
import { answerQuestion } from "./questions.js";
import { checkReplacement } from "./replace.js";

export function positionalTypes(args: readonly Passed[]): readonly Type[] | null {
  return args.every((each) => each.kind === ArgumentKind.Positional) ? args.map((each) => each.finalType()) : null;
}

function reprOf(value: Type): Type | null {
  if (
    value.kind !== TypeKind.Literal ||
    value.literalKind === LiteralKind.Enum ||
    value.literalKind === LiteralKind.Bytes
  )
    return null;
  if (value.literalKind === LiteralKind.LiteralString) return value;
  if (value.literalKind !== LiteralKind.Str) return strOf(value);
  return /^[ -&(-[\]-~]*$/.test(value.value) ? strLiteral(`'${value.value}'`) : literalString();
}

function strOf(value: Type): Type | null {
  if (
    value.kind !== TypeKind.Literal ||
    value.literalKind === LiteralKind.Enum ||
    value.literalKind === LiteralKind.Bytes
  )
    return null;
  if (value.literalKind === LiteralKind.Bool) return strLiteral(value.value ? "True" : "False");
  return value.literalKind === LiteralKind.Int ? strLiteral(String(value.value)) : value;
}

/** Whether the test cannot fail. Protocols are checked by their members at runtime, which types do not settle. */
export function isCertainInstance(value: Type, classInfo: Type): boolean {
  const shape = classInfo.kind === TypeKind.Instance ? classInfo.tuple : null;
  const tested = flatMapped(shape?.variadic === null ? shape.prefix : [classInfo], (each) => {
    if (
      each.kind === TypeKind.SpecialForm &&
      (each.form === SpecialForm.Callable || each.form === SpecialForm.AbcCallable)
    )
      return topMaterialization(anyCallable());
    const isNominal =
      each.kind === TypeKind.ClassLiteral && !hasClassFlag(each.cls, ClassFlags.Protocol | ClassFlags.TypedDict);
    return isNominal ? topMaterialization(unknownInstance(each.cls)) : [];
  });
  return tested.length > 0 && value !== NEVER && isSubtype(topMaterialization(value), unionOf(tested));
}

const STRUCT_FIELDS: readonly (readonly [string, KnownClass])[] = [
  ["bBhHiIlLqQnNP", KnownClass.Int],
  ["efd", KnownClass.Float],
  ["FD", KnownClass.Complex],
  ["?", KnownClass.Bool],
  ["csp", KnownClass.Bytes],
];

function unpackedStruct(format: string): Type | null {
  const body = format.replace(/^[@=<>!]/, "");
  if (!/^(\s*\d*[a-zA-Z?])*\s*$/.test(body)) return null;
  const fields: Type[] = [];
  for (const [, digits, code] of body.matchAll(/(\d*)([a-zA-Z?])/g)) {
    if (code === "x") continue;
    const known = STRUCT_FIELDS.find(([codes]) => codes.includes(code))?.[1];
    const count = digits === "" || code === "s" || code === "p" ? 1 : Number(digits);
    if (known === undefined || (known === KnownClass.Complex && currentProgram().pythonVersion < 14)) return null;
    if (fields.length + count > MAX_STRUCT_FIELDS) return homogeneousTuple(UNKNOWN);
    for (let index = 0; index < count; index++) fields.push(knownInstance(known));
  }
  return tupleOf(fields);
}

function staticAttribute([receiver, written, fallback]: readonly Type[]): Type | null {
  const name = strValueOf(written);
  if (name === null) return null;
  const lookup = lookupStaticMember(receiver, name);
  return lookup?.isDefinite ? lookup.type : union2(lookup?.type ?? NEVER, fallback ?? NEVER);
}

function resultOfFunction(name: string, args: readonly Type[]): Type | null {
  const [first, second] = args;
  switch (name) {
    case "builtins.len": {
      const length = lengthOf(first);
      return length === null ? null : intLiteral(length);
    }
    case "typing.is_protocol":
      if (first.kind === TypeKind.GenericAlias) return boolLiteral(false);
      return first.kind === TypeKind.ClassLiteral ? boolLiteral(hasClassFlag(first.cls, ClassFlags.Protocol)) : null;
    case "typing.get_protocol_members": {
      if (first.kind !== TypeKind.ClassLiteral || !hasClassFlag(first.cls, ClassFlags.Protocol)) return null;
      const names = protocolMembers(first.cls)
        .map((member) => member.name)
        .sort();
      return knownInstance(KnownClass.FrozenSet, [unionOf(names.map((each) => strLiteral(each)))]);
    }
    case "builtins.repr":
      return reprOf(first);
    case "builtins.isinstance":
      return isCertainInstance(first, second) ? boolLiteral(true) : null;
    case "inspect.getattr_static":
      return staticAttribute(args);
    case "_struct.unpack": {
      const format = strValueOf(first);
      return format === null ? null : unpackedStruct(format);
    }
    default:
      return name.startsWith("ty_extensions.") ? answerQuestion(name, args) : null;
  }
}

/** The stub of `type.__subclasses__` gives a list of its receiver, which may be exactly one class. */
function withAnySubclass({ identity }: FunctionType, outcome: CallOutcome): CallOutcome {
  const { returns } = outcome;
  if (identity.file.origin !== Origin.StandardLibrary || returns.kind !== TypeKind.Instance) return outcome;
  return outcome.returning(instanceOf(returns.cls, returns.args.map(widenClasses)));
}

export function refineFunctionCall(callee: FunctionType, args: readonly Passed[], outcome: CallOutcome): CallOutcome {
  if (callee.identity.name === "__subclasses__") return withAnySubclass(callee, outcome);
  const name = outcome.status === CallStatus.Ok ? knownFunctionName(callee) : null;
  if (name === null) return outcome;
  if (name === "functools.cache" || name === "functools.lru_cache")
    return outcome.returning(cacheResult(outcome.returns, args.at(0)?.finalType() ?? null));
  if (name === "dataclasses.replace" || name === "copy.replace")
    return checkReplacement(args, outcome, name === "copy.replace");
  const types = args.length === 0 ? null : positionalTypes(args);
  return types === null ? outcome : outcome.returning(resultOfFunction(name, types) ?? outcome.returns);
}

/** `sys.platform.startswith(...)` decides which code runs, so the answer has to be exact. */
export function refineMethodCall(
  { method, receiver }: BoundMethodType,
  args: readonly Passed[],
  outcome: CallOutcome,
): CallOutcome {
  if (method.identity.name === "__subclasses__") return withAnySubclass(method, outcome);
  const text = method.identity.name === "startswith" && args.length === 1 ? strValueOf(receiver) : null;
  const prefix = text === null ? null : strValueOf(args[0].finalType());
  return text === null || prefix === null ? outcome : outcome.returning(boolLiteral(text.startsWith(prefix)));
}

function madeProperty(nominal: Instance, args: readonly Passed[]): Type | null {
  if (args.some(({ kind }) => kind === ArgumentKind.Starred || kind === ArgumentKind.DoubleStarred)) return null;
  const [getter, setter, deleter] = ["fget", "fset", "fdel"].map((name, index) => {
    const given = args[index]?.kind === ArgumentKind.Positional ? args[index] : args.find((each) => each.name === name);
    const type = given?.finalType();
    return type === undefined || isNone(type) ? null : type;
  });
  return propertyType(nominal, getter, setter, deleter);
}

function madeTuple(iterable: Type): Type | null {
  const isExact = membersOf(resolveAlias(iterable)).every((member) =>
    (member.kind === TypeKind.Intersection ? member.positive : [member]).some((part) => tupleShapeOf(part) !== null),
  );
  if (!isExact || iterable === NEVER) return null;
  return mapUnion(iterable, (member) => {
    const shape = iterationShape(member);
    return shape === null ? member : tupleOf(shape.prefix, shape.variadic, shape.suffix);
  });
}

/** The stubs give these wrappers one result type, which cannot follow overloads or type variables. */
function madeMethod(wrapped: Type, isStatic: boolean): Type | null {
  const signatures = wrapped.kind === TypeKind.Function ? signaturesOf(wrapped) : null;
  if (signatures === null || (signatures.length === 1 && signatures[0].typeParameters.length === 0)) return null;
  return callableOf(signatures, isStatic ? CallableKind.StaticMethodLike : CallableKind.ClassMethodLike);
}

function resultOfClass(cls: PyClass, made: Type, args: readonly Passed[]): Type | null {
  if (cls.known === KnownClass.None || cls.known === KnownClass.Property || cls.known === KnownClass.EnumProperty)
    return made.kind === TypeKind.Instance && isPlainPropertyClass(cls) ? madeProperty(made, args) : null;
  const [only] = (args.length <= 1 ? positionalTypes(args) : null) ?? [null];
  if (only === null) return null;
  switch (cls.known) {
    case KnownClass.Type:
      return only === undefined ? null : metaType(only);
    case KnownClass.Bool: {
      const truthiness = only === undefined ? Truthiness.AlwaysFalse : truthinessOf(only);
      return truthiness === Truthiness.Ambiguous ? null : boolLiteral(truthiness === Truthiness.AlwaysTrue);
    }

    case KnownClass.StaticMethod:
    case KnownClass.ClassMethod:
      return only === undefined ? null : madeMethod(only, cls.known === KnownClass.StaticMethod);
    case KnownClass.Tuple:
      return only === undefined ? tupleOf(NO_TYPES) : madeTuple(only);
    default:
      return null;
  }
}

/** `tuple[int, str](...)` and the subclasses of such a tuple need exactly those elements. */
function checkTupleElements(callee: Type, made: Type, args: readonly Passed[], outcome: CallOutcome): CallOutcome {
  const shape = tupleShapeOf(made);
  const isLoose = shape === null || (shape.variadic !== null && shape.prefix.length + shape.suffix.length === 0);
  if (isLoose || made.kind !== TypeKind.Instance || classHit(made, "__new__")?.owner?.known !== KnownClass.Tuple)
    return outcome;
  const hasDefault = shape.variadic === null && shape.prefix.length === 0;
  const elements = makeParameter(
    ParameterKind.PositionalOnly,
    "iterable",
    tupleOf(shape.prefix, shape.variadic, shape.suffix),
    { hasDefault },
  );
  return invokeCandidates(callee, plainCandidates([makeSignature([elements], made)]), args, null);
}

export function refineConstruction(
  callee: ClassObject,
  cls: PyClass,
  args: readonly Passed[],
  outcome: CallOutcome,
): CallOutcome {
  // A subclass of `tuple[int]` that is not named may have any constructor.
  const isAnyTuple = cls.known === KnownClass.Tuple && callee.kind !== TypeKind.GenericAlias;
  if (!isAnyTuple && hasClassFlag(cls, ClassFlags.Tuple))
    return checkTupleElements(callee, outcome.returns, args, outcome);
  if (callee.kind === TypeKind.SubclassOf) return outcome;
  const isProperty = cls.known === KnownClass.Property;
  return outcome.status === CallStatus.Ok || isProperty
    ? outcome.returning(resultOfClass(cls, outcome.returns, args) ?? outcome.returns)
    : outcome;
}
