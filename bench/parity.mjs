// Runs the same command lines and configurations through ty and Tyto, and compares the places, rules and levels
// that they report, their exit codes, and the files that they leave behind.
// Usage: node bench/parity.mjs PATH_TO_TY [FILTER]

import { spawnSync } from "node:child_process";
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { CASES } from "./parity/cases.mjs";

const [ty, filter = ""] = process.argv.slice(2);
if (ty === undefined || spawnSync(resolve(ty), ["--version"]).status !== 0) {
  console.error("Give the path of ty 1.5.0 (`pip install ty==1.5.0`): node bench/parity.mjs PATH_TO_TY [FILTER]");
  process.exit(2);
}
const TYTO = [process.execPath, fileURLToPath(new URL("../dist/tyto.js", import.meta.url))];

/** What is compared in each format. Messages and columns are each checker's own. */
const READERS = {
  concise: (text) =>
    [...text.matchAll(/^(?:(.*?)(?:(:\d+):\d+)?: )?(\w+\[[\w-]+\]) /gm)].map(
      ([, path = "", line = "", rule]) => `${path}${line} ${rule}`,
    ),
  full: (text) =>
    [...text.matchAll(/^(\w+\[[\w-]+\]): .*(?:\n *--> (.*):\d+$)?/gm)].map(([, rule, place]) => `${place} ${rule}`),
  github: (text) =>
    [...text.matchAll(/^::(\w+) title=\w+ (\S+?),file=(.*?),line=(\d+)/gm)].map((match) => match.slice(1).join(" ")),
  gitlab: (text) =>
    JSON.parse(text).map(
      ({ check_name, severity, location }) =>
        `${location.path}:${location.positions.begin.line} ${severity} ${check_name}`,
    ),
  junit: (text) =>
    [...text.matchAll(/<testcase name="org\.\w+\.(.*?)" classname="(.*?)" line="(\d+)"/g)].map((match) =>
      match.slice(1).join(" "),
    ),
  sarif: (text) =>
    JSON.parse(text).runs[0].results.map(
      ({ ruleId, level, locations: [{ physicalLocation: place }] }) =>
        `${place.artifactLocation.uri}:${place.region.startLine} ${level} ${ruleId}`,
    ),
};

function writeFiles(root, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
}

function filesIn(root) {
  const names = readdirSync(root, { recursive: true }).filter((name) => statSync(join(root, name)).isFile());
  return names
    .sort()
    .map((name) => `${name} holds ${JSON.stringify(readFileSync(join(root, name), "utf8").trimEnd())}`);
}

/** Everything observed, as a list of facts. */
function observe([program, ...leading], { files, args, cwd = ".", env = {}, format = "concise" }) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "tyto-parity-")));
  try {
    const root = join(scratch, "project");
    writeFiles(root, files);
    const variables = {
      HOME: scratch,
      XDG_CONFIG_HOME: join(root, "user"),
      XDG_CACHE_HOME: join(scratch, "cache"),
      TY_OUTPUT_FORMAT: format,
      ...env,
    };
    const { status, stdout } = spawnSync(program, [...leading, "check", ...args.split(" ").filter(Boolean)], {
      cwd: join(root, cwd),
      env: variables,
      encoding: "utf8",
      timeout: 60_000,
    });
    const reported = READERS[format](stdout.replaceAll(root, "ROOT")).sort();
    return [`exit code ${status}`, ...reported.map((each) => `reports ${each}`), ...filesIn(root)];
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

function without(facts, others) {
  const left = [...others];
  return facts.filter((fact) => !left.includes(fact) || !left.splice(left.indexOf(fact), 1));
}

const counts = { same: 0, documented: 0, unexpected: 0 };
for (const each of CASES.filter(({ name }) => name.includes(filter))) {
  const [theirs, ours] = [observe([resolve(ty)], each), observe(TYTO, each)];
  const differences = [
    ...without(theirs, ours).map((fact) => `ty:   ${fact}`),
    ...without(ours, theirs).map((fact) => `tyto: ${fact}`),
  ];
  const verdict =
    differences.length > 0 !== (each.differs !== undefined) ? "unexpected" : each.differs ? "documented" : "same";
  counts[verdict]++;
  console.log(`${verdict.padEnd(10)} ${each.name}${each.differs ? `: ${each.differs}` : ""}`);
  for (const line of differences) console.log(`             ${line}`);
}
console.log(
  `${counts.same} the same, ${counts.documented} with a documented difference, ${counts.unexpected} unexpected`,
);
process.exitCode = counts.unexpected === 0 ? 0 : 1;
