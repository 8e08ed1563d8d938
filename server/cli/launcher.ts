// The entry point of every thread. It loads one bundle through V8's code cache, which spares compiling it again.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import { isMainThread, workerData } from "node:worker_threads";

function readCache(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

function load(bundle: string): unknown {
  const filename = join(__dirname, `${bundle}.js`);
  const cachePath = join(__dirname, `${bundle}.cache`);
  // V8 rejects a cache that another version made, and then compiles as usual.
  const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData: readCache(cachePath) });
  // The build asks for this after a warm-up run, so that the functions compiled on demand are in the cache too.
  if (process.env.TYTO_WRITE_CODE_CACHE) process.on("exit", () => writeFileSync(cachePath, script.createCachedData()));
  const module = { exports: {} };
  script.runInThisContext()(require, module, __dirname, load);
  return module.exports;
}

load(isMainThread ? (process.argv[2] === "server" ? "server" : "cli") : workerData.bundle);
