// Members of a union that no single pattern exhausts, but several do by trying the values of one field in turn.

import { NodeKind, type Pattern } from "../../../../syntax/ast.js";
import { expandedMembers, filterUnion } from "../../../../types/algebra/union.js";
import { NEVER } from "../../../../types/base.js";
import type { Type } from "../../../../types/model.js";
import { attributeTests } from "./classes.js";
import { itemTests } from "./mappings.js";
import type { FieldTest, Matcher } from "./matcher.js";

/** The one test on which a match depends, for each alternative of the pattern that has just one. */
function decidingTests(matcher: Matcher, pattern: Pattern, member: Type): readonly FieldTest[] {
  if (pattern.kind === NodeKind.OrPattern)
    return pattern.patterns.flatMap((each) => decidingTests(matcher, each, member));
  if (pattern.kind === NodeKind.AsPattern)
    return pattern.pattern === null ? [] : decidingTests(matcher, pattern.pattern, member);
  const tests =
    pattern.kind === NodeKind.MappingPattern
      ? itemTests(matcher, pattern, member)?.map((test) => ({ ...test, name: `[${test.name}]` }))
      : pattern.kind === NodeKind.ClassPattern
        ? attributeTests(matcher, pattern, member)
        : null;
  const open = tests?.filter((test) => !matcher.alwaysMatches(test.pattern, test.type)) ?? [];
  return open.length === 1 ? open : [];
}

/** Drops the members that cannot have failed both the `latest` pattern and the `earlier` ones. */
export function withoutExhaustedMembers(
  matcher: Matcher,
  type: Type,
  latest: Pattern,
  earlier: () => readonly Pattern[],
): Type {
  if (latest.kind === NodeKind.ValuePattern || latest.kind === NodeKind.SingletonPattern) return type;
  const isExhausted = (member: Type) =>
    decidingTests(matcher, latest, member).some((tag) => {
      const left = matcher.failure(tag.pattern, tag.type);
      // Only a pattern that has taken some of the field's values can have taken the last.
      if (expandedMembers(tag.type).every((value) => expandedMembers(left).includes(value))) return false;
      const tests = [...earlier(), latest].flatMap((pattern) => decidingTests(matcher, pattern, member));
      return (
        tests.reduce((rest, test) => (test.name === tag.name ? matcher.failure(test.pattern, rest) : rest), left) ===
        NEVER
      );
    });
  return filterUnion(type, (member) => !isExhausted(member));
}
