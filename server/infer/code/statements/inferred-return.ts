// What a function without a return annotation gives back.

import { type Identity, IdentityKind } from "../../../binder/identity.js";
import { scopeWithIdentity } from "../../../binder/units.js";
import { Query } from "../../../db/query.js";
import { union2, unionOf } from "../../../types/algebra/union.js";
import { NEVER, TypeKind, UNKNOWN } from "../../../types/base.js";
import { hasClassFlag, specializeFor } from "../../../types/hierarchy.js";
import { FunctionFlags } from "../../../types/kinds/callables.js";
import { ClassFlags, classWithIdentity } from "../../../types/kinds/classes.js";
import { KnownClass, knownInstance, noneType } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { collectVariables } from "../../../types/transform/map.js";
import { GROWING_TYPE } from "../../../types/transform/widen.js";
import { mroOf } from "../../declared/classes/mro.js";
import { functionFlags } from "../../declared/functions/definition.js";
import { coroutineOf, declaredReturnType, functionVariables } from "../../declared/functions/signature.js";
import { ownClassMember } from "../../values/members/own.js";
import { isEndReachable } from "../flow/reachability.js";
import { returnedTypes } from "./returns.js";

/** A subclass may override a method to return whatever the method that it overrides allows. */
function allowedForOverrides(method: Identity): Type {
  const cls = method.parent?.kind === IdentityKind.Class ? classWithIdentity(method.parent) : null;
  if (cls === null || functionFlags(method) & FunctionFlags.Final || hasClassFlag(cls, ClassFlags.Final)) return NEVER;
  for (const base of mroOf(cls).slice(1)) {
    const inherited = base.kind === TypeKind.Instance ? ownClassMember(base.cls, method.name)?.type : undefined;
    if (base.kind === TypeKind.Instance && inherited?.kind === TypeKind.Function) {
      const returns = declaredReturnType(inherited.identity);
      return returns === null ||
        functionVariables(inherited.identity).some((each) => collectVariables(returns).includes(each))
        ? UNKNOWN
        : specializeFor(returns, base);
    }
  }
  return UNKNOWN;
}

function inferReturnType(fn: Identity): Type {
  const scope = fn.file.isStub ? null : scopeWithIdentity(fn);
  if (scope === null) return UNKNOWN;
  const flags = functionFlags(fn);
  const { returns, yields } = returnedTypes(scope);
  const result = unionOf(isEndReachable(scope) ? [...returns, noneType()] : returns);
  const overridden = allowedForOverrides(fn);
  if ((flags & FunctionFlags.Generator) === 0) {
    const all = union2(result, overridden);
    return flags & FunctionFlags.Async ? coroutineOf(all) : all;
  }
  const generator =
    flags & FunctionFlags.Async
      ? knownInstance(KnownClass.AsyncGeneratorType, [unionOf(yields), UNKNOWN])
      : knownInstance(KnownClass.GeneratorType, [unionOf(yields), UNKNOWN, result]);
  return union2(generator, overridden);
}

const returnTypes = new Query("inferredReturnType", inferReturnType, GROWING_TYPE);

/** As callers see it: the result of a coroutine function or a generator is wrapped. */
export function inferredReturnType(fn: Identity): Type {
  return returnTypes.get(fn);
}
