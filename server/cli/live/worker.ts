// The thread behind `--watch`, `--fix` and `--add-ignore`.

import { parentPort } from "node:worker_threads";
import { ProjectTree } from "../../project/tree.js";
import { tuneForEngine } from "../../project/v8-tuning.js";
import { startEngine } from "../../rules/engine.js";
import type { LiveOrder, LiveResult } from "./messages.js";
import { LiveProjects } from "./projects.js";
import { Rewriter } from "./rewriter.js";

let kept: LiveProjects | null = null;

function carryOut({ request, files, changed, rewrite, showsDiff, progress }: LiveOrder): LiveResult {
  kept ??= new LiveProjects(new ProjectTree(request));
  const projects = kept;
  projects.applyChanges(changed);
  projects.checked.clear();
  const rewriter = rewrite === null ? null : new Rewriter(projects, rewrite, showsDiff);
  // Every edit starts a revision that all results must be confirmed in, so the whole check comes first.
  const troubled = files.filter((path) => {
    const { length } = projects.check(path);
    Atomics.add(progress, 0, 1);
    return length > 0;
  });
  for (const path of troubled) rewriter?.rewrite(path);
  return {
    diagnostics: [...files.flatMap((path) => projects.check(path)), ...(rewriter?.failures ?? [])],
    appliedFixes: rewriter?.appliedFixes ?? 0,
    changes: rewriter?.changes ?? [],
    skipped: rewriter?.skipped ?? [],
    linkTargets: projects.fileSystem.linkTargets(),
    checkedAnew: projects.checked.size,
  };
}

startEngine();
parentPort?.on("message", (order: LiveOrder) => parentPort?.postMessage(carryOut(order)));

tuneForEngine();
