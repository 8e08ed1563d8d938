// Building the members that no source code declares.

import { IdentityKind } from "../../../binder/identity.js";
import { ParameterKind } from "../../../syntax/ast.js";
import { TypeKind, UNKNOWN } from "../../../types/base.js";
import { ownInstance } from "../../../types/hierarchy.js";
import {
  CallableKind,
  callableOf,
  makeParameter,
  type Signature,
  type SignatureParameter,
  signatureWith,
} from "../../../types/kinds/callables.js";
import { type PyClass, tupleOf } from "../../../types/kinds/classes.js";
import { strLiteral } from "../../../types/kinds/literals.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { type TypeVarType, typeVariableWith, VariableKind } from "../../../types/kinds/variables.js";
import { isInstanceOf, type KnownClass, knownClass } from "../../../types/known-classes.js";
import { found, type Lookup, Qualifiers, withType } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { mapChildren, mapSignatureParts, type TypeMapper } from "../../../types/transform/map.js";
import { selfVariable } from "../../declared/annotations/variables/binding.js";
import { asCallable } from "../calls/callables.js";
import { ownClassMember } from "../members/own.js";

export function positionalOnly(name: string, type: Type, hasDefault = false): SignatureParameter {
  return makeParameter(ParameterKind.PositionalOnly, name, type, { hasDefault });
}

export function unannotated(kind: ParameterKind, name: string): SignatureParameter {
  return makeParameter(kind, name, UNKNOWN, { isAnnotated: false });
}

export function synthesizedMethod(signatures: readonly Signature[], kind = CallableKind.FunctionLike): Lookup {
  return found(callableOf(signatures, kind), true, true);
}

export function classVariable(type: Type): Lookup {
  return found(type, true, true, Qualifiers.ClassVar);
}

export function tupleOfNames(names: readonly string[]): Type {
  return tupleOf(names.map((name) => strLiteral(name, false)));
}

/** `Self` as a synthesized method binds it. No `def` has a negative ordinal, so the owner clashes with none. */
export function synthesizedSelf(cls: PyClass, method: string): TypeVarType {
  return selfVariable(cls, cls.identity.child(IdentityKind.Function, method, -1));
}

/** The signatures of anything callable, over all members of a union. */
export function signaturesOfCallable(type: Type): readonly Signature[] {
  const callable = asCallable(type);
  if (callable === null) return [];
  return membersOf(callable).flatMap((member) => (member.kind === TypeKind.Callable ? member.signatures : []));
}

export function isPositionalParameter({ kind }: SignatureParameter): boolean {
  return kind === ParameterKind.PositionalOnly || kind === ParameterKind.PositionalOrKeyword;
}

/** A member of one of typeshed's fallback classes, as if `cls` had declared it. */
export function borrowedMember(lender: KnownClass, cls: PyClass, name: string): Lookup | null {
  const member = ownClassMember(knownClass(lender), name);
  if (member?.type.kind !== TypeKind.Function) return member;
  const own = ownInstance(cls);
  const rebound = (variable: TypeVarType) =>
    variable.variableKind === VariableKind.Self ? typeVariableWith(variable, { specializedBound: own }) : variable;
  const mapper: TypeMapper = {
    map: (part) => {
      if (part.kind === TypeKind.TypeVar) return rebound(part);
      return isInstanceOf(part, lender) ? own : mapChildren(part, mapper);
    },
    signature: (signature) =>
      signatureWith(mapSignatureParts(signature, mapper), { typeParameters: signature.typeParameters.map(rebound) }),
  };
  return withType(member, mapChildren(member.type, mapper));
}
