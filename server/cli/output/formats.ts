// Chooses the printer for an output format.
//
// This folder prints diagnostics. Users' text may hold anything, and stays text in every format.

import type { OutputFormat } from "../../project/settings.js";
import type { Diagnostic } from "../../rules/diagnostic.js";
import { formatGithub } from "./machine/github.js";
import { formatGitlab } from "./machine/gitlab.js";
import { formatJson } from "./machine/json.js";
import { formatJunit } from "./machine/junit.js";
import { formatSarif } from "./machine/sarif.js";
import type { Palette } from "./palette.js";
import type { Sources } from "./sources.js";
import { formatConcise, formatFull } from "./text.js";

type Printer = (diagnostics: readonly Diagnostic[], sources: Sources, palette: Palette) => string;

const PRINTERS: Record<OutputFormat, Printer> = {
  full: formatFull,
  concise: formatConcise,
  github: formatGithub,
  gitlab: formatGitlab,
  junit: formatJunit,
  sarif: formatSarif,
  json: formatJson,
};

export function formatDiagnostics(
  format: OutputFormat,
  diagnostics: readonly Diagnostic[],
  sources: Sources,
  palette: Palette,
): string {
  return PRINTERS[format](diagnostics, sources, palette);
}
