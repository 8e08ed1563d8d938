// Class patterns.

import type { ClassPattern, Pattern } from "../../../../syntax/ast.js";
import { union2 } from "../../../../types/algebra/union.js";
import { NEVER, TypeKind, UNKNOWN } from "../../../../types/base.js";
import { hasClassFlag, instancesOf, resolveAlias, tupleShapeOf } from "../../../../types/hierarchy.js";
import { ClassFlags } from "../../../../types/kinds/classes.js";
import { strValueOf } from "../../../../types/kinds/literals.js";
import { KnownClass } from "../../../../types/known-classes.js";
import { found, type Lookup } from "../../../../types/lookup.js";
import type { Type } from "../../../../types/model.js";
import { mroOf } from "../../../declared/classes/mro.js";
import { LookupPolicy } from "../../../machinery/lookup-policy.js";
import { lookupMember } from "../../../values/members/lookup.js";
import { narrowByIsInstance } from "../classes.js";
import { type Captures, type FieldTest, type Matcher, positiveParts } from "./matcher.js";

/** The builtins whose one positional subpattern gets the subject itself. */
const SELF_MATCHING = new Set([
  KnownClass.Bool,
  KnownClass.Bytearray,
  KnownClass.Bytes,
  KnownClass.Dict,
  KnownClass.Float,
  KnownClass.FrozenSet,
  KnownClass.Int,
  KnownClass.List,
  KnownClass.Set,
  KnownClass.Str,
  KnownClass.Tuple,
]);

export function matchArgsOf(classValue: Type): Lookup | null {
  return classValue.kind === TypeKind.Dynamic
    ? found(classValue)
    : lookupMember(classValue, "__match_args__", LookupPolicy.NoGetattr);
}

export function matchesSelf(classValue: Type): boolean {
  const instance =
    classValue.kind === TypeKind.ClassLiteral || classValue.kind === TypeKind.SubclassOf
      ? instancesOf(classValue)
      : null;
  if (instance?.kind !== TypeKind.Instance || matchArgsOf(classValue) !== null) return false;
  return mroOf(instance.cls).some((base) => base.kind === TypeKind.Instance && SELF_MATCHING.has(base.cls.known));
}

/** Each subpattern with the attribute that it reads; null where that is not known. */
function attributePatterns(pattern: ClassPattern, classValue: Type): (readonly [string | null, Pattern])[] {
  const matchArgs = pattern.patterns.length === 0 ? null : matchArgsOf(classValue);
  const names = matchArgs && tupleShapeOf(resolveAlias(matchArgs.type));
  return [
    ...pattern.patterns.map(
      (inner, index) => [names && strValueOf(resolveAlias(names.prefix[index] ?? UNKNOWN)), inner] as const,
    ),
    ...pattern.keywords.map((keyword) => [keyword.name.name, keyword.pattern] as const),
  ];
}

function isFinalInstance(type: Type): boolean {
  return positiveParts(type).some(
    (part) => part.kind === TypeKind.Instance && hasClassFlag(part.cls, ClassFlags.Final),
  );
}

export function classSuccess(
  matcher: Matcher,
  pattern: ClassPattern,
  member: Type,
  captures: Captures | null,
  keepsFacts: boolean,
): Type {
  const classValue = matcher.typeOf(pattern.cls);
  const isStrict = matcher.settings.strictGenericNarrowing;
  let instance = narrowByIsInstance(member, classValue, true, isStrict);
  let attributes = attributePatterns(pattern, classValue);
  if (instance !== NEVER && pattern.patterns.length === 1 && matchesSelf(classValue)) {
    instance = matcher.success(pattern.patterns[0], instance, captures, keepsFacts);
    attributes = attributes.slice(1);
  }
  if (instance === NEVER) return NEVER;
  // The subject's own type arguments say what the attributes hold, even where the narrowed type leaves them open.
  const source = isStrict && attributes.length > 0 ? narrowByIsInstance(member, classValue, true, false) : instance;
  for (const [name, inner] of attributes) {
    const attribute = name === null ? null : lookupMember(source, name);
    if (name !== null && attribute === null && isFinalInstance(instance)) return NEVER;
    if (matcher.success(inner, attribute?.type ?? UNKNOWN, captures) === NEVER) return NEVER;
  }
  return instance;
}

function testsOfInstance(pattern: ClassPattern, classValue: Type, instance: Type): readonly FieldTest[] | null {
  const tests: FieldTest[] = [];
  for (const [name, inner] of attributePatterns(pattern, classValue)) {
    const attribute = name === null ? null : lookupMember(instance, name);
    if (name === null || !attribute?.isDefinite) return null;
    tests.push({ name, type: attribute.type, pattern: inner });
  }
  return tests;
}

/** The tests that decide whether a member matches. Null if it may fail for another reason, such as its class. */
export function attributeTests(matcher: Matcher, pattern: ClassPattern, member: Type): readonly FieldTest[] | null {
  if (pattern.patterns.length + pattern.keywords.length === 0) return null;
  const classValue = matcher.typeOf(pattern.cls);
  const isInstance = narrowByIsInstance(member, classValue, false, true) === NEVER;
  return isInstance ? testsOfInstance(pattern, classValue, member) : null;
}

export function classFailure(matcher: Matcher, pattern: ClassPattern, member: Type): Type {
  const classValue = matcher.typeOf(pattern.cls);
  const others = narrowByIsInstance(member, classValue, false, true);
  if (others === member || pattern.patterns.length + pattern.keywords.length === 0) return others;
  const instance = narrowByIsInstance(member, classValue, true, false);
  if (pattern.patterns.length === 1 && pattern.keywords.length === 0 && matchesSelf(classValue)) {
    const unmatched = matcher.failure(pattern.patterns[0], instance);
    return unmatched === instance ? member : union2(others, unmatched);
  }
  const isCertain = testsOfInstance(pattern, classValue, instance)?.every((test) =>
    matcher.alwaysMatches(test.pattern, test.type),
  );
  return isCertain ? others : member;
}
