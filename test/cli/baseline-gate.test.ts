// A baseline lets through what it has accepted, and nothing else.

import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import { project } from "./support.js";

const BASELINE = "--baseline=b.json";
const OLD = "def old(a: int) -> None:\n    print(len(a), 'x')\n";

function accepted(files) {
  const made = project(files);
  made.check(BASELINE, "--update-baseline");
  return made;
}

test.each([
  ["a new one above", `def new(a: int) -> None:\n    print(len(a), 'x')\n${OLD}`, [2]],
  ["one fixed, and one new", "def old(a: int) -> None:\n    print(ord(a), 'x')\n", [2]],
  ["one more of the same", `${OLD}    print(len(a), 'x')\n`, [3]],
  ["moved to another function", `def old(): ...\n${OLD.replace("old", "new")}`, [3]],
  ["renamed", OLD.replace("old", "new"), []],
  ["reformatted", 'def old(a: int) -> None:\n    if a:\n        print(\n  len(a),  # why\n  "x",\n)\n', []],
])("%s", (_, text, lines) => {
  const { check, write } = accepted({ "a.py": OLD });
  write({ "a.py": text });
  expect(check(BASELINE).found).toEqual(lines.map((line) => `a.py:${line} invalid-argument-type`));
});

test("stale entries are counted, for the files that were checked", () => {
  const { check, write, at } = accepted({ "a.py": OLD, "b.py": OLD, "c.py": OLD });
  expect(check(BASELINE, "a.py").stdout).not.toContain("stale");
  write({ "a.py": "" });
  rmSync(at("b.py"));
  expect(check(BASELINE)).toMatchObject({ status: 0, stdout: expect.stringContaining("2 stale entries") });
});

test("a baseline of version 0 holds, keeps its preset, and survives an update of other paths", () => {
  const entry = { rule: "invalid-argument-type", startColumn: 14, endColumn: 15, lineCount: 1 };
  const old = JSON.stringify({ version: 0, files: { "a.py": [entry] } });
  const { check, read } = project({
    "a.py": `${OLD}def f(): ...\n`,
    "b.py": OLD,
    "b.json": old,
    "mypy.ini": "[mypy]\nstrict = 1",
  });
  expect(check(BASELINE).found).toEqual(["b.py:2 invalid-argument-type"]);
  check(BASELINE, "--update-baseline", "b.py");
  expect(JSON.parse(read("b.json"))).toMatchObject({ version: 1, preset: "tyto", files: { "a.py": [entry] } });
  expect(check(BASELINE).status).toBe(0);
});

test.each(["len(1)\n", '{"name": "x"}', '{"version": 7, "files": {}}'])("%j is never overwritten", (text) => {
  const { check, read } = project({ "a.py": OLD, "b.json": text });
  expect([check(BASELINE, "--update-baseline").status, read("b.json")]).toEqual([2, text]);
});

test("a baseline with a conflict is written anew, but not from a part of the project", () => {
  const { check, read, write } = accepted({ "a.py": OLD });
  const whole = read("b.json");
  write({ "b.json": whole.replace('    "a.py"', '<<<<<<< ours\n    "a.py"') });
  expect(check(BASELINE, "--update-baseline", "a.py").status).toBe(2);
  check(BASELINE, "--update-baseline");
  expect(read("b.json")).toBe(whole);
});
