import { expect, test } from "vitest";
import * as ide from "../../server/ide/features.js";
import { applied, open, show } from "./support.js";

const ALL = { variableTypes: true, callArgumentNames: true, returnTypes: true };

function hintsOf(source, settings = ALL, toml = "") {
  const project = open(source, toml);
  return { ...project, hints: ide.inlayHints(project.file, project.whole, settings) };
}

// The hints are written into the source, between ‹ and ›.
test.each([
  "a = 1\nb = (1, 'x')\nc‹: list[int]› = [a]\nd‹: str›, e‹: int› = chr(a), len(c)",
  "class T: ...\nclass G[X]:\n  def __init__(self, x: X, /): ...\nt = T()\ng‹: G[str]› = G(chr(1))\nh = G[int](1)\nu = unknown()",
  "def f(size, /, width, *rest) -> None: ...\nf(1, ‹width=›(2), 3)\nf(1, width)\nf(1, cfg.width)\nf(1, width()[0])\nf(*a, 1)",
  "def f(a: int)‹ -> int | None›:\n  if a:\n    return a\nasync def g()‹ -> str›:\n  return 'a'",
  "class A:\n  def __init__(self, n: int) -> None:\n    self.n‹: int› = n",
])("%j", (expected) => {
  const { file, hints } = hintsOf(expected.replace(/‹.*?›/g, ""));
  const labels = hints.map(({ offset, parts }) => ({
    start: offset,
    end: offset,
    text: `‹${parts.map(({ text }) => text).join("")}›`,
  }));
  expect(applied(file.text(), labels)).toBe(expected);
});

test("each kind has a setting", () => {
  const source = "def f(a): return [1]\nb = f(1)";
  const count = (changes) => hintsOf(source, { ...ALL, ...changes }).hints.length;
  expect([{}, { variableTypes: false }, { callArgumentNames: false }, { returnTypes: false }].map(count)).toEqual([
    3, 2, 2, 2,
  ]);
});

test("names link to their definitions, at any depth", () => {
  const { hints } = hintsOf("class A: ...\ndef f(n) -> list[A]: ...\nx = f(1)");
  expect(hints.flatMap(({ parts }) => parts.flatMap(({ target }) => (target ? [show(target)] : [])))).toEqual([
    "builtins.pyi: class [list](MutableSequence[_T]):",
    "main.py: class [A]: ...",
    "main.py: def f([n]) -> list[A]: ...",
  ]);
});

const LIBRARY = {
  "m.py": "class A: ...\nclass B: ...",
  "n.py": "class A: ...",
  "make.py":
    "import m, n, typing\ndef pair() -> tuple[m.A, m.B] | None: ...\ndef twins() -> tuple[m.A, n.A]: ...\ndef mode() -> typing.Literal['r']: ...",
};

test.each([
  ["import make\nx = make.pair()", "import make\nfrom m import A, B\nx: tuple[A, B] | None = make.pair()"],
  ["import make, m\nx = make.pair()", "import make, m\nx: tuple[m.A, m.B] | None = make.pair()"],
  [
    "import make\nfrom m import B\nx = make.pair()",
    "import make\nfrom m import A, B\nx: tuple[A, B] | None = make.pair()",
  ],
  ["import make\nx = make.twins()", "import make\nimport n\nfrom m import A\nx: tuple[A, n.A] = make.twins()"],
  ["import make\nx = make.mode()", 'from typing import Literal\n\nimport make\nx: Literal["r"] = make.mode()'],
  ["def f(): return [A()]\nclass A: ...", 'def f() -> "list[A]": return [A()]\nclass A: ...'],
  ["def f[T](a: T) -> None:\n  b = [a]", "def f[T](a: T) -> None:\n  b: list[T] = [a]"],
  ["def f(a, b) -> None: ...\nf(1, 2)", "def f(a, b) -> None: ...\nf(1, b=2)"],
])("accepting the hints in %j", (source, expected) => {
  const { file, hints, write, check } = hintsOf({ "main.py": source, ...LIBRARY });
  const result = applied(
    source,
    hints.flatMap(({ edits }) => edits),
  );
  expect(result).toBe(expected);
  write("main.py", result);
  expect(file.text()).toBe(expected);
  expect(check("main.py")).toEqual([]);
});

test.each([
  "x = [unknown]",
  "x = len('a')\nx = None",
  "x, y = divmod(len('a'), 2)",
  "import dataclasses\n@dataclasses.dataclass\nclass A:\n  x = [1]",
  "def f():\n  class L: ...\n  return [L()]",
])("the hint in %j has no edit", (source) => {
  const { hints } = hintsOf(source);
  expect(hints.length).toBeGreaterThan(0);
  expect(hints.flatMap(({ edits }) => edits)).toEqual([]);
});
