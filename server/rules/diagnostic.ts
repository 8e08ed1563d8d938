// A problem as users see it. Plain data, so that it can cross threads and be stored.

import type { ConfigLocation, ProjectProblem } from "../project/settings.js";
import type { Span } from "../syntax/ast.js";
import type { Fix } from "./fixes/edits.js";

export type Severity = "info" | "warning" | "error" | "fatal";

export interface Annotation {
  readonly path: string;
  readonly start: number;
  readonly end: number;
  readonly label: string | null;
}

export interface Surroundings {
  /** The dotted name of the function or class around it; empty at the top level. */
  readonly scope: string;
  /** Its line, without the indentation and the comment. */
  readonly line: string;
  /** A digest of its statement, which reformatting leaves as it is. */
  readonly statement: string;
}

export interface Diagnostic {
  /** A rule's name, or the kind of problem where there is no rule. */
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  /** The file or folder that it is about, if any. */
  readonly path: string | null;
  /** Null if it is about a whole file. */
  readonly primary: Annotation | null;
  /** The whole of which `primary` is the part to blame. A baseline goes by this, so that a finer underline leaves it valid. */
  readonly extent?: Span;
  /** What a baseline recognizes it by, wherever it moves. */
  readonly surroundings?: Surroundings;
  readonly secondary: readonly Annotation[];
  readonly notes: readonly { readonly kind: "info" | "help"; readonly text: string }[];
  /** Edits to the file at `path`. */
  readonly fix: Fix | null;
}

export function plainDiagnostic(
  code: string,
  severity: Severity,
  message: string,
  path: string | null,
  rest?: Partial<Diagnostic>,
): Diagnostic {
  return { code, severity, message, path, primary: null, secondary: [], notes: [], fix: null, ...rest };
}

export function annotationAt(location: ConfigLocation | null): Annotation | null {
  return location && { path: location.path, start: location.start, end: location.end, label: null };
}

/** The message with the text of its underline, for places that show no excerpt. */
export function headlineOf({ message, primary }: Diagnostic): string {
  return primary?.label ? `${message}: ${primary.label}` : message;
}

export function problemDiagnostic({ id, severity, message, help, path, location }: ProjectProblem): Diagnostic {
  // A file that cannot be read leaves the rest of the run as it was asked for.
  const shown = id === "io" && severity === "fatal" ? "error" : severity;
  return plainDiagnostic(id, shown, message, location?.path ?? path, {
    primary: annotationAt(location),
    notes: help === null ? [] : [{ kind: "help", text: help }],
  });
}

function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function compareDiagnostics(a: Diagnostic, b: Diagnostic): number {
  return (
    compareText(a.path ?? "", b.path ?? "") ||
    (a.primary?.start ?? -1) - (b.primary?.start ?? -1) ||
    compareText(a.code, b.code) ||
    compareText(a.message, b.message)
  );
}
