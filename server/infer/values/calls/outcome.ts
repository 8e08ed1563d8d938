// The result of a call, with what it takes to explain a failed one.

import { placeText } from "../../../binder/place-of.js";
import { flatMapped } from "../../../db/flat-map.js";
import { type Call, type Node, NodeKind, type Span } from "../../../syntax/ast.js";
import { NO_TYPES, UNKNOWN } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import type { Signature } from "../../../types/kinds/callables.js";
import { isInstanceOf, KnownClass } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import type { Inference } from "../../machinery/context.js";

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

/**
 * Makes the findings for one thing that went wrong. `call` is where they go if no argument is to blame, and `written`
 * is what the source calls the callee.
 */
export type Complaint = (cx: Inference, call: Span, written?: string | null) => void;

function writtenName({ callee }: Call): string | null {
  return placeText(callee) ?? (callee.kind === NodeKind.Attribute ? callee.attribute.name : null);
}

export class CallOutcome implements CallResult {
  constructor(
    readonly status: CallStatus,
    readonly returns: Type,
    readonly chosen: readonly Signature[],
    readonly complaints: readonly Complaint[],
  ) {}

  report(cx: Inference, node: Node): void {
    const span = node.kind === NodeKind.ClassDef ? node.header : node;
    for (const complain of this.complaints) complain(cx, span, node.kind === NodeKind.Call ? writtenName(node) : null);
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
