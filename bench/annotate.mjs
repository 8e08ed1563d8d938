// Strips the annotations from real packages, has them restored, and compares the result with the originals.
//
// Usage: node bench/annotate.mjs [--peer] [--details FILE] [PACKAGE...]

import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { makeProject, PEERS, TYTO } from "./check/setup.mjs";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { peer: { type: "boolean" }, details: { type: "string" } },
});
const packages = positionals.length > 0 ? positionals : ["flask", "httpx", "rich"];
const tyto = TYTO.slice(0, 2);
const tools = { tyto: [...tyto, "annotate"], ...(values.peer && { pyrefly: [PEERS.pyrefly().check[0], "infer"] }) };
const scratch = mkdtempSync(join(tmpdir(), "tyto-annotate-"));

function python(script, project, ...args) {
  const path = fileURLToPath(new URL(`annotate/${script}`, import.meta.url));
  return execFileSync(join(project, ".venv/bin/python"), ["-B", path, ...args], {
    cwd: project,
    encoding: "utf8",
    maxBuffer: 1 << 26,
  });
}

function projectOf(name, label) {
  const folder = join(scratch, `${name}-${label}`);
  mkdirSync(folder);
  makeProject(name, folder);
  return folder;
}

function diagnosticsIn(cwd) {
  const args = [tyto[1], "check", "--no-cache", "--statistics", "--output-format=json"];
  return JSON.parse(spawnSync(tyto[0], args, { cwd, encoding: "utf8" }).stdout).total;
}

function restore(name, original, tool, [program, ...args]) {
  const project = projectOf(name, tool);
  python("strip.py", project, name);
  const [failedBefore, before] = [python("imports.py", project, name).split("\n"), diagnosticsIn(project)];
  execFileSync(program, [...args, name], { cwd: project, stdio: "ignore" });
  const broken = python("imports.py", project, name)
    .split("\n")
    .filter((each) => !failedBefore.includes(each));
  const verdicts = JSON.parse(python("score.py", original, name, original, project));
  return { name, tool, verdicts, broken: broken.length, added: diagnosticsIn(project) - before };
}

function share(some, all) {
  return `${((100 * some.length) / all.length).toFixed(1)}% of ${all.length}`;
}

function rowOf(name, tool, results) {
  const verdicts = results.flatMap((each) => each.verdicts);
  const written = verdicts.filter(({ verdict }) => verdict !== "missing");
  const among = (all, wanted) =>
    share(
      all.filter(({ verdict }) => verdict === wanted),
      all,
    );
  const restored = (wanted) =>
    among(
      verdicts.filter(({ kind }) => kind === wanted),
      "equivalent",
    );
  const sum = (key) => results.reduce((total, each) => total + each[key], 0);
  const others = ["narrower", "wider", "conflicting"].map((verdict) => among(written, verdict));
  return `| ${[name, tool, restored("returns"), restored("parameters"), ...others, sum("broken"), sum("added")].join(" | ")} |`;
}

try {
  const results = packages.flatMap((name) => {
    const original = projectOf(name, "original");
    return Object.entries(tools).map(([tool, command]) => restore(name, original, tool, command));
  });
  console.log(
    "| Package | Tool | Returns restored | Parameters restored | Narrower | Wider | Conflicting | Modules broken | Diagnostics added |",
  );
  console.log(`|${" --- |".repeat(9)}`);
  for (const result of results) console.log(rowOf(result.name, result.tool, [result]));
  for (const tool of Object.keys(tools))
    console.log(
      rowOf(
        "All",
        tool,
        results.filter((each) => each.tool === tool),
      ),
    );
  if (values.details) writeFileSync(values.details, JSON.stringify(results, null, 1));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
