// The types that go into and come out of properties and other descriptors.

import { ParameterKind } from "../../../syntax/ast.js";
import { intersectionOf } from "../../../types/algebra/intersection.js";
import { unionOf } from "../../../types/algebra/union.js";
import { ANY, Contains, NEVER, TypeKind, UNKNOWN } from "../../../types/base.js";
import { resolveAlias, upperBoundOf } from "../../../types/hierarchy.js";
import { type Signature, Tail } from "../../../types/kinds/callables.js";
import { membersOf } from "../../../types/kinds/sets.js";
import type { PropertyType } from "../../../types/kinds/values.js";
import { indexOfVariable, VariableKind } from "../../../types/kinds/variables.js";
import type { Type } from "../../../types/model.js";
import { replaceParts } from "../../../types/transform/map.js";
import { LookupPolicy } from "../../machinery/lookup-policy.js";
import { asCallable } from "../calls/callables.js";
import { receiverVariable } from "../calls/receivers.js";
import { lookupMember } from "../members/lookup.js";

function signaturesOfValue(callee: Type | null): readonly Signature[] | null {
  const callable = callee && asCallable(callee);
  return callable?.kind === TypeKind.Callable ? callable.signatures : null;
}

/** `type` with `self` for `Self`, and for the `T` of `self: T`. */
function forReceiver(type: Type, signature: Signature, self: Type): Type {
  const first = signature.parameters[0];
  const own = first === undefined ? null : receiverVariable(first);
  const standsForSelf = (part: Type) =>
    part.kind === TypeKind.TypeVar &&
    (part.variableKind === VariableKind.Self || (part === own && indexOfVariable(signature.typeParameters, own) >= 0));
  return replaceParts(type, Contains.TypeVar, (part) => (standsForSelf(part) ? self : null));
}

/** What the signature takes as the last of `count` positional arguments. */
function lastArgumentType(signature: Signature, count: number): Type {
  const { parameters, typeParameters, tail } = signature;
  const positional = parameters.filter((each) => each.kind <= ParameterKind.PositionalOrKeyword);
  const taker = positional[count - 1] ?? parameters.find((each) => each.kind === ParameterKind.Variadic);
  if (taker === undefined) return tail === Tail.Plain ? NEVER : ANY;
  const { type } = taker;
  const isOwn =
    type.kind === TypeKind.TypeVar &&
    type.variableKind === VariableKind.TypeVar &&
    indexOfVariable(typeParameters, type) >= 0;
  return isOwn && type !== parameters[0].type ? upperBoundOf(type) : type;
}

export function propertyResult({ getter }: PropertyType, self: Type): Type {
  const results = signaturesOfValue(getter)?.map((each) => forReceiver(each.returns, each, self));
  return results === undefined ? UNKNOWN : unionOf(results);
}

/** What a property's setter takes; null if there is none. */
export function propertyInput({ setter }: PropertyType, self: Type): Type | null {
  if (setter === null) return null;
  const inputs = signaturesOfValue(setter)?.map((each) => forReceiver(lastArgumentType(each, 2), each, self));
  return inputs === undefined ? UNKNOWN : unionOf(inputs);
}

/** What a bound `__set__` or `__setattr__` takes as the value. Of alternatives, each has to take it. */
export function hookInput(hook: Type): Type {
  const inputs = membersOf(resolveAlias(hook)).map((each) => {
    if (each.kind === TypeKind.Dynamic) return each;
    const signatures = signaturesOfValue(each);
    return signatures === null ? UNKNOWN : unionOf(signatures.map((signature) => lastArgumentType(signature, 2)));
  });
  return intersectionOf(inputs);
}

/** What an attribute's `__set__` takes; null if it has none. */
export function descriptorInput(attribute: Type): Type | null {
  const isObjectOfClass = (each: Type) => each.kind === TypeKind.Instance;
  if (!membersOf(resolveAlias(attribute)).every(isObjectOfClass)) return null;
  const setter = lookupMember(attribute, "__set__", LookupPolicy.NoInstance | LookupPolicy.NoGetattr);
  return setter === null || (setter.type.kind === TypeKind.Dynamic && !setter.isDeclared)
    ? null
    : hookInput(setter.type);
}
