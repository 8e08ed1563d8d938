// `functools.cache` and `lru_cache`, which keep the signature of what they wrap. The stubs keep only its result.

import { unionOf } from "../../../../types/algebra/union.js";
import { NO_TYPES, TypeKind } from "../../../../types/base.js";
import { CallableKind, type CallableType, callableOf, type Signature } from "../../../../types/kinds/callables.js";
import { instanceOf } from "../../../../types/kinds/classes.js";
import { type KnownValue, knownValue, type ValueBehaviour } from "../../../../types/kinds/values.js";
import type { Type } from "../../../../types/model.js";
import { gradualValue, substitute } from "../../../../types/transform/substitute.js";
import type { Passed } from "../arguments.js";
import { asCallable } from "../callables.js";
import { invoke } from "../invoke.js";
import { CallOutcome, CallStatus } from "../outcome.js";

function signaturesIn({ types: [callable] }: KnownValue): readonly Signature[] {
  return callable.kind === TypeKind.Callable ? callable.signatures : NO_TYPES;
}

function rebound(value: KnownValue, bind: (callable: CallableType) => CallableType): Type {
  const [callable, ...rest] = value.types;
  return callable.kind === TypeKind.Callable ? knownValue(CACHED, [bind(callable), ...rest]) : value;
}

/** `types` holds what can be called, the stub's wrapper, and what is wrapped, which binding leaves as it is. */
const CACHED: ValueBehaviour = {
  name: "cached function",
  isRefinement: true,
  fallback: ({ types }) => types[1],
  display: ({ types }) => ["_lru_cache_wrapper[", types[0], "]"],
  signatures: signaturesIn,
  member: ({ types }, name) => (name === "__wrapped__" ? types[2] : null),
  bound: (value, bind) =>
    rebound(value, (callable) => {
      const result = bind(callable);
      return result === callable ? callable : callableOf(result.signatures);
    }),
};

/** What `lru_cache(maxsize)` gives. `types` holds the stub's callable. */
const CACHE_DECORATOR: ValueBehaviour = {
  name: "cache decorator",
  isRefinement: true,
  fallback: ({ types }) => types[0],
  display: ({ types }) => [types[0]],
  signatures: signaturesIn,
  called: (value, [wrapped]) => cached(signaturesIn(value)[0].returns, wrapped),
};

/** Null where the stub has to do: an object or a class may be a descriptor, or be used as more than a callable. */
function cached(wrapper: Type, wrapped: Type): Type | null {
  const isFunction = [TypeKind.Function, TypeKind.BoundMethod, TypeKind.Callable].includes(wrapped.kind);
  const callable = isFunction ? asCallable(wrapped) : null;
  if (callable?.kind !== TypeKind.Callable || wrapper.kind !== TypeKind.Instance) return null;
  const results = callable.signatures.map(({ returns, typeParameters }) =>
    substitute(
      returns,
      typeParameters,
      typeParameters.map((each) => gradualValue(each)),
    ),
  );
  return knownValue(CACHED, [
    callableOf(callable.signatures, CallableKind.FunctionLike),
    instanceOf(wrapper.cls, [unionOf(results)]),
    callableOf(callable.signatures),
  ]);
}

/** The result of calling `cache` or `lru_cache`, given the stub's result and the first argument. */
export function cacheResult(declared: Type, first: Type | null): Type {
  if (declared.kind === TypeKind.Callable) return knownValue(CACHE_DECORATOR, [declared]);
  return (first && cached(declared, first)) ?? declared;
}

export function isCached(type: Type): boolean {
  return type.kind === TypeKind.KnownValue && type.behaviour === CACHED;
}

/** The cached function as a plain, static or class method. */
export function cachedAs(type: Type, kind: CallableKind): Type {
  return type.kind === TypeKind.KnownValue ? rebound(type, ({ signatures }) => callableOf(signatures, kind)) : type;
}

/** Arguments that fit the signature have to be hashable too, which is all that the stub asks of them. */
export function checkCacheKeys(callee: KnownValue, args: readonly Passed[], outcome: CallOutcome): CallOutcome {
  const keys = args.map((argument) => argument.narrowedTo(argument.finalType()));
  const { status, complaints } = invoke(CACHED.fallback(callee), keys, null);
  return status === CallStatus.Ok ? outcome : new CallOutcome(status, outcome.returns, outcome.chosen, complaints);
}
