// Environments that the real tools have made are found with no configuration. Needs Python and the network.

import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { project } from "../cli/support.js";
import { run } from "../editors/support/programs.mjs";

const tools = realpathSync(mkdtempSync(join(tmpdir(), "tyto-managers-")));
const USE = "import iniconfig\niniconfig.IniConfig()\n";
const RESOLVED = ["use.py:2 missing-argument"];
const MANIFEST =
  '[project]\nname = "shop"\nversion = "1"\nrequires-python = ">=3.11"\ndependencies = ["iniconfig==2.1.0"]\n';

beforeAll(async () => {
  await run("python3", ["-m", "venv", tools]);
  await run(join(tools, "bin/pip"), ["install", "pipenv==2026.14.2", "pdm==2.29.4", "uv==0.13.15"]);
});

afterAll(() => rmSync(tools, { recursive: true, force: true }));

/** The tools keep their data in the project's own home, where Tyto then looks. */
function made(files, variables = {}) {
  const folder = project({ "use.py": USE, ...files });
  const { VIRTUAL_ENV: _, ...inherited } = process.env;
  const own = { XDG_CACHE_HOME: folder.home, XDG_DATA_HOME: folder.home, ...variables };
  const env = { ...inherited, ...own, PATH: join(tools, "bin") + delimiter + process.env.PATH };
  const found = (...paths) => folder.run(["check", "--output-format=concise", ...paths], { env: own }).found;
  return { ...folder, found, tool: (command, ...args) => run(command, args, { cwd: folder.root, env }) };
}

test("Pipenv", async () => {
  const { tool, found } = made({ Pipfile: "" });
  expect(found()).toEqual(["use.py:1 import-not-found"]);
  await tool("pipenv", "run", "pip", "install", "iniconfig==2.1.0");
  expect(found()).toEqual(RESOLVED);
});

test("PDM, with its environment outside the project", async () => {
  const { tool, found, read } = made(
    { "pyproject.toml": MANIFEST },
    { PDM_VENV_IN_PROJECT: "false", PDM_CHECK_UPDATE: "false" },
  );
  await tool("pdm", "venv", "create", "--name", "work", "--with-pip", join(tools, "bin/python"));
  await tool("pdm", "use", "--venv", "work");
  await tool(read(".pdm-python").trim(), "-m", "pip", "install", "iniconfig==2.1.0");
  expect(found()).toEqual(RESOLVED);
});

test("uv, where a variable names the environment", async () => {
  const { tool, found } = made({ "pyproject.toml": MANIFEST }, { UV_PROJECT_ENVIRONMENT: ".envs/work" });
  await tool("uv", "sync");
  expect(found()).toEqual(RESOLVED);
});

test("uv, for a script and not for its namesake", async () => {
  const script = `# /// script\n# dependencies = ["iniconfig==2.1.0"]\n# ///\n${USE}`;
  const { tool, found } = made({ "one/My Job.py": script, "two/My Job.py": script });
  await tool("uv", "sync", "--script", "one/My Job.py");
  expect(found("one", "two")).toEqual(["one/My Job.py:5 missing-argument", "two/My Job.py:4 import-not-found"]);
});

test("an editable install by scikit-build-core", async () => {
  const { tool, found } = made({
    "use.py": "import shapes.plane\nshapes.plane.area()\n",
    "lib/pyproject.toml": `[build-system]
requires = ["scikit-build-core==1.2.1"]
build-backend = "scikit_build_core.build"
[project]
name = "shapes"
version = "1"
[tool.scikit-build]
wheel.cmake = false
wheel.packages = ["code/shapes"]
`,
    "lib/code/shapes/__init__.py": "",
    "lib/code/shapes/plane.py": "def area(side: int): ...\n",
  });
  await tool("uv", "venv");
  await tool("uv", "pip", "install", "--editable", "lib");
  expect(found("use.py")).toEqual(RESOLVED);
});
