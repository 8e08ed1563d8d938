// What `bool(x)` gives.

import { sameFields } from "../../../db/equality.js";
import { Query } from "../../../db/query.js";
import type { Span } from "../../../syntax/ast.js";
import { NEVER, NO_TYPES, Truthiness, TypeKind } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { hasClassFlag, nominalFallback, resolveAlias, tupleShapeOf, upperBoundOf } from "../../../types/hierarchy.js";
import { CallableKind } from "../../../types/kinds/callables.js";
import { ClassFlags, type TupleShape } from "../../../types/kinds/classes.js";
import { boolValueOf, intValueOf, LiteralKind } from "../../../types/kinds/literals.js";
import { type IntersectionType, membersOf } from "../../../types/kinds/sets.js";
import type { TypedDictShape } from "../../../types/kinds/structures.js";
import { isNone, KnownClass, knownInstance } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import { newTypeBase } from "../../declared/annotations/new-types.js";
import type { Inference } from "../../machinery/context.js";
import { LookupPolicy } from "../../machinery/lookup-policy.js";
import { callDunder } from "../calls/call.js";
import { CallStatus } from "../calls/outcome.js";
import { lookupMember } from "../members/lookup.js";
import { typedDictShape } from "../special/typed-dicts/shape.js";
import { overridesTupleMethod } from "./iteration.js";

interface Conversion {
  readonly truthiness: Truthiness;
  /** Why `bool()` would fail. */
  readonly problem: string | null;
}

const AMBIGUOUS: Conversion = { truthiness: Truthiness.Ambiguous, problem: null };
const TRUE: Conversion = { truthiness: Truthiness.AlwaysTrue, problem: null };
const FALSE: Conversion = { truthiness: Truthiness.AlwaysFalse, problem: null };

function broken(problem: string): Conversion {
  return { truthiness: Truthiness.Ambiguous, problem };
}

function fromBool(value: boolean | null): Conversion {
  if (value === null) return AMBIGUOUS;
  return value ? TRUE : FALSE;
}

function fromShape(shape: TupleShape): Conversion {
  if (shape.prefix.length + shape.suffix.length > 0) return TRUE;
  return shape.variadic === null ? FALSE : AMBIGUOUS;
}

function fromTypedDict(shape: TypedDictShape): Conversion {
  const items = [...shape.items.values()];
  if (items.some((item) => item.isRequired)) return TRUE;
  return shape.extra?.type === NEVER && items.every((item) => item.type === NEVER) ? FALSE : AMBIGUOUS;
}

/** Whether no subclass can add a `__bool__` to the class of a value of this type. */
function hasExactClass(type: Type): boolean {
  if (type.kind === TypeKind.Literal || type.kind === TypeKind.ClassLiteral || type.kind === TypeKind.GenericAlias) {
    const cls = nominalFallback(type)?.cls;
    return cls !== undefined && !hasClassFlag(cls, ClassFlags.DynamicBase);
  }
  return (
    type.kind === TypeKind.Instance &&
    hasClassFlag(type.cls, ClassFlags.Final) &&
    !hasClassFlag(type.cls, ClassFlags.DynamicBase)
  );
}

/** `__bool__ = None` is how a class refuses the test. Being undeclared, the attribute also has an unknown part. */
function isDisabled(type: Type): boolean {
  const method = lookupMember(type, "__bool__", LookupPolicy.NoInstance)?.type;
  return method !== undefined && membersOf(method).every((each) => isNone(each) || each.kind === TypeKind.Dynamic);
}

function throughDunders(type: Type): Conversion {
  const converted = callDunder(type, "__bool__", NO_TYPES);
  if (converted !== null) {
    const { status, returns } = converted.call;
    if (status === CallStatus.NotCallable) return broken("Its `__bool__` cannot be called");
    if (status === CallStatus.PossiblyNotCallable)
      return isDisabled(type) ? broken("Its `__bool__` cannot be called") : AMBIGUOUS;
    if (status === CallStatus.BadArguments) return broken("Its `__bool__` must take no argument but `self`");
    if (!isAssignable(returns, knownInstance(KnownClass.Bool))) return broken("Its `__bool__` must return a `bool`");
    return converted.isDefinite ? fromBool(boolValueOf(resolveAlias(returns))) : AMBIGUOUS;
  }
  const shape = tupleShapeOf(type);
  if (shape !== null) return fromShape(shape);
  if (!hasExactClass(type)) return AMBIGUOUS;
  const length = callDunder(type, "__len__", NO_TYPES);
  if (length === null) return TRUE;
  return length.isDefinite && length.call.status === CallStatus.Ok
    ? fromBool(truthOf(convert(length.call.returns)))
    : AMBIGUOUS;
}

function truthOf(conversion: Conversion): boolean | null {
  return conversion.truthiness === Truthiness.Ambiguous ? null : conversion.truthiness === Truthiness.AlwaysTrue;
}

const objectConversion = new Query(
  "truthiness",
  (type: Type) => {
    const typedDict = typedDictShape(type);
    return typedDict === null ? throughDunders(type) : fromTypedDict(typedDict);
  },
  { equals: sameFields, initial: () => AMBIGUOUS },
);

function convertAll(types: readonly Type[]): Conversion {
  let truthiness: Truthiness | null = null;
  for (const type of types) {
    const each = convert(type);
    if (each.problem !== null) return each;
    truthiness = truthiness === null || truthiness === each.truthiness ? each.truthiness : Truthiness.Ambiguous;
  }
  return fromBool(
    truthiness === null || truthiness === Truthiness.Ambiguous ? null : truthiness === Truthiness.AlwaysTrue,
  );
}

function convertIntersection(type: IntersectionType): Conversion {
  for (const part of type.positive) {
    const each = convert(part);
    if (each.truthiness !== Truthiness.Ambiguous) return each;
  }
  return AMBIGUOUS;
}

function convert(type: Type): Conversion {
  switch (type.kind) {
    case TypeKind.Literal:
      if (type.literalKind === LiteralKind.Enum) return objectConversion.get(type);
      return fromBool(type.value === null ? null : Boolean(type.value));
    case TypeKind.Instance:
      if (type.tuple !== null) return fromShape(type.tuple);
      return type.cls.known === KnownClass.NoneType ? FALSE : objectConversion.get(type);
    case TypeKind.Union:
      return convertAll(type.members);
    case TypeKind.Intersection:
      return convertIntersection(type);
    case TypeKind.Truthiness:
      return fromBool(type.isTruthy);
    case TypeKind.ClassLiteral:
    case TypeKind.GenericAlias:
    case TypeKind.SubclassOf: {
      const metaclass = nominalFallback(type);
      return metaclass === null ? AMBIGUOUS : convert(metaclass);
    }
    case TypeKind.Structure:
      return objectConversion.get(type);
    case TypeKind.Property:
      return type.nominal.cls.known === KnownClass.Property ? TRUE : convert(type.nominal);
    case TypeKind.TypeVar:
      return convert(upperBoundOf(type));
    case TypeKind.NewType:
      return convert(newTypeBase(type.identity));
    case TypeKind.Alias:
      return convert(resolveAlias(type));
    case TypeKind.Callable:
      return type.callableKind === CallableKind.FunctionLike ? TRUE : AMBIGUOUS;
    case TypeKind.KnownValue:
      return type.behaviour.isSingleton || type.behaviour.denotes !== undefined
        ? TRUE
        : convert(type.behaviour.fallback(type));
    case TypeKind.Function:
    case TypeKind.BoundMethod:
    case TypeKind.Module:
    case TypeKind.Super:
    case TypeKind.SpecialForm:
      return TRUE;
    default:
      return AMBIGUOUS;
  }
}

export function truthinessOf(type: Type): Truthiness {
  return convert(type).truthiness;
}

/** The same, reporting a `__bool__` that cannot be used. */
export function checkTruthiness(cx: Inference, node: Span, type: Type): Truthiness {
  const { truthiness, problem } = convert(type);
  if (problem !== null)
    cx.report(
      "unsupported-bool-conversion",
      node,
      () => `A value of type ${quoted(type)} cannot be tested for truth`,
    ).info(problem);
  return truthiness;
}

/** `len(x)`, if the type fixes it. */
export function lengthOf(value: Type): number | null {
  const type = resolveAlias(value);
  if (type.kind === TypeKind.Literal && type.literalKind === LiteralKind.Str) return [...type.value].length;
  if (type.kind === TypeKind.Literal && type.literalKind === LiteralKind.Bytes) return type.value.length;
  const shape = overridesTupleMethod(type, "__len__") ? null : tupleShapeOf(type);
  if (shape !== null) return shape.variadic === null ? shape.prefix.length : null;
  const result = callDunder(type, "__len__", NO_TYPES);
  const length =
    result?.isDefinite && result.call.status === CallStatus.Ok ? intValueOf(resolveAlias(result.call.returns)) : null;
  return typeof length === "number" && length >= 0 ? length : null;
}
