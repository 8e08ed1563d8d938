// Skimming a file gives the tree that parsing it does, only later.

import fc from "fast-check";
import { expect, test } from "vitest";
import { NodeKind } from "../../server/syntax/ast.js";
import { isHollow } from "../../server/syntax/hollow.js";
import { parseModule, skimModule } from "../../server/syntax/parse.js";
import { DeferredClass } from "../../server/syntax/parser/deferred.js";
import { parseLateBody } from "../../server/syntax/parser/late-bodies.js";
import { Skimming } from "../../server/syntax/parser/parser.js";
import { applyEdit, edits, SAMPLE } from "./sample.js";
import { childrenOf } from "./show.js";

function expectSameTree(text, whole, skimmed) {
  expect([skimmed.kind, skimmed.start, skimmed.end]).toEqual([whole.kind, whole.start, whole.end]);
  if (whole.kind === NodeKind.FunctionDef && isHollow(skimmed.body)) {
    expect(skimmed.body.hasYield).toBe(whole.body.hasYield);
    expect(skimmed.body.assignedAttributes).toEqual(whole.body.assignedAttributes);
    expect(parseLateBody(text, skimmed)).toMatchObject(whole.body);
    return;
  }
  const children = childrenOf(skimmed);
  expect(children.length).toBe(childrenOf(whole).length);
  for (const [index, child] of childrenOf(whole).entries()) expectSameTree(text, child, children[index]);
}

function expectSkimsAlike(text) {
  for (const skimming of [Skimming.Bodies, Skimming.Source, Skimming.Stub])
    expectSameTree(text, parseModule(text).module, skimModule(text, skimming).module);
}

/** Short bodies are never passed over. */
const PADDING = "padding_that_makes_the_body_long_enough_to_be_skipped";

function methodWith(statement, receiver = "self") {
  const text = `class A:\n    def f(${receiver}, rows):\n        ${PADDING}\n        ${statement}\n`;
  return { text, method: skimModule(text, Skimming.Bodies).module.statements[0].body[0] };
}

test.each([
  'class A:\n    """\nnot the end\n"""\n    x = 1\ny = 2',
  "class A:\n    x = [\n1,\n]\n# a comment\n\n    y = 2  # (\nz = 3\n",
  'class A:\n    x = \'"""\'\nclass B: pass\nclass C: x = 1;\n',
  "class A:\n    x = 1 + \\\n2\ndef f(): ...",
  "class A:\n\tx = 1\nclass B:\n    y = f'{d['(']}'\nz = 1",
  "if a:\n    class A:\n        def f(self): ...\n    def g(\n        x,\n    ) -> int:\n        return 1\nelse:\n    pass",
  "def f():\r\n    pass\r\nx = 1\r\n",
])("finds the ends of the definitions in %j", expectSkimsAlike);

test("agrees with the parser on any valid text", () => {
  fc.assert(
    fc.property(edits, (list) => {
      const text = list.reduce(applyEdit, SAMPLE);
      if (parseModule(text).errors.length === 0) expectSkimsAlike(text);
    }),
    { numRuns: 1000 },
  );
});

test("defers a library's class, unless it matters to the rest of the file", () => {
  const isDeferred = (text) => skimModule(text, Skimming.Source).module.statements[0] instanceof DeferredClass;
  expect(isDeferred("class A:\n    x = 1")).toBe(true);
  expect(isDeferred("class A:\n    def f(self):\n        global x")).toBe(false);
});

test.each([
  "return self.x == 1 or self.y <= 2",
  "total = self.x",
  "self.f(self.x, key=1)",
  "self.cache[key] = self.a.b = 1",
  "for row in self.rows: pass",
  '"""To ignore it, import a global."""',
  "important = yields",
])("passes over a method with `%s`", (statement) => {
  const { text, method } = methodWith(statement);
  expect(isHollow(method.body)).toBe(true);
  expectSkimsAlike(text);
});

test.each([
  "self.x = 1",
  "self.x: int",
  "if rows: self.x: list[int]",
  "self.x >>= 1",
  "a = self.x = 1",
  "(\n            self.x,\n            b,\n        ) = rows",
  "[*(self).x] = rows",
  "for a, self.x in rows: pass",
  "for (\n            a,\n            self.x,\n        ) in rows: pass",
  "with rows as (a, self.x): pass",
  "[1 for self.x in rows]",
  "for (\n            a,  # the line\n            self.x,\n        ) in rows: pass",
  "with rows[1:] as (rows[0:1], self.x): pass",
  "for rows[a in b], self.x in rows: pass",
  "(self  # note\n            .x): int",
  "self.x = 1; 1 +",
])("finds the attribute in `%s`", (statement) => {
  expect(methodWith(statement).method.body.assignedAttributes).toEqual(["x"]);
  expect(methodWith(statement.replace("self", "this"), "this").method.body.assignedAttributes).toEqual(["x"]);
});

test.each([
  "yield",
  "f'{(yield)}'",
  `f"{rows["#"]}"; import a.b`,
  "global x",
  "x = 1; import a.b",
  "if rows: import a.b",
  "x = 1  # type: ignore\n        y = 2",
])("parses a body with `%s` at once", (statement) => expect(isHollow(methodWith(statement).method.body)).toBe(false));

test("keeps the definitions between a bracket that is left open and a stray one", () => {
  const text = `def f():\n    ${PADDING}(\ndef g():\n    ${PADDING})\n`;
  expect(skimModule(text, Skimming.Bodies).module.statements.map(({ name }) => name.name)).toEqual(["f", "g"]);
});

test("gives the nodes of a deferred class ids that no others have", () => {
  const { module } = skimModule("class A:\n    x = 1\nclass B:\n    y = 2\nz = 3\n", Skimming.Source);
  const idsOf = (node) => [node.id, ...childrenOf(node).flatMap(idsOf)];
  expect(new Set(idsOf(module)).size).toBe(idsOf(module).length);
});
