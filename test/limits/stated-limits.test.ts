// Code within the stated limits is checked. Past one, it gets one clear diagnostic and the rest is still checked.

import { expect, test } from "vitest";
import { MAX_TEXT_LENGTH } from "../../server/limits.js";
import { project } from "../cli/support.js";
import { at, range, startEditor } from "../lsp/client.js";

const nest = (depth, open, core, close = "") => open.repeat(depth) + core + close.repeat(depth);
const blocks = (depth) => Array.from({ length: depth }, (_unused, level) => `${" ".repeat(level)}if n:\n`).join("");
const NESTING = "nests more than 400 levels";
const CHAINING = "chains more than 3000 operations";

/** For each shape: a size within the limit, a size far past it, and what is then said. */
const SHAPES = {
  brackets: [(size) => `x = ${nest(size, "[", "n", "]")}`, 390, 100_000, NESTING],
  calls: [(size) => `x = ${nest(size, "abs(", "n", ")")}`, 390, 100_000, NESTING],
  annotations: [(size) => `x: ${nest(size, "list[", "int", "]")} = []`, 390, 100_000, NESTING],
  signs: [(size) => `x = ${nest(size, "-", "n")}`, 390, 100_000, NESTING],
  powers: [(size) => `x = ${nest(size, "n ** ", "n")}`, 390, 100_000, NESTING],
  lambdas: [(size) => `x = ${nest(size, "lambda: ", "n")}`, 390, 100_000, NESTING],
  conditionals: [(size) => `x = ${nest(size, "1 if input() else ", "n")}`, 390, 100_000, NESTING],
  patterns: [(size) => `match n:\n    case ${nest(size, "(", "1", ")")}: pass`, 390, 100_000, NESTING],
  sums: [(size) => `x = ${nest(size, "", "n", " + n")}`, 2900, 100_000, CHAINING],
  attributes: [(size) => `x = ${nest(size, "", "n", ".real")}`, 2900, 100_000, CHAINING],
  blocks: [(size) => `${blocks(size)}${" ".repeat(size)}pass`, 100, 1000, "more than 100 levels"],
};
const CASES = Object.entries(SHAPES).map(([name, [make, within, past, message]]) => {
  const source = (size) => `n = int()\n${make(size)}\nghost\n`;
  return { name, within: source(within), past: source(past), message };
});

test.each(CASES)("$name, in the command", ({ within, past, message }) => {
  const { check, run } = project({ "past.py": past, "within.py": within });
  const { found, stdout } = check();
  expect(found.map((each) => each.replace(/:\d+/, ""))).toEqual([
    "past.py invalid-syntax",
    "past.py unresolved-reference",
    "within.py unresolved-reference",
  ]);
  expect(stdout).toContain(message);
  expect(run(["check", "past.py"])).toMatchObject({ status: 1, stdout: expect.stringContaining(message) });
});

test.each(CASES)("$name, in the editor", async ({ within, past }) => {
  const editor = await startEditor();
  for (const [name, text] of Object.entries({ "within.py": within, "past.py": past })) {
    editor.open(name, text);
    expect((await editor.codesIn(name)).filter((code) => code !== "invalid-syntax")).toEqual(["unresolved-reference"]);
    const position = at(1, text.split("\n")[1].length >> 1);
    const params = { position, positions: [position], range: range(0, 0, 3, 0), context: { diagnostics: [] } };
    for (const feature of ["foldingRange", "selectionRange", "hover", "semanticTokens/full", "inlayHint", "codeAction"])
      await expect(editor.ask(feature, name, params), `${feature} in ${name}`).resolves.not.toBeUndefined();
  }
});

test("a string annotation has the same limits", () => {
  const { found } = project({ "a.py": `x: "${nest(100_000, "list[", "int", "]")}"\nghost\n` }).check();
  expect(found).toEqual(["a.py:1 invalid-syntax-in-forward-annotation", "a.py:2 unresolved-reference"]);
});

test("a file that is too long is named, and the others are checked", () => {
  const { check } = project({ "long.py": "ghost\n".repeat(MAX_TEXT_LENGTH / 6 + 1), "short.py": "ghost\n" });
  const { found, stdout } = check();
  expect(found).toEqual(["long.py:1 invalid-syntax", "short.py:1 unresolved-reference"]);
  expect(stdout).toContain("more than 30 million characters");
});
