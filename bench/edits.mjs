// Judges a language server's edits by running the tests of real projects after them.
//
//   node bench/edits.mjs [--pyrefly] [--count N] [--seed N] [--project NAME]... [--refusals] [KIND...]

import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { environmentWith, installed, PEERS, run, TYTO } from "./check/setup.mjs";

/** The options leave out the tests that start other type checkers, or generate thousands of classes. */
const PROJECTS = [
  { name: "click", version: "8.1.8", options: ["tests"] },
  { name: "jinja2", version: "3.1.6", options: ["tests"] },
  { name: "attrs", version: "25.3.0", options: ["tests", "--ignore=tests/test_pyright.py", "-m", "not hypothesis"] },
];
const TEST_TOOLS = ["pytest==8.3.5", "hypothesis==6.131.0", "markupsafe==3.0.2", "trio==0.30.0", "cloudpickle==3.1.1"];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    pyrefly: { type: "boolean" },
    count: { type: "string", default: "34" },
    seed: { type: "string", default: "1" },
    project: { type: "string", multiple: true },
    refusals: { type: "boolean" },
  },
});
const pins = PROJECTS.map(({ name, version }) => `${name}==${version}`);
const environment = environmentWith("edits-1", ...TEST_TOOLS, ...pins);

function sourceOf({ name, version }) {
  const folder = installed(`source-${name}-${version}`, (target) => {
    run(
      join(environment, "bin/pip"),
      "download",
      "--quiet",
      "--no-deps",
      "--no-binary",
      name,
      "--dest",
      target,
      `${name}==${version}`,
    );
    run("tar", "-xzf", join(target, readdirSync(target)[0]), "-C", target);
  });
  return join(folder, `${name}-${version}`);
}

const plan = {
  environment,
  server: values.pyrefly
    ? [PEERS.pyrefly().check[0], "lsp", "--indexing-mode", "lazy-blocking"]
    : [...TYTO.slice(0, 2), "server"],
  projects: PROJECTS.filter(({ name }) => values.project?.includes(name) ?? true).map((each) => ({
    ...each,
    folder: sourceOf(each),
  })),
  kinds: positionals,
  count: Number(values.count),
  seed: values.seed,
  showsRefusals: values.refusals === true,
};
const script = fileURLToPath(new URL("edits/run.py", import.meta.url));
process.exitCode = spawnSync("python3", ["-B", script, JSON.stringify(plan)], { stdio: "inherit" }).status ?? 1;
