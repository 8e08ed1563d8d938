// The entry point of every thread. It loads one bundle through V8's code cache, which spares compiling it again.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { isMainThread, workerData } from "node:worker_threads";

const ENGINE_FLAGS = [
  // The engine is a great deal of lukewarm code. Inlining any but small functions delays more than it gains.
  "--max-inlined-bytecode-size=100",
  "--max-inlined-bytecode-size-cumulative=250",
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

function load(bundle: string): unknown {
  const filename = join(__dirname, `${bundle}.js`);
  const cachePath = join(__dirname, `${bundle}.${RUNTIME}.cache`);
  const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData: readCache(cachePath) });
  // Other flags would make V8 reject the cache, so they are set only now.
  if (!isMainThread) for (const flag of ENGINE_FLAGS) setFlagsFromString(flag);
  const module = { exports: {} };
  script.runInThisContext()(require, module, __dirname, load);
  return module.exports;
}

load(isMainThread ? (process.argv[2] === "server" ? "server" : "cli") : workerData.bundle);
