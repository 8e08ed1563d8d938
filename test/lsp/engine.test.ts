// The scheduler over the real engine thread: order, work that is not repeated, and a thread that dies.

import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Worker } from "node:worker_threads";
import { expect, onTestFinished, test } from "vitest";
import { clientTraits } from "../../server/lsp/client.js";
import { WorkspaceCheck } from "../../server/lsp/diagnostics/workspace-check.js";
import { Priority } from "../../server/lsp/engine/priority.js";
import { Scheduler } from "../../server/lsp/engine/scheduler.js";
import { EngineThread } from "../../server/lsp/engine/thread.js";
import { codes } from "./client.js";

/** `isFatal` picks the jobs that end the thread instead of reaching it. */
function startEngine(files = {}, isFatal = () => false) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "tyto-engine-")));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(root, name), text);
  const workers = [];
  const jobs = [];
  const engine = new EngineThread(() => {
    const worker = new Worker(resolve("dist/tyto.js"), {
      workerData: { bundle: "server-worker" },
      env: { TYTO_NO_CACHE: "1" },
      resourceLimits: { stackSizeMb: 64 },
    });
    const post = worker.postMessage.bind(worker);
    worker.postMessage = (message) => {
      if (message.kind === "job") jobs.push(message);
      return message.kind === "job" && isFatal(message) ? worker.terminate() : post(message);
    };
    workers.push(worker);
    return worker;
  });
  onTestFinished(async () => {
    await Promise.all(workers.map((worker) => worker.terminate()));
    rmSync(root, { recursive: true });
  });
  const scheduler = new Scheduler(engine);
  scheduler.change({
    kind: "setup",
    setup: { client: clientTraits(), general: {}, folders: [{ path: root, settings: {} }] },
  });
  return { root, scheduler, workers, jobs };
}

async function finish(check) {
  while (!check.isComplete) await check.advance();
  return check.reports.map(({ uri, items }) => `${uri.split("/").at(-1)} ${codes(items)}`);
}

test("waiting jobs run in the order of their urgency", async () => {
  const { scheduler, jobs } = startEngine();
  const all = [
    scheduler.run("workspaceFiles", null, Priority.Workspace),
    scheduler.run("projectStatus", null, Priority.Document),
    scheduler.run("debugInformation", null, Priority.Typing),
  ];
  scheduler.resume();
  await Promise.all(all);
  expect(jobs.map(({ name }) => name)).toEqual(["debugInformation", "projectStatus", "workspaceFiles"]);
});

test("callers of one workspace check share its work", async () => {
  const { scheduler, jobs } = startEngine({ "a.py": "ghost\n" });
  scheduler.resume();
  const check = new WorkspaceCheck({ scheduler }, new Set(), () => {});
  await Promise.all([finish(check), finish(check)]);
  expect(await finish(check)).toEqual(["a.py unresolved-reference"]);
  expect(jobs.map(({ name }) => name)).toEqual(["workspaceFiles", "recalledDiagnostics", "fileDiagnostics"]);
});

test("a thread that dies is replaced, with the unsaved edits", async () => {
  const { root, scheduler, workers } = startEngine({ "a.py": "" });
  const path = join(root, "a.py");
  scheduler.change({
    kind: "document",
    path,
    document: { uri: "file:///a.py", isNotebook: false, parts: [{ uri: "file:///a.py", version: 7, text: "ghost\n" }] },
  });
  scheduler.resume();
  await workers[0].terminate();
  const { reports } = await scheduler.run("documentDiagnostics", { path, mayRecall: false }, Priority.Document);
  expect(reports).toMatchObject([{ version: 7, items: [{ code: "unresolved-reference" }] }]);
  expect(workers).toHaveLength(2);
});

test("a file that ends the thread is reported, and later checks leave it out", async () => {
  const isFatal = ({ name, params }) => name === "fileDiagnostics" && params.some((path) => path.endsWith("b.py"));
  const { scheduler, workers } = startEngine({ "a.py": "ghost\n", "b.py": "", "c.py": "ghost\n" }, isFatal);
  scheduler.resume();
  const fatalFiles = new Set();
  const expected = ["a.py unresolved-reference", "b.py internal-error", "c.py unresolved-reference"];
  expect(await finish(new WorkspaceCheck({ scheduler }, fatalFiles, () => {}))).toEqual(expected);
  const started = workers.length;
  expect((await finish(new WorkspaceCheck({ scheduler }, fatalFiles, () => {}))).sort()).toEqual(expected);
  expect(workers).toHaveLength(started);
});

test("a thread that keeps dying is not started for ever", async () => {
  const { scheduler, workers } = startEngine({}, () => true);
  scheduler.resume();
  for (let attempt = 0; attempt < 6; attempt++)
    await expect(scheduler.run("projectStatus", null, Priority.Cursor)).rejects.toThrow("engine");
  expect(workers).toHaveLength(5);
});
