// Runs the fuzzers for a time, and saves what they find.
//
//   npm run fuzz -- [source] [edits] [--seconds N] [--seed N] [--from FOLDER]...

import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { fuzzSource } from "./source-fuzzer.mjs";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seconds: { type: "string", default: "60" },
    seed: { type: "string", default: String(Math.floor(Math.random() * 2 ** 30)) },
    from: { type: "string", multiple: true },
  },
});

function save({ seed, name, texts, report }) {
  const folder = join(tmpdir(), "tyto-fuzz-finds", String(seed));
  mkdirSync(folder, { recursive: true });
  for (const [index, text] of texts.entries()) writeFileSync(join(folder, `${index + 1}-${name}`), text);
  console.log(`Seed ${seed}, saved in ${folder}\n${report}\n`);
  process.exitCode = 1;
}

const FUZZERS = {
  async source() {
    const deadline = Date.now() + options.seconds * 1000;
    const goesOn = (count) => count === 0 || Date.now() < deadline;
    const count = await fuzzSource({ seed: Number(options.seed), goesOn, onFind: save, folders: options.from });
    console.log(`source: ${count} cases from seed ${options.seed}`);
  },
  edits() {
    const env = {
      ...process.env,
      FUZZ_SEED: options.seed,
      FUZZ_SECONDS: options.seconds,
      FUZZ_FOLDER: options.from?.[0],
    };
    const vitest = ["node_modules/vitest/vitest.mjs", "run", "test/lsp/consistency.test.ts"];
    if (spawnSync(process.execPath, vitest, { env, stdio: "inherit" }).status !== 0) process.exitCode = 1;
  },
};

const isNumber = (text) => /^\d+$/.test(text);
if (!positionals.every((name) => name in FUZZERS) || !isNumber(options.seconds) || !isNumber(options.seed)) {
  console.error("Usage: npm run fuzz -- [source] [edits] [--seconds N] [--seed N] [--from FOLDER]...");
  process.exit(2);
}
for (const name of positionals.length > 0 ? positionals : Object.keys(FUZZERS)) await FUZZERS[name]();
