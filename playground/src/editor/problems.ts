// Diagnostics as the user sees them: underlined in place, and as rows of the list.

import { setDiagnostics } from "@codemirror/lint";
import type { EditorView } from "@codemirror/view";
import { type Diagnostic, DiagnosticSeverity, DiagnosticTag, type Location } from "vscode-languageserver";
import { element, withCode } from "../ui/dom.js";
import type { Document } from "./document.js";
import { offsetOf, spanOf } from "./positions.js";

const SEVERITIES = { 1: "error", 2: "warning", 3: "info", 4: "hint" } as const;

export interface Problem {
  readonly name: string;
  /** From 1, with columns in characters, as `tyto check` counts. */
  readonly line: number;
  readonly column: number;
  readonly severity: string;
  readonly rule: string;
  readonly message: string;
  readonly notes: string;
  readonly location: Location;
  readonly related: readonly { readonly message: string; readonly location: Location }[];
}

/** How browsers word it. */
const STACK_OVERFLOW = /Maximum call stack|too much recursion/;
const SMALL_STACK = "help: A browser gives Tyto a small stack. `tyto check` has a far larger one";

function textOf({ message, code }: Diagnostic): string {
  const text = typeof message === "string" ? message : message.value;
  return code === "internal-error" && STACK_OVERFLOW.test(text) ? `${text.split("\n", 1)[0]}\n\n${SMALL_STACK}` : text;
}

/** Hints, such as the fading of unused code, are not problems. */
export function problemsOf({ name, uri, doc, diagnostics }: Document): Problem[] {
  const problems = diagnostics
    .filter(({ severity }) => severity !== DiagnosticSeverity.Hint)
    .map((diagnostic) => {
      const offset = offsetOf(doc, diagnostic.range.start);
      const line = doc.lineAt(offset);
      const [message, ...notes] = textOf(diagnostic).split("\n\n");
      return {
        name,
        line: line.number,
        column: [...doc.sliceString(line.from, offset)].length + 1,
        severity: SEVERITIES[diagnostic.severity ?? 1],
        rule: String(diagnostic.code ?? ""),
        message,
        notes: notes.join("\n"),
        location: { uri, range: diagnostic.range },
        related: diagnostic.relatedInformation ?? [],
      };
    });
  return problems.sort((a, b) => a.line - b.line || a.column - b.column);
}

export function underline(view: EditorView, diagnostics: readonly Diagnostic[]): void {
  const marks = diagnostics.map((diagnostic) => ({
    ...spanOf(view.state.doc, diagnostic.range),
    severity: SEVERITIES[diagnostic.severity ?? 1],
    source: diagnostic.code?.toString(),
    message: textOf(diagnostic),
    markClass: diagnostic.tags?.includes(DiagnosticTag.Unnecessary) ? "faded" : undefined,
    renderMessage: () => element("span", {}, ...withCode(textOf(diagnostic))),
  }));
  view.dispatch(setDiagnostics(view.state, marks));
}
