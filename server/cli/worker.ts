// A thread that checks files for `tyto check`.

import { parentPort } from "node:worker_threads";
import { FileSystem } from "../project/files/file-system.js";
import { Project } from "../project/project.js";
import { checkProjectFile } from "../rules/check-file.js";
import type { Diagnostic } from "../rules/diagnostic.js";
import { Recorder } from "./cache/recorder.js";
import { RecordingFileSystem } from "./cache/recording-file-system.js";
import type { CheckOrder, CheckResult } from "./pool.js";

function checkShare({ settings, files, taken, thread, current, first, isForCache }: CheckOrder): CheckResult {
  const fileSystem = isForCache ? new RecordingFileSystem() : new FileSystem("frozen");
  const projects: Project[] = [];
  const recorders = new Map<number, Recorder>();
  const diagnostics: Diagnostic[] = [];
  const take = (index: number): boolean => {
    if (Atomics.compareExchange(taken, index, 0, thread) !== 0) return false;
    Atomics.store(current, 0, index);
    const { path, project } = files[index];
    if (projects[project] === undefined) {
      projects[project] = new Project(settings[project], fileSystem);
      if (fileSystem instanceof RecordingFileSystem)
        recorders.set(project, new Recorder(projects[project], fileSystem));
    }
    for (const diagnostic of recorders.get(project)?.check(path) ?? checkProjectFile(projects[project], path))
      diagnostics.push(diagnostic);
    return true;
  };
  for (let index = first; index < files.length && take(index); index++);
  for (let index = files.length - 1; index >= 0; index--) take(index);
  Atomics.store(current, 0, -1);
  return { diagnostics, batches: [...recorders].map(([project, recorder]) => ({ project, batch: recorder.finish() })) };
}

parentPort?.once("message", (order: CheckOrder) => parentPort?.postMessage(checkShare(order)));
