// Widening inferred types to what their author probably means.

import { sameItems } from "../../db/equality.js";
import { intersectionOf } from "../algebra/intersection.js";
import { Contains, TypeKind, UNKNOWN, Variance } from "../base.js";
import { isBuiltInFunction } from "../built-in-functions.js";
import { resolveAlias } from "../hierarchy.js";
import { CallableKind, callableOf, FunctionFlags, signatureWith } from "../kinds/callables.js";
import { type Instance, instanceOf } from "../kinds/classes.js";
import { literalFallback } from "../kinds/literals.js";
import { rawUnion } from "../kinds/sets.js";
import { KnownClass, knownInstance } from "../known-classes.js";
import type { Type } from "../model.js";
import { parameterVariance } from "../properties.js";
import { semantics } from "../semantics.js";
import { mapChildren, mapInstance, signaturesOf, type TypeMapper } from "./map.js";

/** What the annotations `float` and `complex` mean. */
export function numericUnion(known: KnownClass.Float | KnownClass.Complex): Type {
  const members = [knownInstance(KnownClass.Int), knownInstance(KnownClass.Float)];
  return rawUnion(known === KnownClass.Float ? members : [...members, knownInstance(KnownClass.Complex)]);
}

/** Widening is safe only where values come out. */
function mapCovariantArguments(instance: Instance, mapper: TypeMapper): Type {
  if (instance.tuple !== null) return mapInstance(instance, mapper);
  const args = instance.args.map((arg, index) => {
    const mapped = mapper.map(arg);
    return mapped !== arg &&
      parameterVariance(instance.cls, index) === Variance.Covariant &&
      instance.cls.known !== KnownClass.Slice
      ? mapped
      : arg;
  });
  return sameItems(args, instance.args) ? instance : instanceOf(instance.cls, args, instance.materialization);
}

const PROMOTER: TypeMapper = {
  map: promote,
  signature: (signature) => signatureWith(signature, { returns: promote(resolvePromotable(signature.returns)) }),
};

function resolvePromotable(type: Type): Type {
  const resolved = resolveAlias(type);
  return resolved.kind === TypeKind.Intersection ? resolved : type;
}

/** Promotable literals become their classes, `float` the numeric union, functions callables; negations go. */
export function promote(type: Type): Type {
  if ((type.contains & Contains.Promotable) === 0) return type;
  switch (type.kind) {
    case TypeKind.Literal:
      return literalFallback(type);
    case TypeKind.Instance:
      return type.cls.known === KnownClass.Float || type.cls.known === KnownClass.Complex
        ? numericUnion(type.cls.known)
        : mapCovariantArguments(type, PROMOTER);
    case TypeKind.Intersection:
      return intersectionOf(type.positive.map(promote));
    case TypeKind.Function: {
      if (semantics.functionFlags(type.identity) & (FunctionFlags.ClassMethod | FunctionFlags.StaticMethod))
        return type;
      return callableOf(
        signaturesOf(type).map((signature) =>
          signatureWith(signature, {
            origin: null,
            returns:
              resolvePromotable(signature.returns).kind === TypeKind.Intersection
                ? promote(resolveAlias(signature.returns))
                : signature.returns,
          }),
        ),
        isBuiltInFunction(type) ? CallableKind.StaticMethodLike : CallableKind.FunctionLike,
      );
    }
    case TypeKind.Union:
    case TypeKind.Callable:
      return mapChildren(type, PROMOTER);
    default:
      return type;
  }
}

const SINGLETON_PROMOTER: TypeMapper = { map: promoteSingletons, signature: (signature) => signature };

/** `None` and other singletons get `| Unknown`: where one is the only value seen, others will follow. */
export function promoteSingletons(type: Type): Type {
  if (type.kind !== TypeKind.Instance) return type;
  if (type.tuple !== null) return mapInstance(type, SINGLETON_PROMOTER);
  return type.cls.known === KnownClass.NoneType || type.cls.known === KnownClass.EllipsisType
    ? rawUnion([type, UNKNOWN])
    : type;
}
