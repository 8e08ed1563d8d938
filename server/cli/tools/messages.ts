// What passes between the main thread and the threads of the tools.

import type { CheckOrder, UnsavedTexts } from "../../batch/pool.js";
import type { FileEvidence, Gap, Purpose } from "../../ide/annotate/clues.js";
import type { AnnotatedFile } from "../../ide/annotate/write.js";
import type { ExportedName } from "../../ide/coverage/interface.js";
import type { CoverageRequest, FileCoverage } from "../../ide/coverage/measure.js";
import type { TextEdit } from "../../ide/model.js";
import type { QueryKind } from "../../ide/query.js";
import type { FileUsage, UnusedCandidate } from "../../ide/unused/usage.js";
import type { ProjectRequest, ProjectSettings } from "../../project/settings.js";
import type { Tuning } from "../../project/v8-tuning.js";

/** The work that is done file by file. */
export interface Jobs {
  exports: { input: null; output: readonly ExportedName[] };
  coverage: { input: CoverageRequest; output: FileCoverage };
  evidence: { input: Purpose; output: FileEvidence };
  annotate: { input: readonly Gap[]; output: AnnotatedFile };
  stub: { input: readonly Gap[]; output: string };
  usage: { input: null; output: FileUsage };
  unused: { input: readonly UnusedCandidate[]; output: readonly UnusedCandidate[] };
}

export interface JobOrder<J extends keyof Jobs> {
  readonly job: J;
  readonly settings: readonly ProjectSettings[];
  readonly files: CheckOrder["files"];
  /** For each file. One without an input is passed over. */
  readonly inputs: readonly (Jobs[J]["input"] | undefined)[];
  /** Set where the thread has to start afresh, with these texts. */
  readonly unsaved: UnsavedTexts | null;
  /** For each file, whether a thread has taken it. */
  readonly taken: Int32Array;
  readonly first: number;
  readonly tuning: Tuning;
}

export type JobResult<J extends keyof Jobs> =
  | { readonly path: string; readonly output: Jobs[J]["output"] }
  | { readonly path: string; readonly failure: string; readonly isInternal: boolean };

/** What a question is about: a place in a file, a whole file, or a dotted name. */
export type Subject = { readonly path: string; readonly offset: number | null } | { readonly name: string };

export type QuestionOrder = { readonly request: ProjectRequest; readonly subject: Subject } & (
  | { readonly question: QueryKind }
  | { readonly newName: string }
);

export interface RenameResult {
  readonly files: readonly { readonly path: string; readonly before: string; readonly edits: readonly TextEdit[] }[];
  readonly warning: string | null;
}
