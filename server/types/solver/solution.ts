// Choosing a type for each variable from its bounds.

import { intersect, intersectionOf } from "../algebra/intersection.js";
import { filterUnion, mapUnion, unionOf } from "../algebra/union.js";
import { Contains, DIVERGENT, NEVER, NO_TYPES, TypeKind } from "../base.js";
import { tupleShapeOf } from "../hierarchy.js";
import { Tail } from "../kinds/callables.js";
import { tupleOf } from "../kinds/classes.js";
import { indexOfVariable, type TypeVarType, VariableKind, VariablePart } from "../kinds/variables.js";
import { isObject } from "../known-classes.js";
import type { Type } from "../model.js";
import { isAssignable } from "../relations/relate.js";
import { semantics } from "../semantics.js";
import { collectVariables } from "../transform/map.js";
import { topMaterialization } from "../transform/materialize.js";
import { promote } from "../transform/promote.js";
import { ownValue, substitute } from "../transform/substitute.js";
import { type Bound, type Bounds, constraintFor } from "./bounds.js";

function joinTuples(tuples: readonly Type[]): Type {
  const shapes = tuples.map(tupleShapeOf).filter((shape) => shape !== null);
  const fixed = shapes.filter((shape) => shape.variadic === null);
  if (fixed.length === 0) return tuples[0];
  return tupleOf(fixed[0].prefix.map((_type, at) => unionOf(fixed.map((shape) => shape.prefix[at] ?? NEVER))));
}

function isSpecified(type: Type): boolean {
  return (type.contains & Contains.Unspecified) === 0;
}

export class Solution {
  private readonly values: (Type | null | undefined)[] = [];

  /** `promotes` says which variables have their literals widened. */
  constructor(
    private readonly bounds: Bounds,
    private readonly promotes: (variable: TypeVarType) => boolean,
  ) {}

  /** Null if nothing constrains the variable. The result may mention variables that are unsolved too. */
  valueAt(index: number): Type | null {
    const known = this.values[index];
    if (known !== undefined) return known;
    this.values[index] = null;
    const value = this.choose(index);
    this.values[index] = value;
    return value;
  }

  /** A bound with the other variables solved; null if it is just another one that has no solution. */
  private resolve(type: Type): Type | null {
    const { bounds } = this;
    if ((type.contains & Contains.TypeVar) === 0 || !bounds.mentionsInferable(type)) return type;
    if (type.kind === TypeKind.TypeVar && type.part === VariablePart.Whole) return null;
    const mentioned = collectVariables(type).filter((each) => bounds.isInferable(each));
    const values = mentioned.map((each) => this.valueAt(indexOfVariable(bounds.variables, each)) ?? ownValue(each));
    return substitute(type, mentioned, values);
  }

  private choose(index: number): Type | null {
    const variable = this.bounds.variables[index];
    const own = this.bounds.found.filter((bound) => bound.index === index);
    if (own.length === 0) return null;
    if (variable.variableKind === VariableKind.ParamSpec) return this.chooseParameters(own);
    const lowers: Type[] = [];
    const uppers: Type[] = [];
    const wishes: Type[] = [];
    for (const { type, isUpper, isContext } of own) {
      const resolved = this.resolve(type);
      if (resolved === null) continue;
      if (!isUpper) lowers.push(isSpecified(resolved) ? resolved : filterUnion(resolved, isSpecified));
      else (isContext ? wishes : uppers).push(resolved);
    }
    if (lowers.length + uppers.length + wishes.length === 0) return null;
    if (variable.variableKind === VariableKind.TypeVarTuple) {
      const joined = lowers.length > 0 ? joinTuples(lowers) : (uppers[0] ?? wishes[0]);
      return this.promoted(variable, joined, [...uppers, ...wishes]);
    }
    const { bound, constraints } = semantics.boundsOf(variable);
    if (constraints.length > 0) {
      if (lowers.length + uppers.length === 0 && !wishes.some((each) => constraints.includes(each))) return null;
      return constraintFor(this.bounds, index, constraints);
    }
    return this.chooseBetween(variable, lowers, uppers, wishes, bound);
  }

  private chooseParameters(own: readonly Bound[]): Type | null {
    const isGradual = (type: Type) =>
      type.kind === TypeKind.Dynamic || (type.kind === TypeKind.Callable && type.signatures[0].tail === Tail.Gradual);
    const given = own.filter((bound) => !bound.isContext);
    // A context that bounds the variable from both sides leaves no choice.
    const wishes = own.filter(({ type, isContext }) => isContext && isSpecified(type) && !isGradual(type));
    const exact = wishes.find(
      (wish) =>
        wishes.some((other) => other.isUpper !== wish.isUpper) &&
        given.every(({ type }) => isAssignable(type, wish.type)),
    );
    const { type } = exact ?? given.find((bound) => !isGradual(bound.type)) ?? given[0] ?? own[0];
    if (type.kind !== TypeKind.TypeVar || !this.bounds.isInferable(type)) return this.resolve(type);
    return this.valueAt(indexOfVariable(this.bounds.variables, type)) ?? type;
  }

  private chooseBetween(
    variable: TypeVarType,
    lowers: readonly Type[],
    uppers: readonly Type[],
    wishes: readonly Type[],
    declared: Type | null,
  ): Type | null {
    const isExact = (type: Type) => lowers.includes(type);
    const exact = wishes.find(isExact) ?? uppers.find((each) => isExact(each) && each.kind !== TypeKind.Dynamic);
    if (exact !== undefined) return exact;
    const lower = lowers.length === 1 ? lowers[0] : unionOf(lowers);
    if (lowers.length === 0 || (lower === NEVER && uppers.length + wishes.length > 0 && !wishes.every(isSpecified))) {
      const limits = uppers.length > 0 ? uppers : wishes.filter(isSpecified);
      if (limits.length === 0) return null;
      const limit = limits.length === 1 ? limits[0] : intersectionOf(limits);
      if (declared === null || isAssignable(limit, declared)) return limit;
      return uppers.length > 0 ? intersect(limit, declared) : null;
    }
    const limits = declared === null ? [...uppers, ...wishes] : [...uppers, ...wishes, declared];
    return this.withinUppers(this.promoted(variable, lower, limits), uppers, declared);
  }

  private promoted(variable: TypeVarType, type: Type, limits: readonly Type[]): Type {
    if ((type.contains & Contains.Promotable) === 0 || !this.promotes(variable)) return type;
    const wider = promote(type);
    return limits.every((limit) => isAssignable(wider, limit)) ? wider : type;
  }

  /** An unknown value that is passed on to a consumer is still known to be something that the consumer takes. */
  private withinUppers(type: Type, uppers: readonly Type[], declared: Type | null): Type {
    if ((type.contains & Contains.Dynamic) === 0) return type;
    const known = uppers.filter((each) => each.kind !== TypeKind.Dynamic && !isObject(each));
    if (known.length === 0 || known.includes(type)) return type;
    const limit = intersectionOf([...known, ...(declared === null ? NO_TYPES : [declared])].map(topMaterialization));
    if (limit === NEVER) return type;
    return mapUnion(type, (member) =>
      member.kind === TypeKind.Dynamic && member !== DIVERGENT ? intersect(limit, member) : member,
    );
  }
}
