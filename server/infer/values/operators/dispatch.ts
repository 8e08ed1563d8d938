// How Python picks between an operator's method on the left operand and its reflection on the right.

import { IdentityKind } from "../../../binder/identity.js";
import type { Span } from "../../../syntax/ast.js";
import { union2, unionOf } from "../../../types/algebra/union.js";
import { NO_TYPES, TypeKind } from "../../../types/base.js";
import { derivesFrom, hasClassFlag, nominalFallback, resolveAlias, upperBoundOf } from "../../../types/hierarchy.js";
import { functionType, type Signature } from "../../../types/kinds/callables.js";
import { ClassFlags, type Instance, type PyClass } from "../../../types/kinds/classes.js";
import type { Type } from "../../../types/model.js";
import { isEquivalent } from "../../../types/relations/relate.js";
import { newTypeBase } from "../../declared/annotations/new-types.js";
import { boundsOf } from "../../declared/annotations/variables/limits.js";
import { checkDeprecated } from "../../declared/functions/deprecation.js";
import type { Inference } from "../../machinery/context.js";
import { callDunder } from "../calls/call.js";
import { CallStatus } from "../calls/outcome.js";
import { lookupClassMember } from "../members/inherited.js";

enum Priority {
  Left,
  /** The right operand's class may be a subclass of the left's. */
  Either,
  Right,
}

/** Whether the class of every value of this type is the one that it falls back to. */
function hasExactClass(type: Type, cls: PyClass): boolean {
  return (
    type.kind === TypeKind.Literal ||
    type.kind === TypeKind.ClassLiteral ||
    type.kind === TypeKind.GenericAlias ||
    hasClassFlag(cls, ClassFlags.Final)
  );
}

function runtimeInstance(type: Type): Instance | null {
  if (type.kind === TypeKind.Instance) return type;
  return type.kind === TypeKind.TypeVar ? runtimeInstance(resolveAlias(upperBoundOf(type))) : nominalFallback(type);
}

function priorityOf(left: Type, right: Type, reflected: string, needsOverride: boolean): Priority {
  const [base, derived] = [runtimeInstance(left), runtimeInstance(right)];
  if (base === null || derived === null || base.cls === derived.cls || !derivesFrom(derived.cls, base.cls))
    return Priority.Left;
  const own = lookupClassMember(derived, reflected)?.type;
  if (own === undefined) return Priority.Left;
  const inherited = needsOverride ? lookupClassMember(base, reflected)?.type : undefined;
  const isInherited =
    own === inherited ||
    (own.kind === TypeKind.Function && inherited?.kind === TypeKind.Function && own.identity === inherited.identity);
  if (isInherited) return Priority.Left;
  return hasExactClass(left, base.cls) ? Priority.Right : Priority.Either;
}

/** What a successful call of a special method gives. The signatures used are added to `used`. */
export function tryDunder(receiver: Type, name: string, args: readonly Type[], used: Signature[] | null): Type | null {
  const result = callDunder(receiver, name, args);
  if (result === null || !result.isDefinite || result.call.status !== CallStatus.Ok) return null;
  used?.push(...result.call.chosen);
  return result.call.returns;
}

/** A comparison tries the reflection even between equal types, and a subclass need not override it to go first. */
export function dispatchOperator(
  left: Type,
  method: string,
  right: Type,
  reflected: string,
  isComparison: boolean,
  used: Signature[] | null,
): Type | null {
  const priority = priorityOf(left, right, reflected, !isComparison);
  if (priority === Priority.Left) {
    return (
      tryDunder(left, method, [right], used) ??
      (left === right && !isComparison ? null : tryDunder(right, reflected, [left], used))
    );
  }
  const first = tryDunder(right, reflected, [left], used);
  if (first !== null && priority === Priority.Right) return first;
  const second = tryDunder(left, method, [right], used);
  return first === null || second === null ? (first ?? second) : union2(first, second);
}

/** Applies an operation to every member; null if it fails for one. */
export function overMembers(members: readonly Type[], operate: (member: Type) => Type | null): Type | null {
  const results: Type[] = [];
  for (const member of members) {
    const result = operate(member);
    if (result === null) return null;
    results.push(result);
  }
  return unionOf(results);
}

export function constraintsOf(type: Type): readonly Type[] {
  return type.kind === TypeKind.TypeVar ? boundsOf(type).constraints : NO_TYPES;
}

/** Applies an operation to each constraint of a variable. If each gives itself back, the result is the variable. */
export function overConstraints(variable: Type, operate: (constraint: Type) => Type | null): Type | null {
  let isPreserved = true;
  const joined = overMembers(constraintsOf(variable), (constraint) => {
    const result = operate(constraint);
    isPreserved &&= result !== null && isEquivalent(result, constraint);
    return result;
  });
  return isPreserved ? variable : joined;
}

/** The union behind a variable or a `NewType`, such as the one that `float` means. Its members operate separately. */
export function unionBehind(type: Type): Type | null {
  let behind: Type = type;
  while (behind.kind === TypeKind.TypeVar || behind.kind === TypeKind.NewType) {
    behind = resolveAlias(behind.kind === TypeKind.TypeVar ? upperBoundOf(behind) : newTypeBase(behind.identity));
  }
  return behind !== type && behind.kind === TypeKind.Union ? behind : null;
}

export function checkDeprecatedMethods(cx: Inference, node: Span, used: readonly Signature[]): void {
  for (let index = 0; index < used.length; index++) {
    const origin = used[index].origin;
    if (origin?.kind === IdentityKind.Function && used.findIndex((each) => each.origin === origin) === index)
      checkDeprecated(cx, node, functionType(origin));
  }
}
