// What a run of `tyto check` has been asked to do.

import type { Store } from "../batch/cache/store.js";
import type { ProjectRequest } from "../project/settings.js";
import type { Shard } from "./shard.js";
import type { Log } from "./terminal.js";

export type RewriteMode = "fix" | "add-ignore";

export interface CheckOptions {
  readonly request: ProjectRequest;
  /** As typed. None stands for the whole project. */
  readonly paths: readonly string[];
  readonly rewrite: RewriteMode | null;
  /** Whether rewrites are printed, and not made. */
  readonly showsDiff: boolean;
  readonly watches: boolean;
  readonly updatesBaseline: boolean;
  readonly shard: Shard | null;
  readonly cache: Store | null;
  /** Whether counts are printed in place of the diagnostics. */
  readonly showsStatistics: boolean;
  /** The absolute path that the text on standard input is checked as. */
  readonly stdinPath: string | null;
  readonly exitZero: boolean;
  readonly isColored: boolean;
  readonly log: Log;
}
