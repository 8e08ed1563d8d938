// Sequence patterns.

import { MAX_MEMBERS_AFTER_SPLITS, MAX_SPLITS_BY_PATTERN } from "../../../../limits.js";
import { NodeKind, ParameterKind, type SequencePattern } from "../../../../syntax/ast.js";
import { intersect, intersectionOf, subtract } from "../../../../types/algebra/intersection.js";
import { mapUnion, unionOf } from "../../../../types/algebra/union.js";
import { NEVER, NO_TYPES, TypeKind } from "../../../../types/base.js";
import { resolveAlias, tupleShapeOf } from "../../../../types/hierarchy.js";
import { callableOf, makeParameter, makeSignature, type Signature } from "../../../../types/kinds/callables.js";
import { type Instance, tupleOf } from "../../../../types/kinds/classes.js";
import { intLiteral } from "../../../../types/kinds/literals.js";
import { membersOf } from "../../../../types/kinds/sets.js";
import { type Item, synthesizedProtocol } from "../../../../types/kinds/structures.js";
import { KnownClass, knownInstance, objectType } from "../../../../types/known-classes.js";
import type { Type } from "../../../../types/model.js";
import { isTypeVarTuple } from "../../../../types/transform/map.js";
import { elementType, iterationShape } from "../../../values/protocols/iteration.js";
import { shareOut } from "../../statements/targets.js";
import { type Captures, dynamicPart, type Matcher, positiveParts } from "./matcher.js";

/** The sequences that a sequence pattern accepts: text and bytes are not among them. */
function matchableSequences(): Type {
  const excluded = [KnownClass.Str, KnownClass.Bytes, KnownClass.Bytearray].map((known) => knownInstance(known));
  return intersectionOf([knownInstance(KnownClass.Sequence, [objectType()])], excluded);
}

function starIndex(pattern: SequencePattern): number {
  return pattern.patterns.findIndex((each) => each.kind === NodeKind.StarPattern);
}

function tupleIn(member: Type): Type | undefined {
  return positiveParts(member).find((part) => tupleShapeOf(part) !== null);
}

function replaceTuple(member: Type, tuple: Type, replacement: Type): Type {
  if (member.kind !== TypeKind.Intersection) return replacement;
  return intersectionOf(
    member.positive.map((part) => (part === tuple ? replacement : part)),
    member.negative,
  );
}

function isPlainTuple(type: Type | undefined): type is Instance {
  return type?.kind === TypeKind.Instance && type.tuple !== null && !type.args.some(isTypeVarTuple);
}

/** What a successful match showed about a sequence that has no fixed shape. */
function observedFacts(pattern: SequencePattern, matched: readonly Type[]): Type | null {
  const star = starIndex(pattern);
  const method = (name: string, signatures: readonly Signature[]): Item => ({
    name,
    type: callableOf(signatures),
    isRequired: true,
    isReadOnly: true,
    origin: null,
  });
  const indexed = (index: Type, element: Type) =>
    makeSignature([makeParameter(ParameterKind.PositionalOnly, "index", index)], element);
  const items = matched.flatMap((type, index) =>
    index === star
      ? []
      : [indexed(intLiteral(star >= 0 && index > star ? index - matched.length : index, false), type)],
  );
  const members: Item[] = [];
  if (items.length > 0)
    members.push(method("__getitem__", [...items, indexed(knownInstance(KnownClass.Int), objectType())]));
  if (star < 0) members.push(method("__len__", [makeSignature(NO_TYPES, intLiteral(matched.length))]));
  return members.length === 0 ? null : synthesizedProtocol(members);
}

function successOfSequence(
  matcher: Matcher,
  pattern: SequencePattern,
  sequence: Type,
  captures: Captures | null,
  keepsFacts: boolean,
): Type {
  const tuple = tupleIn(sequence);
  const dynamic = tuple === undefined ? dynamicPart(sequence) : null;
  const own = tuple === undefined ? null : tupleShapeOf(tuple);
  const shape = own ?? {
    prefix: NO_TYPES,
    variadic:
      dynamic ??
      elementType(iterationShape(sequence) ?? { prefix: NO_TYPES, variadic: objectType(), suffix: NO_TYPES }),
    suffix: NO_TYPES,
  };
  const star = starIndex(pattern);
  const shares = shareOut(shape, pattern.patterns.length, star);
  if (shares === null) return NEVER;
  const matched = shares.map((share, index) => matcher.success(pattern.patterns[index], share, captures));
  if (matched.includes(NEVER)) return NEVER;
  if (isPlainTuple(tuple) && (star < 0 || shape.variadic === null)) {
    const middle = star < 0 ? NO_TYPES : shape.prefix.slice(star, shape.prefix.length - (matched.length - star - 1));
    return replaceTuple(
      sequence,
      tuple,
      tupleOf(star < 0 ? matched : [...matched.slice(0, star), ...middle, ...matched.slice(star + 1)]),
    );
  }
  const facts = keepsFacts && tuple === undefined ? observedFacts(pattern, matched) : null;
  return facts === null ? sequence : intersect(sequence, facts);
}

export function sequenceSuccess(
  matcher: Matcher,
  pattern: SequencePattern,
  member: Type,
  captures: Captures | null,
  keepsFacts: boolean,
): Type {
  const sequences = tupleIn(member) === undefined ? intersect(member, matchableSequences()) : member;
  return mapUnion(sequences, (sequence) => {
    const own: Captures | null = captures && [];
    const matched = sequence === NEVER ? NEVER : successOfSequence(matcher, pattern, sequence, own, keepsFacts);
    if (matched !== NEVER) captures?.push(...(own ?? []));
    return matched;
  });
}

function sequenceFailure(matcher: Matcher, pattern: SequencePattern, member: Type): Type {
  const star = starIndex(pattern);
  const count = pattern.patterns.length;
  if (star === 0 && count === 1) return subtract(member, matchableSequences());
  const tuple = tupleIn(member);
  const shape = tuple === undefined ? null : tupleShapeOf(tuple);
  const shares = shape && shareOut(shape, count, star);
  if (tuple === undefined || shape === null || shares === null) return member;
  if (shape.variadic !== null && (star < 0 || shape.prefix.length + shape.suffix.length < count - 1)) return member;
  const failures = shares.map((share, index) => matcher.failure(pattern.patterns[index], share));
  if (failures.every((each) => each === NEVER)) return NEVER;
  if (!isPlainTuple(tuple) || shape.variadic !== null || failures.some((each, index) => each === shares[index]))
    return member;
  if (
    failures.reduce((total, each) => total + (each === NEVER ? 0 : membersOf(each).length), 0) > MAX_SPLITS_BY_PATTERN
  )
    return member;
  const alternatives = failures.flatMap((failure, index) => {
    const position = star >= 0 && index > star ? shape.prefix.length - (count - index) : index;
    return failure === NEVER ? [] : [replaceTuple(member, tuple, tupleOf(shape.prefix.with(position, failure)))];
  });
  return unionOf(alternatives);
}

/** What is left of each member of `subject`, in turn, when the pattern fails. */
export function boundedSequenceFailure(
  matcher: Matcher,
  pattern: SequencePattern,
  subject: Type,
): (member: Type) => Type {
  let room = MAX_MEMBERS_AFTER_SPLITS - membersOf(resolveAlias(subject)).length;
  return (member) => {
    const rest = sequenceFailure(matcher, pattern, member);
    const added = membersOf(rest).length - 1;
    if (added > Math.max(0, room)) return member;
    room -= added;
    return rest;
  };
}
