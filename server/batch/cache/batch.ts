// What the cache holds: diagnostics, with a graph that leads from each file's to the facts that they depend on.
//
// A fact is a question about a source, with the answer that it had. While a source's digest is the same, all its facts
// hold, and otherwise each is asked again.

import type { Annotation, Diagnostic } from "../../rules/diagnostic.js";

export enum SourceKind {
  File,
  Folder,
  /** The words of all of the project's files. */
  Words,
}

export interface Source {
  readonly kind: SourceKind;
  readonly path: string;
  readonly digest: string;
}

/** The question that any change to a file answers differently. */
export const WHOLE_TEXT = "";

/** The first characters of the questions about a place in a file: for the text around it, and for its offset. */
export const AROUND = "S";
export const OFFSET = "@";

/** Stands between a fact's question and its answer. */
export const BEFORE_ANSWER = "\n";

/** An even number is twice the index of a node, and an odd one is one more than twice the index of a fact. */
export type Reference = number;

export interface StoredAnnotation extends Annotation {
  /** In another of the project's files: its digest, and how to find the two ends again after an edit there. */
  readonly anchors?: { readonly digest: string; readonly start: string; readonly end: string };
}

export interface StoredDiagnostic extends Diagnostic {
  readonly secondary: readonly StoredAnnotation[];
}

/** The work of one thread in one run. It is in columns, so that reading it makes few objects. Paths are portable. */
export interface Batch {
  /** The folders and the source of the Python version as they were, since messages may name them. */
  readonly folders: readonly string[];
  readonly versionSource: string;
  readonly sourceKinds: Uint8Array;
  readonly sourcePaths: readonly string[];
  readonly sourceDigests: readonly string[];
  readonly factSources: Uint32Array;
  /** Fact `n` is `facts` from `factStarts[n]` up to `factStarts[n + 1]`. */
  readonly facts: string;
  readonly factStarts: Uint32Array;
  /** Node `n` depends on `edges[starts[n]]` up to `edges[starts[n + 1]]`: facts, and nodes before it. */
  readonly starts: Uint32Array;
  readonly edges: Uint32Array;
  /** For each file that was checked: its path, its node, and its diagnostics as JSON. */
  readonly paths: readonly string[];
  readonly nodes: Uint32Array;
  readonly diagnostics: readonly string[];
}

export function withPaths<D extends Diagnostic>(diagnostic: D, convert: (path: string) => string): D {
  const { path, primary, secondary } = diagnostic;
  return {
    ...diagnostic,
    path: path && convert(path),
    primary: primary && { ...primary, path: convert(primary.path) },
    secondary: secondary.map((each) => ({ ...each, path: convert(each.path) })),
  };
}
