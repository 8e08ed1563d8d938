// Putting types in the place of type variables.

import { sameItems } from "../../db/equality.js";
import { ParameterKind } from "../../syntax/ast.js";
import { Contains, NO_TYPES, TypeKind, UNKNOWN } from "../base.js";
import {
  CallableKind,
  type CallableType,
  callableOf,
  type FunctionType,
  gradualSignature,
  makeParameter,
  type Signature,
  type SignatureParameter,
  signatureWith,
  tailVariable,
} from "../kinds/callables.js";
import { homogeneousTuple, tupleOf } from "../kinds/classes.js";
import { indexOfVariable, type TypeVarType, typeVariableWith, VariableKind, VariablePart } from "../kinds/variables.js";
import type { Type } from "../model.js";
import { semantics } from "../semantics.js";
import { isTypeVarTuple, mapChildren, mapParameters, type TypeMapper } from "./map.js";

export class Substitution implements TypeMapper {
  /** A function may mention itself in its own signature. */
  private openFunctions: FunctionType[] | null = null;

  /** A `ParamSpec` takes a parameters value, another `ParamSpec` or a dynamic type; a `TypeVarTuple` takes a tuple. */
  constructor(
    readonly variables: readonly TypeVarType[],
    readonly values: readonly Type[],
  ) {}

  map(type: Type): Type {
    if ((type.contains & Contains.TypeVar) === 0) return type;
    if (type.kind === TypeKind.TypeVar) return this.variable(type);
    if (type.kind === TypeKind.Function) return this.function(type);
    if (type.kind === TypeKind.Callable && this.endsInOverloads(type)) {
      return callableOf(
        type.signatures.flatMap((signature) => this.signatures(signature)),
        type.callableKind,
      );
    }
    return mapChildren(type, this);
  }

  signature(signature: Signature): Signature {
    return this.withTail(signature, this.tailValue(signature)?.[0] ?? null);
  }

  /** More than one, if the signature ends in a `ParamSpec` that stands for overloads. */
  signatures(signature: Signature): readonly Signature[] {
    return this.tailValue(signature)?.map((tail) => this.withTail(signature, tail)) ?? [this.withTail(signature, null)];
  }

  private variable(variable: TypeVarType): Type {
    const index = indexOfVariable(this.variables, variable);
    if (index < 0) return variable.variableKind === VariableKind.Self ? this.specializeSelf(variable) : variable;
    const value = this.values[index];
    if (variable.part === VariablePart.Whole) return value;
    if (value.kind === TypeKind.TypeVar) return typeVariableWith(value, { part: variable.part });
    const inner = value.kind === TypeKind.Callable ? tailVariable(value.signatures[0]) : null;
    return inner === null ? UNKNOWN : typeVariableWith(inner, { part: variable.part });
  }

  private specializeSelf(self: TypeVarType): TypeVarType {
    if (
      self.specializedBound === null &&
      !this.variables.some((each) => each.owner === self.declaration && each.variableKind !== VariableKind.Self)
    ) {
      return self;
    }
    const bound = semantics.boundsOf(self).bound;
    const specializedBound = bound === null ? null : this.map(bound);
    return specializedBound === bound ? self : typeVariableWith(self, { specializedBound });
  }

  private function(fn: FunctionType): Type {
    this.openFunctions ??= [];
    if (this.openFunctions.includes(fn)) return fn;
    this.openFunctions.push(fn);
    const mapped = mapChildren(fn, this);
    this.openFunctions.pop();
    return mapped;
  }

  private endsInOverloads(callable: CallableType): boolean {
    return callable.signatures.some((signature) => (this.tailValue(signature)?.length ?? 0) > 1);
  }

  /** The parameter lists that replace the signature's `ParamSpec`, if this substitution gives it any. */
  private tailValue(signature: Signature): readonly Signature[] | null {
    const variable = tailVariable(signature);
    const index = variable === null ? -1 : indexOfVariable(this.variables, variable);
    if (index < 0) return null;
    const value = this.values[index];
    if (value.kind === TypeKind.TypeVar) return null;
    return value.kind === TypeKind.Callable ? value.signatures : [gradualSignature(UNKNOWN, NO_TYPES, value)];
  }

  private withTail(signature: Signature, tail: Signature | null): Signature {
    if ((signature.contains & Contains.TypeVar) === 0) return signature;
    const own = tail === null ? signature.parameters : signature.parameters.slice(0, -2);
    const mapped = mapParameters(own, this);
    const parameters = mapped === own ? own : spliceUnpacked(mapped);
    const returns = this.map(signature.returns);
    const typeParameters = this.remaining(signature.typeParameters);
    if (tail !== null) {
      return signatureWith(signature, {
        typeParameters: [...typeParameters, ...tail.typeParameters.filter((each) => !typeParameters.includes(each))],
        parameters: [...parameters, ...tail.parameters],
        tail: tail.tail,
        returns,
      });
    }
    if (
      parameters === signature.parameters &&
      returns === signature.returns &&
      typeParameters === signature.typeParameters
    )
      return signature;
    return signatureWith(signature, { typeParameters, parameters, returns });
  }

  /** The type parameters that this substitution leaves open. */
  private remaining(typeParameters: readonly TypeVarType[]): readonly TypeVarType[] {
    if (typeParameters.length === 0) return typeParameters;
    const open: TypeVarType[] = [];
    for (const each of typeParameters) {
      if (indexOfVariable(this.variables, each) >= 0) continue;
      open.push(each.variableKind === VariableKind.Self ? this.specializeSelf(each) : each);
    }
    return sameItems(open, typeParameters) ? typeParameters : open.slice();
  }
}

/** `*args: *tuple[int, str]`, left by substituting for a `TypeVarTuple`, becomes two nameless parameters. */
function spliceUnpacked(parameters: readonly SignatureParameter[]): readonly SignatureParameter[] {
  const at = parameters.findIndex((each) => each.isUnpacked && each.kind === ParameterKind.Variadic);
  const packed = at < 0 ? null : parameters[at];
  if (packed?.type.kind !== TypeKind.Instance || packed.type.tuple === null) return parameters;
  const { prefix, variadic, suffix } = packed.type.tuple;
  if (suffix.length > 0 || (prefix.length > 0 && parameters[at - 1]?.kind === ParameterKind.PositionalOrKeyword))
    return parameters;
  const spliced = prefix.map((type) => makeParameter(ParameterKind.PositionalOnly, null, type));
  if (variadic !== null)
    spliced.push(
      makeParameter(packed.kind, packed.name, variadic, { ...packed, isUnpacked: isTypeVarTuple(variadic) }),
    );
  return [...parameters.slice(0, at), ...spliced, ...parameters.slice(at + 1)];
}

export function substitute(type: Type, variables: readonly TypeVarType[], values: readonly Type[]): Type {
  if (variables.length === 0 || (type.contains & Contains.TypeVar) === 0) return type;
  return new Substitution(variables, values).map(type);
}

/** What a variable stands for when nothing is known: `Unknown`, `...` or `*tuple[Unknown, ...]`. */
export function gradualValue(variable: TypeVarType, dynamic: Type = UNKNOWN): Type {
  if (variable.variableKind === VariableKind.TypeVarTuple) return homogeneousTuple(dynamic);
  if (variable.variableKind !== VariableKind.ParamSpec) return dynamic;
  return callableOf([gradualSignature(UNKNOWN, NO_TYPES, dynamic)], CallableKind.Parameters);
}

/** What a variable stands for inside its own class or alias. */
export function ownValue(variable: TypeVarType): Type {
  return variable.variableKind === VariableKind.TypeVarTuple ? tupleOf(NO_TYPES, variable) : variable;
}

/** Completes `given` with each missing variable's default, which may mention the earlier ones. */
export function withDefaults(
  variables: readonly TypeVarType[],
  given: readonly (Type | null)[] = NO_TYPES,
): readonly Type[] {
  const values: Type[] = [];
  for (let index = 0; index < variables.length; index++) {
    const fallback = given[index] ? null : semantics.defaultOf(variables[index]);
    const filled =
      fallback &&
      substitute(fallback, variables, [...values, ...variables.slice(index).map((each) => gradualValue(each))]);
    values.push(given[index] ?? filled ?? gradualValue(variables[index]));
  }
  return values;
}
