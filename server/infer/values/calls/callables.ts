// Seeing any value as its signatures.

import { Query } from "../../../db/query.js";
import { mapUnion, unionOf } from "../../../types/algebra/union.js";
import { TypeKind, UNKNOWN } from "../../../types/base.js";
import { hasClassFlag, instancesOf, resolveAlias, subclassOf } from "../../../types/hierarchy.js";
import {
  CallableKind,
  callableOf,
  FunctionFlags,
  type FunctionType,
  gradualSignature,
  type Signature,
  signatureWith,
} from "../../../types/kinds/callables.js";
import { ClassFlags } from "../../../types/kinds/classes.js";
import type { Type } from "../../../types/model.js";
import { signaturesOf } from "../../../types/transform/map.js";
import { functionFlags } from "../../declared/functions/definition.js";
import { LookupPolicy } from "../../machinery/lookup-policy.js";
import { lookupMember, valueBoundOf } from "../members/lookup.js";
import { enumMembers } from "../special/enums/members.js";
import { type ClassObject, type ConstructorStep, constructionOf, isInstanceResult } from "./constructors.js";
import { bindSignature, boundSignatures } from "./receivers.js";

function stepSignatures({ method, candidates }: ConstructorStep, made: Type, isNew: boolean): readonly Signature[] {
  if (candidates !== null)
    return candidates.map(({ signature, receiver }) =>
      receiver === null ? signature : bindSignature(signature, receiver, made),
    );
  const callable = asCallable(method);
  if (callable?.kind !== TypeKind.Callable || method.kind === TypeKind.Dynamic)
    return [gradualSignature(isNew ? UNKNOWN : made)];
  return callable.signatures.map((signature) =>
    isNew ? bindSignature(signature, UNKNOWN, made) : signatureWith(signature, { returns: made }),
  );
}

function constructorSignatures(callee: ClassObject): readonly Signature[] {
  const plan = constructionOf(callee);
  const made = instancesOf(callee) ?? UNKNOWN;
  if (plan === null) return [gradualSignature(made)];
  const { metaclassCall, creator, initializer, instance } = plan;
  const makesOthers = (signatures: readonly Signature[]) =>
    signatures.some(({ returns }) => !isInstanceResult(returns, instance.cls));
  const lookup =
    hasClassFlag(instance.cls, ClassFlags.Enum) && enumMembers(instance.cls) !== null
      ? lookupMember(callee, "__new__")
      : null;
  const finder = lookup && asCallable(lookup.type);
  if (finder?.kind === TypeKind.Callable) return finder.signatures.map((each) => bindSignature(each, callee, made));
  const outer = metaclassCall && asCallable(metaclassCall);
  const intercepted = outer?.kind === TypeKind.Callable ? outer.signatures : null;
  if (intercepted !== null && makesOthers(intercepted)) return intercepted;
  const created = creator && stepSignatures(creator, made, true);
  if (created !== null && (initializer === null || makesOthers(created))) return created;
  if (initializer !== null) return stepSignatures(initializer, made, false);
  return intercepted ?? [gradualSignature(made)];
}

function callableOfFunction(fn: FunctionType): Type {
  const flags = functionFlags(fn.identity);
  const isClassMethod = (flags & FunctionFlags.ClassMethod) !== 0;
  const kind = (flags & FunctionFlags.StaticMethod) !== 0 ? CallableKind.StaticMethodLike : CallableKind.FunctionLike;
  return callableOf(signaturesOf(fn), isClassMethod ? CallableKind.ClassMethodLike : kind);
}

function convert(type: Type): Type | null {
  switch (type.kind) {
    case TypeKind.ClassLiteral:
    case TypeKind.GenericAlias:
      return callableOf(constructorSignatures(type));
    case TypeKind.SubclassOf: {
      const made = type.instance;
      const bound = made.kind === TypeKind.TypeVar ? valueBoundOf(made) : null;
      const alternatives = bound?.kind === TypeKind.Union ? asCallable(subclassOf(bound)) : null;
      if (alternatives === null) return callableOf(constructorSignatures(type));
      return mapUnion(alternatives, (each) =>
        each.kind === TypeKind.Callable
          ? callableOf(each.signatures.map((signature) => signatureWith(signature, { returns: made })))
          : each,
      );
    }
    case TypeKind.Union: {
      const members = type.members.map(asCallable);
      return members.every((member) => member !== null) ? unionOf(members) : null;
    }
    case TypeKind.Intersection: {
      const known = type.positive.filter((part) => part.kind !== TypeKind.Dynamic);
      return [...known, ...type.positive].map(asCallable).find((callable) => callable !== null) ?? null;
    }
    case TypeKind.Alias:
      return asCallable(resolveAlias(type));
    case TypeKind.TypeVar:
      return asCallable(valueBoundOf(type));
    case TypeKind.KnownValue: {
      const signatures = type.behaviour.signatures?.(type);
      return signatures === undefined ? asCallable(type.behaviour.fallback(type)) : callableOf(signatures);
    }
    default: {
      const method = lookupMember(type, "__call__", LookupPolicy.NoInstance);
      return method?.isDefinite ? asCallable(method.type) : null;
    }
  }
}

const callables = new Query("asCallable", convert, {
  initial: (): Type | null => callableOf([gradualSignature(UNKNOWN)]),
});

/** A callable type, or a union of them: classes give their constructors, instances `__call__`. Null if not callable. */
export function asCallable(type: Type): Type | null {
  switch (type.kind) {
    case TypeKind.Callable:
      return type;
    case TypeKind.Function:
      return callableOfFunction(type);
    case TypeKind.BoundMethod: {
      const signatures = boundSignatures(type);
      return signatures.length === 0 ? null : callableOf(signatures);
    }
    case TypeKind.Dynamic:
    case TypeKind.Never:
      return callableOf([gradualSignature(type)]);
    case TypeKind.Truthiness:
      return null;
    default:
      return callables.get(type);
  }
}
