// The entry point of every thread. It loads one bundle through V8's code cache, which spares compiling it again.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import { isMainThread, type Worker, workerData } from "node:worker_threads";
import { FILL_COMMAND, startEngineThread } from "../project/threads.js";
import { favourEngineThreads } from "../project/v8-tuning.js";

/** Packages are built on one machine and run on others, and V8 can crash on a cache from another platform. */
const RUNTIME = `${process.versions.v8}-${process.platform}-${process.arch}`;

function readCache(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

/** Libraries that are large and seldom needed are bundles of their own. */
const LIBRARIES = new Map<string, unknown>([["iconv-lite", null]]);

function requireLibrary(name: string): unknown {
  if (!LIBRARIES.has(name)) return require(name);
  return LIBRARIES.get(name) ?? LIBRARIES.set(name, load(name)).get(name);
}

function load<Exports>(bundle: string): Exports {
  const filename = join(__dirname, `${bundle}.js`);
  const cachePath = join(__dirname, `${bundle}.${RUNTIME}.cache`);
  const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData: readCache(cachePath) });
  return script.runInThisContext()(requireLibrary, { exports: {} }, __dirname);
}

interface FrontEnd {
  run(engine: Worker | null): void;
}

if (isMainThread && process.argv[2] === FILL_COMMAND) {
  favourEngineThreads();
  load<FrontEnd>("cache-filler").run(null);
} else if (isMainThread) {
  const command = process.argv[2];
  const engine = command === "server" ? "server-worker" : command === "check" ? "check-worker" : null;
  if (engine !== null) favourEngineThreads();
  // The engine takes longer to load than the front end, so it starts first.
  const thread = engine === null ? null : startEngineThread(engine);
  load<FrontEnd>(command === "server" ? "server" : "cli").run(thread);
} else load(workerData.bundle);
