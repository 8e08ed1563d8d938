import { describe, expect, test } from "vitest";
import * as ide from "../../server/ide/features.js";
import { appliedToFiles, open, show } from "./support.js";

function renamed(source, name = "NEW") {
  const { workspace, file, offset } = open(source);
  const result = ide.rename(workspace, file, offset, name);
  return "refusal" in result ? result.refusal : appliedToFiles(result);
}

describe("rename", () => {
  // Each `§` stands for the name: `old` before and `NEW` after. A written `old` has to stay.
  test.each([
    [
      "a local, not its namesake",
      { "main.py": "old = 0\ndef f():\n  ¦§ = 1\n  return [§ for _ in ()], lambda old: old, f'{§}'" },
    ],
    ["a global", { "main.py": "¦§ = 0\ndef f():\n  global §\n  § += 1" }],
    ["a nonlocal", { "main.py": "def f():\n  § = 0\n  def g():\n    nonlocal §\n    ¦§ = 1" }],
    [
      "imports, strings and __all__",
      {
        "a.py": "__all__ = ['§']\nclass ¦§: ...",
        "b.py": "import a\nfrom a import § as o\nx: 'a.§' = o()\ny = 'old'",
        "c.py": "from a import *\n§()",
      },
    ],
    [
      "an alias alone",
      { "a.py": "def old(): ...", "b.py": "from a import old as other", "c.py": "import os as §\n¦§.sep" },
    ],
    ["keyword arguments", { "a.py": "def f(¦§): return §", "b.py": "from a import f\nold = 1\nf(§=old)" }],
    [
      "overrides",
      {
        "main.py":
          "class A:\n  def §(self): ...\nclass B(A):\n  def ¦§(self): super().§()\nclass C(A):\n  def §(self): ...\nclass D:\n  def old(self): ...",
      },
    ],
    [
      "an override's parameter",
      { "main.py": "class A:\n  def f(self, §): ...\nclass B(A):\n  def f(self, ¦§): ...\nA().f(§=1)" },
    ],
    [
      "overloads",
      {
        "main.py":
          "from typing import overload\n@overload\ndef §(a: int): ...\n@overload\ndef §(a: str): ...\ndef §(a): ...\n¦§(1)",
      },
    ],
    [
      "a property's setter",
      { "main.py": "class A:\n  @property\n  def ¦§(self): ...\n  @§.setter\n  def §(self, v): ...\nA().§ = 1" },
    ],
    [
      "attributes and slots",
      {
        "main.py":
          "class A:\n  __slots__ = ('§',)\n  def __init__(self, old):\n    self.¦§ = old\ngetattr(A(1), '§')\nA(old=1).§",
      },
    ],
    [
      "a protocol's implementations",
      {
        "main.py":
          "import typing\nclass P(typing.Protocol):\n  def §(self) -> int: ...\nclass A:\n  def ¦§(self) -> int: ...\nclass B:\n  def old(self) -> str: ...",
      },
    ],
    [
      "a parameter that a protocol names",
      {
        "main.py":
          "import typing\nclass P(typing.Protocol):\n  def f(self, §): ...\nclass A:\n  def f(self, ¦§): ...\n  def g(self, old): ...",
      },
    ],
    ["a type variable", { "main.py": "from typing import TypeVar\n§ = TypeVar('§')\ndef f(a: ¦§): ..." }],
    ["a type parameter", { "main.py": "def f[¦§](a: §):\n  b: § = a\ndef g[old](a: old): ..." }],
    [
      "a TypedDict's key",
      {
        "main.py":
          "import typing\nclass D(typing.TypedDict):\n  ¦§: int\nd: D = {'§': 1}\nd['§'], d.get('§'), D(§=1), {'old': 1}",
      },
    ],
    [
      "a stub with its source",
      { "a.py": "def §(): ...", "a.pyi": "def §() -> None: ...", "b.py": "from a import §\n¦§()" },
    ],
  ])("%s", (_title, files) => {
    const spelled = (name, entries) =>
      Object.fromEntries(entries.map(([path, text]) => [path, text.replaceAll("§", name)]));
    const changed = Object.entries(files).filter(([, text]) => text.includes("§"));
    expect(renamed(spelled("old", Object.entries(files)))).toEqual(
      spelled(
        "NEW",
        changed.map(([path, text]) => [path, text.replace("¦", "")]),
      ),
    );
  });

  test.each([
    ["pri¦nt()", "x", /library module `builtins`/],
    ["from os import s¦ep", "x", /library/],
    ["class A(dict):\n  def ke¦ys(self): ...", "x", /overrides/],
    ["¦a = 1", "two words", /not a valid name/],
    ["¦a = 1", "class", /keyword/],
    ["¦a = 1\nb = 2", "b", /already in use/],
    ["def f():\n  ¦a = 1\n  return len(a)", "len", /already in use/],
    ["¦missing", "x", /cannot be found/],
    ["import ¦main", "x", /is a module/],
  ])("refuses %j", (source, name, reason) => {
    expect(renamed(source, name)).toMatch(reason);
  });

  test("is prepared only on a name", () => {
    const { file } = open("size = 10");
    expect(ide.prepareRename(file, 2)).toEqual({ start: 0, end: 4 });
    expect(ide.prepareRename(file, 8)).toBeNull();
  });
});

test("references take in aliases, and tell declarations from uses", () => {
  const { workspace, file, offset } = open({
    "a.py": "def r¦un(): ...",
    "b.py": "from a import run as go\ngo()\ndef run(): ...",
  });
  expect(ide.findReferences(workspace, file, offset).map((each) => [show(each), each.isDeclaration])).toEqual([
    ["a.py: def [run](): ...", true],
    ["b.py: from a import [run] as go", false],
    ["b.py: from a import run as [go]", false],
    ["b.py: [go]()", false],
  ]);
});

test("highlights tell writes from reads", () => {
  const { file, offset } = open("n = 0\nn += 1\nprint(¦n)");
  expect(ide.findHighlights(file, offset).map(({ isWrite }) => isWrite)).toEqual([true, true, false]);
});

describe("moving", () => {
  const moved = (files, from, to) =>
    appliedToFiles(ide.editsForMoves(open(files).workspace, [{ from: `/virtual/${from}`, to: `/virtual/${to}` }]));
  const PACKAGE = {
    "p/__init__.py": "",
    "p/a.py": "from .b import y\nx = 1\n",
    "p/b.py": "y = 1\n",
    "q/__init__.py": "",
  };

  test("a module within its package", () => {
    const files = {
      ...PACKAGE,
      "p/c.py": "from . import a, b\nfrom .a import x\na.x\n",
      "main.py": "import p.a\nimport p.a as m\np.a.x\n",
    };
    expect(moved(files, "p/a.py", "p/z.py")).toEqual({
      "p/c.py": "from . import z, b\nfrom .z import x\nz.x\n",
      "main.py": "import p.z\nimport p.z as m\np.z.x\n",
    });
  });

  test("a module to another package", () => {
    expect(moved({ ...PACKAGE, "main.py": "from p import a, b\n" }, "p/a.py", "q/a.py")).toEqual({
      "p/a.py": "from p.b import y\nx = 1\n",
      "main.py": "from q import a\nfrom p import b\n",
    });
  });

  test("a whole package, whose own relative imports stay", () => {
    expect(moved({ ...PACKAGE, "main.py": "from p.a import x\nfrom p import b\nimport p\np.b\n" }, "p", "q/r")).toEqual(
      {
        "main.py": "from q.r.a import x\nfrom q.r import b\nimport q.r\nq.r.b\n",
      },
    );
  });
});
