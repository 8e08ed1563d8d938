// A run of `tyto check` in which files change: by `--fix` or `--add-ignore`, or by the user under `--watch`.
//
// This folder runs the checks that see files change: `--watch`, `--fix` and `--add-ignore`.

import { dismissSpareThread } from "../../batch/pool.js";
import type { ExitCode } from "../exit.js";
import type { CheckOptions } from "../options.js";
import { deferSignals } from "../rewrite/interruption.js";
import { clearScreen, hasNoReader } from "../terminal.js";
import { Changes } from "./changes.js";
import { LiveSession } from "./session.js";

export async function runLive(options: CheckOptions): Promise<ExitCode> {
  dismissSpareThread();
  if (options.rewrite !== null) deferSignals();
  const changes = options.watches ? new Changes(options) : null;
  let session = new LiveSession(options);
  let changed: readonly string[] = [];
  for (;;) {
    const { tree } = session;
    await changes?.follow(tree);
    const plan = session.plan();
    // The search may have met sub-projects, with environments of their own.
    await changes?.follow(tree);
    const exitCode = await session.check(plan, changed);
    if (changes === null || hasNoReader()) {
      await session.close();
      return exitCode;
    }
    await changes.follow(tree, session.linkTargets);
    changed = await changes.next(tree);
    await clearScreen();
    if (changed.some((path) => tree.isAffectedBy(path))) {
      await session.close();
      session = new LiveSession(options);
    }
  }
}
