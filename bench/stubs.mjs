// Has Tyto and mypy's `stubgen` write stubs for installed packages, and counts what `stubtest` finds wrong with each set.
//
// Usage: node bench/stubs.mjs [--keep FOLDER] [PACKAGE...]

import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { environmentWith, TYTO } from "./check/setup.mjs";

const PINS =
  "mypy==1.18.2 requests==2.32.3 jmespath==1.0.1 pyasn1==0.6.1 markdown==3.7 click==8.1.8 sqlparse==0.5.3 toolz==1.0.0 python-dateutil==2.9.0 jinja2==3.1.6 soupsieve==2.6 beautifulsoup4==4.12.3".split(
    " ",
  );
const { values, positionals } = parseArgs({ allowPositionals: true, options: { keep: { type: "string" } } });
const packages =
  positionals.length > 0
    ? positionals
    : ["requests", "jmespath", "sqlparse", "pyasn1", "markdown", "click", "toolz", "dateutil", "jinja2", "soupsieve"];
const environment = environmentWith("stubs-2", ...PINS);
const scratch = values.keep ?? mkdtempSync(join(tmpdir(), "tyto-stubs-"));
const [node, tyto] = TYTO;

/** `stubtest` refuses stubs in which mypy finds errors, so those are turned off for both sets. */
function stubtestFindings(name, folder) {
  writeFileSync(join(folder, "mypy.ini"), "[mypy]\nignore_errors = True\n");
  const options = { cwd: join(folder, ".."), env: { ...process.env, MYPYPATH: folder }, encoding: "utf8" };
  const { stdout, stderr } = spawnSync(
    join(environment, "bin/stubtest"),
    [name, "--concise", "--mypy-config-file", join(folder, "mypy.ini")],
    options,
  );
  if (stderr.includes("Traceback") || stdout.includes("not checking stubs")) throw new Error(stdout + stderr);
  writeFileSync(join(folder, "stubtest.txt"), stdout);
  return stdout.split("\n").filter((line) => line.startsWith(name)).length;
}

function errorsIn(folder) {
  writeFileSync(join(folder, "tyto.toml"), "");
  const args = [tyto, "check", "--no-cache", "--python", environment, "--output-format=concise"];
  return spawnSync(node, args, { cwd: folder, encoding: "utf8" }).stdout.match(/: (?:error|fatal)\[/g)?.length ?? 0;
}

try {
  console.log(
    "| Package | `stubtest`: Tyto | `stubtest`: `stubgen` | `tyto check` errors: Tyto | `tyto check` errors: `stubgen` |",
  );
  console.log(`|${" --- |".repeat(5)}`);
  for (const name of packages) {
    const cwd = join(scratch, name);
    const folders = [join(cwd, "tyto"), join(cwd, "stubgen")];
    rmSync(cwd, { recursive: true, force: true });
    mkdirSync(cwd, { recursive: true });
    execFileSync(node, [tyto, "stubs", name, "--python", environment, "--output", folders[0]], { cwd });
    execFileSync(join(environment, "bin/stubgen"), ["--quiet", "--package", name, "--output", folders[1]], { cwd });
    console.log(
      `| ${[name, ...folders.map((each) => stubtestFindings(name, each)), ...folders.map(errorsIn)].join(" | ")} |`,
    );
  }
} finally {
  if (values.keep === undefined) rmSync(scratch, { recursive: true, force: true });
}
