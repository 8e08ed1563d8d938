// A problem as users see it. Plain data, so that it can cross threads and be stored.

import type { ProjectProblem } from "../project/settings.js";

export type Severity = "info" | "warning" | "error" | "fatal";

export interface Annotation {
  readonly path: string;
  readonly start: number;
  readonly end: number;
  readonly label: string | null;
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
  readonly secondary: readonly Annotation[];
  readonly notes: readonly { readonly kind: "info" | "help"; readonly text: string }[];
}

export function plainDiagnostic(
  code: string,
  severity: Severity,
  message: string,
  path: string | null,
  rest?: Partial<Diagnostic>,
): Diagnostic {
  return { code, severity, message, path, primary: null, secondary: [], notes: [], ...rest };
}

export function problemDiagnostic({ id, severity, message, help, path, location }: ProjectProblem): Diagnostic {
  return plainDiagnostic(id, severity, message, location?.path ?? path, {
    primary: location && { path: location.path, start: location.start, end: location.end, label: null },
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
