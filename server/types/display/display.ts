// The one printer of types.

import type { Signature } from "../kinds/callables.js";
import type { Type } from "../model.js";

export interface DisplayOptions {
  /** Long unions are kept whole. */
  readonly isComplete?: boolean;
  /** Other types shown in the same message: classes that share a name with one in them are qualified. */
  readonly beside?: readonly Type[];
  /** Parameters and overloads go on lines of their own. */
  readonly isMultiline?: boolean;
}

export interface DisplaySpan {
  readonly text: string;
  /** The type that this text names, if it is a name. */
  readonly type: Type | null;
  /** Within a signature, the index of the parameter that this text is part of, else -1. */
  readonly parameter: number;
}

export interface Display {
  readonly spans: readonly DisplaySpan[];
  /** Whether the text is a valid annotation, given the names in it. */
  readonly isWritable: boolean;
}

export function displayType(type: Type, options?: DisplayOptions): Display {
  throw new Error("displayType is not built");
}
export function displaySignature(signature: Signature, options?: DisplayOptions): Display {
  throw new Error("displaySignature is not built");
}
export function showType(type: Type, options?: DisplayOptions): string {
  throw new Error("showType is not built");
}
export function showSignature(signature: Signature): string {
  throw new Error("showSignature is not built");
}
/** The type in backticks, for a message; `beside` are the message's other types. */
export function quoted(type: Type, ...beside: Type[]): string {
  throw new Error("quoted is not built");
}
