// The finding for a call that no overload takes.

import { LISTED_OVERLOADS } from "../../../../limits.js";
import { ParameterKind } from "../../../../syntax/ast.js";
import { unionOf } from "../../../../types/algebra/union.js";
import { NO_TYPES, UNKNOWN } from "../../../../types/base.js";
import { showSignature } from "../../../../types/display/display.js";
import type { Type } from "../../../../types/model.js";
import { isAssignable } from "../../../../types/relations/relate.js";
import { textOf } from "../../../machinery/findings.js";
import type { Passed } from "../arguments.js";
import { type Binding, bind, type Checked, isSpoiledByContext, prepare } from "../binding/binding.js";
import { byCloseness } from "../binding/closeness.js";
import { type Mismatch, MismatchKind, matchArguments } from "../binding/matching.js";
import { CallOutcome, CallStatus, type Complaint } from "../outcome.js";
import type { Candidate } from "../receivers.js";
import { blamedSpan, describeMismatch, explainMismatch, nameOfCallee } from "./mismatches.js";

/** Only the parameters that the call fills or has to fill. */
function inShort({ candidate }: Binding, args: readonly Passed[]): string {
  const { signature, receiver } = candidate;
  const { pairs } = matchArguments(signature.parameters.slice(receiver === null ? 0 : 1), args);
  return showSignature(signature, (parameter) => {
    const isVariadic = parameter.kind === ParameterKind.Variadic || parameter.kind === ParameterKind.KeywordVariadic;
    return !(isVariadic || parameter.hasDefault) || pairs.some((pair) => pair.parameter === parameter);
  });
}

function listOverloads([closest, ...others]: readonly Binding[], args: readonly Passed[]): readonly string[] {
  const listed = others.slice(0, LISTED_OVERLOADS);
  return [
    `The closest overload is ${inShort(closest, args)}`,
    others.length === 1 ? "The other is:" : "The others are:",
    ...listed.map((each) => `  ${inShort(each, args)}`),
    ...(others.length > listed.length ? [`  and ${others.length - listed.length} more`] : []),
  ];
}

/** Where several overloads reject nothing but one argument, it may have any of the types that they ask for. */
function withAlternatives(mismatch: Mismatch, bindings: readonly Binding[]): Mismatch {
  const rivals = bindings.flatMap(({ mismatches }) => (mismatches.length === 1 ? mismatches : []));
  if (mismatch.kind !== MismatchKind.WrongType || !rivals.includes(mismatch)) return mismatch;
  const [given] = mismatch.types;
  const alike = rivals.filter(({ kind, argument }) => kind === mismatch.kind && argument === mismatch.argument);
  const wanted = unionOf(alike.map(({ types }) => types[1]));
  return isAssignable(given, wanted) ? mismatch : { ...mismatch, types: [given, wanted] };
}

function isSpoiled({ argument, attempt }: Checked): boolean {
  return attempt !== null && isSpoiledByContext(argument, attempt);
}

function asClause(sentence: string): string {
  return sentence[0].toLowerCase() + sentence.slice(1);
}

export function noMatchingOverload(
  callee: Type,
  candidates: readonly Candidate[],
  args: readonly Passed[],
): CallOutcome {
  const complaint: Complaint = (cx, call, written = null) => {
    const headline = () => `No overload of ${nameOfCallee(callee, written)} matches`;
    const bindings = byCloseness(candidates.map((candidate) => bind(prepare(candidate, args), null, false)));
    const flawed = bindings[0].mismatches.at(0);
    if (flawed === undefined) {
      // The types fit, and what the overload rejects lies inside a display, such as a key that a TypedDict lacks.
      const { argument, attempt } = bindings[0].checked.find(isSpoiled) ?? {};
      const inner = attempt?.findings.find(({ rule }) => rule !== "revealed-type");
      const message = () => (inner === undefined ? headline() : `${headline()}: ${asClause(textOf(inner.message))}`);
      cx.report("no-matching-overload", argument?.node ?? call, message)
        .about(call)
        .info(() => listOverloads(bindings, args));
      return;
    }
    const { signature } = bindings[0].candidate;
    const mismatch = withAlternatives(flawed, bindings);
    const message = () => `${headline()}: ${asClause(describeMismatch(mismatch, "the closest", signature))}`;
    const finding = cx.report("no-matching-overload", blamedSpan(mismatch) ?? call, message).about(call);
    explainMismatch(finding, mismatch, signature, args);
    finding.info(() => listOverloads(bindings, args));
  };
  return new CallOutcome(CallStatus.BadArguments, UNKNOWN, NO_TYPES, [complaint]);
}
