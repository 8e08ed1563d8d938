// Builds each package from a fresh copy of the repository, installs it elsewhere, and runs it. Needs git and Python.

import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { at, Editor } from "../lsp/client.js";

const WRONG = "import json\ncount: int = json.dumps(1)\n";
const scratch = mkdtempSync(join(tmpdir(), "tyto packages "));
const source = join(scratch, "source");
// The settings that `npm run` exports would steer the installs under test.
const ENV = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_(?!config_registry)/.test(name)));

function attempt(cwd, command, args, env = ENV) {
  return new Promise((resolve) =>
    execFile(command, args, { cwd, env }, (error, stdout, stderr) =>
      resolve({ status: error === null ? 0 : error.code, stdout, output: stdout + stderr }),
    ),
  );
}

async function run(cwd, command, ...args) {
  const { status, stdout, output } = await attempt(cwd, command, args);
  expect(status, output).toBe(0);
  return stdout;
}

function folder(name) {
  mkdirSync(join(scratch, name));
  return join(scratch, name);
}

async function commitAll(repository) {
  await run(repository, "git", "init", "--quiet");
  await run(repository, "git", "add", "--all");
  await run(
    repository,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "commit",
    "-qm",
    "Test",
  );
}

/** Returns the folder of its commands. */
async function virtualEnvironment(path) {
  await run(scratch, "python3", "-m", "venv", path);
  return join(path, "bin");
}

function expectLicences(dist) {
  expect(readFileSync(join(dist, "typeshed.LICENSE"), "utf8")).toContain("Apache License");
  expect(readFileSync(join(dist, "THIRD-PARTY-NOTICES.txt"), "utf8")).toContain("commander");
}

/** `PATH` is all that the command gets to find programs with. */
async function expectToWork(tyto, PATH) {
  const editor = new Editor({ "a.py": WRONG }, { command: [tyto], env: { PATH } });
  const check = await attempt(editor.root, tyto, ["check", "--output-format=concise"], { PATH, HOME: editor.home });
  expect(check).toMatchObject({ status: 1, stdout: expect.stringMatching(/^a\.py:2:\d+: error\[invalid-assignment]/) });
  // The wheel brings the newest Node, whose V8 complains of any flag that it has dropped.
  expect(check.output).toBe(check.stdout);
  await editor.initialize();
  editor.open("a.py", WRONG);
  expect(await editor.codesIn("a.py")).toEqual(["invalid-assignment"]);
  expect(JSON.stringify(await editor.ask("hover", "a.py", { position: at(1, 20) }))).toContain("def dumps");
  await editor.request("shutdown");
  editor.notify("exit", {});
  expect(await editor.exited).toBe(0);
}

beforeAll(async () => {
  const names = (await run(".", "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")).split("\0");
  for (const name of names.filter(existsSync)) cpSync(name, join(source, name));
  await commitAll(source);
});

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

test("the tarball of `npm pack`", async () => {
  const [clone, prefix] = [folder("clone"), folder("from-tarball")];
  await run(clone, "git", "clone", "--quiet", source, ".");
  const tarball = (await run(clone, "npm", "pack")).trim().split("\n").at(-1);
  await run(prefix, "npm", "install", "--global", "--prefix", prefix, join(clone, tarball));
  rmSync(clone, { recursive: true });
  expectLicences(join(prefix, "lib/node_modules/tyto/dist"));
  await expectToWork(join(prefix, "bin/tyto"), dirname(process.execPath));
});

test("a git URL, as a dependency", async () => {
  const project = folder("from-git");
  writeFileSync(join(project, "package.json"), "{}");
  await run(project, "npm", "install", "--save-dev", "--allow-git=root", `git+${pathToFileURL(source)}`);
  expectLicences(join(project, "node_modules/tyto/dist"));
  await expectToWork(join(project, "node_modules/.bin/tyto"), dirname(process.execPath));
});

test("a git URL, as a global command, with npm 12", async () => {
  const [tools, prefix] = [folder("npm-12"), folder("from-git-global")];
  writeFileSync(join(tools, "package.json"), '{ "allowScripts": { "node": true } }');
  await run(tools, "npm", "install", "node@24.15.0", "npm@12.2.3");
  const env = { ...ENV, PATH: join(tools, "node_modules/.bin") + delimiter + ENV.PATH };
  const args = [
    "install",
    "--global",
    "--install-links",
    "--allow-git=all",
    "--prefix",
    prefix,
    `git+${pathToFileURL(source)}`,
  ];
  const { status, output } = await attempt(prefix, "npm", args, env);
  expect(status, output).toBe(0);
  await expectToWork(join(prefix, "bin/tyto"), dirname(process.execPath));
});

test("the wheel, with no Node on PATH", async () => {
  const wheels = folder("wheels");
  const bin = await virtualEnvironment(folder("from-wheel"));
  const withoutNode = { ...ENV, PATH: bin };
  expect(await attempt(scratch, "node", ["--version"], withoutNode)).toMatchObject({ status: "ENOENT" });
  const build = await attempt(source, "pip", ["wheel", "--no-deps", "-w", wheels, "./packaging/python"], withoutNode);
  expect(build.status, build.output).toBe(0);
  await run(scratch, join(bin, "pip"), "install", join(wheels, readdirSync(wheels)[0]));
  const installed = await run(scratch, join(bin, "python"), "-c", "import tyto_checker; print(*tyto_checker.__path__)");
  expectLicences(join(installed.trim(), "dist"));
  await expectToWork(join(bin, "tyto"), bin);
});

test("the pre-commit hook, which sees the project's own packages", async () => {
  const bin = await virtualEnvironment(folder("pre-commit"));
  await run(scratch, join(bin, "pip"), "install", "pre-commit");
  const project = folder("hooked");
  await virtualEnvironment(join(project, ".venv"));
  const rev = (await run(source, "git", "rev-parse", "HEAD")).trim();
  const repos = [{ repo: source, rev, hooks: [{ id: "tyto", language_version: "system" }] }];
  writeFileSync(join(project, ".pre-commit-config.yaml"), JSON.stringify({ repos }));
  writeFileSync(join(project, ".gitignore"), ".venv\n");
  writeFileSync(join(project, "a.py"), WRONG);
  await commitAll(project);
  const env = { ...ENV, VIRTUAL_ENV: undefined, PRE_COMMIT_HOME: join(scratch, "hooks") };
  const hook = () => attempt(project, join(bin, "pre-commit"), ["run"], env);
  expect(await hook()).toMatchObject({ status: 1, output: expect.stringContaining("invalid-assignment") });
  writeFileSync(join(project, "a.py"), "import pip\n");
  await run(project, "git", "add", "a.py");
  expect(await hook()).toMatchObject({ status: 0, output: expect.stringContaining("Passed") });
});
