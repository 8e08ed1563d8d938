// What parsing a file gives.

import type { Module, Span } from "./ast.js";

/** A Python 3 version, as its minor number: 11 is 3.11. */
export type PythonVersion = number;

export interface ParseError extends Span {
  readonly message: string;
}

/** Syntax that only some versions of Python accept. */
export interface VersionedSyntax extends Span {
  /** What it is, as a noun phrase. */
  readonly feature: string;
  readonly addedIn: PythonVersion | null;
  readonly removedIn: PythonVersion | null;
}

export interface ParsedFile {
  readonly text: string;
  readonly module: Module;
  readonly errors: readonly ParseError[];
  readonly versioned: readonly VersionedSyntax[];
  /** The start and end offset of each comment, in turn. */
  readonly comments: readonly number[];
}
