// Folding and selection ranges, and the text synchronization beneath them.

import { expect, test } from "vitest";
import { at, range, startEditor } from "./client.js";

const SOURCE = `import os
import sys
# One remark
# and another
def area(width):
    """Of a square,
    in any unit."""
    return [
        width * width,
    ]

# Belongs to what follows
# region Shapes
if os:
    pass
else:
    pass
# endregion
`;

async function folds(editor) {
  const ranges = await editor.ask("foldingRange", "a.py");
  return ranges.map(({ startLine, endLine, kind }) => `${startLine}-${endLine}${kind ? ` ${kind}` : ""}`);
}

test("blocks, brackets, docstrings, imports, comments and regions fold", async () => {
  const editor = await startEditor();
  editor.open("a.py", SOURCE);
  expect(await folds(editor)).toEqual([
    "0-1 imports",
    "2-3 comment",
    "4-9",
    "5-6 comment",
    "7-9",
    "12-17 region",
    "13-14",
    "15-16",
  ]);
});

test("folding whole lines leaves a closing bracket in sight, and keeps to the limit", async () => {
  const capabilities = { textDocument: { foldingRange: { lineFoldingOnly: true, rangeLimit: 5 } } };
  const editor = await startEditor({}, { capabilities });
  editor.open("a.py", SOURCE);
  expect(await folds(editor)).toEqual(["0-1 imports", "2-3 comment", "4-9", "5-6 comment", "7-8"]);
});

test("the tree follows edits", async () => {
  const editor = await startEditor();
  editor.open("a.py", "def f():\n    pass\n".repeat(200));
  expect(await folds(editor)).toHaveLength(200);
  editor.edit("a.py", "    x = 1\n", range(201, 0, 201, 0));
  const after = await folds(editor);
  expect(after.slice(99, 102)).toEqual(["198-199", "200-202", "203-204"]);
});

test.each([
  "yield",
  "x = 1.",
  "x: tuple[*Ts]",
  "with a as (b, c): pass",
  "type Pair[T = int] = tuple[T, T]",
  'x = t"{a}"',
  "x = lambda a, /: a",
])("a function that holds `%s`, which Lezer misreads, still folds and selects as one", async (line) => {
  const editor = await startEditor();
  editor.open("a.py", `def f():\n    ${line}\n    done()\n\ndef g():\n    pass\n`);
  expect(await folds(editor)).toEqual(["0-2", "4-5"]);
  const [selection] = await editor.ask("selectionRange", "a.py", { positions: [at(2, 5)] });
  const ranges = [];
  for (let each = selection; each; each = each.parent) ranges.push(each.range);
  expect(ranges).toContainEqual(range(0, 0, 2, 10));
});

test("a selection grows from inside a string to the whole file", async () => {
  const editor = await startEditor();
  const text = 'total = add("one", 2)\n';
  editor.open("a.py", text);
  const [selection] = await editor.ask("selectionRange", "a.py", { positions: [at(0, 14)] });
  const selected = [];
  for (let each = selection; each; each = each.parent) {
    const { start, end } = each.range;
    selected.push(end.line > 0 ? text : text.slice(start.character, end.character));
  }
  expect(selected).toEqual(["one", '"one"', '"one", 2', '("one", 2)', 'add("one", 2)', 'total = add("one", 2)', text]);
});

test.each([
  ["utf-8", 14],
  ["utf-16", 11],
  ["utf-32", 10],
])("edits and answers count columns in %s", async (encoding, column) => {
  const editor = await startEditor({}, { capabilities: { general: { positionEncodings: [encoding] } } });
  expect(editor.capabilities.positionEncoding).toBe(encoding);
  editor.open("a.py", 'x = "é🦉"; ab\n');
  editor.edit("a.py", "long", range(0, column, 0, column + 1));
  const [selection] = await editor.ask("selectionRange", "a.py", { positions: [at(0, column + 1)] });
  expect(selection.range).toEqual(range(0, column, 0, column + 5));
});

test("positions past the end are clamped, and halves of a line break may meet", async () => {
  const editor = await startEditor();
  editor.open("a.py", "if a:\rX\n    pass");
  editor.edit("a.py", "", range(1, 0, 1, 99));
  editor.edit("a.py", "    more\n", range(1, 0, 1, 0));
  editor.edit("a.py", "\n    last", range(50, 0, 60, 0));
  expect(await editor.ask("foldingRange", "a.py")).toEqual([
    { startLine: 0, startCharacter: 5, endLine: 3, endCharacter: 8 },
  ]);
});

test("what comes before absurd nesting still folds", async () => {
  const editor = await startEditor();
  editor.open("a.py", `def f():\n    return "${"(".repeat(500)}"\ndef g():\n    pass\nx = ${"[\n".repeat(100_000)}`);
  expect((await folds(editor)).slice(0, 2)).toEqual(["0-1", "2-3"]);
});
