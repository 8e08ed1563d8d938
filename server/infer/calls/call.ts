// The one way to call: for call expressions, operators, descriptors and decorators.

import type { Call, ClassDef, Expression, Node } from "../../syntax/ast.js";
import type { Signature } from "../../types/kinds/callables.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";

export enum ArgumentKind {
  Positional,
  Starred,
  Keyword,
  DoubleStarred,
}

export interface Argument {
  readonly kind: ArgumentKind;
  readonly name: string | null;
  /** Null if it is to be inferred from `node`, under the parameter's type. */
  readonly type: Type | null;
  /** The value's expression, without stars. */
  readonly node: Expression | null;
}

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

export function positional(type: Type, node?: Expression | null): Argument {
  throw new Error("positional is not built");
}
export function argumentsOf(node: Call | ClassDef): readonly Argument[] {
  throw new Error("argumentsOf is not built");
}
/** Calls with known types. Reports nothing and formats nothing. */
export function callWithTypes(callee: Type, args: readonly Type[], expected?: Type | null): CallResult {
  throw new Error("callWithTypes is not built");
}
/** The findings from inside the arguments go to `cx`, once; those about the call wait for `report`. */
export function callWithArguments(
  cx: Inference,
  callee: Type,
  args: readonly Argument[],
  expected?: Type | null,
): CallResult {
  throw new Error("callWithArguments is not built");
}

export interface DunderResult {
  readonly call: CallResult;
  /** False if the method exists on some paths or union members only. */
  readonly isDefinite: boolean;
}

/** Calls a special method, looked up on the type. Null if there is none. */
export function callDunder(
  receiver: Type,
  name: string,
  args: readonly Type[],
  expected?: Type | null,
): DunderResult | null {
  throw new Error("callDunder is not built");
}
/** A call expression whose callee has been inferred: special calls, known functions and all findings. */
export function inferCall(cx: Inference, node: Call, callee: Type, expected: Type | null): Type {
  throw new Error("inferCall is not built");
}
