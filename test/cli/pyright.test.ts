// A project that is set up for Pyright is checked as Pyright would check it.

import { expect, test } from "vitest";
import { project } from "./support.js";

const BUG = "len(1)\n";
const under = (settings, files) => project({ "pyrightconfig.json": JSON.stringify(settings), ...files });

test.each([
  ["pyrightconfig.json", '\uFEFF{\r\n  // why\r\n  "include": ["app",], /* all */\r\n}'],
  ["pyproject.toml", '[tool.pyright]\ninclude = ["./app"]'],
  ["pyproject.toml", '[tool.basedpyright]\nexclude = ["**/b.py"]'],
])("%s: %j", (name, text) => {
  const { found } = project({ [name]: text, "app/a.py": BUG, "b.py": BUG }).check();
  expect(found).toEqual(["app/a.py:1 invalid-argument-type"]);
});

test("an extended file gives defaults, with paths from its own folder", () => {
  const base = {
    extends: "../pyrightconfig.json",
    extraPaths: ["../lib"],
    reportArgumentType: false,
    reportCallIssue: false,
  };
  const files = { "config/base.json": JSON.stringify(base), "lib/tool.py": "", "a.py": `import tool\n${BUG}len()\n` };
  const { stdout, found, status } = under({ extends: "config/base.json", reportCallIssue: "warning" }, files).check();
  expect([found, status]).toEqual([["a.py:3 missing-argument", "config/base.json:1 invalid-configuration"], 0]);
  expect(stdout).toContain("it extends this file");
});

test("`strict`, `ignore` and execution environments apply to their folders", () => {
  const text = `def f(a): ...\n${BUG}`;
  const settings = {
    strict: ["core"],
    ignore: ["old"],
    executionEnvironments: [{ root: "tests", reportArgumentType: "none" }, { root: "." }],
  };
  expect(under(settings, { "core/a.py": text, "old/b.py": text, "tests/c.py": text }).check().found).toEqual([
    "core/a.py:1 missing-parameter-annotation",
    "core/a.py:2 invalid-argument-type",
  ]);
});

test.each([
  ["basic", ["a.py:3 missing-attribute"]],
  ["standard", ["a.py:2 missing-attribute", "a.py:3 missing-attribute"]],
  ["off", []],
])("the %s mode", (typeCheckingMode, found) => {
  expect(under({ typeCheckingMode }, { "a.py": "def f(): ...\nf.mark\n''.mark\n" }).check().found).toEqual(found);
});

test.each([
  ["len(1)  # pyright: ignore\n", []],
  ["len(1)  # pyright: ignore[reportCallIssue, reportArgumentType]\n", []],
  ["len(1)  # pyright: ignore[reportReturnType]\n", ["a.py:1 invalid-argument-type"]],
  ["# pyright: strict, reportArgumentType=false\ndef f(a): len(1)\n", ["a.py:2 missing-parameter-annotation"]],
])("the comment in %j", (text, found) => {
  expect(under({}, { "a.py": text }).check().found).toEqual(found);
});

test("a faulty setting has a position, and the check goes on", () => {
  const text = '{\n"include": "app",\n"pythonVersion": "2",\n"defineConstant": {}\n"reportCallIssue": 1}';
  expect(project({ "pyrightconfig.json": text, "a.py": BUG }).check().found).toEqual([
    "a.py:1 invalid-argument-type",
    ...[2, 3].map((line) => `pyrightconfig.json:${line} invalid-configuration`),
    "pyrightconfig.json:4 unsupported-setting",
    ...[5, 5].map((line) => `pyrightconfig.json:${line} invalid-configuration`),
  ]);
});
