// Building unions in their simplest form.
//
// This folder builds unions and intersections in normal form. Whatever takes one apart may assume that form.

import { sameItems } from "../../db/equality.js";
import { checkCancelled } from "../../db/runtime.js";
import { MAX_GAP_COMPARISONS, MAX_LITERALS_IN_UNION } from "../../limits.js";
import { Contains, DIVERGENT, NEVER, NO_TYPES, TypeKind } from "../base.js";
import { expandAlias, hasClassFlag, resolveAlias } from "../hierarchy.js";
import { ClassFlags, type PyClass } from "../kinds/classes.js";
import { isSameLiteral, LiteralKind, type LiteralType, literalFallback } from "../kinds/literals.js";
import { type IntersectionType, membersOf, rawUnion } from "../kinds/sets.js";
import type { AliasType } from "../kinds/variables.js";
import type { Type } from "../model.js";
import { PairOperation } from "../operations.js";
import { isDisjoint, isRedundant, isSubtype } from "../relations/relate.js";
import { semantics } from "../semantics.js";
import { reunitedVariable } from "./constraints.js";
import { intersectionOf } from "./intersection.js";
import { isInferredUnion, provenanceAt, traced, unionAlong } from "./provenance.js";
import { joinContents } from "./records.js";

/** Classes that nothing but `object` and protocols can absorb need no look at each other. */
function mayOverlap(a: Type, b: Type): boolean {
  if (a.kind === TypeKind.Alias || b.kind === TypeKind.Alias) return false;
  if (a.kind === TypeKind.Literal) return b.kind !== TypeKind.Literal || a.value === null || b.value === null;
  // A display may have only the keys of the very TypedDict that it is read as, so the narrower one has to stay.
  return (
    a.kind !== TypeKind.Instance || b.kind !== TypeKind.Instance || a.cls === b.cls || !areTypedDicts(a.cls, b.cls)
  );
}

function areTypedDicts(a: PyClass, b: PyClass): boolean {
  return hasClassFlag(a, ClassFlags.TypedDict) && hasClassFlag(b, ClassFlags.TypedDict);
}

function isSameGap(a: Type, b: Type): boolean {
  return a === b || (a.kind === TypeKind.Literal && b.kind === TypeKind.Literal && isSameLiteral(a, b));
}

/** `P & ~A` beside `P & ~B` is just `P`, if nothing is both an `A` and a `B`. */
function joinGapped(a: IntersectionType, b: IntersectionType): Type | null {
  if (a.negative.length !== b.negative.length || !sameItems(a.positive, b.positive)) return null;
  const shared = a.negative.filter((gap) => b.negative.includes(gap));
  if (shared.length !== a.negative.length - 1) return null;
  const [x, y] = [a, b].map(({ negative }) => negative.find((gap) => !shared.includes(gap)) ?? NEVER);
  const areOpposite = (x.kind === TypeKind.Truthiness && y.kind === TypeKind.Truthiness) || isDisjoint(x, y);
  return areOpposite ? intersectionOf(a.positive, shared) : null;
}

/** `P & ~N` beside `P & N` is just `P`. */
function fillGap(gapped: IntersectionType, other: Type): Type | null {
  const joined = other.kind === TypeKind.Intersection ? joinGapped(gapped, other) : null;
  if (joined !== null) return joined;
  const [positive, negative] =
    other.kind === TypeKind.Intersection ? [other.positive, other.negative] : [[other], NO_TYPES];
  const hasLiteral = positive.some((each) => each.kind === TypeKind.Literal);
  if (!hasLiteral && !positive.some((each) => gapped.negative.includes(each))) return null;
  for (const gap of gapped.negative) {
    if (!positive.some((each) => isSameGap(each, gap))) continue;
    const rest = gapped.negative.filter((each) => each !== gap);
    const isInside =
      positive.every((each) => isSameGap(each, gap) || gapped.positive.includes(each)) &&
      negative.every((each) => rest.includes(each)) &&
      gapped.positive.every((each) => positive.includes(each) || isSubtype(gap, each));
    if (isInside) return intersectionOf(gapped.positive, rest);
  }
  return null;
}

/** Beside `A`, `B & ~A` is as good as `B`. */
function withoutGaps(type: IntersectionType, members: readonly Type[]): Type {
  const isCheap = type.negative.length * members.length <= MAX_GAP_COMPARISONS;
  const isCovered = (gap: Type) =>
    (gap.contains & Contains.Dynamic) === 0 &&
    (members.includes(gap) ||
      (isCheap &&
        gap.kind !== TypeKind.Truthiness &&
        members.some((member) => member.kind !== TypeKind.Alias && isSubtype(gap, member))));
  const gaps = type.negative.filter((gap) => !isCovered(gap));
  return gaps.length === type.negative.length ? type : intersectionOf(type.positive, gaps);
}

class UnionBuilder {
  private members: Type[] = [];
  private sawDivergent = false;
  private sawIntersection = false;
  private openAliases: AliasType[] | null = null;

  constructor(private readonly expandsAliases: boolean) {}

  add(type: Type): void {
    switch (type.kind) {
      case TypeKind.Never:
        return;
      case TypeKind.Union:
        // Its members are known not to absorb each other.
        if (this.members.length === 0 && (!this.expandsAliases || (type.contains & Contains.Lazy) === 0))
          this.members = [...type.members];
        else for (const member of type.members) this.add(member);
        return;
      case TypeKind.Alias:
        if (this.expandsAliases) this.addAlias(type);
        else if (!this.members.includes(type)) this.members.push(type);
        return;
      case TypeKind.Literal:
        this.addLiteral(type);
        return;
      default:
        if (type === DIVERGENT) this.sawDivergent = true;
        else if (!this.members.includes(type)) this.addGeneral(type);
    }
  }

  build(): Type {
    const variable = this.sawIntersection ? reunitedVariable(this.members) : null;
    if (variable !== null) this.add(variable);
    if (this.members.length > 1) return rawUnion(this.members);
    return this.members[0] ?? (this.sawDivergent ? DIVERGENT : NEVER);
  }

  private addAlias(alias: AliasType): void {
    this.openAliases ??= [];
    if (
      this.openAliases.includes(alias) ||
      this.openAliases.filter((each) => each.identity === alias.identity).length > 1
    )
      return;
    this.openAliases.push(alias);
    this.add(expandAlias(alias));
    this.openAliases.pop();
  }

  private addLiteral(literal: LiteralType): void {
    const { members } = this;
    let siblings = 0;
    for (let index = 0; index < members.length; index++) {
      const member = members[index];
      if (
        member.kind !== TypeKind.Literal ||
        member.literalKind !== literal.literalKind ||
        member.enumClass !== literal.enumClass
      )
        continue;
      if (member.value === literal.value) {
        if (!literal.isPromotable) members[index] = literal;
        return;
      }
      siblings++;
    }
    const count =
      literal.literalKind === LiteralKind.Bool
        ? 2
        : literal.enumClass && semantics.enumNames(literal.enumClass)?.length;
    this.addGeneral(siblings > 0 && siblings + 1 === count ? literalFallback(literal) : literal);
  }

  private addGeneral(type: Type): void {
    const { members } = this;
    if (members.length > MANY_MEMBERS) checkCancelled();
    if (type.kind === TypeKind.Intersection) {
      this.sawIntersection = true;
      const wider = withoutGaps(type, members);
      if (wider !== type) {
        this.add(wider);
        return;
      }
    }
    let place = -1;
    for (let index = 0; index < members.length; index++) {
      const member = members[index];
      if (!mayOverlap(type, member)) continue;
      if (place < 0 && isRedundant(type, member)) {
        const hasContents = member.kind === TypeKind.Instance && member.contents !== null;
        if (hasContents && type.kind === TypeKind.Instance) members[index] = joinContents(member, type);
        return;
      }
      const filled =
        (type.kind === TypeKind.Intersection ? fillGap(type, member) : null) ??
        (member.kind === TypeKind.Intersection ? fillGap(member, type) : null);
      if (filled !== null) {
        members.splice(index, 1);
        for (const each of [filled, member, type]) this.addAbsorbed(each, filled);
        return;
      }
      if (isRedundant(member, type)) {
        members.splice(index--, 1);
        if (place < 0) place = index + 1;
      }
    }
    if (place < 0) members.push(type);
    else members.splice(place, 0, type);
    this.closeGaps(type);
  }

  private closeGaps(added: Type): void {
    if (added.kind === TypeKind.Intersection && added.positive.length > 1) return;
    const { members } = this;
    for (let index = 0; index < members.length; index++) {
      const member = members[index];
      if (member.kind !== TypeKind.Intersection || member === added) continue;
      const wider = withoutGaps(member, [added]);
      if (wider === member) continue;
      for (const each of [wider, ...members.splice(index).slice(1)]) this.add(each);
      return;
    }
  }

  /** Adds what is left over when two members have been merged into `filled`. */
  private addAbsorbed(type: Type, filled: Type): void {
    if (type === filled || (type.kind !== TypeKind.Intersection && !isRedundant(type, filled))) this.add(type);
  }
}

const MANY_MEMBERS = 16;
/** Many strings and numbers beside nothing else need only lose their duplicates. Null for any other list. */
function distinctLiterals(types: readonly Type[]): Type | null {
  const byValue = new Map<unknown, LiteralType>();
  for (const type of types) {
    for (const member of type === NEVER ? NO_TYPES : membersOf(type)) {
      if (member.kind !== TypeKind.Literal) return null;
      if (member.literalKind !== LiteralKind.Str && member.literalKind !== LiteralKind.Int) return null;
      if (!member.isPromotable || !byValue.has(member.value)) byValue.set(member.value, member);
    }
  }
  const literals = [...byValue.values()];
  if (literals.length > MAX_LITERALS_IN_UNION) return build([...new Set(literals.map(literalFallback))], false);
  return literals.length > 1 ? rawUnion(literals) : null;
}

function build(types: readonly Type[], expandsAliases: boolean): Type {
  if (types.length === 1) return types[0];
  const union = simplified(types, expandsAliases);
  if (!types.some(isInferredUnion)) return union;
  const parts = expandsAliases ? types.map(resolveAlias) : types;
  return traced(union, parts, (part, member) => provenanceAt(parts[part], member));
}

function simplified(types: readonly Type[], expandsAliases: boolean): Type {
  const isLarge =
    types.length > MANY_MEMBERS ||
    types.some((type) => type.kind === TypeKind.Union && type.members.length > MANY_MEMBERS);
  const literals = isLarge ? distinctLiterals(types) : null;
  if (literals !== null) return literals;
  const builder = new UnionBuilder(expandsAliases);
  for (let index = 0; index < types.length; index++) builder.add(types[index]);
  return builder.build();
}

/** `A & B` adds nothing beside `B`. Left to the builder, many of these would first be compared with each other. */
function withoutRefinements(types: readonly Type[]): readonly Type[] {
  if (types.length <= MANY_MEMBERS || !types.some((type) => type.kind === TypeKind.Intersection)) return types;
  const present = new Set(types.filter((type) => type.kind === TypeKind.Instance));
  const isPresent = (part: Type) => part.kind === TypeKind.Instance && present.has(part);
  return types.filter((type) => type.kind !== TypeKind.Intersection || !type.positive.some(isPresent));
}

const pairs = new PairOperation((a, b) => build([a, b], true));

/** Drops `Never`, `Divergent` beside anything else, and redundant members. Keeps the order. */
export function unionOf(types: readonly Type[]): Type {
  if (types.length === 1) return types[0];
  return types.length === 2 ? pairs.of(types[0], types[1]) : build(withoutRefinements(types), true);
}

export function union2(a: Type, b: Type): Type {
  if (a === b || b === NEVER) return a;
  return a === NEVER ? b : pairs.of(a, b);
}

/** For annotations: expands no alias, so it is safe while aliases are being read. */
export function writtenUnion(types: readonly Type[]): Type {
  return build(types, false);
}

/** The type with its aliases, and those among its members, replaced by their values. */
function opened(type: Type): Type {
  const resolved = resolveAlias(type);
  const hasAlias =
    resolved.kind === TypeKind.Union &&
    (resolved.contains & Contains.Lazy) !== 0 &&
    resolved.members.some((member) => member.kind === TypeKind.Alias);
  return hasAlias ? unionOf(resolved.members) : resolved;
}

function gainsOnlyGap(before: Type, after: Type, gap: Type | undefined): boolean {
  if (after.kind !== TypeKind.Intersection) return after === before;
  const [positive, negative] =
    before.kind === TypeKind.Intersection ? [before.positive, before.negative] : [[before], NO_TYPES];
  return (
    after.negative.length === negative.length + 1 &&
    after.negative.at(-1) === gap &&
    sameItems(after.positive, positive)
  );
}

/** Members that are kept or dropped, or that all lose the same values, cannot come to absorb each other. */
function stayApart(before: readonly Type[], after: readonly Type[]): boolean {
  const changed = after.find((each, index) => each !== NEVER && each !== before[index]);
  if (changed === undefined) return true;
  if (changed.kind !== TypeKind.Intersection) return false;
  return after.every((each, index) => each === NEVER || gainsOnlyGap(before[index], each, changed.negative.at(-1)));
}

/** Applies `map` to each member of a union, or to the type itself. Looks through aliases. */
export function mapUnion(value: Type, map: (member: Type) => Type): Type {
  const type = opened(value);
  if (type.kind !== TypeKind.Union) return map(type);
  if (type.members.length > MANY_MEMBERS) checkCancelled();
  const mapped = type.members.map((member) => map(member));
  if (sameItems(mapped, type.members)) return type;
  if (type.provenance !== null || !stayApart(type.members, mapped)) return unionAlong(type, mapped);
  const kept = mapped.filter((each) => each !== NEVER);
  return kept.length > 1 ? rawUnion(kept) : (kept[0] ?? NEVER);
}

export function filterUnion(type: Type, keep: (member: Type) => boolean): Type {
  return mapUnion(type, (member) => (keep(member) ? member : NEVER));
}

/** A union's members with aliases opened. */
export function expandedMembers(type: Type): readonly Type[] {
  return membersOf(mapUnion(type, (member) => member));
}
