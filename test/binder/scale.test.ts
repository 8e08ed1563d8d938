// Long scopes take work in proportion to their length, and no deep recursion.

import { describe, expect, it } from "vitest";
import { observeQueries } from "../../server/db/runtime.js";
import { memoryProject } from "../support/project.js";

const repeat = (count, line) => Array.from({ length: count }, (_unused, index) => line(index)).join("\n");

const SHAPES = {
  "an elif chain": (count) =>
    `def f(x: str, y: int):\n    if y == -1: z = 0\n${repeat(count, (n) => `    elif x == "k${n}": z = y`)}\n    else: z = y\n    return x, z\n`,
  "ifs in a row": (count) =>
    `def f(x: int | None):\n${repeat(count, () => "    if x is None: print(x)")}\n    return x\n`,
  "a chain of assignments": (count) => `v0 = 1\n${repeat(count, (n) => `v${n + 1} = v${n}\nprint(v0)`)}\n`,
  "reassignments in a loop": (count) =>
    `def f(items: list[int]):\n    x = 0\n    for item in items:\n${repeat(count, () => "        if item: x = x + item")}\n    return x\n`,
};

function queriesFor(source) {
  const { check } = memoryProject({ "warm.py": "print(1 + 1 == 2, '' == '')", "long.py": source });
  check("warm.py");
  let count = 0;
  const diagnostics = observeQueries(
    () => count++,
    () => check("long.py"),
  );
  expect(diagnostics).toEqual([]);
  return count;
}

describe.each(Object.entries(SHAPES))("%s", (_name, make) => {
  it("takes about four times the queries at four times the length", () => {
    expect(queriesFor(make(200))).toBeLessThan(queriesFor(make(50)) * 4.5);
  });
});
