// What the cache holds: diagnostics, with a graph that leads from each file's to the facts that they depend on.

import { deserialize, serialize } from "node:v8";
import type { Diagnostic } from "../../rules/diagnostic.js";

export enum FactKind {
  /** The names in a folder. */
  Listing,
  /** All of a file. */
  Text,
  /** All that a file means to other code without a look into one of its functions. */
  Outline,
  /** One outermost function's body. */
  Body,
  /** A file has a word. The digest is the question about it. */
  Word,
  /** No file adds to the answer to a question about words. The digest is the question, and then that answer. */
  NoOtherWord,
}

/** Paths in the cache are relative to the project's root where they lie below it, so that the project can move. */
export interface Fact {
  readonly kind: FactKind;
  readonly path: string;
  /** Of a body, its place among the file's. */
  readonly index: number;
  readonly digest: string;
  /** The digest of the whole file or listing when the fact last held. While that is the same, nothing is parsed. */
  seenIn: string;
  /** Of an outline that diagnostics point into: where each body started and ended when the fact last held. */
  bodyBounds: readonly number[] | null;
}

/** An even number is twice the index of a node, and an odd one is one more than twice the index of a fact. */
export type Reference = number;

export interface Entry {
  readonly path: string;
  readonly node: number;
  /** Replaced when an edit moves what they point at in another file. */
  diagnostics: readonly Diagnostic[];
}

/** The work of one thread in one run. */
export interface Batch {
  /** Where the project was. */
  readonly root: string;
  readonly facts: readonly Fact[];
  /** Node `n` depends on `edges[starts[n]]` up to `edges[starts[n + 1]]`: facts, and nodes before it. */
  readonly starts: Uint32Array;
  readonly edges: Uint32Array;
  readonly entries: readonly Entry[];
  /** The files that the `NoOtherWord` facts last held for: a line for each, with its digest and its path. */
  census: string;
}

/** A thread packs its own batch, so that nothing has to unpack it on its way to the disk. */
export type PackedBatch = Uint8Array;

export function packBatch(batch: Batch): PackedBatch {
  return serialize(batch);
}

export function unpackBatch(packed: PackedBatch): Batch {
  return deserialize(packed);
}

/** An offset inside a body keeps its distance from that body's start, and any other from the end of the body before. */
function movedOffset(offset: number, before: readonly number[], after: readonly number[]): number {
  const at = before.findLastIndex((bound) => bound <= offset);
  return at < 0 ? offset : offset + after[at] - before[at];
}

/** Follows an edit to the bodies of one file with the spans that other files' diagnostics have in it. */
export function moveSpans(
  entries: readonly Entry[],
  path: string,
  before: readonly number[],
  after: readonly number[],
): void {
  const move = (span: Diagnostic["secondary"][number]) =>
    span.path === path
      ? { ...span, start: movedOffset(span.start, before, after), end: movedOffset(span.end, before, after) }
      : span;
  for (const entry of entries) {
    if (entry.path !== path && entry.diagnostics.some(({ secondary }) => secondary.some((span) => span.path === path)))
      entry.diagnostics = entry.diagnostics.map((each) => ({ ...each, secondary: each.secondary.map(move) }));
  }
}

export function withPaths(diagnostic: Diagnostic, convert: (path: string) => string): Diagnostic {
  const { path, primary, secondary } = diagnostic;
  return {
    ...diagnostic,
    path: path && convert(path),
    primary: primary && { ...primary, path: convert(primary.path) },
    secondary: secondary.map((each) => ({ ...each, path: convert(each.path) })),
  };
}
