// A thread of the tools: it works through a share of the files, or answers one question.

import { parentPort } from "node:worker_threads";
import { BatchDatabase } from "../../batch/database.js";
import type { UnsavedTexts } from "../../batch/pool.js";
import { gatherEvidence } from "../../ide/annotate/evidence.js";
import { annotateFile } from "../../ide/annotate/write.js";
import { exportedNames } from "../../ide/coverage/interface.js";
import { measureCoverage } from "../../ide/coverage/measure.js";
import { stubOfFile } from "../../ide/stubs/stub.js";
import { confirmUnused } from "../../ide/unused/callbacks.js";
import { usageOfFile } from "../../ide/unused/usage.js";
import { releasePrograms, withProgram } from "../../project/current.js";
import { UnkeptStorage } from "../../project/files/storage.js";
import type { SourceFile } from "../../project/model.js";
import { collectGarbage, joinTuning } from "../../project/v8-tuning.js";
import { releaseChecked } from "../../rules/checks/release.js";
import { startEngine } from "../../rules/engine.js";
import type { JobOrder, JobResult, Jobs, QuestionOrder } from "./messages.js";
import { answerQuestion } from "./questions.js";

const JOBS: { [J in keyof Jobs]: (file: SourceFile, input: Jobs[J]["input"]) => Jobs[J]["output"] } = {
  exports: exportedNames,
  coverage: measureCoverage,
  evidence: gatherEvidence,
  annotate: annotateFile,
  stub: stubOfFile,
  usage: usageOfFile,
  unused: confirmUnused,
};

const storage = new UnkeptStorage();
let database: BatchDatabase | null = null;
let unsaved: UnsavedTexts = new Map();
let isTuned = false;

function doJob<J extends keyof Jobs>(job: J, file: SourceFile, input: Jobs[J]["input"]): JobResult<J> {
  const { path } = file;
  const problem = file.readProblem();
  if (problem !== null) return { path, failure: problem, isInternal: false };
  try {
    return withProgram(file.program, () => {
      const output = JOBS[job](file, input);
      releaseChecked(file);
      return { path, output };
    });
  } catch (error) {
    return { path, failure: `Tyto failed on it: ${error instanceof Error ? error.stack : error}`, isInternal: true };
  }
}

function dropDatabase(): void {
  database = null;
  releasePrograms();
  collectGarbage();
}

function workThrough<J extends keyof Jobs>(order: JobOrder<J>): JobResult<J>[] {
  const { job, settings, files, inputs, taken } = order;
  if (!isTuned) joinTuning(order.tuning);
  isTuned = true;
  if (order.unsaved !== null && database !== null) dropDatabase();
  unsaved = order.unsaved ?? unsaved;
  const results: JobResult<J>[] = [];
  const take = (index: number): boolean => {
    if (Atomics.compareExchange(taken, index, 0, 1) !== 0) return false;
    const [task, input] = [files[index], inputs[index]];
    if (input === undefined) return true;
    if (database?.endsBefore(files, index)) dropDatabase();
    database ??= new BatchDatabase(settings, new Set(files.map(({ path }) => path)), false, storage, unsaved);
    results.push(database.visit(task, (project) => doJob(job, project.file(task.path), input)));
    return true;
  };
  for (let index = order.first; index < files.length && take(index); index++);
  for (let index = files.length - 1; index >= 0; index--) take(index);
  return results;
}

startEngine();
parentPort?.on("message", (order: JobOrder<keyof Jobs> | QuestionOrder) =>
  parentPort?.postMessage("job" in order ? workThrough(order) : answerQuestion(order)),
);
