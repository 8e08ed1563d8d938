// How a run ends.

import type { Diagnostic } from "../rules/diagnostic.js";

export enum ExitCode {
  Success = 0,
  Findings = 1,
  /** The arguments, the settings or a file could not be used. */
  BadInput = 2,
  InternalError = 101,
}

/** A mistake of the user's that ends the run. Its message is all that is printed. */
export class UsageError extends Error {}

/** Whether it means that the run is not the one that was asked for. */
export function isBrokenSetup({ severity, code }: Diagnostic): boolean {
  return severity === "fatal" && code !== "internal-error";
}

export function exitCodeOf(diagnostics: readonly Diagnostic[], errorOnWarning: boolean, exitZero: boolean): ExitCode {
  if (diagnostics.some(isBrokenSetup)) return ExitCode.BadInput;
  if (exitZero) return ExitCode.Success;
  if (diagnostics.some(({ code }) => code === "internal-error")) return ExitCode.InternalError;
  if (diagnostics.some(({ code, severity }) => code === "io" && severity !== "warning")) return ExitCode.BadInput;
  const fails = ({ severity }: Diagnostic) => severity === "error" || (errorOnWarning && severity === "warning");
  return diagnostics.some(fails) ? ExitCode.Findings : ExitCode.Success;
}
