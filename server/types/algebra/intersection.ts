// Building intersections in disjunctive normal form.

import { MAX_ALIAS_DEPTH, MAX_INTERSECTION_ALTERNATIVES, MAX_LISTED_MEMBERS } from "../../limits.js";
import { ALWAYS_FALSY, ALWAYS_TRUTHY, ANY, DIVERGENT, type DynamicType, NEVER, NO_TYPES, TypeKind } from "../base.js";
import { hasClassFlag, resolveAlias, subclassOf, upperBoundOf } from "../hierarchy.js";
import { ClassFlags, instanceOf, Materialization } from "../kinds/classes.js";
import { boolLiteral, boolValueOf, enumLiteral, LiteralKind, strLiteral } from "../kinds/literals.js";
import { type IntersectionType, rawIntersection } from "../kinds/sets.js";
import { isInstanceOf, isObject, KnownClass, objectType } from "../known-classes.js";
import type { Type } from "../model.js";
import { PairOperation } from "../operations.js";
import { isDisjoint, isRedundant, isSubtype } from "../relations/relate.js";
import { semantics } from "../semantics.js";
import { lastConstraint } from "./constraints.js";
import { gapsWith, gapsWithin } from "./gaps.js";
import { mapUnion, unionOf } from "./union.js";

function isAnyLiteralString(type: Type): boolean {
  return type.kind === TypeKind.Literal && type.literalKind === LiteralKind.LiteralString;
}

/** `C[Any]` says nothing beside another `C[...]`. */
function generalizes(gradual: Type, other: Type): boolean {
  if (
    gradual.kind !== TypeKind.Instance ||
    other.kind !== TypeKind.Instance ||
    gradual.cls !== other.cls ||
    gradual.materialization !== Materialization.None
  )
    return false;
  if (gradual.tuple !== null) return gradual.tuple.variadic?.kind === TypeKind.Dynamic && gradual.args.length === 1;
  return (
    other.materialization === Materialization.None &&
    gradual.args.every((arg, index) => arg === other.args[index] || arg.kind === TypeKind.Dynamic)
  );
}

/** One alternative: an intersection without unions. */
class Conjunction {
  isEmpty = false;

  constructor(
    private positive: Type[] = [],
    private negative: readonly Type[] = NO_TYPES,
  ) {}

  copy(): Conjunction {
    return new Conjunction([...this.positive], this.negative);
  }

  require(type: Type): void {
    if (this.isEmpty || isObject(type) || this.positive.includes(type)) return;
    if (type === NEVER) this.isEmpty = true;
    else if (type.kind === TypeKind.Dynamic) this.requireDynamic(type);
    else if (!this.refineByTruth(type)) this.requireStatic(type);
  }

  requireAll({ positive, negative }: IntersectionType): void {
    // The parts of an intersection have been compared with each other already.
    if (this.positive.length === 0 && this.negative.length === 0) {
      this.positive = positive.slice();
      this.negative = negative;
      return;
    }
    for (const part of positive) this.require(part);
    for (const part of negative) this.exclude(part);
  }

  exclude(type: Type): void {
    if (this.isEmpty || type === NEVER || this.negative.includes(type)) return;
    if (type.kind === TypeKind.Dynamic) {
      this.requireDynamic(type);
      return;
    }
    const bool = boolValueOf(type);
    if (
      this.positive.some((each) => isInstanceOf(each, KnownClass.Bool)) &&
      (bool !== null || type.kind === TypeKind.Truthiness)
    ) {
      this.requireStatic(boolLiteral(bool === null ? type === ALWAYS_FALSY : !bool));
    } else if (type.kind === TypeKind.Truthiness && this.positive.some(isAnyLiteralString)) {
      if (type.isTruthy) this.requireStatic(strLiteral(""));
      else this.exclude(strLiteral(""));
    } else this.excludeStatic(type);
  }

  build(): Type {
    const constraint = this.isEmpty ? null : lastConstraint(this.positive, this.negative);
    if (constraint !== null) this.require(constraint);
    if (this.isEmpty) return NEVER;
    const { positive, negative } = this;
    if (positive.includes(DIVERGENT)) return DIVERGENT;
    if (negative.length === 0 && positive.length <= 1) return positive[0] ?? objectType();
    return this.remainingEnumMembers() ?? (this.contradictsBound() ? NEVER : rawIntersection(positive, negative));
  }

  private requireDynamic(type: DynamicType): void {
    const index = this.positive.findIndex((each) => each.kind === TypeKind.Dynamic);
    if (index < 0) this.positive.push(type);
    else if (type === DIVERGENT || (type === ANY && this.positive[index] !== DIVERGENT)) this.positive[index] = type;
  }

  /** `bool` and `LiteralString` have just one false value, so their truth is a matter of literals. */
  private refineByTruth(type: Type): boolean {
    const splits = (each: Type) => isInstanceOf(each, KnownClass.Bool) || isAnyLiteralString(each);
    if (type.kind === TypeKind.Truthiness) {
      if (!this.positive.some(splits)) return false;
      this.exclude(type.isTruthy ? ALWAYS_FALSY : ALWAYS_TRUTHY);
      return true;
    }
    if (!splits(type)) return false;
    const { positive, negative } = this;
    [this.positive, this.negative] = [positive.filter((each) => each.kind !== TypeKind.Truthiness), []];
    this.requireStatic(type);
    for (const each of positive) if (each.kind === TypeKind.Truthiness) this.require(each);
    for (const each of negative) this.exclude(each);
    return true;
  }

  private requireStatic(given: Type): void {
    const type = this.asClassOfForm(given);
    for (const each of this.positive)
      if (each.kind !== TypeKind.Dynamic && (isRedundant(each, type) || generalizes(type, each))) return;
    const gaps = this.positive.some((each) => isDisjoint(each, type)) ? null : gapsWithin(this.negative, type);
    if (gaps === null) {
      this.isEmpty = true;
      return;
    }
    this.positive = this.positive.filter(
      (each) => each.kind === TypeKind.Dynamic || !(isRedundant(type, each) || generalizes(each, type)),
    );
    this.negative = gaps;
    this.positive.push(type);
  }

  /** A `TypeForm[T]` that is a class is a `type[T]`. */
  private asClassOfForm(type: Type): Type {
    const form = isInstanceOf(type, KnownClass.Type)
      ? this.positive.find((each) => each.kind === TypeKind.TypeForm)
      : undefined;
    const made = form && subclassOf(form.denoted);
    return made?.kind === TypeKind.SubclassOf ? made : type;
  }

  private excludeStatic(type: Type): void {
    if (isObject(type) || this.positive.some((each) => isSubtype(each, type))) {
      this.isEmpty = true;
      return;
    }
    if (this.positive.some((each) => isDisjoint(each, type))) return;
    this.negative = gapsWith(this.negative, type);
  }

  /** An enum less some of its members is the union of the others. */
  private remainingEnumMembers(): Type | null {
    const excluded = this.negative.find((each) => each.kind === TypeKind.Literal && each.enumClass !== null);
    const cls = excluded?.kind === TypeKind.Literal ? excluded.enumClass : null;
    const names = cls && this.positive.includes(instanceOf(cls)) ? semantics.enumNames(cls) : null;
    if (cls === null || names === null) return null;
    const others = this.positive.filter((each) => each !== instanceOf(cls));
    // Beside a dynamic type, each member would repeat it.
    const limit = others.some((each) => each.kind === TypeKind.Dynamic) ? 1 : MAX_LISTED_MEMBERS;
    if (names.length - this.negative.length > limit) return null;
    return unionOf(names.map((name) => intersectionOf([enumLiteral(cls, name), ...others], this.negative)));
  }

  /** Whether the other parts rule out every alternative that a variable or a `NewType` stands for. */
  private contradictsBound(): boolean {
    const label = this.positive.find((each) => each.kind === TypeKind.TypeVar || each.kind === TypeKind.NewType);
    if (label?.kind !== TypeKind.TypeVar && label?.kind !== TypeKind.NewType) return false;
    const bound = resolveAlias(
      label.kind === TypeKind.TypeVar ? upperBoundOf(label) : semantics.newTypeBase(label.identity),
    );
    const hasAlternatives =
      bound.kind === TypeKind.Union ||
      (bound.kind === TypeKind.Instance &&
        (bound.cls.known === KnownClass.Bool || hasClassFlag(bound.cls, ClassFlags.Enum)));
    return (
      hasAlternatives &&
      intersectionOf([bound, ...this.positive.filter((each) => each !== label)], this.negative) === NEVER
    );
  }
}

function branch(
  alternatives: readonly Conjunction[],
  choices: readonly ((copies: Conjunction[]) => readonly Conjunction[])[],
): readonly Conjunction[] {
  const live = alternatives.filter((each) => !each.isEmpty);
  return live.flatMap((each) => choices.flatMap((choose) => choose([each.copy()])));
}

function requireIn(alternatives: readonly Conjunction[], value: Type, depth: number): readonly Conjunction[] {
  const type = resolveAlias(value);
  if (type.kind === TypeKind.Union && depth < MAX_ALIAS_DEPTH) {
    return branch(
      alternatives,
      type.members.map((member) => (copies) => requireIn(copies, member, depth + 1)),
    );
  }
  for (const each of alternatives) {
    if (type.kind === TypeKind.Intersection) each.requireAll(type);
    else each.require(type.kind === TypeKind.Union ? NEVER : type);
  }
  return alternatives;
}

function excludeFrom(alternatives: readonly Conjunction[], value: Type, depth: number): readonly Conjunction[] {
  const type = resolveAlias(value);
  if (type.kind === TypeKind.Union)
    return depth < MAX_ALIAS_DEPTH
      ? type.members.reduce((left, member) => excludeFrom(left, member, depth + 1), alternatives)
      : alternatives;
  if (type.kind === TypeKind.Intersection) {
    if (alternatives.length > MAX_INTERSECTION_ALTERNATIVES) return alternatives;
    return branch(alternatives, [
      ...type.positive.map((part) => (copies: Conjunction[]) => excludeFrom(copies, part, depth)),
      ...type.negative.map((part) => (copies: Conjunction[]) => requireIn(copies, part, depth)),
    ]);
  }
  for (const each of alternatives) each.exclude(type);
  return alternatives;
}

const pairs = new PairOperation((a, b) => build([a, b], NO_TYPES));
const differences = new PairOperation((a, b) => build([a], [b]));

export function intersectionOf(positive: readonly Type[], negative: readonly Type[] = NO_TYPES): Type {
  if (positive.length === 1 && negative.length <= 1)
    return negative.length === 0 ? positive[0] : differences.of(positive[0], negative[0]);
  return positive.length === 2 && negative.length === 0
    ? pairs.of(positive[0], positive[1])
    : build(positive, negative);
}

function build(positive: readonly Type[], negative: readonly Type[]): Type {
  let alternatives: readonly Conjunction[] = [new Conjunction()];
  for (const type of positive) alternatives = requireIn(alternatives, type, 0);
  for (const type of negative) alternatives = excludeFrom(alternatives, type, 0);
  return alternatives.length === 1 ? alternatives[0].build() : unionOf(alternatives.map((each) => each.build()));
}

export function intersect(a: Type, b: Type): Type {
  return a === b ? a : mapUnion(a, (member) => intersectionOf([member, b]));
}

/** `a & ~b` */
export function subtract(a: Type, b: Type): Type {
  return mapUnion(a, (member) => intersectionOf([member], [b]));
}

export function negate(type: Type): Type {
  return intersectionOf(NO_TYPES, [type]);
}
