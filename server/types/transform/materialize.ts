// The widest and the narrowest fully static types that a gradual type can stand for.

import { intersect, intersectionOf } from "../algebra/intersection.js";
import { Contains, DIVERGENT, NEVER, NO_TYPES, TypeKind, Variance } from "../base.js";
import { upperBoundOf } from "../hierarchy.js";
import { type Signature, signatureWith, Tail } from "../kinds/callables.js";
import { type Instance, instanceOf, Materialization } from "../kinds/classes.js";
import { aliasType, type TypeVarType, VariableKind } from "../kinds/variables.js";
import { isObject, objectType } from "../known-classes.js";
import type { Type } from "../model.js";
import { isFullyStatic, parameterVariance } from "../properties.js";
import { rangesOverlap } from "../relations/ranges.js";
import { isSubtype } from "../relations/relate.js";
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
    // A protocol may have gradual members, which its summary does not show.
    if (this.substitution !== null && (type.contains & Contains.TypeVar) === 0) return type;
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
      case TypeKind.Intersection: {
        const [positive, negative] = [mapAll(type.positive, this), mapAll(type.negative, this.flipped())];
        return positive === type.positive && negative === type.negative ? type : intersectionOf(positive, negative);
      }
      case TypeKind.Alias:
        if (this.substitution !== null) return this.substitution.map(type);
        return type.materialization !== Materialization.None || isFullyStatic(type, true)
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
    const isLimit = !isObject(bound) && (bound.contains & (Contains.Dynamic | Contains.Lazy)) === 0;
    return isLimit ? intersect(materialized, bound) : materialized;
  }

  /** The constraint that every other one within the argument's range is inside, or outside, as this end needs. */
  private extremeConstraint(value: Type, constraints: readonly Type[], variance: Variance): Type | null {
    if (this.substitution !== null || isFullyStatic(value) || !constraints.every((each) => isFullyStatic(each)))
      return null;
    const possible = constraints.filter((each) => rangesOverlap(each, value));
    if (variance === Variance.Invariant) return null;
    const isWidest = this.isTop === (variance === Variance.Covariant);
    return (
      possible.find((each) =>
        possible.every((other) => (isWidest ? isSubtype(other, each) : isSubtype(each, other))),
      ) ?? null
    );
  }

  private instance(type: Instance): Type {
    if (type.tuple !== null) return mapInstance(type, this);
    const isWhole = this.substitution === null;
    if (type.materialization !== Materialization.None && isWhole) return type;
    if (type.args.length === 0 && !semantics.isGradualProtocol(type.cls)) return type;
    const variables = semantics.classTypeParameters(type.cls);
    let flag = isWhole && semantics.isGradualProtocol(type.cls) ? this.flag() : type.materialization;
    const args = type.args.map((arg, index) => {
      const variable = variables[index];
      const variance = parameterVariance(type.cls, index);
      const constraints = variable === undefined ? NO_TYPES : semantics.boundsOf(variable).constraints;
      if (constraints.length > 0) {
        const extreme = this.extremeConstraint(arg, constraints, variance);
        if (extreme !== null) return extreme;
      } else if (variance !== Variance.Invariant) {
        const mapper = variance === Variance.Covariant ? this : this.flipped();
        return isWhole ? mapper.argument(arg, variable) : mapper.map(arg);
      }
      const value = this.substitution?.map(arg) ?? arg;
      const mayBeGradual = (isWhole || value !== arg) && (value.contains & (Contains.Dynamic | Contains.Lazy)) !== 0;
      if (mayBeGradual && !isFullyStatic(value)) flag = this.flag();
      return value;
    });
    return instanceOf(type.cls, args, flag);
  }
}

export function opposite(end: Materialization): Materialization {
  if (end === Materialization.None) return end;
  return end === Materialization.Top ? Materialization.Bottom : Materialization.Top;
}

export function materialize(type: Type, end: Materialization): Type {
  return end === Materialization.None ? type : new Materializer(end === Materialization.Top, null).map(type);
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
