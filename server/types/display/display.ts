// The one printer of types.
//
// This folder prints types as labelled spans. Nothing parses what it prints.

import type { Identity } from "../../binder/identity.js";
import { MAX_SHOWN_SIGNATURE_LENGTH, MAX_SHOWN_TYPE_LENGTH } from "../../limits.js";
import type { Signature, SignatureParameter } from "../kinds/callables.js";
import type { Type } from "../model.js";
import { aroundDifference, clipped } from "./clip.js";
import { Printer } from "./printer.js";
import { printSignature } from "./signatures.js";

export interface DisplayOptions {
  /** Long unions are kept whole. */
  readonly isComplete?: boolean;
  /** Other types shown in the same message: classes that share a name with one in them are qualified. */
  readonly beside?: readonly Type[];
  /** Parameters and overloads go on lines of their own. */
  readonly isMultiline?: boolean;
  readonly brevity?: Brevity;
  /** Text to show for the type of a parameter of the outermost signature, or with null, for its result. */
  readonly written?: (parameter: SignatureParameter | null) => string | null;
  /** Of the outermost signature, only these parameters are shown. */
  readonly parameters?: (parameter: SignatureParameter) => boolean;
}

/** What is left out, and written `...`, to make a type short. */
export interface Brevity {
  /** Types inside one another. */
  readonly depth: number;
  /** Of parameters, elements, members or overloads. */
  readonly items: number;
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

/** From the least that is left out to the most. */
const BREVITIES: readonly Brevity[] = [
  { depth: 6, items: 6 },
  { depth: 5, items: 4 },
  { depth: 4, items: 3 },
  { depth: 3, items: 3 },
  { depth: 3, items: 2 },
  { depth: 2, items: 2 },
  { depth: 2, items: 1 },
  { depth: 1, items: 1 },
];

/** The fullest form that is within the length. */
function shortened(show: (brevity?: Brevity) => string, length: number): string {
  let text = show();
  for (let index = 0; text.length > length && index < BREVITIES.length; index++) text = show(BREVITIES[index]);
  return clipped(text, length);
}

/** The signature for a note, with only the parameters that matter to it. */
export function showSignature(signature: Signature, parameters?: DisplayOptions["parameters"]): string {
  const show = (brevity?: Brevity) => textOfDisplay(displaySignature(signature, { brevity, parameters }));
  return shortened(show, MAX_SHOWN_SIGNATURE_LENGTH);
}

/** The type in backticks, for a message, and shortened if it is long; `beside` are the message's other types. */
export function quoted(type: Type, ...beside: Type[]): string {
  const whole = showType(type, { beside });
  if (whole.length <= MAX_SHOWN_TYPE_LENGTH) return `\`${whole}\``;
  const all = [type, ...beside];
  const short = (each: Type) => shortened((brevity) => showType(each, { beside: all, brevity }), MAX_SHOWN_TYPE_LENGTH);
  const text = short(type);
  // Shortening must not make two types look the same.
  const twin = beside.find((other) => other !== type && short(other) === text);
  if (twin === undefined) return `\`${text}\``;
  return `\`${aroundDifference(whole, showType(twin, { beside: all }), MAX_SHOWN_TYPE_LENGTH)}\``;
}
