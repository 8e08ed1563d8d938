import { describe, expect, test } from "vitest";
import { observeQueries } from "../../server/db/runtime.js";
import { docstringToMarkdown } from "../../server/ide/docstrings/markdown.js";
import * as ide from "../../server/ide/features.js";
import { TOKEN_MODIFIERS, TOKEN_TYPES } from "../../server/ide/model.js";
import { open } from "./support.js";

const OVERLOADED =
  "from typing import overload\n@overload\ndef f(a: int) -> int: ...\n@overload\ndef f(a: str, b: int = 0) -> str: ...\ndef f(a, b=0):\n  'Shared.'\n";

function hover(source) {
  const { file, offset } = open(source);
  return ide.hover(file, offset);
}

describe("hover", () => {
  test.each([
    ["def f(x: int | None):\n  if x:\n    ¦x", "int & ~AlwaysFalsy"],
    ["def f(¦x: list[str]): ...", "list[str]"],
    ["def ¦f(a: int, b=''): return [a]", 'def f(\n    a: int,\n    b=""\n) -> list[int]'],
    [`${OVERLOADED}¦f(1)`, "def f(a: int) -> int"],
    ["def f(size: int): ...\nf(si¦ze=1)", "(parameter) size: int"],
    ["class A:\n  def __init__(self, n: int): ...\n¦A(1)", "class A(n: int)"],
    ["class A:\n  def __neg__(self) -> str: ...\n¦-A()", "def __neg__() -> str"],
    ["def f[T](a: ¦T): ...", "T@f"],
    ["type Pair = tuple[int, int]\nx: ¦Pair", "tuple[int, int]"],
    ["import os.pa¦th", "<module 'os.path'>"],
    ["class A: ...\nx: 'list[¦A]'", "A"],
    ["def make(): return 'a'.split()\nwor¦ds = make()", "list[str]"],
    ["sorted([1], key=lambda ¦n: n)", "int"],
  ])("%j", (source, code) => {
    expect(hover(source).code).toBe(code);
  });

  test.each(["x = 1  # com¦ment", "x = 1¦0", "def f():\n  ¦\n  pass"])("has nothing for %j", (source) => {
    expect(hover(source)).toBeNull();
  });

  test.each([
    ["an overload's implementation", `${OVERLOADED}¦f(1)`, "Shared."],
    ["a base's method", "class A:\n  def f(self):\n    'Base.'\nclass B(A):\n  def f(self): ...\nB().¦f", "Base."],
    ["a variable", "N = 1\n'How many.'\n¦N", "How many."],
    ["a parameter", "def f(n):\n  '''Do.\n\n  Args:\n    n: The count.\n  '''\nf(¦n=1)", "The count."],
    [
      "a stub's source",
      { "m.pyi": "def f() -> None: ...", "m.py": "def f():\n  'Real.'", "main.py": "import m\nm.¦f" },
      "Real.",
    ],
  ])("finds the docstring of %s", (_title, source, text) => {
    expect(hover(source).documentation.markdown).toBe(text);
  });
});

describe("docstrings as Markdown", () => {
  test.each([
    ["Use ``a_b``, :class:`~p.Box` or <my_tag>.", "Use `a_b`, `Box` or \\<my\\_tag\\>."],
    ["See `docs <https://example.org/a_b>`_.", "See [docs](https://example.org/a_b)."],
    ["Like this::\n\n        x = 1\n\n    Done.", "Like this:\n\n```python\nx = 1\n```\n\nDone."],
    ["Sum.\n\n    >>> 1 + 1\n    2", "Sum.\n\n```python\n>>> 1 + 1\n2\n```"],
    ["Old.\n\n.. deprecated:: 2.0\n   Use `g`.", "Old.\n\n> **Deprecated since version 2.0**\n> Use `g`."],
    [
      "Do.\n\n:param n: How\n    many.\n:type n: int\n:raises KeyError: Never.",
      "Do.\n\n**Parameters**\n\n- `n` (int): How\n  many.\n\n**Raises**\n\n- `KeyError`: Never.",
    ],
    [
      "Do.\n\nArgs:\n    n (int): How many.\n\nReturns:\n    The sum.",
      "Do.\n\n**Args**\n\n- `n` (int): How many.\n\n**Returns**\n\nThe sum.",
    ],
    [
      "Do.\n\nParameters\n----------\nn : int\n    How many.\n\nNotes\n-----\nSlow.",
      "Do.\n\n**Parameters**\n\n- `n` (int): How many.\n\n**Notes**\n\nSlow.",
    ],
  ])("%j", (docstring, markdown) => {
    expect(docstringToMarkdown(docstring)).toBe(markdown);
  });
});

describe("signature help", () => {
  function active(source) {
    const { file, offset } = open(source);
    const help = ide.signatureHelp(file, offset);
    if (help === null) return null;
    const { label, parameters, activeParameter } = help.signatures[help.activeSignature];
    const span = parameters[activeParameter]?.span;
    return span ? `${label.slice(0, span.start)}[${label.slice(span.start, span.end)}]${label.slice(span.end)}` : label;
  }
  const G = "def g(a, b, *rest, c) -> None: ...\n";

  test.each([
    [`${G}g(¦)`, "g([a], b, *rest, c) -> None"],
    [`${G}g((1, 2), ¦`, "g(a, [b], *rest, c) -> None"],
    [`${G}def h():\n  g(1, ¦\n  return 1`, "g(a, [b], *rest, c) -> None"],
    [`${G}g(1¦, 2)`, "g([a], b, *rest, c) -> None"],
    [`${G}g(1, 2, 3, 4¦)`, "g(a, b, [*rest], c) -> None"],
    [`${G}g(c=¦)`, "g(a, b, *rest, [c]) -> None"],
    [`${G}g(g(1, 2)¦`, "g([a], b, *rest, c) -> None"],
    [`${G}g()¦`, null],
    [`${OVERLOADED}f('a'¦)`, "f([a: str], b: int = 0) -> str"],
    [`${OVERLOADED}f(x, ¦)`, "f(a: str, [b: int = 0]) -> str"],
    ["class A:\n  def __init__(self, n: int): ...\nA(¦)", "A([n: int]) -> A"],
  ])("%j", (source, expected) => {
    expect(active(source)).toBe(expected);
  });
});

test("semantic tokens say what each name is", () => {
  const { file, whole } = open(
    "import os.path\nMAX = 1\nclass A[T]:\n  @staticmethod\n  async def f(n: 'T'): ...\n  def g(self):\n    self.f(n=MAX), unknown\n",
  );
  const tokens = ide
    .semanticTokens(file, whole)
    .map(({ start, end, type, modifiers }) =>
      [
        file.text().slice(start, end),
        TOKEN_TYPES[type],
        ...TOKEN_MODIFIERS.filter((_, bit) => modifiers & (1 << bit)),
      ].join(" "),
    );
  expect(tokens).toEqual([
    "os namespace",
    "path namespace",
    "MAX variable definition readonly",
    "A class definition",
    "T typeParameter definition",
    "staticmethod decorator defaultLibrary",
    "f method definition async static",
    "n parameter definition",
    "T typeParameter",
    "g method definition",
    "self selfParameter definition",
    "self selfParameter",
    "f method async static",
    "n parameter",
    "MAX variable readonly",
  ]);
});

test("unused names and unreachable code are faded", () => {
  const { file } = open("import os, re, abc\ndef f(a: 'abc.ABC', b, _c):\n  d = re\n  return a\n  one()\n  two()\n");
  expect(ide.fadedSpans(file).map(({ start, end, reason }) => [file.text().slice(start, end), reason])).toEqual([
    ["os", "unused"],
    ["b", "unused"],
    ["d", "unused"],
    ["one()\n  two()", "unreachable"],
  ]);
});

test("after an edit, only the tokens of the edited function are found again", () => {
  const source = (body) => `class A: ...\ndef f(a):\n  ${body}\ndef g(b: A):\n  c: "A" = b\n`;
  const { file, write } = open(source("a"));
  const words = () =>
    ide
      .semanticTokens(file, { start: 0, end: 999 })
      .map(({ start, end }) => file.text().slice(start, end))
      .join(" ");
  expect(words()).toBe("A f a a g b A c A b");
  write("main.py", source("print(a)"));
  const runs = [];
  expect(observeQueries((query) => runs.push(query), words)).toBe("A f a print a g b A c A b");
  expect(runs.filter((query) => query === "semanticTokens").length).toBeLessThanOrEqual(2);
});
