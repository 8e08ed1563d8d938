import { describe, expect, test } from "vitest";
import * as ide from "../../server/ide/features.js";
import { open, show } from "./support.js";

function targets(feature, source) {
  const { file, offset } = open(source);
  return feature(file, offset)?.targets.map(show) ?? null;
}

describe("definition", () => {
  const MONEY =
    "class Money:\n  def __add__(self, other: 'Money'): ...\n  def __rmul__(self, n: int): ...\n  def __iadd__(self, other): ...\n  def __delitem__(self, key): ...\n  def __contains__(self, key): ...\nm = Money()\n";
  test.each([
    ["the binding that reaches", "a = 1\na = 2\n¦a", ["a", "main.py: [a] = 2"]],
    ["both branches", "if input():\n  a = 1\nelse:\n  a = 2\na¦", ["a", "main.py: [a] = 1", "main.py: [a] = 2"]],
    ["a parameter", "def f(size):\n  return [si¦ze for _ in ()]", ["size", "main.py: def f([size]):"]],
    ["a default, outside the function", "n = 1\ndef f(n=¦n): ...", ["n", "main.py: [n] = 1"]],
    ["a keyword argument", "def f(size): ...\nf(si¦ze=1)", ["size", "main.py: def f([size]): ..."]],
    [
      "a dataclass's field",
      "import dataclasses\n@dataclasses.dataclass\nclass P:\n  x: int\nP(¦x=1)",
      ["x", "main.py: [x]: int"],
    ],
    ["global", "n = 0\ndef f():\n  global ¦n", ["n", "main.py: [n] = 0"]],
    ["nonlocal", "def f():\n  n = 0\n  def g():\n    nonlocal ¦n", ["n", "main.py: [n] = 0"]],
    ["del", "n = 0\ndel ¦n", ["n", "main.py: [n] = 0"]],
    ["the target of +=", "n = 0\n¦n += 1", ["n", "main.py: [n] = 0"]],
    ["a string annotation", "def f(a: 'list[Bo¦x]'): ...\nclass Box: ...", ["Box", "main.py: class [Box]: ..."]],
    ["__all__", "__all__ = ['r¦un']\ndef run(): ...", ["run", "main.py: def [run](): ..."]],
    [
      "an implicit attribute",
      "class A:\n  def __init__(self):\n    self.n = 1\nA().¦n",
      ["n", "main.py: self.[n] = 1"],
    ],
    [
      "each member of a union",
      "class A:\n  n = 1\nclass B:\n  n = 2\ndef f(x: A | B):\n  x.¦n",
      ["n", "main.py: [n] = 1", "main.py: [n] = 2"],
    ],
    [
      "through an unannotated function",
      "class A:\n  n = 1\ndef make():\n  return A()\na = make()\na.¦n",
      ["n", "main.py: [n] = 1"],
    ],
    [
      "a getter",
      "class A:\n  @property\n  def n(self): ...\n  @n.setter\n  def n(self, v): ...\nA().¦n",
      ["n", "main.py: def [n](self): ..."],
    ],
    [
      "a setter",
      "class A:\n  @property\n  def n(self): ...\n  @n.setter\n  def n(self, v): ...\nA().¦n = 1",
      ["n", "main.py: def [n](self, v): ..."],
    ],
    [
      "a TypedDict's key",
      "import typing\nclass D(typing.TypedDict):\n  id: int\ndef f(d: D):\n  d['i¦d']",
      ["id", "main.py: [id]: int"],
    ],
    ["an operator", `${MONEY}(m) ¦+ m`, ["+", "main.py: def [__add__](self, other: 'Money'): ..."]],
    ["a reflected operator", `${MONEY}2 ¦* m`, ["*", "main.py: def [__rmul__](self, n: int): ..."]],
    ["+=", `${MONEY}m +¦= m`, ["+=", "main.py: def [__iadd__](self, other): ..."]],
    ["in", `${MONEY}1 i¦n m`, ["in", "main.py: def [__contains__](self, key): ..."]],
    ["del of an item", `${MONEY}d¦el m[0]`, ["del", "main.py: def [__delitem__](self, key): ..."]],
  ])("%s", (_title, source, [origin, ...expected]) => {
    const { file, offset } = open(source);
    const found = ide.findDefinition(file, offset);
    expect(found.targets.map(show)).toEqual(expected);
    expect(file.text().slice(found.origin.start, found.origin.end)).toBe(origin);
  });

  test("follows re-exports, stars and relative imports", () => {
    const files = {
      "p/__init__.py": "from .a import *",
      "p/a.py": "from .b import deep as run",
      "p/b.py": "def deep(): ...",
    };
    expect(targets(ide.findDefinition, { ...files, "main.py": "from p import run\nr¦un()" })).toEqual([
      "p/b.py: def [deep](): ...",
    ]);
    expect(targets(ide.findDefinition, { ...files, "main.py": "import ¦p.b" })).toEqual([
      "p/__init__.py: []from .a import *",
    ]);
    expect(targets(ide.findDefinition, { ...files, "p/c.py": "from .¦b import deep" })).toEqual([
      "p/b.py: []def deep(): ...",
    ]);
  });

  test("prefers the source, where declaration stops at the stub", () => {
    const files = {
      "m.pyi": "class A:\n  def f(self) -> int: ...",
      "m.py": "class A:\n  def f(self): return 1",
      "main.py": "import m\nm.A().¦f()",
    };
    expect(targets(ide.findDefinition, files)).toEqual(["m.py: def [f](self): return 1"]);
    expect(targets(ide.findDeclaration, files)).toEqual(["m.pyi: def [f](self) -> int: ..."]);
  });

  test("a literal string is not an annotation", () => {
    expect(targets(ide.findDefinition, "from typing import Literal\nclass A: ...\nx: Literal['¦A']")).toBeNull();
  });
});

test("declaration goes to the annotation", () => {
  expect(targets(ide.findDeclaration, "n: int\nn = 1\n¦n")).toEqual(["main.py: [n]: int"]);
});

test("type definition goes to each class", () => {
  expect(targets(ide.findTypeDefinition, "class A: ...\ndef f(x: A | str):\n  ¦x")).toEqual([
    "main.py: class [A]: ...",
    "builtins.pyi: class [str](Sequence[str]):",
  ]);
});

describe("hierarchies", () => {
  const FILES = {
    "base.py": "class Shape:\n  def area(self): ...\n",
    "main.py":
      "from base import Shape as S\nclass Square(S):\n  def area(self): ...\nclass Tile(Square): ...\nclass Lake:\n  def area(self): ...\n",
  };
  const at = (path, word) => open({ ...FILES, [path]: FILES[path].replace(word, `¦${word}`) });

  test("implementations", () => {
    const { workspace, file, offset } = at("base.py", "area");
    const found = ide.findImplementations(workspace, file, offset).targets;
    expect(found.map(({ file, span }) => [file.moduleName(), span.start])).toEqual([
      ["base", 19],
      ["main", 51],
    ]);
  });

  test("supertypes and subtypes are the direct ones", () => {
    const { workspace, file, offset } = at("main.py", "Square");
    expect(ide.prepareTypeHierarchy(file, offset)).toMatchObject([
      { name: "Square", kind: "class", container: "main" },
    ]);
    expect(ide.supertypes(file, offset).map(({ name }) => name)).toEqual(["Shape"]);
    expect(ide.subtypes(workspace, file, offset).map(({ name }) => name)).toEqual(["Tile"]);
  });

  test("calls in and out", () => {
    const { workspace, file, offset } = open(
      "def leaf(): ...\ndef ¦mid():\n  leaf(); leaf()\ndef top():\n  mid()\n  print(mid)\nmid()\n",
    );
    const edges = (list) => list.map(({ item, sites }) => [item.name, sites.length]);
    expect(edges(ide.incomingCalls(workspace, file, offset))).toEqual([
      ["top", 1],
      ["main", 1],
    ]);
    expect(edges(ide.outgoingCalls(file, offset))).toEqual([["leaf", 2]]);
  });
});

test("the outline nests, and the search matches by subsequence", () => {
  const { workspace, file } = open("LIMIT = 1\nclass Cart:\n  items: list\n  def add_item(self):\n    local = 1\n");
  const tree = (symbols) => symbols.map(({ name, kind, children }) => [name, kind, ...tree(children)]);
  expect(tree(ide.outline(file))).toEqual([
    ["LIMIT", "constant"],
    ["Cart", "class", ["items", "field"], ["add_item", "method"]],
  ]);
  expect(ide.searchSymbols(workspace, "item").map(({ name, container }) => `${container}.${name}`)).toEqual([
    "main.Cart.items",
    "main.Cart.add_item",
  ]);
  expect(ide.searchSymbols(workspace, "adit").map(({ name }) => name)).toEqual(["add_item"]);
});
