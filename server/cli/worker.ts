// A thread that checks files for `tyto check`.

import { parentPort } from "node:worker_threads";
import { FileSystem } from "../project/files/file-system.js";
import { Project } from "../project/project.js";
import { checkProjectFile } from "../rules/check-file.js";
import type { Diagnostic } from "../rules/diagnostic.js";
import type { CheckOrder } from "./pool.js";

function checkShare({ settings, files, taken, first }: CheckOrder): Diagnostic[] {
  const fileSystem = new FileSystem("frozen");
  const projects: Project[] = [];
  const diagnostics: Diagnostic[] = [];
  const take = (index: number): boolean => {
    if (Atomics.exchange(taken, index, 1) !== 0) return false;
    const { path, project } = files[index];
    projects[project] ??= new Project(settings[project], fileSystem);
    for (const diagnostic of checkProjectFile(projects[project], path)) diagnostics.push(diagnostic);
    return true;
  };
  for (let index = first; index < files.length && take(index); index++);
  for (let index = files.length - 1; index >= 0; index--) take(index);
  return diagnostics;
}

parentPort?.once("message", (order: CheckOrder) => parentPort?.postMessage(checkShare(order)));
