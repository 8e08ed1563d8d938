// Whether one method can stand in for another.

import { sameItemsBy } from "../../../db/equality.js";
import {
  applyDescriptor,
  asCallable,
  boundSignatures,
  functionFlags,
  hasInferredResult,
  isLenient,
  overloadsOf,
  writtenSignature,
} from "../../../infer/index.js";
import { ParameterKind } from "../../../syntax/ast.js";
import { Contains, TypeKind, UNKNOWN } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { subclassOf } from "../../../types/hierarchy.js";
import {
  boundMethod,
  CallableKind,
  callableOf,
  FunctionFlags,
  type FunctionType,
  type Signature,
  type SignatureParameter,
  signatureWith,
  Tail,
} from "../../../types/kinds/callables.js";
import type { Instance } from "../../../types/kinds/classes.js";
import type { Type } from "../../../types/model.js";
import { explainNotAssignable, isAssignable, isDisjoint } from "../../../types/relations/relate.js";
import { signaturesOf } from "../../../types/transform/map.js";

/** Constructors and their hooks are called on a known class, never through a base. */
export const CONSTRUCTOR_METHODS: ReadonlySet<string> = new Set([
  "__init__",
  "__new__",
  "__post_init__",
  "__init_subclass__",
]);

export function isMethodType(type: Type): boolean {
  return (
    type.kind === TypeKind.Function || (type.kind === TypeKind.Callable && type.callableKind !== CallableKind.Regular)
  );
}

export type BindingStyle = "instance" | "class" | "static";

export function bindingStyle(method: Type): BindingStyle {
  const flags = method.kind === TypeKind.Function ? functionFlags(method.identity) : FunctionFlags.None;
  const kind = method.kind === TypeKind.Callable ? method.callableKind : null;
  if ((flags & FunctionFlags.ClassMethod) !== 0 || kind === CallableKind.ClassMethodLike) return "class";
  return (flags & FunctionFlags.StaticMethod) !== 0 || kind === CallableKind.StaticMethodLike ? "static" : "instance";
}

/** What a body was seen to return binds no other method. */
export function asPromised(signature: Signature): Signature {
  return hasInferredResult(signature.origin) ? signatureWith(signature, { returns: UNKNOWN }) : signature;
}

/** Without annotations, nothing says that the optional parameters are meant for every subclass. */
function asDemanded(signature: Signature): Signature {
  const { origin, parameters, returns } = asPromised(signature);
  if (origin === null || !isLenient(origin.file) || returns !== UNKNOWN || parameters.some((each) => each.isAnnotated))
    return signature;
  const isRequired = ({ kind, hasDefault }: SignatureParameter) =>
    !hasDefault && kind !== ParameterKind.Variadic && kind !== ParameterKind.KeywordVariadic;
  return parameters.every(isRequired) || signature.tail === Tail.Gradual
    ? signature
    : signatureWith(signature, { parameters: parameters.filter(isRequired) });
}

/** Infers no body. */
function promisedSignatures(method: FunctionType): readonly Signature[] {
  const { identity } = method;
  const isPlain = hasInferredResult(identity) && overloadsOf(identity).overloads.length === 0;
  return isPlain && method.specialized === null ? [writtenSignature(identity)] : signaturesOf(method).map(asPromised);
}

/** Most overrides repeat their base's signature, or have no annotations either. */
function isVerbatim(method: Type, base: Type): boolean {
  if (method.kind !== TypeKind.Function || base.kind !== TypeKind.Function) return false;
  if (bindingStyle(method) !== bindingStyle(base)) return false;
  return sameItemsBy(
    promisedSignatures(method),
    promisedSignatures(base),
    (a, b) =>
      (a.returns === b.returns || a.returns === UNKNOWN || b.returns === UNKNOWN) &&
      sameItemsBy(
        a.parameters,
        b.parameters,
        (x, y) =>
          x.name === y.name &&
          x.kind === y.kind &&
          x.hasDefault === y.hasDefault &&
          (x.type === y.type || !x.isAnnotated),
      ),
  );
}

function boundTo(method: Type, instance: Instance): Type {
  const owner = subclassOf(instance);
  const isNew = method.kind === TypeKind.Function && method.identity.name === "__new__";
  const bound = isNew ? boundMethod(method, owner) : (applyDescriptor(method, instance, owner) ?? method);
  const callable = asCallable(bound) ?? bound;
  return callable.kind === TypeKind.Callable ? callableOf(callable.signatures.map(asPromised)) : callable;
}

/** Whether an annotation of `self` rules out the instances of the class. */
function rejectsReceiver(method: Type, instance: Instance): boolean {
  if (method.kind !== TypeKind.Function || bindingStyle(method) !== "instance") return false;
  return promisedSignatures(method).every(({ parameters: [first] }) => {
    if (first === undefined) return true;
    const isPlain = first.kind <= ParameterKind.PositionalOrKeyword && (first.type.contains & Contains.TypeVar) === 0;
    return isPlain && first.isAnnotated && isDisjoint(instance, first.type);
  });
}

/** Overloads that are chosen by the type of `self` promise nothing to a class that none of them is for. */
function servesOtherReceivers(method: Type, instance: Instance): boolean {
  if (method.kind !== TypeKind.Function || bindingStyle(method) !== "instance") return false;
  return promisedSignatures(method).length > 1 && boundSignatures(boundMethod(method, instance)).length === 0;
}

/** The base's signature, without the keywords that the override has given other names or none. */
function withoutLostKeywords(base: Signature, overrides: readonly Signature[]): Signature {
  const isLost = (parameter: SignatureParameter, index: number) =>
    parameter.kind === ParameterKind.PositionalOrKeyword &&
    overrides.some(({ parameters, origin }) => {
      const isGathered = parameters.slice(0, index + 1).some(({ kind }) => kind === ParameterKind.Variadic);
      if (isGathered) return origin !== null && isLenient(origin.file);
      const own = parameters.at(index);
      return own?.kind === ParameterKind.PositionalOrKeyword
        ? own.name !== parameter.name
        : own?.kind === ParameterKind.PositionalOnly;
    });
  const last = base.parameters.findLastIndex(isLost);
  const parameters = base.parameters.map((parameter, index) =>
    index <= last ? { ...parameter, kind: ParameterKind.PositionalOnly } : parameter,
  );
  return signatureWith(base, { parameters });
}

export interface MethodMismatch {
  readonly rule: "incompatible-method-override" | "lost-keyword-for-regular-parameter";
  explain(): readonly string[];
}

/** Null if `method` takes every call that `base` does, on an instance of the class. */
export function compareMethods(method: Type, base: Type, instance: Instance): MethodMismatch | null {
  if (method === base || isVerbatim(method, base)) return null;
  if (rejectsReceiver(base, instance) || servesOtherReceivers(base, instance)) return null;
  if (rejectsReceiver(method, instance))
    return { rule: "incompatible-method-override", explain: () => [`It cannot be called on ${quoted(instance)}`] };
  const own = boundTo(method, instance);
  const whole = boundTo(base, instance);
  const inherited = whole.kind === TypeKind.Callable ? callableOf(whole.signatures.map(asDemanded)) : whole;
  if (isAssignable(own, inherited)) return null;
  const losesOnlyKeywords =
    own.kind === TypeKind.Callable &&
    inherited.kind === TypeKind.Callable &&
    isAssignable(own, callableOf(inherited.signatures.map((each) => withoutLostKeywords(each, own.signatures))));
  return {
    rule: losesOnlyKeywords ? "lost-keyword-for-regular-parameter" : "incompatible-method-override",
    explain: () => [
      `The inherited signature is ${quoted(whole, own)}, and this one is ${quoted(own, whole)}`,
      ...explainNotAssignable(own, inherited),
    ],
  };
}
