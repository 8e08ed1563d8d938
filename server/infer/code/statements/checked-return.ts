// How much of an unannotated function's inferred result its callers are held to. The editor shows all of it.

import type { Identity } from "../../../binder/identity.js";
import { bodyNode, scopeWithIdentity } from "../../../binder/units.js";
import { MAX_NODES_FOR_INFERRED_RESULT } from "../../../limits.js";
import { NodeKind, type Return } from "../../../syntax/ast.js";
import { mapUnion } from "../../../types/algebra/union.js";
import { TypeKind, UNKNOWN } from "../../../types/base.js";
import { FunctionFlags } from "../../../types/kinds/callables.js";
import { isObject, libraryName, noneType } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { mayBeDerivedFrom } from "../../declared/classes/subclasses.js";
import { functionFlags } from "../../declared/functions/definition.js";
import { isLenient, unionOfSeen } from "../../machinery/evidence.js";
import { isEndReachable, isStatementReachable } from "../flow/reachability.js";
import { inferredReturnType, overridableIn } from "./inferred-return.js";
import { scopeSummary } from "./scope-summary.js";

/** A function that is returned is mostly a decorator's wrapper, which does not show what it wraps. */
function tellsNothing(type: Type): boolean {
  if (type.kind === TypeKind.Instance) return isObject(type) || libraryName(type.cls.identity) === "functools._Wrapped";
  return type.kind === TypeKind.Callable;
}

function givesNone({ value }: Return): boolean {
  return value === null || value.kind === NodeKind.None;
}

/** Whether it gives a value on some paths and `None` on others. No returned value is inferred to tell. */
function mayGiveNone(fn: Identity): boolean {
  const scope = scopeWithIdentity(fn);
  if (scope === null || functionFlags(fn) & (FunctionFlags.Async | FunctionFlags.Generator)) return false;
  const { returns } = scopeSummary(scope);
  if (returns.every(givesNone)) return false;
  return returns.some((each) => givesNone(each) && isStatementReachable(scope, each)) || isEndReachable(scope);
}

/** Null where they are held to nothing. */
export function checkedReturnType(fn: Identity): Type | null {
  if (!isLenient(fn.file)) return inferredReturnType(fn);
  // The typing specification says what an unannotated constructor gives.
  if (fn.name === "__init__" || fn.name === "__new__") return null;
  // The callers of a long function would pay for all of its body, and seldom learn anything certain.
  if ((bodyNode(fn)?.nodeCount ?? 0) > MAX_NODES_FOR_INFERRED_RESULT) return null;
  const cls = overridableIn(fn);
  // An override may return anything, so only the risk of `None` is worth knowing.
  if (cls !== null && mayBeDerivedFrom(cls))
    return mayGiveNone(fn) ? unionOfSeen([UNKNOWN, noneType()], fn.file, true) : null;
  return mapUnion(inferredReturnType(fn), (member) => (tellsNothing(member) ? UNKNOWN : member));
}
