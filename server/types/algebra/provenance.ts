// Inferred unions. An annotation is a contract, so every member of a declared union has to fit a use. A union of what a
// program was merely seen to store is only evidence, and a use is wrong when no member fits.

import { NEVER, TypeKind } from "../base.js";
import { resolveAlias } from "../hierarchy.js";
import { membersOf, Provenance, rawUnion, type UnionType } from "../kinds/sets.js";
import { isNone } from "../known-classes.js";
import type { Type } from "../model.js";
import { isRedundant } from "../relations/relate.js";
import { expandedMembers, unionOf } from "./union.js";

export function provenanceAt(type: Type, index: number): Provenance {
  return (type.kind === TypeKind.Union ? type.provenance?.[index] : undefined) ?? Provenance.Certain;
}

export function isInferredUnion(type: Type): type is UnionType & { readonly provenance: readonly Provenance[] } {
  return type.kind === TypeKind.Union && type.provenance !== null;
}

function withProvenance(members: readonly Type[], provenance: readonly Provenance[]): Type {
  return rawUnion(members, provenance.some((each) => each !== Provenance.Certain) ? provenance : null);
}

/** Gives each member of `union` the firmest provenance among the members of `parts` that it stands for. */
export function traced(union: Type, parts: readonly Type[], of: (part: number, member: number) => Provenance): Type {
  if (union.kind !== TypeKind.Union) return union;
  const { members } = union;
  const places = new Map(members.map((member, index) => [member, index]));
  const provenance = members.map(() => Provenance.Possible);
  parts.forEach((part, partIndex) => {
    if (part === NEVER) return;
    membersOf(part).forEach((member, index) => {
      const own = of(partIndex, index);
      if (own === Provenance.Possible) return;
      const at = places.get(member) ?? members.findIndex((each) => isRedundant(member, each));
      if (at >= 0) provenance[at] = Math.min(provenance[at], own);
    });
  });
  return withProvenance(members, provenance);
}

/** The union of what became of each member of `source`. Each result is as firm as the member that it came from. */
export function unionAlong(source: Type, results: readonly Type[]): Type {
  const union = unionOf(results);
  if (!isInferredUnion(source) || results.every((each) => each === union || each === NEVER)) return union;
  const parts = results.map(resolveAlias);
  return traced(union, parts, (part, member) => Math.max(source.provenance[part], provenanceAt(parts[part], member)));
}

/**
 * The union of values that were seen in different places. A `None` that stands alone is a placeholder, unless `noneIsRisk`.
 * One that came inside a union keeps the provenance that it had there.
 */
export function inferredUnion(types: readonly Type[], provenance: Provenance, noneIsRisk = false): Type {
  const union = unionOf(types);
  if (union.kind !== TypeKind.Union || types.every((each) => each === types[0])) return union;
  const parts = types.map(resolveAlias);
  return traced(union, parts, (part, member) => {
    const type = parts[part];
    const own = provenanceAt(type, member);
    const keepsOwn = isNone(membersOf(type)[member]) && (noneIsRisk || type.kind === TypeKind.Union);
    return keepsOwn ? own : Math.max(own, provenance);
  });
}

/** Any one of its members will do. */
export function asPossible(type: Type): Type {
  const members = expandedMembers(type);
  return members.length === 1
    ? type
    : withProvenance(
        members,
        members.map(() => Provenance.Possible),
      );
}

/** Its `None`, if it has one, no longer has to be ruled out. */
export function withPossibleNone(type: Type): Type {
  const members = membersOf(type);
  if (members.length === 1) return type;
  return withProvenance(
    members,
    members.map((member, index) => (isNone(member) ? Provenance.Possible : provenanceAt(type, index))),
  );
}

/** Leaves out the members of an inferred union that a use does not suit, if it suits any. */
export function usable(type: Type, suits: (member: Type) => boolean): Type {
  if (!isInferredUnion(type)) return type;
  const fitting = type.members.filter(suits);
  if (fitting.length === 0) return type;
  const isKept = (member: Type, index: number) =>
    type.provenance[index] === Provenance.Certain || fitting.includes(member);
  return unionAlong(
    type,
    type.members.map((member, index) => (isKept(member, index) ? member : NEVER)),
  );
}

/** Applies an operation to each member. Null if it fails for one that has to fit, or for all. */
export function overUnion(union: UnionType, operate: (member: Type) => Type | null): Type | null {
  const results: Type[] = [];
  let hasFit = false;
  for (let index = 0; index < union.members.length; index++) {
    const result = operate(union.members[index]);
    if (result === null && provenanceAt(union, index) === Provenance.Certain) return null;
    hasFit ||= result !== null;
    results.push(result ?? NEVER);
  }
  return hasFit ? unionAlong(union, results) : null;
}
