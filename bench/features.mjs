// Tries the editor features on a real project: for faults, for the safety of their edits, and beside other servers.
//
//   node bench/features.mjs [--count N] [--peer NAME=COMMAND]... [--show] FOLDER sweep|edits|definition|ranking|imports...

import { rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Worker } from "node:worker_threads";
import { buildSync } from "esbuild";

// The bundle finds the packed stubs beside itself.
const outfile = fileURLToPath(new URL(`../dist/bench-features-${process.pid}.cjs`, import.meta.url));
const entry = fileURLToPath(new URL("features/main.ts", import.meta.url));
buildSync({ entryPoints: [entry], bundle: true, platform: "node", outfile, mainFields: ["module", "main"] });
const resourceLimits = { stackSizeMb: 256, maxYoungGenerationSizeMb: 96, maxOldGenerationSizeMb: 8192 };
new Worker(outfile, { argv: process.argv.slice(2), resourceLimits })
  .on("exit", (code) => {
    rmSync(outfile);
    process.exitCode = code;
  })
  .on("error", console.error);
