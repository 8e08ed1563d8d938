// Reading an expected type.
//
// This folder reads expected types and tries expressions under them. An expected type guides inference and is never
// enforced here.

import { flatMapped } from "../../../db/flat-map.js";
import { unionOf } from "../../../types/algebra/union.js";
import { Contains, TypeKind, UNKNOWN, UNSPECIFIED } from "../../../types/base.js";
import { hasClassFlag, ownInstance, resolveAlias, unknownInstance } from "../../../types/hierarchy.js";
import { type CallableType, callableOf, type Signature } from "../../../types/kinds/callables.js";
import { ClassFlags, classObjectOf, instanceOf } from "../../../types/kinds/classes.js";
import { KnownClass } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import { solveAssignment } from "../../../types/solver/solver.js";
import { replaceParts } from "../../../types/transform/map.js";
import { classTypeParameters } from "../../declared/classes/hierarchy.js";
import { asCallable } from "../calls/callables.js";

/** The alternatives that it offers, with aliases and nested unions opened and negations left out. */
export function expectedMembers(expected: Type): readonly Type[] {
  const type = resolveAlias(expected);
  if (type.kind === TypeKind.Intersection) return flatMapped(type.positive, expectedMembers);
  if (type.kind !== TypeKind.Union) return [type];
  const isFlat = type.members.every(
    (member) => member.kind !== TypeKind.Alias && member.kind !== TypeKind.Intersection,
  );
  return isFlat ? type.members : flatMapped(type.members, expectedMembers);
}

/** The signature that a value has to have, if the expected type offers just one. */
export function expectedSignature(expected: Type): Signature | null {
  if (expected.kind === TypeKind.Dynamic || expected.kind === TypeKind.Literal) return null;
  const callables: CallableType[] = [];
  for (const member of expectedMembers(expected)) {
    const callable =
      member.kind === TypeKind.Instance && hasClassFlag(member.cls, ClassFlags.Protocol) ? asCallable(member) : member;
    if (callable?.kind === TypeKind.Callable) callables.push(callable);
  }
  const widest = callables.length > 1 ? unionOf(callables) : callables[0];
  return widest?.kind === TypeKind.Callable && widest.signatures.length === 1 ? widest.signatures[0] : null;
}

/** The expected type as the type of a value. */
export function withoutUnspecified(expected: Type): Type {
  return replaceParts(expected, Contains.Unspecified, (part) => (part === UNSPECIFIED ? UNKNOWN : null));
}

export function mentionsTypeForm(expected: Type): boolean {
  const type = expected.kind === TypeKind.Alias ? resolveAlias(expected) : expected;
  return type.kind === TypeKind.TypeForm || (type.kind === TypeKind.Union && type.members.some(mentionsTypeForm));
}

/** A generic class passed where a factory is expected takes its arguments from what the factory has to make. */
export function specializeFactory(type: Type, expected: Type): Type {
  if (type.kind !== TypeKind.ClassLiteral) return type;
  const wanted = expectedSignature(expected);
  if (wanted === null || wanted.returns.kind === TypeKind.Dynamic) return type;
  const variables = classTypeParameters(type.cls);
  if (variables.length === 0 || type.cls.known === KnownClass.Tuple) return type;
  const made = expectedMembers(wanted.returns).filter((member) => isAssignable(unknownInstance(type.cls), member));
  if (made.length !== 1 || (made[0].contains & Contains.Unspecified) !== 0) return type;
  const factory = classObjectOf(ownInstance(type.cls));
  const args = solveAssignment(variables, factory, callableOf([wanted])).filter((arg) => arg !== null);
  if (args.length < variables.length || args.some((arg) => (arg.contains & Contains.Unspecified) !== 0)) return type;
  const specialized = classObjectOf(instanceOf(type.cls, args));
  return isAssignable(specialized, expected) ? specialized : type;
}
