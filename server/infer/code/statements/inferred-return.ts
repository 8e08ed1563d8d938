// What a function without a return annotation gives back.

import { type Identity, IdentityKind } from "../../../binder/identity.js";
import { scopeWithIdentity } from "../../../binder/units.js";
import { Query } from "../../../db/query.js";
import type { SourceFile } from "../../../project/model.js";
import { provenanceAt, traced } from "../../../types/algebra/provenance.js";
import { unionOf } from "../../../types/algebra/union.js";
import { NEVER, NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { hasClassFlag, specializeFor } from "../../../types/hierarchy.js";
import { FunctionFlags } from "../../../types/kinds/callables.js";
import { ClassFlags, classWithIdentity, type PyClass, tupleOf } from "../../../types/kinds/classes.js";
import { Provenance } from "../../../types/kinds/sets.js";
import { isNone, KnownClass, knownInstance, noneType } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { collectVariables, mapChildren, mapSignatureParts, type TypeMapper } from "../../../types/transform/map.js";
import { promote } from "../../../types/transform/promote.js";
import { GROWING_TYPE } from "../../../types/transform/widen.js";
import { mroOf } from "../../declared/classes/mro.js";
import { functionFlags } from "../../declared/functions/definition.js";
import {
  coroutineOf,
  declaredReturnType,
  functionVariables,
  hasInferredResult,
} from "../../declared/functions/signature.js";
import { isLenient, unionOfSeen } from "../../machinery/evidence.js";
import { ownClassMember } from "../../values/members/own.js";
import { isEndReachable } from "../flow/reachability.js";
import { returnedTypes } from "./returns.js";

/** The class of a method that can be overridden. */
export function overridableIn(method: Identity): PyClass | null {
  const cls = method.parent?.kind === IdentityKind.Class ? classWithIdentity(method.parent) : null;
  return cls === null || functionFlags(method) & FunctionFlags.Final || hasClassFlag(cls, ClassFlags.Final)
    ? null
    : cls;
}

/** What the nearest base with an annotation allows the method to return. */
export function inheritedReturnType(method: Identity, cls: PyClass): Type | null {
  for (const base of mroOf(cls).slice(1)) {
    const inherited = base.kind === TypeKind.Instance ? ownClassMember(base.cls, method.name)?.type : undefined;
    const returns = inherited?.kind === TypeKind.Function ? declaredReturnType(inherited.identity) : null;
    if (base.kind !== TypeKind.Instance || inherited?.kind !== TypeKind.Function || returns === null) continue;
    const isGeneric = functionVariables(inherited.identity).some((each) => collectVariables(returns).includes(each));
    return isGeneric ? UNKNOWN : specializeFor(returns, base);
  }
  return null;
}

/** A subclass may override a method to return whatever the method that it overrides allows. */
function allowedForOverrides(method: Identity, own: Type): Type {
  const cls = overridableIn(method);
  if (cls === null) return NEVER;
  // A method that gives nothing leaves its result to subclasses, even to those of other projects.
  const isBlank = own === NEVER || isNone(own) || own === tupleOf(NO_TYPES);
  return inheritedReturnType(method, cls) ?? (isBlank || !isLenient(method.file) ? UNKNOWN : NEVER);
}

/** A function whose own result is inferred could lead back to this one, and the type would have no end. */
function isOpenEnded(type: Type): boolean {
  const fn = type.kind === TypeKind.BoundMethod ? type.method : type.kind === TypeKind.Property ? type.getter : type;
  return fn?.kind === TypeKind.Function && hasInferredResult(fn.identity);
}

/** A result as callers get it. Whatever union is in it, nobody has promised that each member can come back. */
function asResult(type: Type, file: SourceFile): Type {
  if (isOpenEnded(type)) return UNKNOWN;
  if (type.kind !== TypeKind.Union && type.kind !== TypeKind.Intersection && type.depth === 0) return type;
  const mapper: TypeMapper = {
    map: (part) => asResult(part, file),
    signature: (signature) => mapSignatureParts(signature, mapper),
  };
  const mapped = mapChildren(type, mapper);
  if (mapped.kind !== TypeKind.Union || !isLenient(file)) return mapped;
  return traced(mapped, [mapped], (_part, index) =>
    isNone(mapped.members[index]) ? provenanceAt(mapped, index) : Provenance.Possible,
  );
}

function inferReturnType(fn: Identity): Type {
  const scope = fn.file.isStub ? null : scopeWithIdentity(fn);
  if (scope === null) return UNKNOWN;
  const flags = functionFlags(fn);
  // The body of an overload never runs.
  if (flags & FunctionFlags.Overload) return flags & FunctionFlags.Async ? coroutineOf(UNKNOWN) : UNKNOWN;
  const { returns, yields } = returnedTypes(scope);
  const result = asResult(
    promote(unionOfSeen(isEndReachable(scope) ? [...returns, noneType()] : returns, fn.file, true)),
    fn.file,
  );
  const overridden = allowedForOverrides(fn, flags & FunctionFlags.Generator ? unionOf(yields) : result);
  if ((flags & FunctionFlags.Generator) === 0) {
    const all = overridden === NEVER ? result : unionOfSeen([result, overridden], fn.file);
    return flags & FunctionFlags.Async ? coroutineOf(all) : all;
  }
  const yielded = asResult(unionOfSeen(yields, fn.file, true), fn.file);
  const generator =
    flags & FunctionFlags.Async
      ? knownInstance(KnownClass.AsyncGeneratorType, [yielded, UNKNOWN])
      : knownInstance(KnownClass.GeneratorType, [yielded, UNKNOWN, result]);
  return overridden === NEVER ? generator : unionOfSeen([generator, overridden], fn.file);
}

const returnTypes = new Query("inferredReturnType", inferReturnType, GROWING_TYPE);

/** As callers see it: the result of a coroutine function or a generator is wrapped. */
export function inferredReturnType(fn: Identity): Type {
  return returnTypes.get(fn);
}
