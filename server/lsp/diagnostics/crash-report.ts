// What is said of a file that ends the engine's thread.

import { DiagnosticSeverity } from "vscode-languageserver";
import type { Report } from "../engine/messages.js";

export function crashReport(uri: string): Report {
  const start = { line: 0, character: 0 };
  const message = "Tyto's engine stopped while checking this file, which is left out until it changes";
  const item = {
    range: { start, end: start },
    severity: DiagnosticSeverity.Error,
    code: "internal-error",
    source: "tyto",
    message,
  };
  return { uri, version: null, items: [item], resultId: "crashed" };
}
