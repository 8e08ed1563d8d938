// `match` statements.

import type { CaptureDefinition, PatternPredicate, Place, Scope } from "../../../binder/model.js";
import { Attachment, TableQuery } from "../../../db/query.js";
import {
  type ClassPattern,
  type Identifier,
  type List,
  type Match,
  type MatchCase,
  NodeKind,
  type Pattern,
  type Tuple,
} from "../../../syntax/ast.js";
import { intersect } from "../../../types/algebra/intersection.js";
import { expandedMembers, mapUnion, unionOf } from "../../../types/algebra/union.js";
import { NEVER, Truthiness, TypeKind, UNKNOWN } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { hasClassFlag, resolveAlias, tupleShapeOf } from "../../../types/hierarchy.js";
import { ClassFlags, type ClassLiteralType, homogeneousTuple, tupleOf } from "../../../types/kinds/classes.js";
import { KnownClass, knownInstance, libraryName, objectType } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable, isDisjoint, isRedundant } from "../../../types/relations/relate.js";
import { GROWING_TYPE } from "../../../types/transform/widen.js";
import type { Inference } from "../../machinery/context.js";
import { inferStandalone, standaloneType } from "../../machinery/standalone.js";
import { truthinessOf } from "../../values/protocols/truthiness.js";
import { checkDefinition } from "../statements/definitions.js";
import { asTemporary, isSequenceTarget } from "../statements/targets.js";
import { matchArgsOf, matchesSelf } from "./patterns/classes.js";
import { type Captures, Matcher, positiveParts } from "./patterns/matcher.js";
import { withoutExhaustedMembers } from "./patterns/tags.js";
import { Subject } from "./subject.js";

const statements = new Attachment(
  (_scope: Scope) => new Map<MatchCase, { readonly node: Match; readonly index: number }>(),
);

const remaining = new TableQuery(
  "unmatchedSubject",
  (scope: Scope, matchCase: MatchCase): Type => {
    const position = statements.get(scope).get(matchCase);
    if (position === undefined) return UNKNOWN;
    const { node, index } = position;
    if (index === 0) return standaloneType(scope, node.subject);
    const previous = node.cases[index - 1];
    const before = subjectBefore(scope, node, index - 1);
    return isGuardCertain(scope, previous) ? failureOfCase(scope, node, index - 1, before) : before;
  },
  GROWING_TYPE,
);

function isGuardCertain(scope: Scope, { guard }: MatchCase): boolean {
  return (
    guard === null ||
    (guard.kind === NodeKind.Bool && truthinessOf(standaloneType(scope, guard)) === Truthiness.AlwaysTrue)
  );
}

/** The values of `type` that can fail a case's pattern, given that they have got past the cases before it. */
function failureOfCase(scope: Scope, { cases }: Match, index: number, type: Type): Type {
  const matcher = new Matcher(scope);
  const { pattern } = cases[index];
  const earlier = () => cases.slice(0, index).flatMap((each) => (isGuardCertain(scope, each) ? each.pattern : []));
  return withoutExhaustedMembers(matcher, matcher.failure(pattern, type), pattern, earlier);
}

/** The values of the subject that reach a case. */
function subjectBefore(scope: Scope, node: Match, index: number): Type {
  statements.get(scope).set(node.cases[index], { node, index });
  return remaining.get(scope, node.cases[index]);
}

/** The values of the subject that no case matches. */
export function unmatchedSubject(scope: Scope, node: Match): Type {
  const last = node.cases.at(-1);
  if (last === undefined) return standaloneType(scope, node.subject);
  const before = subjectBefore(scope, node, node.cases.length - 1);
  return isGuardCertain(scope, last) ? failureOfCase(scope, node, node.cases.length - 1, before) : before;
}

export function caseTruthiness({ scope, node, caseIndex }: PatternPredicate): Truthiness {
  const { pattern } = node.cases[caseIndex];
  const subject = subjectBefore(scope, node, caseIndex);
  const matcher = new Matcher(scope);
  if (failureOfCase(scope, node, caseIndex, subject) === NEVER) return Truthiness.AlwaysTrue;
  return matcher.success(pattern, subject, null) === NEVER ? Truthiness.AlwaysFalse : Truthiness.Ambiguous;
}

/** In `match a, b:` each element is narrowed by the subpattern at its position. */
function narrowElement(subject: Subject, matcher: Matcher, display: Tuple | List, pattern: Pattern, type: Type): Type {
  if (pattern.kind === NodeKind.AsPattern && pattern.pattern !== null)
    return narrowElement(subject, matcher, display, pattern.pattern, type);
  if (pattern.kind === NodeKind.OrPattern)
    return unionOf(pattern.patterns.map((each) => narrowElement(subject, matcher, display, each, type)));
  if (pattern.kind !== NodeKind.SequencePattern || display.elements.some((each) => each.kind === NodeKind.Starred))
    return type;
  if (matcher.success(pattern, tupleOf(display.elements.map((each) => subject.typeOf(each))), null) === NEVER)
    return NEVER;
  const star = pattern.patterns.findIndex((each) => each.kind === NodeKind.StarPattern);
  return pattern.patterns.reduce((narrowed, inner, index) => {
    const element =
      index === star
        ? undefined
        : display.elements.at(star >= 0 && index > star ? index - pattern.patterns.length : index);
    if (element === undefined) return narrowed;
    if (isSequenceTarget(element)) return narrowElement(subject, matcher, element, inner, narrowed);
    return subject.is(element) ? matcher.success(inner, narrowed, null) : narrowed;
  }, type);
}

/** Keeps what the place can hold as an element of `display`, if the display's value is among `tuples`. */
function narrowToColumn(subject: Subject, display: Tuple | List, tuples: Type, type: Type): Type {
  const { elements } = display;
  const rows = expandedMembers(tuples).map((member) =>
    positiveParts(member)
      .map(tupleShapeOf)
      .find((shape) => shape !== null),
  );
  const isAligned = rows.every((row) => row?.variadic === null && row.prefix.length === elements.length);
  if (!isAligned || elements.some((each) => each.kind === NodeKind.Starred)) return type;
  return elements.reduce((narrowed, element, index) => {
    if (!isSequenceTarget(element) && !subject.is(element)) return narrowed;
    const column = unionOf(rows.map((row) => row?.prefix[index] ?? UNKNOWN));
    if (isSequenceTarget(element)) return narrowToColumn(subject, element, column, narrowed);
    if (column === subject.typeOf(element)) return narrowed;
    return mapUnion(narrowed, (member) => (isRedundant(member, column) ? member : intersect(member, column)));
  }, type);
}

export function narrowByCase(
  { scope, node, caseIndex }: PatternPredicate,
  outcome: boolean,
  place: Place,
  type: Type,
): Type {
  const { pattern } = node.cases[caseIndex];

  const subject = new Subject(scope, node.subject, place);
  const matcher = new Matcher(scope);
  if (isSequenceTarget(node.subject)) {
    // Earlier cases rule out combinations of the elements, which only the type of the whole can express.
    const before =
      node.subject.kind === NodeKind.Tuple
        ? subjectBefore(scope, node, caseIndex)
        : tupleOf(node.subject.elements.map((each) => subject.typeOf(each)));
    const after = outcome ? matcher.success(pattern, before, null) : matcher.failure(pattern, before);
    const own = outcome ? narrowElement(subject, matcher, node.subject, pattern, type) : type;
    return narrowToColumn(subject, node.subject, after, own);
  }
  return subject.refine(node.subject, type, (each) =>
    outcome ? matcher.success(pattern, each, null, true) : failureOfCase(scope, node, caseIndex, each),
  );
}

export function inferCapture(cx: Inference, definition: CaptureDefinition): Type {
  const { node, detail: matchCase, target } = definition;
  const captures: Captures = [];
  const subject = subjectBefore(cx.scope, node, node.cases.indexOf(matchCase));
  new Matcher(cx.scope).success(matchCase.pattern, asTemporary(cx, node.subject, subject), captures);
  return unionOf(captures.flatMap(([name, type]) => (name.name === target.name ? [type] : [])));
}

function checkPositionalCount(cx: Inference, pattern: ClassPattern, classValue: ClassLiteralType): void {
  const matchArgs = matchArgsOf(classValue);
  const type = matchArgs && resolveAlias(matchArgs.type);
  if (type !== null && isDisjoint(type, homogeneousTuple(objectType()))) {
    cx.report(
      "invalid-match-pattern",
      pattern.cls,
      () => `The \`__match_args__\` of \`${classValue.cls.name}\` has to be a tuple, but is ${quoted(type)}`,
    );
    return;
  }
  let limit: number | null = null;
  if (type === null) {
    // A stub may just have left the attribute out.
    const isComplete =
      !classValue.cls.identity.file.isStub || libraryName(classValue.cls.identity)?.startsWith("builtins.");
    limit = matchesSelf(classValue) ? 1 : isComplete ? 0 : null;
  } else if (matchArgs?.isDefinite && type.kind === TypeKind.Instance && type.tuple?.variadic === null)
    limit = type.args.length;
  if (limit !== null && pattern.patterns.length > limit) {
    cx.report(
      "invalid-match-pattern",
      pattern.patterns[limit],
      `\`${classValue.cls.name}\` takes ${limit} positional subpatterns, but has been given ${pattern.patterns.length}`,
    );
  }
}

function checkClassPattern(cx: Inference, pattern: ClassPattern): void {
  const classValue = resolveAlias(inferStandalone(cx, pattern.cls));
  if (classValue.kind !== TypeKind.ClassLiteral) {
    const isAbstractCallable =
      classValue.kind === TypeKind.SpecialForm && classValue.form.startsWith("collections.abc.");
    const isClass =
      classValue.kind !== TypeKind.GenericAlias && isAssignable(classValue, knownInstance(KnownClass.Type));
    if (!isClass && !isAbstractCallable)
      cx.report(
        "invalid-match-pattern",
        pattern.cls,
        () => `A class pattern needs a class, and ${quoted(classValue)} is not one`,
      );
    return;
  }
  const { cls } = classValue;
  if (hasClassFlag(cls, ClassFlags.TypedDict)) {
    cx.report(
      "isinstance-against-typed-dict",
      pattern.cls,
      `The TypedDict \`${cls.name}\` cannot be used in a class pattern`,
    );
  } else if (hasClassFlag(cls, ClassFlags.Protocol) && !hasClassFlag(cls, ClassFlags.RuntimeCheckable)) {
    cx.report(
      "isinstance-against-protocol",
      pattern.cls,
      `The protocol \`${cls.name}\` cannot be used in a class pattern`,
    ).help("Decorate it with `@runtime_checkable`");
  } else if (pattern.patterns.length > 0) checkPositionalCount(cx, pattern, classValue);
}

function checkSubpattern(cx: Inference, pattern: Pattern): void {
  const checkCapture = (name: Identifier | null) => {
    const definition = name && cx.scope.unit.definitionAt(name);
    if (definition) checkDefinition(cx, definition);
  };
  switch (pattern.kind) {
    case NodeKind.ValuePattern:
      inferStandalone(cx, pattern.value);
      return;
    case NodeKind.SingletonPattern:
      return;
    case NodeKind.StarPattern:
      checkCapture(pattern.name);
      return;
    case NodeKind.AsPattern:
      if (pattern.pattern !== null) checkSubpattern(cx, pattern.pattern);
      checkCapture(pattern.name);
      return;
    case NodeKind.MappingPattern:
      for (const key of pattern.keys) inferStandalone(cx, key);
      checkCapture(pattern.rest);
      break;
    case NodeKind.ClassPattern:
      checkClassPattern(cx, pattern);
      for (const keyword of pattern.keywords) checkSubpattern(cx, keyword.pattern);
      break;
  }
  for (const inner of pattern.patterns) checkSubpattern(cx, inner);
}

/** Infers the expressions in the case's pattern, reports its faults, and checks its captures. Not the guard or body. */
export function checkPattern(cx: Inference, matchCase: MatchCase): void {
  checkSubpattern(cx, matchCase.pattern);
}
