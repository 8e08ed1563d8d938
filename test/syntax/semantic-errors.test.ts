// The errors that depend on context. In each source, `#!` marks the lines that have one.

import { expect, test } from "vitest";
import { parseModule } from "../../server/syntax/parse.js";
import { reparse } from "../../server/syntax/reparse.js";
import { semanticSyntaxErrors } from "../../server/syntax/semantic-errors.js";
import { linesOf } from "./show.js";

function errorLines(text, options) {
  const { module, errors } = parseModule(text);
  expect(errors).toEqual([]);
  return linesOf(text, semanticSyntaxErrors(module, { pythonVersion: 15, ...options }));
}

test.each([
  "return #!",
  "def f():\n class A:\n  return #!\n  yield #!",
  "for a in b:\n break\n def f(): continue #!\nelse:\n break #!",
  "for a in b:\n try: pass\n except* A:\n  while c: break\n  break #!",
  "try: pass\nexcept: pass #!\nexcept A: pass",
  "async def f():\n yield from a #!\n return 1 #!\n return",
  "def f():\n [(yield) for a in b] #!\n [a for a in (yield)]",
  "async def f():\n [await a for a in b]\n lambda: await a #!",
  "def f():\n (await a for a in b)\n (a async for a in b)\n (a for a in await b) #!\n {a async for a in b} #!",
  "async with a: pass #!",
  "def f(a, *a): pass #!\nlambda b, b: 1 #!\nclass A[B, *B]: pass #!",
  "class A[B = int, C]: pass #!",
  "type A = (b := 1) #!\ntype C = lambda: (b := 1)",
  "[(a := 1) for a, b in c] #!\n[(d := 1) for a in c]\n[a for a in (e := c)] #!",
  "class A:\n [(b := 1) for c in d] #!\n (b := 1)",
  "*a = b #!\n*a, *c = b #!\nd = *b #!\n*a, c = *b, 1",
  "import a as __debug__ #!\nf(__debug__=1) #!\ndel __debug__ #!\nprint(__debug__)",
  "'doc'\nfrom __future__ import division\nfrom __future__ import teleport #!\na\nfrom __future__ import division #!",
  "class A:\n from b import * #!\n lazy import c #!\nif d:\n lazy import c\nlazy from b import * #!",
  "nonlocal a #!",
  "def f(a):\n global a #!\n print(b)\n global b #!\n [c for c in d]\n global c\n c: int #!",
  "def f():\n global a\n a = 1\n def g():\n  nonlocal a #!",
  "def f():\n def g():\n  nonlocal a, b, c\n import a.x\n [(b := 1) for _ in d]\n del c",
  "def f[T]():\n def g():\n  nonlocal T #!",
  "class A:\n b = 1\n def f():\n  nonlocal __class__\n  nonlocal b #!",
  "match a:\n case b if c: pass\n case (1 | _): pass #!\n case _: pass",
  "match a:\n case [b, *b]: pass #!\n case [*_, *_]: pass #!\n case A(b=1, b=2): pass #!\n case [b] | (b, 1): pass",
  "match a:\n case {1: _, True: _}: pass #!\n case {1: _, '1': _, b.c: _, b.c: _}: pass\n case [b] | [c]: pass #!",
])("%j", (text) => {
  const marked = text.split("\n").flatMap((line, index) => (line.endsWith("#!") ? [index + 1] : []));
  expect(errorLines(text)).toEqual(marked);
});

test.each([
  ["await a", { isNotebook: true }, {}],
  ["a\nfrom __future__ import division", { isNotebook: true }, {}],
  ["a: (b := 1)", { pythonVersion: 13 }, { pythonVersion: 14 }],
  ["a: (b := 1)", { pythonVersion: 13 }, { pythonVersion: 13, isStub: true }],
  ["async def f(): [[a async for a in b] for b in c]", { pythonVersion: 11 }, { pythonVersion: 10 }],
])("%j is allowed with %j but not with %j", (text, allowing, forbidding) => {
  expect(errorLines(text, allowing)).toEqual([]);
  expect(errorLines(text, forbidding)).toHaveLength(1);
});

test("a kept body is checked again when its function stops being asynchronous", () => {
  const before = parseModule("async def f():\n await a\n");
  expect(semanticSyntaxErrors(before.module, { pythonVersion: 13 })).toEqual([]);
  const after = reparse(before, "def f():\n await a\n");
  expect(semanticSyntaxErrors(after.module, { pythonVersion: 13 })).toHaveLength(1);
});
