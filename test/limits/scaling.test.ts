// The scaling cases are checked to their end, and take queries in proportion to their size.

import { expect, test } from "vitest";
import { SCALING_CASES } from "../../bench/scaling/cases.mjs";
import { observeQueries } from "../../server/db/runtime.js";
import { project } from "../cli/support.js";
import { memoryProject } from "../support/project.js";

test.each(SCALING_CASES)("$name is checked to its end", ({ usual, filesAt }) => {
  const files = filesAt(usual);
  const lastLine = files["main.py"].trimEnd().split("\n").length;
  expect(project(files).check("main.py", "--python-version=3.13").found).toEqual([
    `main.py:${lastLine} invalid-assignment`,
  ]);
});

test.each(SCALING_CASES)("$name takes queries in proportion to its size", ({ usual, filesAt }) => {
  const { write, check } = memoryProject({});
  const queriesAt = (size) => {
    const files = Object.entries(filesAt(size));
    for (const [name] of files) write(name, "");
    check("main.py");
    for (const [name, text] of files) write(name, text);
    let count = 0;
    const diagnostics = observeQueries(
      () => count++,
      () => check("main.py"),
    );
    expect(diagnostics.map(({ code }) => code)).toEqual(["invalid-assignment"]);
    return count;
  };
  // This thread's stack is far smaller than the engine's.
  const size = Math.min(15, Math.max(2, usual >> 2));
  // A first run resolves the modules, and infers what the case needs of the standard library.
  queriesAt(size * 4);
  const small = queriesAt(size);
  expect(queriesAt(size * 4)).toBeLessThan(small * 6);
});
