import { describe, expect, test } from "vitest";
import * as ide from "../../server/ide/features.js";
import { applied, open } from "./support.js";

/** The text after the action whose title matches; null if it is not offered. */
function after(title, source) {
  const { workspace, file, span, check, name } = open(source);
  const problems = check(name).map(({ code, primary }) => ({ code, start: primary.start, end: primary.end }));
  const action = ide.codeActions(workspace, file, span, problems, () => true).find((each) => title.test(each.title));
  return action === undefined ? null : applied(file.text(), action.edits);
}

describe("quick fixes", () => {
  test.each([
    [/^Add/, "x = Path()", "from pathlib import Path\nx = Path()"],
    [/^Add/, "json.dumps(1)", "import json\njson.dumps(1)"],
    [/^Write/, "import pathlib as pl\nPath()", "import pathlib as pl\npl.Path()"],
    [/^Ignore/, "nope  # why", "nope  # why  # tyto: ignore[unresolved-reference]"],
    [
      /^Ignore `unres/,
      "x: int = (nope, 1)  # ty: ignore[invalid-assignment]",
      "x: int = (nope, 1)  # ty: ignore[invalid-assignment, unresolved-reference]",
    ],
    [/^Ignore/, 'nope("""a\nb""")', 'nope("""a\nb""")  # tyto: ignore[unresolved-reference]'],
    [/^Remove/, "x = 1  # ty: ignore[invalid-assignment]\n", "x = 1\n"],
    [
      /^Remove/,
      "nope  # ty: ignore[invalid-assignment, unresolved-reference]",
      "nope  # ty: ignore[unresolved-reference]",
    ],
  ])("%s in %j", (title, source, expected) => {
    expect(after(title, source)).toBe(expected);
  });
});

describe("organize imports", () => {
  test("sorts, groups and merges, and keeps comments with their lines", () => {
    const source =
      "import mine\nfrom typing import cast\n# Slow.\nimport sys  # why\nimport re, abc\nfrom typing import Any, cast\nx = 1\n";
    expect(after(/^Organize/, { "main.py": source, "mine.py": "" })).toBe(
      "import abc\nimport re\n# Slow.\nimport sys  # why\nfrom typing import Any, cast\n\nimport mine\nx = 1\n",
    );
  });

  test.each([
    "import abc\nimport re\n",
    "import sys\nsys.path.pop()\nimport abc\n",
    "from re import sub\nfrom operator import sub\n",
    "from re import *\nfrom os import *\n",
  ])("leaves %j", (source) => expect(after(/^Organize/, source)).toBeNull());
});

describe("extract variable", () => {
  test.each([
    ["def f(a):\n  return «a + 1» * 2", null],
    ["def f(a):\n  return «(a + 1)» * 2", "def f(a):\n  extracted = a + 1\n  return (extracted) * 2"],
    ["def f(a):\n  print(«a(1)», a(2))", "def f(a):\n  extracted = a(1)\n  print(extracted, a(2))"],
    [
      "def f(a):\n  print(a(1), «a(2)»)",
      "def f(a):\n  earlier = a(1)\n  extracted = a(2)\n  print(earlier, extracted)",
    ],
    ["def f(a):\n  return a and «a.b»", null],
    ["def f(a):\n  while «a.next()»: pass", null],
    ["def f(a):\n  return [«b.c» for b in a]", null],
    ["def f(a):\n  if «a.b» is None: pass", "def f(a):\n  extracted = a.b\n  if extracted is None: pass"],
    ["class A:\n  x = «1 + 2»", null],
    ["import typing\nT = «typing.TypeVar('T')»", null],
  ])("%j", (source, expected) => {
    expect(after(/into a variable/, source)).toBe(expected);
  });
});

describe("inline variable", () => {
  test.each([
    ["def f(a: int):\n  ¦b = a + 1\n  return b * b", "def f(a: int):\n  return (a + 1) * (a + 1)"],
    ["def f(a):\n  b = a()\n  return ¦b.c", "def f(a):\n  return a().c"],
    ["def f(a):\n  ¦b = a()\n  return b, b", null],
    ["¦n = 2\nprint(n)", "n = 2\nprint(2)"],
    ["¦n = input()\nprint(n)", null],
    ["def f(a):\n  ¦b = a()\n  a()\n  return b", null],
    ["def f(a):\n  ¦b = a\n  a = 1\n  return b", null],
    ["def f():\n  ¦b = []\n  b.append(1)\n  return b", null],
    ["def f(a):\n  ¦b = a()\n  return lambda: b", null],
  ])("%j", (source, expected) => {
    expect(after(/^Inline/, source)).toBe(expected);
  });
});

describe("extract function", () => {
  test.each([
    [
      "def f(a):\n    «b = a + 1\n    c = b * 2»\n    return c",
      "def extracted(a):\n    b = a + 1\n    c = b * 2\n    return c\n\n\ndef f(a):\n    c = extracted(a)\n    return c",
    ],
    [
      "def f(a):\n    return «a * 2» + 1",
      "def extracted(a):\n    return a * 2\n\n\ndef f(a):\n    return extracted(a) + 1",
    ],
    [
      "class A:\n    async def f(self, n):\n        «await self.g(n)»",
      "class A:\n    async def f(self, n):\n        await self.__extracted(n)\n\n    async def __extracted(self, n):\n        await self.g(n)",
    ],
    [
      "def f(a, n):\n    for b in a:\n        «n += b»",
      "def extracted(n, b):\n    n += b\n    return n\n\n\ndef f(a, n):\n    for b in a:\n        n = extracted(n, b)",
    ],
    [
      "def f(a):\n    «if a:\n        return 1»\n    print(a)",
      "def extracted(a):\n    if a:\n        return True, 1\n    return False, None\n\n\ndef f(a):\n    is_done, outcome = extracted(a)\n    if is_done:\n        return outcome\n    print(a)",
    ],
    [
      "def f(a):\n    for b in a:\n        «if b:\n            break»",
      "def extracted(b):\n    if b:\n        return True\n    return False\n\n\ndef f(a):\n    for b in a:\n        if extracted(b):\n            break",
    ],
    ["def f(a):\n    «if a:\n        b = 1»\n    print(b)", null],
    ["«from __future__ import annotations»", null],
  ])("%j", (source, expected) => {
    expect(after(/into a function/, source)).toBe(expected);
  });
});

test("abstract members are implemented", () => {
  const base =
    "import abc, pathlib\nclass A(abc.ABC):\n  @property\n  @abc.abstractmethod\n  def home(self) -> pathlib.Path: ...\n  @abc.abstractmethod\n  async def run(self, n: int, /): ...";
  expect(after(/^Implement/, { "base.py": base, "main.py": "import base\nclass ¦B(base.A):\n    pass\n" })).toBe(
    "import pathlib\n\nimport base\nclass B(base.A):\n    @property\n    def home(self) -> pathlib.Path:\n        raise NotImplementedError\n\n    async def run(self, n: int, /):\n        raise NotImplementedError\n",
  );
});
