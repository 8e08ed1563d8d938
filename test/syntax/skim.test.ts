// Skimming a file gives the tree that parsing it does, only later.

import fc from "fast-check";
import { expect, test } from "vitest";
import { NodeKind } from "../../server/syntax/ast.js";
import { isHollow } from "../../server/syntax/hollow.js";
import { parseModule, skimModule } from "../../server/syntax/parse.js";
import { DeferredClass } from "../../server/syntax/parser/deferred.js";
import { applyEdit, edits, SAMPLE } from "./sample.js";
import { childrenOf } from "./show.js";

function expectSameTree(whole, skimmed) {
  expect([skimmed.kind, skimmed.start, skimmed.end]).toEqual([whole.kind, whole.start, whole.end]);
  if (whole.kind === NodeKind.FunctionBody) {
    expect(skimmed.hasYield).toBe(whole.hasYield);
    if (isHollow(skimmed)) return;
  }
  const children = childrenOf(skimmed);
  expect(children.length).toBe(childrenOf(whole).length);
  for (const [index, child] of childrenOf(whole).entries()) expectSameTree(child, children[index]);
}

function expectSkimsAlike(text) {
  for (const isStub of [false, true]) expectSameTree(parseModule(text).module, skimModule(text, isStub).module);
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

test("parses at once what matters to the rest of the file", () => {
  const isSkipped = (text) => {
    const [node] = skimModule(text, false).module.statements;
    return node.kind === NodeKind.ClassDef ? node instanceof DeferredClass : isHollow(node.body);
  };
  expect(["class A:\n    x = 1", "def f():\n    return 1"].map(isSkipped)).toEqual([true, true]);
  const needed = [
    "def f():\n    yield",
    "def f(): global x",
    "def f():\n    x = 1; import a.b",
    "class A:\n    def f(self):\n        global x",
  ];
  expect(needed.filter(isSkipped)).toEqual([]);
});

test("gives the nodes of a deferred class ids that no others have", () => {
  const { module } = skimModule("class A:\n    x = 1\nclass B:\n    y = 2\nz = 3\n", false);
  const idsOf = (node) => [node.id, ...childrenOf(node).flatMap(idsOf)];
  expect(new Set(idsOf(module)).size).toBe(idsOf(module).length);
});
