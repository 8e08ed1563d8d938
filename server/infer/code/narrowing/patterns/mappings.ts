// Mapping patterns.

import { Origin } from "../../../../project/model.js";
import type { MappingPattern } from "../../../../syntax/ast.js";
import { unionOf } from "../../../../types/algebra/union.js";
import { NEVER, TypeKind } from "../../../../types/base.js";
import { asBase, unknownInstance } from "../../../../types/hierarchy.js";
import { Materialization } from "../../../../types/kinds/classes.js";
import { strValueOf } from "../../../../types/kinds/literals.js";
import type { TypedDictShape } from "../../../../types/kinds/structures.js";
import { KnownClass, knownClass, knownInstance, objectType } from "../../../../types/known-classes.js";
import type { Type } from "../../../../types/model.js";
import { isDisjoint } from "../../../../types/relations/relate.js";
import { lookupMember } from "../../../values/members/lookup.js";
import { typedDictShape } from "../../../values/special/typed-dicts/shape.js";
import { excludeInstances, narrowMemberToInstance } from "../classes.js";
import { type Captures, dynamicPart, type FieldTest, type Matcher, positiveParts } from "./matcher.js";

function anyMapping(): Type {
  return unknownInstance(knownClass(KnownClass.Mapping));
}

function typedDictIn(member: Type): TypedDictShape | null {
  return (
    positiveParts(member)
      .map(typedDictShape)
      .find((shape) => shape !== null) ?? null
  );
}

/** The value that a TypedDict may have under a key of this type. */
function typedDictValue(shape: TypedDictShape, key: Type): Type {
  const name = strValueOf(key);
  if (name !== null) return (shape.items.get(name) ?? shape.extra)?.type ?? objectType();
  if (shape.extra === null) return objectType();
  return isDisjoint(key, knownInstance(KnownClass.Str))
    ? NEVER
    : unionOf([...[...shape.items.values()].map((item) => item.type), shape.extra.type]);
}

/** The pattern reads entries through `get`, and a custom one may give anything. */
function hasCustomGet(member: Type): boolean {
  const method = lookupMember(member, "get")?.type;
  return (
    member.kind === TypeKind.Instance &&
    (method?.kind !== TypeKind.BoundMethod || method.method.identity.file.origin !== Origin.StandardLibrary)
  );
}

function entriesOf(mapping: Type): { readonly key: Type; readonly value: Type } {
  const dynamic = dynamicPart(mapping);
  if (dynamic !== null) return { key: dynamic, value: dynamic };
  const bases = positiveParts(mapping).flatMap((part) =>
    part.kind === TypeKind.Instance ? (asBase(part, knownClass(KnownClass.Mapping)) ?? []) : [],
  );
  const known = bases.find((base) => base.materialization === Materialization.None);
  return known === undefined
    ? { key: objectType(), value: objectType() }
    : { key: known.args[0], value: known.args[1] };
}

export function mappingSuccess(
  matcher: Matcher,
  pattern: MappingPattern,
  member: Type,
  captures: Captures | null,
): Type {
  const mapping = narrowMemberToInstance(member, anyMapping(), true);
  if (mapping === NEVER) return NEVER;
  const typedDict = typedDictIn(mapping);
  const entries = typedDict === null ? entriesOf(mapping) : { key: knownInstance(KnownClass.Str), value: objectType() };
  for (const [index, key] of pattern.keys.entries()) {
    const value =
      typedDict !== null
        ? typedDictValue(typedDict, matcher.typeOf(key))
        : hasCustomGet(mapping)
          ? objectType()
          : entries.value;
    const inner = pattern.patterns[index];
    if (inner !== undefined && matcher.success(inner, value, captures) === NEVER) return NEVER;
  }
  if (pattern.rest !== null)
    captures?.push([pattern.rest, knownInstance(KnownClass.Dict, [entries.key, entries.value])]);
  return mapping;
}

/** The tests that decide whether a TypedDict matches. Null if it may fail for another reason, such as an absent key. */
export function itemTests(matcher: Matcher, pattern: MappingPattern, member: Type): readonly FieldTest[] | null {
  const typedDict = typedDictIn(member);
  const tests: FieldTest[] = [];
  for (const [index, key] of pattern.keys.entries()) {
    const item = typedDict?.items.get(strValueOf(matcher.typeOf(key)) ?? "");
    if (!item?.isRequired || pattern.patterns[index] === undefined) return null;
    tests.push({ name: item.name, type: item.type, pattern: pattern.patterns[index] });
  }
  return tests;
}

export function mappingFailure(matcher: Matcher, pattern: MappingPattern, member: Type): Type {
  if (pattern.keys.length === 0) return excludeInstances(member, anyMapping());
  const isCertain = itemTests(matcher, pattern, member)?.every((test) =>
    matcher.alwaysMatches(test.pattern, test.type),
  );
  return isCertain ? NEVER : member;
}
