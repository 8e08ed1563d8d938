import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { version } from "../../package.json";
import { allRules } from "../../server/rules/registry/rules.js";
import { venv } from "../project/support.js";
import { project } from "./support.js";

test("the version", () => {
  const { run } = project({});
  expect(run(["--version"])).toMatchObject({ status: 0, stdout: `tyto ${version}\n` });
  expect(run(["version"]).stdout).toBe(`tyto ${version}\n`);
  expect(JSON.parse(run(["version", "--output-format=json"]).stdout).version).toBe(version);
});

test("a missing or misspelt command or option ends with help and the code 2", () => {
  const { run } = project({});
  expect(run([])).toMatchObject({ status: 2, stderr: expect.stringContaining("Usage: tyto") });
  expect(run(["chekc"])).toMatchObject({ status: 2, stderr: expect.stringContaining("Did you mean check?") });
  expect(run(["check", "--exlude=a"])).toMatchObject({ status: 2, stderr: expect.stringContaining("--exclude") });
  expect(run(["help", "check"])).toMatchObject({ status: 0, stdout: expect.stringContaining("--add-ignore") });
});

test("explain rule", () => {
  const explain = (...args) => project({}).run(["explain", "rule", ...args]);
  expect(explain("division-by-zero").stdout).toMatch(/^# division-by-zero\n\nDefault level: ignore\n.*```python\n/s);
  expect(explain("unresolved-import").stdout.match(/^# .*/gm)).toEqual([
    "# import-not-found",
    "# missing-module-member",
  ]);
  expect(JSON.parse(explain("deprecated", "--output-format=json").stdout)).toMatchObject({ default_level: "warn" });
  expect(JSON.parse(explain("--output-format=json").stdout)).toHaveLength(allRules().length);
  expect(explain("not-calable")).toMatchObject({ status: 2, stderr: expect.stringContaining("`not-callable`") });
});

test("explain takes a rule's name directly", () => {
  const explain = (...args) => project({}).run(["explain", ...args]);
  expect(explain("missing-slot").stdout).toMatch(/^# missing-slot\n.*How to fix it:\*\* Add the name to `__slots__`/s);
  expect(JSON.parse(explain("deprecated", "--output-format=json").stdout)).toMatchObject({ name: "deprecated" });
  expect(explain("missing-slto")).toMatchObject({ status: 2, stderr: expect.stringContaining("`missing-slot`") });
  expect(explain("enviroment")).toMatchObject({ status: 2, stderr: expect.stringContaining("`environment`") });
  expect(explain()).toMatchObject({ status: 2, stderr: expect.stringContaining("Usage: tyto explain") });
});

test("explain environment says what applies to a file, and why", () => {
  const { run, at } = project({
    ...venv(),
    "lib/tyto.toml": 'environment.python-version = "3.9"',
    "lib/a.py": "",
    "script.py": '# /// script\n# requires-python = ">=3.13"\n# ///\n',
  });
  const explain = (...args) => run(["explain", "environment", ...args]);
  const versionFor = (...args) => /Python version\n {2}(.*)\n {4}\S/.exec(explain(...args).stdout)[1];
  expect(explain().stdout).toContain(`Environment\n  ${at(".venv")}\n`);
  expect([versionFor(), versionFor("lib/a.py"), versionFor("lib"), versionFor("script.py")]).toEqual([
    "3.12",
    "3.9",
    "3.9",
    "3.13",
  ]);
  expect(JSON.parse(explain("--output-format=json").stdout).map(({ title }) => title)).toContain("Search paths");
  expect(explain("gone.py")).toMatchObject({ status: 2, stderr: expect.stringContaining("does not exist") });
  expect(explain("--python=nowhere")).toMatchObject({ status: 2, stderr: expect.stringContaining("nowhere") });
});

test.skipIf(process.platform === "win32")("bash completes commands, options and their values", () => {
  const script = project({}).run(["generate-shell-completion", "bash"]).stdout;
  const complete = (line) => {
    const ask = `COMP_WORDS=(${line}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _tyto; echo "\${COMPREPLY[*]}"`;
    return spawnSync("bash", { input: script + ask, encoding: "utf8" }).stdout.trim();
  };
  expect(complete("tyto ch")).toBe("check");
  expect(complete("tyto check src --add")).toBe("--add-ignore");
  expect(complete("tyto check --output-format gi")).toBe("github gitlab");
  expect(complete("tyto explain rule div")).toBe("division-by-zero");
  expect(complete("tyto check --python ''")).toBe("");
});
