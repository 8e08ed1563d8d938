// What passes between the main thread and the thread that keeps a project alive.

import type { ProjectRequest } from "../../project/settings.js";
import type { Diagnostic } from "../../rules/diagnostic.js";
import type { RewriteMode } from "../options.js";
import type { FileChange } from "../rewrite/diff.js";

export interface LiveOrder {
  /** The same in every order to one thread. */
  readonly request: ProjectRequest;
  readonly files: readonly string[];
  /** The files and folders that have changed on disk since the last order. */
  readonly changed: readonly string[];
  readonly rewrite: RewriteMode | null;
  readonly showsDiff: boolean;
  /** Its one element counts the files that are done. */
  readonly progress: Int32Array;
}

export interface LiveResult {
  /** As they are after any rewriting. */
  readonly diagnostics: readonly Diagnostic[];
  readonly appliedFixes: number;
  /** The edits that were not saved, because they are only to be shown. */
  readonly changes: readonly FileChange[];
  /** The files that were not rewritten, each with the reason as a clause. */
  readonly skipped: readonly { readonly path: string; readonly reason: string }[];
  /** Where the files and folders that were read through links really are. */
  readonly linkTargets: readonly string[];
  /** How many files had to be checked, not just remembered. */
  readonly checkedAnew: number;
}
