// A thread that checks files for `tyto check`.

import { parentPort, receiveMessageOnPort } from "node:worker_threads";
import { releasePrograms } from "../project/current.js";
import { virtualPathOf } from "../project/files/bundled.js";
import { UnkeptStorage } from "../project/files/storage.js";
import type { ProjectSettings } from "../project/settings.js";
import { collectGarbage, joinTuning } from "../project/v8-tuning.js";
import type { WordIndex } from "../project/vocabulary/word-index.js";
import type { Diagnostic } from "../rules/diagnostic.js";
import { startEngine } from "../rules/engine.js";
import { BatchDatabase } from "./database.js";
import type { CheckMessage, CheckOrder, CheckResult } from "./pool.js";

/** Left to itself, V8 would let the heap grow to several times what it last found alive. */
function collectOldPrograms(): void {
  releasePrograms();
  collectGarbage();
}

/** Each message wakes the main thread, which then takes a core from an engine. */
const MILLISECONDS_BETWEEN_MESSAGES = 200;

/** Gets each project's words from the main thread. A script is a project that only this thread knows. */
class SharedStorage extends UnkeptStorage {
  private readonly indexes = new Map<ProjectSettings, WordIndex>();

  constructor(private readonly order: CheckOrder) {
    super();
  }

  override words(settings: ProjectSettings): WordIndex {
    const index = this.indexes.get(settings) ?? this.request<WordIndex>(settings, null) ?? super.words(settings);
    this.indexes.set(settings, index);
    return index;
  }

  override packageWords(settings: ProjectSettings, name: string): Int32Array {
    return this.request<Int32Array>(settings, name) ?? super.packageWords(settings, name);
  }

  private request<V>(settings: ProjectSettings, installed: string | null): V | undefined {
    const { wordsSent } = this.order;
    const wordsOf = this.order.settings.indexOf(settings);
    if (wordsOf < 0 || parentPort === null) return undefined;
    const sent = Atomics.load(wordsSent, 0);
    parentPort.postMessage({ wordsOf, installed } satisfies CheckMessage);
    Atomics.wait(wordsSent, 0, sent);
    return receiveMessageOnPort(parentPort)?.message;
  }
}

function checkShare(order: CheckOrder): CheckResult {
  const { settings, files, taken, thread, current, first, isForCache } = order;
  const storage = new SharedStorage(order);
  const diagnostics: Diagnostic[] = [];
  const batches: CheckResult["batches"][number][] = [];
  const paths = new Set(files.map(({ path }) => virtualPathOf(path)));
  let database = new BatchDatabase(settings, paths, isForCache, storage, order.unsaved);
  let sentAt = Date.now();
  // A function of its own, since a running one keeps the old database alive in its registers.
  const startsAnew = (index: number): boolean => {
    if (!database.endsBefore(files, index)) return false;
    batches.push(...database.finish());
    database = new BatchDatabase(settings, paths, isForCache, storage, order.unsaved);
    return true;
  };
  const take = (index: number): boolean => {
    if (Atomics.compareExchange(taken, index, 0, thread) !== 0) return false;
    Atomics.store(current, 0, index);
    if (startsAnew(index)) collectOldPrograms();
    const found = database.check(files[index]);
    for (const diagnostic of found) diagnostics.push(diagnostic);
    if (diagnostics.length > 0 && Date.now() - sentAt > MILLISECONDS_BETWEEN_MESSAGES) {
      parentPort?.postMessage({ diagnostics: diagnostics.splice(0), batches: null } satisfies CheckMessage);
      sentAt = Date.now();
    }
    return true;
  };
  for (let index = first; index < files.length && take(index); index++);
  for (let index = files.length - 1; index >= 0; index--) take(index);
  Atomics.store(current, 0, -1);
  return { diagnostics, batches: [...batches, ...database.finish()] };
}

startEngine();
parentPort?.once("message", (order: CheckOrder) => {
  joinTuning(order.tuning);
  parentPort?.postMessage(checkShare(order));
});
