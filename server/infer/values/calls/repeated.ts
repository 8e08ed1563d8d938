// Calls that are made again with the same types. Choosing an overload and solving cost far more than looking one up.

import { sameItems } from "../../../db/equality.js";
import { NodeKind } from "../../../syntax/ast.js";
import { TypeKind } from "../../../types/base.js";
import { mix } from "../../../types/interning.js";
import type { Type } from "../../../types/model.js";
import { recentResults } from "../../../types/operations.js";
import { isInsideGuard } from "../../../types/recursion.js";
import { ArgumentKind, type Passed, Presence, passedAs } from "./arguments.js";
import { invoke } from "./invoke.js";
import { type CallOutcome, CallStatus } from "./outcome.js";

/** What is asked of a callee. */
interface Question {
  readonly expected: Type | null;
  /** The type of each argument, after its name if it has one. */
  readonly parts: readonly (Type | string)[];
  /** Only a class that is written as an argument takes its type arguments from the parameter. */
  readonly isWritten: boolean;
}

const outcomes = recentResults<Question, CallOutcome>(
  (a, b) => a.expected === b.expected && a.isWritten === b.isWritten && sameItems(a.parts, b.parts),
);

function hashOf(callee: Type, { expected, parts }: Question): number {
  let hash = mix(callee.hash + 1, expected === null ? 0 : expected.hash);
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index];
    hash = mix(hash + 1, typeof part === "string" ? part.length : part.hash);
  }
  return hash;
}

function isClean({ status, complaints }: CallOutcome): boolean {
  return status === CallStatus.Ok && complaints.length === 0;
}

function invokeWithParts(callee: Type, { parts, expected }: Question): CallOutcome {
  const passed: Passed[] = [];
  for (const part of parts) if (typeof part !== "string") passed.push(passedAs(ArgumentKind.Positional, null, part));
  return invoke(callee, passed, expected);
}

/** A call with positional arguments whose types are known. */
export function invokeWithTypes(callee: Type, parts: readonly Type[], expected: Type | null): CallOutcome {
  const question = { expected, parts, isWritten: false };
  if (callee.kind === TypeKind.Dynamic || isInsideGuard()) return invokeWithParts(callee, question);
  const hash = hashOf(callee, question);
  return outcomes.get().find(hash, callee, question) ?? outcomes.get().compute(hash, callee, question, invokeWithParts);
}

/** Null if some argument's type depends on the parameter that it goes to. */
function partsOf(args: readonly Passed[]): readonly (Type | string)[] | null {
  for (const { kind, presence, isSensitive, node } of args) {
    const isPlain =
      (kind === ArgumentKind.Positional || kind === ArgumentKind.Keyword) && presence === Presence.Certain;
    if (!isPlain || node === null || (isSensitive && node.kind !== NodeKind.Call)) return null;
  }
  const parts: (Type | string)[] = [];
  for (const argument of args) {
    const type = argument.preview();
    if (type === null) return null;
    if (argument.name !== null) parts.push(argument.name);
    parts.push(type);
  }
  return parts;
}

/** A call as it is written. A failure is never reused, since its complaints point at the arguments. */
export function invokeWritten(callee: Type, args: readonly Passed[], context: Type | null): CallOutcome {
  const parts = callee.kind === TypeKind.Dynamic || isInsideGuard() ? null : partsOf(args);
  if (parts === null) return invoke(callee, args, context);
  const expected = context?.kind === TypeKind.Dynamic ? null : context;
  const question = { expected, parts, isWritten: true };
  const hash = hashOf(callee, question);
  const known = outcomes.get().find(hash, callee, question);
  if (known !== undefined) return known;
  const fixed = args.map((each) => (each.isSensitive ? each.narrowedTo(each.finalType()) : each));
  const isReusable = (outcome: CallOutcome) => isClean(outcome) && args.every((each) => !each.isTypeForm);
  const outcome = outcomes.get().compute(hash, callee, question, () => invoke(callee, fixed, expected), isReusable);
  // What is expected of an inner call may still make it fit.
  return isClean(outcome) || sameItems(fixed, args) ? outcome : invoke(callee, args, expected);
}
