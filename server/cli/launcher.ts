// The entry point of every thread. It loads one bundle through V8's code cache, which spares compiling it again.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { isMainThread, type Worker, workerData } from "node:worker_threads";
import { favourEngineThreads, startEngineThread } from "../project/threads.js";

const ENGINE_FLAGS = [
  // The engine is a great deal of lukewarm code. Inlining any but small functions delays more than it gains.
  // The limit on one function's size is left alone: V8 aborts if that changes while it compiles, on any thread.
  "--max-inlined-bytecode-size-cumulative=120",
  "--max-inlined-bytecode-size-absolute=400",
  // A site is pretenured for good once the library stubs have outlived a collection, though its later objects die young.
  "--no-allocation-site-pretenuring",
  // For the same reason, only what is really hot is worth optimizing.
  "--interrupt-budget=100000",
  // Most of what a check allocates dies with its file, if the young generation is large enough from the start.
  "--semi-space-growth-factor=32",
];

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

if (isMainThread) {
  const command = process.argv[2];
  const engine = command === "server" ? "server-worker" : command === "check" ? "check-worker" : null;
  if (engine !== null) favourEngineThreads();
  // The engine takes longer to load than the front end, so it starts first.
  const thread = engine === null ? null : startEngineThread(engine);
  load<FrontEnd>(command === "server" ? "server" : "cli").run(thread);
} else {
  load(workerData.bundle);
  // Other flags make V8 reject every code cache, Node's own too, so they are set only now.
  for (const flag of ENGINE_FLAGS) setFlagsFromString(flag);
}
