// Checks each scaling case at a usual size and at ten times that, and prints processor time and peak memory.
//
//   node bench/scaling.mjs [--peer "ty check"] [--timeout SECONDS] [--write FOLDER] [NAME_PATTERN]

import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { SCALING_CASES } from "./scaling/cases.mjs";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { peer: { type: "string" }, timeout: { type: "string", default: "20" }, write: { type: "string" } },
});
const beside = (path) => fileURLToPath(new URL(path, import.meta.url));
const TYTO = [process.execPath, beside("../dist/tyto.js"), "check"];
const FLAGS = ["main.py", "--output-format", "concise", "--python-version", "3.13"];
const scratch = options.write ?? mkdtempSync(join(tmpdir(), "tyto-scaling-"));

function folderWith(name, files) {
  const folder = join(scratch, name.replaceAll(" ", "-"));
  mkdirSync(folder, { recursive: true });
  for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), text);
  return folder;
}

/** Null if the command ran out of time. */
function measure(command, cwd) {
  const env = { PATH: process.env.PATH, XDG_CACHE_HOME: mkdtempSync(join(scratch, "cache-")) };
  const args = [beside("scaling/usage.py"), options.timeout, ...command, ...FLAGS];
  const { stdout } = spawnSync("python3", args, { cwd, env, encoding: "utf8" });
  rmSync(env.XDG_CACHE_HOME, { recursive: true });
  return JSON.parse(stdout);
}

const time = (run) => (run === null ? `> ${options.timeout} s` : `${run.seconds.toFixed(2)} s`);
const memory = (run) => (run === null ? "" : `${Math.round(run.megabytes)} MB`);
const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
const columns = [
  "Case",
  "Size",
  "Time",
  "Memory",
  "Time at 10×",
  "Memory at 10×",
  ...(options.peer ? ["Peer at 10×"] : []),
];

row(...columns);
row(...columns.map(() => "---"));
const idle = measure(TYTO, folderWith("empty", { "main.py": "print(1)\n" }));
row("one line", 1, time(idle), memory(idle), ...columns.slice(4).map(() => ""));
for (const { name, usual, filesAt } of SCALING_CASES.filter(({ name }) => name.match(positionals[0]))) {
  const folders = [usual, usual * 10].map((size) => folderWith(`${name} ${size}`, filesAt(size)));
  const runs = folders.map((folder) => measure(TYTO, folder));
  const peer = options.peer ? [time(measure(options.peer.split(" "), folders[1]))] : [];
  row(name, usual, ...runs.flatMap((run) => [time(run), memory(run)]), ...peer);
  for (const { output } of runs.filter((run) => run !== null)) {
    const rules = [...output.matchAll(/(?:error|fatal)\[([\w-]+)]/g)].map(([, rule]) => rule);
    if (rules.join() === "invalid-assignment") continue;
    console.error(`${name}: expected one invalid-assignment, but got: ${output.slice(0, 400)}`);
    process.exitCode = 1;
  }
}
if (!options.write) rmSync(scratch, { recursive: true });
