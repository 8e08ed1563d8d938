// The one engine behind subtyping, assignability and redundancy.

import { MAX_UNFOLDINGS } from "../../limits.js";
import { intersectionOf } from "../algebra/intersection.js";
import { isInferredUnion, provenanceAt } from "../algebra/provenance.js";
import { Contains, type DynamicType, NEVER, NO_TYPES, TypeKind } from "../base.js";
import { quoted } from "../display/display.js";
import {
  asBase,
  expandAlias,
  hasClassFlag,
  instancesOf,
  resolveAlias,
  subclassOf,
  upperBoundOf,
} from "../hierarchy.js";
import { ClassFlags, type Instance, withContents } from "../kinds/classes.js";
import { type IntersectionType, Provenance, type UnionType } from "../kinds/sets.js";
import { isSameVariable, type TypeVarType, VariablePart } from "../kinds/variables.js";
import { isObject, objectType } from "../known-classes.js";
import type { Type } from "../model.js";
import { semantics } from "../semantics.js";
import { collectVariables } from "../transform/map.js";
import { bottomMaterialization } from "../transform/materialize.js";
import { gradualValue } from "../transform/substitute.js";
import { isLiteralInside, relateAtoms } from "./atoms.js";
import { relateInstances, relateTupleToUnion } from "./instances.js";
import { asProtocol, relateToProtocol } from "./protocols.js";
import { isAssignable, isDisjoint, type Solving } from "./relate.js";
import { Verdicts } from "./verdicts.js";

export enum Mode {
  /** Every materialization of the source is inside every one of the target. */
  Subtype,
  /** Some materialization of the source is inside some one of the target. */
  Assignable,
  /** Like subtyping, except that a dynamic type covers another. */
  Redundant,
}

/** What stays the same when a generic type comes round with other arguments. */
export function headOf(type: Type): object {
  if (type.kind === TypeKind.Alias) return type.identity;
  return type.kind === TypeKind.Instance ? type.cls : type;
}

function hasNoValues(type: Type): boolean {
  return type.kind === TypeKind.Instance && type.tuple?.prefix.includes(NEVER) === true;
}

export class Relation {
  /** Why it failed, innermost first. Null unless an explanation is wanted. */
  reasons: string[] | null = null;
  /** The pairs being unfolded, as source and target in turn. */
  private open: Type[] | null = null;
  private verdicts: Verdicts | null = null;
  /** How many collections' elements are being related. A collection has all of its mixed kinds at once. */
  private insideCollections = 0;

  constructor(
    readonly mode: Mode,
    readonly solving: Solving | null,
  ) {}

  get isNested(): boolean {
    return this.open !== null && this.open.length > 0;
  }

  fail(reason: () => string): false {
    this.reasons?.push(reason());
    return false;
  }

  inferable(type: Type): type is TypeVarType {
    return type.kind === TypeKind.TypeVar && this.solving !== null && this.solving.isInferable(type);
  }

  /** Tries an alternative; if it fails, it leaves neither bounds nor reasons. */
  attempt(test: () => boolean): boolean {
    const mark = this.solving?.mark() ?? 0;
    const reasons = this.reasons?.length ?? 0;
    if (test()) return true;
    this.solving?.rollback(mark);
    this.reasons?.splice(reasons);
    return false;
  }

  /** Runs the test for a pair of recursive types, unless its verdict is known. */
  once(source: Type, target: Type, test: () => boolean): boolean {
    this.verdicts ??= new Verdicts(this.solving);
    return this.verdicts.decide(source, target, test);
  }

  /** The guard against recursive aliases, callables and TypedDicts: a pair met again is assumed to hold. */
  unfolding(source: Type, target: Type, test: () => boolean): boolean {
    this.open ??= [];
    const { open } = this;
    let similar = 0;
    for (let index = 0; index < open.length; index += 2) {
      if (open[index] === source && open[index + 1] === target) return true;
      const isGrowing = open[index].depth < source.depth || open[index + 1].depth < target.depth;
      if (
        isGrowing &&
        headOf(open[index]) === headOf(source) &&
        headOf(open[index + 1]) === headOf(target) &&
        ++similar >= MAX_UNFOLDINGS
      )
        return this.mode === Mode.Assignable;
    }
    open.push(source, target);
    try {
      return this.once(source, target, test);
    } finally {
      open.length -= 2;
    }
  }

  holds(source: Type, target: Type): boolean {
    if (
      source === target &&
      (this.mode !== Mode.Subtype || (source.contains & (Contains.Dynamic | Contains.Lazy)) === 0)
    ) {
      if (this.solving === null || (source.contains & Contains.TypeVar) === 0) return true;
    }
    if (this.solving !== null) {
      if (this.inferable(target) && target.part === VariablePart.Whole)
        return source === target || (this.mixFitsBound(source, target) && this.solving.addLowerBound(target, source));
      if (this.inferable(source) && source.part === VariablePart.Whole)
        return this.solving.addUpperBound(source, target);
    }
    if (source.kind === TypeKind.Instance && target.kind === TypeKind.Instance)
      return this.betweenInstances(source, target);
    if (source === NEVER || isObject(target)) return true;
    if (source.kind === TypeKind.Alias || target.kind === TypeKind.Alias) return this.throughAlias(source, target);
    if (source.kind === TypeKind.Dynamic) return this.fromDynamic(source, target);
    if (target.kind === TypeKind.Dynamic) return this.toDynamic(source, target);
    if (source.kind === TypeKind.Union) return this.fromUnion(source, target);
    if (target.kind === TypeKind.Union) return this.toUnion(source, target);
    if (target.kind === TypeKind.Intersection) return this.toIntersection(source, target);
    if (target.kind === TypeKind.TypeVar && this.fitsEveryConstraint(source, target)) return true;
    if (source.kind === TypeKind.Intersection) return this.fromIntersection(source, target);
    if (source.kind === TypeKind.TypeVar) return this.fromVariable(source, target);
    return relateAtoms(this, source, target);
  }

  /** Both ways, as for an invariant argument. */
  holdsBothWays(a: Type, b: Type): boolean {
    return this.holds(a, b) && this.holds(b, a);
  }

  private betweenInstances(source: Instance, target: Instance): boolean {
    if (source.args.length === 0 || source.tuple !== null) return relateInstances(this, source, target);
    this.insideCollections++;
    const plain = withContents(source, null);
    const holds =
      source.contents?.isInferred && this.mode === Mode.Assignable
        ? this.attempt(() => relateInstances(this, plain, target)) || this.couldBeDeclared(plain, target)
        : relateInstances(this, plain, target);
    this.insideCollections--;
    return holds;
  }

  /** A collection whose type is only inferred may as well have been declared to hold more. */
  private couldBeDeclared(source: Instance, target: Instance): boolean {
    const view = asBase(source, target.cls);
    return view?.args.every((arg, index) => this.holds(arg, target.args[index])) === true;
  }

  private mustFit(union: UnionType, index: number): boolean {
    const provenance = this.mode === Mode.Assignable ? provenanceAt(union, index) : Provenance.Certain;
    return provenance === Provenance.Certain || (provenance === Provenance.Mixed && this.insideCollections > 0);
  }

  /** The solver holds a bound against one element, which would let a mixed collection through. */
  private mixFitsBound(source: Type, variable: TypeVarType): boolean {
    if (this.insideCollections === 0 || !isInferredUnion(source)) return true;
    const { bound } = semantics.boundsOf(variable);
    return (
      bound === null ||
      source.members.every((member, index) => !this.mustFit(source, index) || isAssignable(member, bound))
    );
  }

  private throughAlias(source: Type, target: Type): boolean {
    const expand = (type: Type) => (type.kind === TypeKind.Alias ? expandAlias(type) : type);
    return this.unfolding(source, target, () => this.holds(expand(source), expand(target)));
  }

  /** Whatever a dynamic type meets, it may be. */
  private spreadDynamic(dynamic: DynamicType, other: Type, isLower: boolean): true {
    if (this.solving === null || (other.contains & Contains.TypeVar) === 0) return true;
    for (const variable of collectVariables(other)) {
      if (!this.solving.isInferable(variable)) continue;
      if (isLower) this.solving.addLowerBound(variable, gradualValue(variable, dynamic));
      else this.solving.addUpperBound(variable, gradualValue(variable, dynamic));
    }
    return true;
  }

  private fromDynamic(source: DynamicType, target: Type): boolean {
    if (this.mode === Mode.Assignable) return this.spreadDynamic(source, target, true);
    if (this.mode === Mode.Subtype)
      return (
        target.kind === TypeKind.Instance &&
        hasClassFlag(target.cls, ClassFlags.Protocol) &&
        this.holds(objectType(), target)
      );
    return (
      target.kind === TypeKind.Dynamic ||
      (target.kind === TypeKind.Union && target.members.some((member) => this.holds(source, member)))
    );
  }

  private toDynamic(source: Type, target: DynamicType): boolean {
    if (this.mode === Mode.Assignable) return this.spreadDynamic(target, source, false);
    return (
      this.mode === Mode.Redundant &&
      source.kind === TypeKind.Intersection &&
      source.positive.some((part) => part.kind === TypeKind.Dynamic)
    );
  }

  private fromUnion(source: UnionType, target: Type): boolean {
    if (this.solving !== null && target.kind === TypeKind.Union && (target.contains & Contains.TypeVar) !== 0) {
      const solved = this.solving.relateToUnion(source, target, (a, b) => this.holds(a, b));
      if (solved !== null) return solved;
    }
    let hasFit = false;
    for (let index = 0; index < source.members.length; index++) {
      const member = source.members[index];
      if (!this.mustFit(source, index)) hasFit = this.attempt(() => this.holds(member, target)) || hasFit;
      else if (this.holds(member, target)) hasFit = true;
      else
        return this.fail(() => `The member ${quoted(member, target)} is not assignable to ${quoted(target, member)}`);
    }
    return (
      hasFit || this.fail(() => `No member of ${quoted(source, target)} is assignable to ${quoted(target, source)}`)
    );
  }

  private toUnion(source: Type, target: UnionType): boolean {
    if (this.solving !== null && (target.contains & Contains.TypeVar) !== 0) {
      const solved = this.solving.relateToUnion(source, target, (a, b) => this.holds(a, b));
      if (solved !== null) return solved;
    }
    if (source.kind === TypeKind.SubclassOf && this.inferable(source.instance)) {
      const made = instancesOf(target);
      if (made !== null) return this.holds(source.instance, made);
    }
    const isPlain = this.solving === null && this.reasons === null;
    for (const member of target.members) {
      if (source.kind === TypeKind.Literal && member.kind === TypeKind.Literal) {
        if (isLiteralInside(source, member)) return true;
      } else if (isPlain ? this.holds(source, member) : this.attempt(() => this.holds(source, member))) return true;
    }
    // What stands for several alternatives may fit the union though it fits no one member.
    if (source.kind === TypeKind.TypeVar) return this.fromVariable(source, target);
    if (source.kind === TypeKind.NewType) return this.holds(semantics.newTypeBase(source.identity), target);
    if (source.kind === TypeKind.Intersection) return this.fromIntersection(source, target);
    if (source.kind === TypeKind.SubclassOf && source.instance.kind === TypeKind.TypeVar)
      return this.holds(subclassOf(upperBoundOf(source.instance)), target);
    if (source.kind === TypeKind.Instance && source.tuple !== null) return relateTupleToUnion(this, source, target);
    return false;
  }

  private toIntersection(source: Type, target: IntersectionType): boolean {
    if (!target.positive.every((part) => this.holds(source, part))) return false;
    const narrowest = (type: Type) => (this.mode === Mode.Assignable ? bottomMaterialization(type) : type);
    return target.negative.every((part) => {
      const gaps = source.kind === TypeKind.Intersection ? source.negative : NO_TYPES;
      if (gaps.includes(part) || gaps.some((gap) => this.attempt(() => this.holds(part, gap)))) return true;
      const [value, excluded] = [narrowest(source), narrowest(part)];
      return (excluded !== part && hasNoValues(excluded)) || isDisjoint(value, excluded);
    });
  }

  private fromIntersection(source: IntersectionType, target: Type): boolean {
    const { positive } = source;
    if (positive.length === 0) return this.holds(objectType(), target);
    if (target.kind === TypeKind.SubclassOf && this.inferable(target.instance)) {
      const made = positive.map(instancesOf);
      if (made.every((part) => part !== null)) return this.holds(intersectionOf(made), target.instance);
    }
    // A dynamic part fits anything, and so would hide what the others say about a variable.
    const inOrder =
      this.solving === null
        ? positive
        : positive.toSorted((a, b) => Number(a.kind === TypeKind.Dynamic) - Number(b.kind === TypeKind.Dynamic));
    if (inOrder.some((part) => this.attempt(() => this.holds(part, target)))) return true;
    const label = positive.find((part) => part.kind === TypeKind.TypeVar || part.kind === TypeKind.NewType);
    const behind =
      label?.kind === TypeKind.TypeVar
        ? upperBoundOf(label)
        : label?.kind === TypeKind.NewType
          ? semantics.newTypeBase(label.identity)
          : null;
    if (behind !== null && resolveAlias(behind).kind === TypeKind.Union) {
      return this.holds(
        intersectionOf(
          positive.map((part) => (part === label ? behind : part)),
          source.negative,
        ),
        target,
      );
    }
    const protocol = positive.length > 1 ? asProtocol(target) : null;
    return protocol !== null && relateToProtocol(this, source, protocol);
  }

  private fitsEveryConstraint(source: Type, target: TypeVarType): boolean {
    if (source.kind === TypeKind.TypeVar) return false;
    const { constraints } = semantics.boundsOf(target);
    return constraints.length > 0 && this.attempt(() => constraints.every((each) => this.holds(source, each)));
  }

  private fromVariable(source: TypeVarType, target: Type): boolean {
    if (target.kind === TypeKind.TypeVar && isSameVariable(source, target)) return source.part === target.part;
    const bound = upperBoundOf(source);
    return this.unfolding(source, target, () => this.holds(bound, target));
  }
}
