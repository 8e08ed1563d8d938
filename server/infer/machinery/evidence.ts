// Using a value whose type may be an inferred union, of which only some member has to suit the use.

import { isLibrary } from "../../project/files/source-file.js";
import type { SourceFile } from "../../project/model.js";
import { inferredUnion, isInferredUnion, usable } from "../../types/algebra/provenance.js";
import { unionOf } from "../../types/algebra/union.js";
import { UNKNOWN } from "../../types/base.js";
import { Provenance } from "../../types/kinds/sets.js";
import { isObject } from "../../types/known-classes.js";
import { type Lookup, withType } from "../../types/lookup.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "./context.js";
import { eitherOf } from "./lookup-policy.js";

/** Runs `use` on the members that suit it and those that have to. It reports on the whole if none suits. */
export function useOf<R>(cx: Inference, type: Type, use: (cx: Inference, type: Type) => R): R {
  if (!isInferredUnion(type)) return use(cx, type);
  const suits = (member: Type) => {
    const trial = cx.trial();
    use(trial, member);
    return trial.findings.length === 0;
  };
  return use(cx, usable(type, suits));
}

/** The union of the values that a file was seen to give to something without an annotation. */
export function unionOfSeen(types: readonly Type[], file: SourceFile, noneIsRisk = false): Type {
  if (types.length === 1 || !isLenient(file)) return unionOf(types);
  // A bare `object()` marks a missing value, and would swallow all that is known of the others.
  const telling = types.map((type) => (isObject(type) ? UNKNOWN : type));
  return inferredUnion(telling, Provenance.Possible, noneIsRisk);
}

/** Whether what is inferred in a file is only evidence. */
export function isLenient(file: SourceFile): boolean {
  return !file.isStub && !file.settings().strictInferredTypes;
}

/** An attribute that may come from either of two places. */
export function eitherSeen(first: Lookup | null, second: Lookup | null, file: SourceFile): Lookup | null {
  const either = eitherOf(first, second);
  if (either === null || first === null || second === null || first.isDeclared || second.isDeclared) return either;
  return withType(either, unionOfSeen([first.type, second.type], file));
}

/** Whether the attributes and collections that a file makes without annotations take whatever is stored in them. */
export function takesAnyStore(file: SourceFile): boolean {
  const { strictInferredStores, strictInferredTypes } = file.settings();
  return !strictInferredStores || (!strictInferredTypes && isLibrary(file.origin));
}
