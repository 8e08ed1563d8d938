// What the cache holds: diagnostics, with a graph that leads from each file's to the facts that they rest on.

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
}

/** An even number is twice the index of a node, and an odd one is one more than twice the index of a fact. */
export type Reference = number;

export interface Entry {
  readonly path: string;
  readonly node: number;
  readonly diagnostics: readonly Diagnostic[];
}

/** The work of one thread in one run. */
export interface Batch {
  /** Where the project was. */
  readonly root: string;
  readonly facts: readonly Fact[];
  /** Node `n` rests on `edges[starts[n]]` up to `edges[starts[n + 1]]`: facts, and nodes before it. */
  readonly starts: Uint32Array;
  readonly edges: Uint32Array;
  readonly entries: readonly Entry[];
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
