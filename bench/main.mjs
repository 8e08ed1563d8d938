// `npm run bench`: Tyto beside other checkers on real packages. docs/performance.md describes the method.

import { spawnSync } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, loadavg, tmpdir, totalmem } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Command, InvalidArgumentError } from "commander";
import { measure } from "./check/measure.mjs";
import { chart, tables } from "./check/report.mjs";
import { makeProject, PACKAGES, PEERS } from "./check/setup.mjs";

const SERVER_BENCH = fileURLToPath(new URL("server.mjs", import.meta.url));

function someOf(known) {
  return (text) => {
    const names = text.split(",").filter(Boolean);
    if (!names.every((name) => Object.hasOwn(known, name)))
      throw new InvalidArgumentError(`Choose from ${Object.keys(known)}.`);
    return names;
  };
}

function positive(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number above zero.");
  return Number(text);
}

const options = new Command("npm run bench --")
  .option("--packages <names>", "the packages to check, with commas between", someOf(PACKAGES), Object.keys(PACKAGES))
  .option("--peers <names>", "the checkers to compare with", someOf(PEERS), Object.keys(PEERS))
  .option("--server <names>", "the packages to measure the language servers in", someOf(PACKAGES), [
    "rich",
    "django",
    "pandas",
  ])
  .option("--no-server", "measure only the command line")
  .option("--runs <count>", "how often to run each check", positive, 3)
  .option("--timeout <seconds>", "when to give up on one check", positive, 120)
  .option("--chart <path>", "write the times there as an SVG chart")
  .parse()
  .opts();

function inProject(name, work) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "tyto-bench-")));
  try {
    const folder = join(scratch, "project");
    makeProject(name, folder);
    return work({ name, folder, cache: join(scratch, "cache"), timeout: options.timeout });
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

function measureServers({ name, folder, cache }, peers) {
  const file = `${name}/${PACKAGES[name]}`;
  const env = { ...process.env, XDG_CACHE_HOME: cache };
  console.log(`\nThe language servers, in ${file}:`);
  const others = peers.flatMap(({ server }) => (server === null ? [] : ["--peer", server]));
  const args = [SERVER_BENCH, folder, file, "--python", join(folder, ".venv"), "--workspace", ...others];
  const { status } = spawnSync(process.execPath, args, { env, stdio: "inherit", timeout: 5000 * options.timeout });
  if (status !== 0) throw new Error(`The language servers could not be measured in ${name}`);
}

const peers = options.peers.map((name) => PEERS[name]());
const machine = `${availableParallelism()} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GB`;
console.log(
  `${machine}, Node ${process.versions.node}, load ${loadavg()[0].toFixed(1)} at the start, best of ${options.runs}\n`,
);

const results = {};
for (const name of options.packages) {
  console.error(`Checking ${name}`);
  results[name] = inProject(name, (project) => measure(project, peers, options.runs));
}
if (options.packages.length > 0) {
  console.log(tables(results, options.peers));
  if (options.chart !== undefined) writeFileSync(options.chart, chart(results, options.peers));
}
for (const name of options.server || []) inProject(name, (project) => measureServers(project, peers));
