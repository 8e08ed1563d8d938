import { describe, expect, test } from "vitest";
import * as ide from "../../server/ide/features.js";
import { applied, open } from "./support.js";

function complete(source, autoImport = false) {
  const { workspace, file, offset } = open(source);
  const list = ide.complete(workspace, file, offset, { autoImport });
  const accept = ({ edits, insert }) => applied(file.text(), [...edits, { ...list.span, text: insert }]);
  return { list, file, offset, accept, labels: list?.items.map(({ label }) => label) ?? [] };
}

const BOX = "class Box:\n  width = 1\n  _seal = 2\n  def open(self): ...\n";
const MOVIE = "from typing import *\nclass M(TypedDict):\n  name: str\n  kind: Literal['short', 'long']\n";

describe("offers first", () => {
  test.each([
    [`${BOX}Box().¦`, ["open", "width", "_seal"]],
    [`${BOX}def f(b: Box | None):\n  if b.wi¦`, ["width"]],
    [`${BOX}def make(): return Box()\nprint(make().wd¦`, ["width"]],
    [`${BOX}  def f(self):\n    self.¦\n    return 1`, ["f", "open", "width"]],
    [`${BOX}b = Box()\nf"{b.wi¦}"`, ["width"]],
    ["def f(alpha):\n  beta = 1\n  al¦", ["alpha", "all"]],
    ["def f(amount):\n  x = 1\n  return am¦\n", ["amount"]],
    ["def f(n: int): ...\nva = 'a'\nvb = 1\nf(v¦)", ["vb", "va"]],
    ["def f(width, height, depth): ...\nf(1, depth=2, ¦)", ["height="]],
    [`${BOX}class Crate(Box):\n  wid¦`, ["width"]],
    [`${BOX}def f(b: Box):\n  if b is None:\n    b.wi¦`, ["width"]],
    ["import os.pa¦", ["path"]],
    ["import collect¦", ["collections"]],
    ["from collections import deque, de¦", ["defaultdict"]],
    ["from collections import (\n  deque,\n  Ord¦\n)", ["OrderedDict"]],
    ["from os ¦", ["import"]],
    ["for x ¦", ["in"]],
    ["with f() a¦", ["as"]],
    ["if a:\n  pass\nel¦", ["elif", "else"]],
    ["Valid = 1\nraise Val¦", ["ValueError"]],
    ["Key = 1\ntry: ...\nexcept (OSError, Key¦", ["KeyError"]],
    [`${MOVIE}def f(m: M):\n  m["¦"]`, ["kind", "name"]],
    [`${MOVIE}def f(m: M):\n  m['n¦`, ["name"]],
    [`${MOVIE}m: M = {"name": "a", "¦": 1}`, ["kind"]],
    [`${MOVIE}m: M = {"kind": "s¦"}`, ["short"]],
    [`${MOVIE}def f(m: M):\n  m["kind"] == "l¦"`, ["long"]],
    [`${MOVIE}def f(k: Literal['on']): ...\nf(¦)`, ['"on"']],
    [`${BOX}x: "Bo¦"`, ["Box"]],
    ["import dataclasses\n@dataclasses.dataclass\nclass A: ...\nA().__dataclass_f¦", ["__dataclass_fields__"]],
    ["from warnings import deprecated\n@deprecated('')\ndef zz_a(): ...\ndef zz_b(): ...\nzz¦", ["zz_b", "zz_a"]],
  ])("%j", (source, expected) => {
    expect(complete(source).labels.slice(0, expected.length)).toEqual(expected);
  });

  test("in relative imports", () => {
    const files = { "p/__init__.py": "", "p/tools.py": "def saw(): ..." };
    expect(complete({ ...files, "p/a.py": "from .to¦" }).labels).toEqual(["tools"]);
    expect(complete({ ...files, "p/a.py": "from . import to¦" }).labels).toEqual(["tools"]);
    expect(complete({ ...files, "p/a.py": "from .tools import ¦" }).labels).toEqual(["saw"]);
  });
});

test.each([
  "class Ne¦",
  "def ne¦",
  "def f(a, ne¦",
  "def f[T¦",
  "import os as ¦",
  "with f() as n¦",
  "for a, i¦ in x: ...",
  "[1 for i¦",
  "lambda a¦",
  "x = 1  # pri¦",
  "'pri¦'",
  '"""text\npri¦\n"""',
  "x = 1.¦",
])("offers nothing in %j", (source) => {
  expect(complete(source).labels).toEqual([]);
});

test("a blank line belongs to the block that its indentation says", () => {
  expect(complete("def f(inner):\n  pass\n  ¦").labels).toEqual(expect.arrayContaining(["inner", "return"]));
  expect(
    complete("def f(inner):\n  pass\n¦").labels.filter((each) => ["inner", "return", "break"].includes(each)),
  ).toEqual([]);
  expect(complete("class A:\n  hidden = 1\n  def f(self):\n    hid¦").labels).not.toContain("hidden");
});

test("an override is written out, with its imports", () => {
  const base = "from pathlib import Path\nclass A:\n  @classmethod\n  def load(cls, path: Path, *, n=1) -> int: ...";
  const { list, accept } = complete({ "base.py": base, "main.py": "from base import A\nclass B(A):\n    def lo¦" });
  expect(accept(list.items[0])).toBe(
    "from pathlib import Path\n\nfrom base import A\nclass B(A):\n    @classmethod\n    def load(cls, path: Path, *, n=1) -> int:\n        return super().load(path, n=n)",
  );
});

describe("auto-import", () => {
  const FILES = {
    "p/__init__.py": "from ._impl import zzShared\n",
    "p/_impl.py": "def zzShared(): ...\n",
    "p/listed.py":
      "__all__ = ['zzOne']\n__all__ += ['zzTwo']\n__all__.extend(['zzThree'])\nzzOne = zzTwo = zzThree = zzHidden = 1\n",
    "p/plain.py": "from .listed import zzOne\n_zzPrivate = 1\n",
  };
  const importing = (source, label) => {
    const { list, accept } = complete({ ...FILES, "main.py": source }, true);
    return accept(list.items.find((item) => item.label === label));
  };

  test("honours __all__ and privacy, and takes the shortest route", () => {
    const { list } = complete({ ...FILES, "main.py": "zz¦" }, true);
    const own = list.items.filter(({ module }) => module?.split(".")[0] === "p");
    expect(own.map(({ module, label }) => `${module}.${label}`).sort()).toEqual([
      "p.listed.zzOne",
      "p.listed.zzThree",
      "p.listed.zzTwo",
      "p.zzShared",
    ]);
  });

  test.each([
    [
      '"""Doc."""\nfrom __future__ import annotations\n\nzzO¦',
      '"""Doc."""\nfrom __future__ import annotations\n\nfrom p.listed import zzOne\n\nzzOne',
    ],
    [
      "#!/usr/bin/env python\n# About f.\ndef f(): zzO¦",
      "#!/usr/bin/env python\nfrom p.listed import zzOne\n# About f.\ndef f(): zzOne",
    ],
    ["from p.listed import zzTwo\nzzO¦", "from p.listed import zzOne, zzTwo\nzzOne"],
    ["from p.listed import (\n  zzTwo,  # why\n)\nzzO¦", "from p.listed import (\n  zzOne,\n  zzTwo,  # why\n)\nzzOne"],
  ])("%j", (source, expected) => {
    expect(importing(source, "zzOne")).toBe(expected);
  });

  test("knows the standard library and its modules", () => {
    expect(importing("defaultd¦", "defaultdict")).toBe("from collections import defaultdict\ndefaultdict");
    expect(importing("itert¦", "itertools")).toBe("import itertools\nitertools");
  });

  test("never hides a name in scope, and stops at 1,000 items", () => {
    expect(
      complete({ ...FILES, "main.py": "zzOne = 0\nzzOn¦" }, true).list.items.filter(({ label }) => label === "zzOne"),
    ).toMatchObject([{ module: null }]);
    const { list } = complete("e¦", true);
    expect([list.items.length, list.isIncomplete]).toEqual([1000, true]);
  });
});

test("details come on request", () => {
  const { file, offset } = complete("class A:\n  def go(self) -> int:\n    'Goes.'\nA().¦");
  expect(ide.describeCompletion(file, offset, "go", null)).toMatchObject({
    detail: "def go() -> int",
    documentation: { markdown: "Goes." },
  });
});
