// Problems as inference finds them, before levels, suppressions and positions are applied.

import type { Keyed } from "../../db/query.js";
import type { Slot } from "../../db/slots.js";
import type { SourceFile } from "../../project/model.js";
import type { Span } from "../../syntax/ast.js";
import type { Type } from "../../types/model.js";

/** The rule registry adds its names here, so that reports are checked against it without importing it. */
// biome-ignore lint/suspicious/noEmptyInterface: filled by declaration merging
export interface DeclaredRules {}

/** The two extra names are not rules: they cannot be configured or suppressed. */
export type RuleName = keyof DeclaredRules | "revealed-type" | "invalid-syntax";

/** Messages are built only for findings that are shown. */
export type Text = string | (() => string);

export interface Location {
  readonly file: SourceFile;
  readonly span: Span;
}

export interface SecondarySpan {
  /** Looked up when shown, because an edit elsewhere may have replaced the node since. */
  readonly locate: () => Location | null;
  readonly label: Text;
}

export interface Note {
  readonly kind: "info" | "help";
  /** A function may give several notes, or none. */
  readonly text: string | (() => string | readonly string[]);
}

export class Finding implements Keyed {
  slots: Slot | null = null;
  label: Text | null = null;
  /** It says why a value lacks its expected type, so the mismatch needs no finding of its own. */
  explainsMismatch = false;
  /** Wider syntax that it is about. An ignore comment for that suppresses it too. */
  extent: Span | null = null;
  /** For an argument that does not fit, the type of its parameter. */
  wanted: Type | null = null;
  readonly secondary: SecondarySpan[] = [];
  readonly notes: Note[] = [];

  /** `span` is a node, or derives its offsets from nodes, so that it moves with the text. */
  constructor(
    readonly rule: RuleName,
    readonly span: Span,
    readonly message: Text,
  ) {}

  /** The text beside the primary underline. */
  labelled(label: Text): this {
    this.label = label;
    return this;
  }

  about(extent: Span): this {
    this.extent = extent;
    return this;
  }

  related(locate: () => Location | null, label: Text): this {
    this.secondary.push({ locate, label });
    return this;
  }

  info(text: Note["text"]): this {
    this.notes.push({ kind: "info", text });
    return this;
  }

  help(text: Note["text"]): this {
    this.notes.push({ kind: "help", text });
    return this;
  }
}

export function textOf(text: Text): string {
  return typeof text === "string" ? text : text();
}

class Spanning implements Span {
  constructor(
    private readonly first: Span,
    private readonly last: Span,
  ) {}

  get start(): number {
    return this.first.start;
  }

  get end(): number {
    return this.last.end;
  }
}

/** From the start of one node to the end of another, following both when they move. */
export function spanning(first: Span, last: Span): Span {
  return new Spanning(first, last);
}

/** A part of a node, given by today's absolute offsets, that follows the node when it moves. */
export function within(anchor: Span, start: number, end: number): Span {
  const from = start - anchor.start;
  const to = end - anchor.start;
  return {
    get start() {
      return anchor.start + from;
    },
    get end() {
      return anchor.start + to;
    },
  };
}
