// The type tests in the live mode.

import { expect, test } from "vitest";
import { ALWAYS_FALSY, ALWAYS_TRUTHY, ANY, DIVERGENT, NEVER, UNKNOWN, UNSPECIFIED } from "../../server/types/base.js";
import { memoryProject } from "../support/project.js";
import { mismatches } from "./markdown.js";
import { testFixtures } from "./run-fixtures.js";

testFixtures((files, toml) => memoryProject(files, toml).check);

test("the runner notices a wrong type, a missing error and an unexpected one", () => {
  const source = "reveal_type(1)  # revealed: str\nx = 1  # error: [invalid-assignment]\nmissing\n";
  expect(mismatches(source, memoryProject({ "main.py": source }).check("main.py"))).toHaveLength(4);
});

test("no result is stored on the types that programs share", () => {
  const source =
    "import os\nprint(sorted([1], key=abs), max([], default=None), getattr(os, 'x', [0]), dict(a=[1]).get('a', []))\n";
  memoryProject({ "main.py": source }, "").check("main.py");
  const shared = [ANY, UNKNOWN, DIVERGENT, UNSPECIFIED, NEVER, ALWAYS_TRUTHY, ALWAYS_FALSY];
  expect(shared.map(({ slots }) => slots?.recipe.name)).toEqual(shared.map(() => undefined));
});
