// `tyto init`, and `--diff` for all that rewrites files.

import { rmSync } from "node:fs";
import { applyPatch } from "diff";
import { expect, test } from "vitest";
import { project } from "./support.js";

const MYPY = "[mypy]\nstrict = True\nexclude = _pb2\\.py$\nplugins = mine\n[mypy-old.*]\nignore_errors = True\n";
const FILES = { "mypy.ini": MYPY, "a.py": "def f(): ...\n", "a_pb2.py": "len(1)\n", "old/b.py": "len(1)\n" };

test("the new table gives the same results, and the rest of the file is untouched", () => {
  const manifest = '\uFEFF# ours\r\n[project]\r\nname   =  "x"';
  const { run, check, read, at } = project({ ...FILES, "pyproject.toml": manifest });
  expect(run(["init"]).stdout).toMatch(/`mine`: plugins are never loaded\nTyto reports 1 diagnostic/);
  expect(read("pyproject.toml").startsWith(`${manifest}\r\n`)).toBe(true);
  expect(read("pyproject.toml")).not.toMatch(/[^\r]\n/);
  expect(check().found).toEqual(["a.py:1 missing-return-annotation"]);
  rmSync(at("mypy.ini"));
  expect(check().found).toEqual(["a.py:1 missing-return-annotation"]);
  expect(run(["init"])).toMatchObject({ status: 2, stderr: expect.stringContaining("has Tyto's settings already") });
});

test("with a baseline, the project passes", () => {
  const { run, check, write } = project(FILES);
  expect(run(["init", "--baseline"]).status).toBe(0);
  expect(check().status).toBe(0);
  write({ "c.py": "len(1)\n" });
  expect(check().found).toEqual(["c.py:1 invalid-argument-type"]);
});

test.each(["[project", "tool = { mypy = {} }"])("a manifest that cannot take the table is kept: %s", (manifest) => {
  const { run, read } = project({ "pyproject.toml": manifest });
  expect([run(["init"]).status, read("pyproject.toml")]).toEqual([2, manifest]);
});

test.each([
  ["pyproject.toml", ["init"]],
  ["a.py", ["check", "--fix"]],
  ["a.py", ["check", "--add-ignore"]],
  ["b.json", ["check", "--baseline=b.json", "--update-baseline"]],
])("`--diff` shows exactly what happens to %s under %j", (name, args) => {
  const files = { "pyproject.toml": "[project]\n", "a.py": "x = 1  # tyto: ignore\r\nlen(1)", "b.json": "" };
  const { run, read } = project(files);
  const { status, stdout } = run([...args, "--diff"]);
  expect([status, read(name)]).toEqual([1, files[name]]);
  run(args);
  expect(applyPatch(files[name], stdout, { autoConvertLineEndings: false })).toBe(read(name));
});
