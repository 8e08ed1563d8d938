// The result of a call, and the findings that explain a failed one.

import { IdentityKind } from "../../../binder/identity.js";
import { locateIdentity } from "../../../binder/units.js";
import { flatMapped } from "../../../db/flat-map.js";
import { LISTED_OVERLOADS } from "../../../limits.js";
import { type Node, NodeKind, type Span } from "../../../syntax/ast.js";
import { NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { quoted, showSignature, showType } from "../../../types/display/display.js";
import type { Signature, SignatureParameter } from "../../../types/kinds/callables.js";
import { isInstanceOf, KnownClass } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { explainNotAssignable } from "../../../types/relations/relate.js";
import { semantics } from "../../../types/semantics.js";
import { classOfObject } from "../../declared/classes/bases.js";
import { locateParameter } from "../../declared/functions/signature.js";
import type { Inference } from "../../machinery/context.js";
import type { RuleName } from "../../machinery/findings.js";
import type { Passed } from "./arguments.js";
import { type Mismatch, MismatchKind } from "./binding/matching.js";
import type { Candidate } from "./receivers.js";

export enum CallStatus {
  Ok,
  /** The arguments do not fit. */
  BadArguments,
  NotCallable,
  /** Some members of a union, or some paths, have no `__call__`. */
  PossiblyNotCallable,
}

export interface CallResult {
  readonly status: CallStatus;
  /** The best guess, even after a failure. */
  readonly returns: Type;
  /** The signature chosen for each callable that was called, bound but not solved. */
  readonly chosen: readonly Signature[];
  /** Adds the findings that explain a failure. */
  report(cx: Inference, node: Node): void;
}

/** Makes the findings for one thing that went wrong; `call` is where they go if no argument is to blame. */
export type Complaint = (cx: Inference, call: Span) => void;

export class CallOutcome implements CallResult {
  constructor(
    readonly status: CallStatus,
    readonly returns: Type,
    readonly chosen: readonly Signature[],
    readonly complaints: readonly Complaint[],
  ) {}

  report(cx: Inference, node: Node): void {
    const span = node.kind === NodeKind.ClassDef ? node.header : node;
    for (const complain of this.complaints) complain(cx, span);
  }

  returning(returns: Type): CallOutcome {
    return returns === this.returns ? this : new CallOutcome(this.status, returns, this.chosen, this.complaints);
  }
}

export function succeeded(returns: Type, chosen: readonly Signature[] = NO_TYPES): CallOutcome {
  return new CallOutcome(CallStatus.Ok, returns, chosen, NO_TYPES);
}

/** Calls that all take place, or any one of which may. */
export function allOf(outcomes: readonly CallOutcome[], returns: Type): CallOutcome {
  if (outcomes.length === 1) return outcomes[0].returning(returns);
  const has = (status: CallStatus) => outcomes.some((outcome) => outcome.status === status);
  let status = has(CallStatus.BadArguments) ? CallStatus.BadArguments : CallStatus.Ok;
  if (status === CallStatus.Ok && (has(CallStatus.NotCallable) || has(CallStatus.PossiblyNotCallable))) {
    const isHopeless = outcomes.every((outcome) => outcome.status === CallStatus.NotCallable);
    status = isHopeless ? CallStatus.NotCallable : CallStatus.PossiblyNotCallable;
  }
  const chosen = flatMapped(outcomes, (outcome) => outcome.chosen);
  return new CallOutcome(
    status,
    returns,
    chosen,
    flatMapped(outcomes, (outcome) => outcome.complaints),
  );
}

export function notCallable(callee: Type, status = CallStatus.NotCallable, returns: Type = UNKNOWN): CallOutcome {
  const complaint: Complaint = (cx, call) => {
    const verdict = status === CallStatus.NotCallable ? "is not callable" : "has `__call__` on some paths only";
    const finding = cx.report("not-callable", call, () => `A value of type ${quoted(callee)} ${verdict}`);
    if (isInstanceOf(callee, KnownClass.NotImplementedType)) finding.help("Did you mean `NotImplementedError`?");
  };
  return new CallOutcome(status, returns, NO_TYPES, [complaint]);
}

function nameOfCallee(callee: Type): string {
  const fn = callee.kind === TypeKind.BoundMethod ? callee.method : callee;
  if (fn.kind !== TypeKind.Function) {
    const cls = classOfObject(callee);
    return cls === null ? quoted(callee) : `\`${cls.name}\``;
  }
  const { parent, name } = fn.identity;
  return parent?.kind === IdentityKind.Class ? `\`${parent.name}.${name}\`` : `\`${name}\``;
}

function nameOfParameter(parameter: SignatureParameter, signature: Signature): string {
  if (parameter.name !== null) return `\`${parameter.name}\``;
  const index = signature.parameters.indexOf(parameter);
  return index < 0 ? `of type ${quoted(parameter.type)}` : `${index + 1}`;
}

function explainVariable(given: Type, wanted: Type): readonly string[] {
  if (wanted.kind !== TypeKind.TypeVar) return explainNotAssignable(given, wanted);
  const { bound, constraints } = semantics.boundsOf(wanted);
  if (bound !== null) return [`\`${wanted.name}\` has the upper bound ${quoted(bound)}`];
  return constraints.length === 0
    ? NO_TYPES
    : [`\`${wanted.name}\` must be one of ${constraints.map((each) => quoted(each)).join(", ")}`];
}

function describeMismatch(mismatch: Mismatch, callee: Type, signature: Signature): readonly [RuleName, () => string] {
  const { argument, parameters, types } = mismatch;
  const names = () => parameters.map((parameter) => nameOfParameter(parameter, signature)).join(", ");
  const owner = () => nameOfCallee(callee);
  switch (mismatch.kind) {
    case MismatchKind.Missing:
      return [
        "missing-argument",
        () => `The call of ${owner()} has no argument for the parameter${parameters.length > 1 ? "s" : ""} ${names()}`,
      ];
    case MismatchKind.TooMany:
      return [
        "too-many-positional-arguments",
        () => `The call of ${owner()} has more positional arguments than it takes`,
      ];
    case MismatchKind.UnknownKeyword:
      return [
        "unknown-argument",
        () =>
          argument?.name
            ? `${owner()} has no parameter named \`${argument.name}\``
            : `${owner()} takes no \`**kwargs\` for the extra items`,
      ];
    case MismatchKind.AlreadyAssigned:
      return ["parameter-already-assigned", () => `The parameter ${names()} of ${owner()} gets more than one argument`];
    case MismatchKind.PositionalOnlyByName:
      return [
        "positional-only-parameter-as-kwarg",
        () => `The parameter ${names()} of ${owner()} cannot be passed by keyword`,
      ];
    case MismatchKind.WrongType:
      return [
        "invalid-argument-type",
        () =>
          `The parameter ${names()} of ${owner()} takes ${quoted(types[1], types[0])}, but is given ${quoted(types[0], types[1])}`,
      ];
  }
}

export function complaintAbout(mismatch: Mismatch, callee: Type, signature: Signature): Complaint {
  return (cx, call) => {
    const [rule, message] = describeMismatch(mismatch, callee, signature);
    const finding = cx.report(rule, mismatch.argument?.node ?? call, message);
    const [parameter] = mismatch.parameters;
    const { origin } = signature;
    if (parameter !== undefined) finding.related(() => locateParameter(parameter), "The parameter");
    else if (origin !== null) finding.related(() => locateIdentity(origin), "Defined here");
    if (mismatch.kind === MismatchKind.WrongType)
      finding.info(() => explainVariable(mismatch.types[0], mismatch.types[1]));
  };
}

export function noMatchingOverload(
  callee: Type,
  candidates: readonly Candidate[],
  args: readonly Passed[],
): CallOutcome {
  const complaint: Complaint = (cx, call) => {
    const types = args.map((argument) => argument.finalType());
    const given = () =>
      types.map((type, at) => `${args[at].name === null ? "" : `${args[at].name}=`}${showType(type)}`).join(", ");
    cx.report("no-matching-overload", call, () => `No overload of ${nameOfCallee(callee)} takes \`(${given()})\``).info(
      () => [
        "The overloads are:",
        ...candidates.slice(0, LISTED_OVERLOADS).map(({ signature }) => `  ${showSignature(signature)}`),
        ...(candidates.length > LISTED_OVERLOADS ? [`  and ${candidates.length - LISTED_OVERLOADS} more`] : []),
      ],
    );
  };
  return new CallOutcome(CallStatus.BadArguments, UNKNOWN, NO_TYPES, [complaint]);
}
