// Reparsing gives what a fresh parse would, and keeps the nodes of unchanged units.

import fc from "fast-check";
import { expect, test } from "vitest";
import { NodeKind } from "../../server/syntax/ast.js";
import { parseModule } from "../../server/syntax/parse.js";
import { reparse } from "../../server/syntax/reparse.js";
import { applyEdit, edits, SAMPLE } from "./sample.js";
import { descendants } from "./show.js";

const TEXT = `def first():
    return 1

class Box:
    def get(self):
        return 2

    def get(self):
        return 3
`;

const unitsOf = (module) => descendants(module).filter((node) => node.nodeCount > 0);

/** Which units an edit keeps: the module, then each body. */
function kept(before, after, text = TEXT) {
  const previous = parseModule(text);
  const units = unitsOf(previous.module);
  const next = reparse(previous, text.replace(before, after));
  expect(next).toEqual(parseModule(next.text));
  return units.map((unit) => unitsOf(next.module).includes(unit));
}

test.each([
  ["inside a body", "return 2", "return 2 + 20", [true, true, false, true]],
  ["that leaves a bracket open", "return 2", "return f(", [true, true, false, true]],
  ["that adds a last statement", "return 3\n", "return 3\n        more\n", [true, true, true, false]],
  ["that adds a blank line after a body", "return 1\n", "return 1\n    \n", [true, true, true, true]],
  ["in two bodies at once", /return [13]/g, "pass", [true, false, true, false]],
  ["that makes a generator", "return 2", "yield 2", [false, true, false, true]],
  ["to a signature", "first()", "first(a)", [false, false, true, true]],
  ["above everything", "def first", "import os\ndef first", [false, true, true, true]],
  ["that renames a class", "Box", "Crate", [false, true, false, false]],
  ["that moves a line out of a body", "return 1\n", "return 1\nvalue = 1\n", [false, true, true, true]],
])("an edit %s", (_name, before, after, expected) => {
  expect(kept(before, after)).toEqual(expected);
});

test("an error earlier in the file does not cost other units their nodes", () => {
  expect(kept("return 2", "return 22", `a = (\n${TEXT}`)).toEqual([true, true, false, true]);
});

test("a kept module keeps every node outside the bodies", () => {
  const previous = parseModule(TEXT);
  const box = previous.module.statements[1];
  const { module } = reparse(previous, TEXT.replace("return 1", "return 1000"));
  expect(module.statements[1]).toBe(box);
  expect([box.kind, box.start]).toEqual([NodeKind.ClassDef, TEXT.indexOf("class") + 3]);
});

test("random edits give the same tree as a fresh parse", () => {
  const serialize = (parsed) =>
    JSON.stringify(parsed, (_key, value) => (typeof value === "bigint" ? `${value}` : value));
  const property = fc.property(edits, fc.boolean(), (list, isClustered) => {
    let parsed = parseModule(SAMPLE);
    for (const edit of list) {
      const at = isClustered ? list[0].at + (edit.at % 8) : edit.at;
      parsed = reparse(parsed, applyEdit(parsed.text, { ...edit, at }));
      const fresh = parseModule(parsed.text);
      if (serialize(parsed) !== serialize(fresh)) expect(parsed).toEqual(fresh);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
}, 60_000);
