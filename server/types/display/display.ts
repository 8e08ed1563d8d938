// The one printer of types.
//
// This folder prints types as labelled spans. Nothing parses what it prints.

import type { Identity } from "../../binder/identity.js";
import type { Signature } from "../kinds/callables.js";
import type { Type } from "../model.js";
import { Printer } from "./printer.js";
import { printSignature } from "./signatures.js";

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

/** Prints once to learn which names occur, and again if two things share one. */
function display(print: (printer: Printer) => void, options: DisplayOptions): Display {
  const first = new Printer(options, new Set());
  print(first);
  const named = new Printer(options, new Set());
  for (const other of options.beside ?? []) named.type(other);
  const namesakes = namesakesAmong([...first.named, ...named.named]);
  if (namesakes.size === 0) return first;
  const second = new Printer(options, namesakes);
  print(second);
  return second;
}

function namesakesAmong(identities: readonly Identity[]): Set<Identity> {
  return new Set(identities.filter((each) => identities.some((other) => other !== each && other.name === each.name)));
}

export function displayType(type: Type, options: DisplayOptions = {}): Display {
  return display((printer) => printer.type(type), options);
}

export function displaySignature(signature: Signature, options: DisplayOptions = {}): Display {
  return display((printer) => printSignature(printer, signature, true), options);
}

function textOfDisplay({ spans }: Display): string {
  return spans.map((span) => span.text).join("");
}

export function showType(type: Type, options?: DisplayOptions): string {
  return textOfDisplay(displayType(type, options));
}

export function showSignature(signature: Signature): string {
  return textOfDisplay(displaySignature(signature));
}

/** The type in backticks, for a message; `beside` are the message's other types. */
export function quoted(type: Type, ...beside: Type[]): string {
  return `\`${showType(type, { beside })}\``;
}
