// The widest and the narrowest fully static types that a gradual type can stand for.

import { intersect, intersectionOf } from "../algebra/intersection.js";
import { Contains, DIVERGENT, NEVER, TypeKind, Variance } from "../base.js";
import { upperBoundOf } from "../hierarchy.js";
import { type Signature, signatureWith, Tail } from "../kinds/callables.js";
import { type Instance, instanceOf, Materialization } from "../kinds/classes.js";
import { aliasType, type TypeVarType, VariableKind } from "../kinds/variables.js";
import { objectType } from "../known-classes.js";
import type { Type } from "../model.js";
import { isFullyStatic, parameterVariance } from "../properties.js";
import { semantics } from "../semantics.js";
import { mapAll, mapChildren, mapInstance, mapParameters, type TypeMapper } from "./map.js";
import { Substitution } from "./substitute.js";

/** Materializes dynamic types; or, given a substitution, only what that puts in. */
class Materializer implements TypeMapper {
  private opposite: Materializer | null = null;

  constructor(
    private readonly isTop: boolean,
    private readonly substitution: Substitution | null,
  ) {}

  map(type: Type): Type {
    if ((type.contains & (this.substitution === null ? Contains.Dynamic | Contains.Lazy : Contains.TypeVar)) === 0)
      return type;
    switch (type.kind) {
      case TypeKind.Dynamic:
        return type === DIVERGENT ? type : this.isTop ? objectType() : NEVER;
      case TypeKind.TypeVar: {
        const value = this.substitution?.map(type) ?? type;
        return value === type || type.variableKind === VariableKind.Self
          ? value
          : new Materializer(this.isTop, null).argument(value, type);
      }
      case TypeKind.Instance:
        return this.instance(type);
      case TypeKind.Intersection:
        return intersectionOf(mapAll(type.positive, this), mapAll(type.negative, this.flipped()));
      case TypeKind.Alias:
        if (this.substitution !== null) return this.substitution.map(type);
        return type.materialization !== Materialization.None || isFullyStatic(type)
          ? type
          : aliasType(type.identity, type.args, this.flag());
      case TypeKind.Function:
        return this.substitution === null ? type : mapChildren(type, this);
      default:
        return mapChildren(type, this);
    }
  }

  signature(signature: Signature): Signature {
    const returns = this.map(signature.returns);
    if (this.substitution !== null) {
      const parameters =
        signature.tail === Tail.Plain ? mapParameters(signature.parameters, this.flipped()) : signature.parameters;
      return this.substitution.signature(signatureWith(signature, { parameters, returns }));
    }
    if (signature.tail === Tail.Top) return signatureWith(signature, { returns });
    if (signature.tail === Tail.Gradual && this.isTop && signature.parameters.length === 2)
      return signatureWith(signature, { returns, tail: Tail.Top });
    const tail = signature.tail === Tail.Gradual ? Tail.Plain : signature.tail;
    return signatureWith(signature, { parameters: mapParameters(signature.parameters, this.flipped()), returns, tail });
  }

  private flipped(): Materializer {
    this.opposite ??= new Materializer(!this.isTop, this.substitution);
    return this.opposite;
  }

  private flag(): Materialization {
    return this.isTop ? Materialization.Top : Materialization.Bottom;
  }

  /** No argument can be wider than its parameter's bound. */
  private argument(value: Type, variable: TypeVarType | undefined): Type {
    const materialized = this.map(value);
    if (!this.isTop || materialized === value || variable?.variableKind !== VariableKind.TypeVar) return materialized;
    const bound = upperBoundOf(variable);
    return (bound.contains & (Contains.Dynamic | Contains.Lazy)) === 0 ? intersect(materialized, bound) : materialized;
  }

  private instance(type: Instance): Type {
    if (type.tuple !== null) return mapInstance(type, this);
    if (type.materialization !== Materialization.None && this.substitution === null) return type;
    const variables = semantics.classTypeParameters(type.cls);
    let flag = type.materialization;
    const args = type.args.map((arg, index) => {
      const variable = variables[index];
      const isConstrained = variable !== undefined && semantics.boundsOf(variable).constraints.length > 0;
      const variance = isConstrained ? Variance.Invariant : parameterVariance(type.cls, index);
      if (variance === Variance.Covariant)
        return this.substitution === null ? this.argument(arg, variable) : this.map(arg);
      if (variance === Variance.Contravariant)
        return this.substitution === null ? this.flipped().argument(arg, variable) : this.flipped().map(arg);
      const value = this.substitution?.map(arg) ?? arg;
      if (
        (this.substitution === null || value !== arg) &&
        (value.contains & (Contains.Dynamic | Contains.Lazy)) !== 0 &&
        !isFullyStatic(value)
      )
        flag = this.flag();
      return value;
    });
    return instanceOf(type.cls, args, flag);
  }
}

export function topMaterialization(type: Type): Type {
  return new Materializer(true, null).map(type);
}

export function bottomMaterialization(type: Type): Type {
  return new Materializer(false, null).map(type);
}

/** A member of `Top[C[Any]]`: the argument is as wide as can be where it is read, and as narrow where it is written. */
export function substituteMaterialized(
  type: Type,
  variables: readonly TypeVarType[],
  values: readonly Type[],
  isTop: boolean,
): Type {
  return new Materializer(isTop, new Substitution(variables, values)).map(type);
}
