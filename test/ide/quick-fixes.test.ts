import { describe, expect, test } from "vitest";
import { docstringToMarkdown } from "../../server/ide/docstrings/markdown.js";
import * as ide from "../../server/ide/features.js";
import { applied, open } from "./support.js";

function problemsOf({ check, name }) {
  return check(name).map(({ code, primary }) => ({ code, start: primary.start, end: primary.end }));
}

function fixesFor(project) {
  return ide.codeActions(
    project.workspace,
    project.file,
    project.span,
    problemsOf(project).slice(0, 1),
    (kind) => kind === "quickfix",
  );
}

describe("the preferred fix makes its diagnostic go away", () => {
  const ASYNC = "async def g() -> int: return 1\nasync def f() -> int:\n";
  test.each([
    ["total = 1\nprint(totl)", "print(total)"],
    ["'a'.uper()", "'a'.upper()"],
    ["def f(color=1): ...\nf(colr=2)", "f(color=2)"],
    ["import typing\nclass D(typing.TypedDict):\n  name: str\ndef f(d: D): d['nmae']", "d['name']"],
    ["import jsn", "import json"],
    ["import os.pth", "import os.path"],
    ["from os import getcdw", "import getcwd"],
    [`${ASYNC}  return g()`, "return await g()"],
    [`${ASYNC}  return g().bit_length()`, "(await g()).bit_length()"],
    [`${ASYNC}  n = g()\n  return n.bit_length()`, "n = await g()"],
    ["def f(s: str | None):\n  print(s.upper())", "  assert s is not None\n  print"],
    ["def f(s: str | None):\n  print(len(s))", "assert s is not None"],
    ["def f() -> int:\n  return 'a'", "-> str:"],
    ["def f(a) -> int:\n  if a:\n    return 1", "-> int | None:"],
    ["def g(a, size: int): ...\ndef f(size: int):\n  g(1)", "g(1, size=size)"],
    ["import datetime\ndatetime.now()", "from datetime import datetime\n"],
    ["import datetime\ndatetime.now(datetime.timezone.utc)", "datetime.datetime.now("],
    ["datetime.now()", "from datetime import datetime\n"],
    ["datetime.timedelta(1)", "import datetime\n"],
    ["time.sleep(1)", "import time\n"],
    [{ "main.py": "print(Path)", "a.py": "from zipfile import Path" }, "from zipfile import Path"],
    [{ "main.py": "print(it.chain)", "a.py": "import itertools as it" }, "import itertools as it"],
    ["ET.parse('a')", "import xml.etree.ElementTree as ET"],
  ])("%j", (source, expected) => {
    const project = open(source);
    const text = applied(project.file.text(), fixesFor(project).find(({ isPreferred }) => isPreferred).edits);
    expect(text).toContain(expected);
    project.write(project.name, text);
    expect(problemsOf(project)).toEqual([]);
  });

  test.each([
    "def g(a, size: int): ...\ng(1)",
    "def f(s: str | int):\n  s.uper()",
    "def f():\n  return g().real\nasync def g() -> int: return 1",
    "zzzz.qqqq",
  ])("none is preferred in %j", (source) => {
    expect(fixesFor(open(source)).filter(({ isPreferred }) => isPreferred)).toEqual([]);
  });
});

test("a statement can be guarded, an overload's keyword mended, and a return annotation added", () => {
  const after = (project, title) =>
    applied(project.file.text(), fixesFor(project).find((each) => title.test(each.title)).edits);
  expect(after(open("def f(s: str | None):\n  s.upper()"), /only if/)).toContain("  if s is not None:\n    s.upper()");
  expect(after(open("print(1, fiie=None)"), /Change/)).toBe("print(1, file=None)");
  expect(after(open("def f():\n  return [1]", 'preset = "strict"'), /^Add/)).toContain("def f() -> list[int]:");
});

describe("unused imports", () => {
  const cleaned = (source) => {
    const { workspace, file, span } = open(source);
    const [action] = ide.codeActions(workspace, file, span, [], (kind) => kind === "source.removeUnusedImports");
    return action && applied(file.text(), action.edits);
  };
  test.each([
    [
      "import os, re\nfrom typing import Any, cast, Self\nre.sub, cast\n",
      "import re\nfrom typing import cast\nre.sub, cast\n",
    ],
    ["def f():\n  import os\n  import re\n", "def f():\n  pass\n"],
  ])("go from %j", (source, expected) => expect(cleaned(source)).toBe(expected));
  test.each([
    "import os\n__all__ = ['os']",
    "import os as os",
    "import os  # noqa: F401",
    "from os import PathLike\nx: 'PathLike'",
    "from os import PathLike\nx = []  # type: list[PathLike]",
    "try:\n  import lzma\nexcept ImportError: ...",
    { "p/__init__.py": "import os" },
    { "main.py": "from os import sep", "a.py": "from main import sep" },
    { "main.py": "import setup_it", "setup_it.py": "print()" },
  ])("stay in %j", (source) => expect(cleaned(source)).toBeUndefined());
});

test("all missing imports are added at once", () => {
  const project = open("Path(os.sep), Decimal(), os.name, zzzz\n");
  expect(
    applied(project.file.text(), ide.addMissingImports(project.workspace, project.file, problemsOf(project))),
  ).toMatch(/^import os\nfrom decimal import Decimal\nfrom pathlib import Path\nPath/);
});

describe("the first suggestion", () => {
  const suggestions = (source) => {
    const { workspace, file, offset } = open(source);
    return (ide.complete(workspace, file, offset, { autoImport: true })?.items ?? []).map(({ label, module }) =>
      module ? `${module}:${label}` : label,
    );
  };
  test.each([
    ["Path¦", "pathlib:Path"],
    ["Any¦", "typing:Any"],
    ["result = 1\nre¦", "result"],
    ["result = 1\nre¦.compile", "re:re"],
    ["the_decimal = 1\nDecim¦", "decimal:Decimal"],
    [{ "main.py": "Callable¦", "a.py": "from typing import Callable" }, "typing:Callable"],
    [
      {
        "main.py": "OnlyTyp¦",
        "p/__init__.py": "import typing\nif typing.TYPE_CHECKING:\n  from .m import OnlyTyped",
        "p/m.py": "class OnlyTyped: ...",
      },
      "p.m:OnlyTyped",
    ],
    ["size = 1\ndef f(*, width): ...\nf(¦)", "width="],
    ["cfg = {'host': 'a'}\ncfg['¦']", "host"],
    ["x = 'a'¦", undefined],
  ])("for %j", (source, first) => expect(suggestions(source)[0]).toBe(first));

  test("the modes of open are offered", () =>
    expect(suggestions("open('a', '¦')")).toEqual(expect.arrayContaining(["r", "wb"])));
});

test.each([
  [
    "def f(a, *b):\n    return a\n",
    '    """Summary.\n\n    Args:\n        a:\n        *b:\n\n    Returns:\n    """\n    return a',
  ],
  [
    'def f(a):\n    print(a)\ndef g(b):\n    """\n    :param b: It.\n    """\n',
    '    """Summary.\n\n    :param a:\n    """\n    print(a)',
  ],
])("a docstring is added in the file's style to %j", (source, expected) => {
  const { workspace, file } = open(source);
  const action = ide
    .codeActions(workspace, file, { start: 4, end: 4 }, [], () => true)
    .find(({ title }) => title.includes("docstring"));
  expect(applied(source, action.edits)).toContain(expected);
});

describe("hover", () => {
  const ALIAS = "import functools\nKey = int | str\n";
  test.each([
    [`${ALIAS}def f(key: Key | None) -> list[Key]: ...\n¦f`, "def f(key: Key | None) -> list[Key]"],
    [`${ALIAS}def f(key: Key):\n  ¦key`, "Key"],
    [`${ALIAS}def f(key: Key):\n  if isinstance(key, int): ¦key`, "int"],
    [`${ALIAS}@functools.cache\ndef f(key: Key) -> int: ...\n¦f`, "def f(key: Key) -> int"],
  ])("keeps names in %j", (source, code) => {
    const { file, offset } = open(source);
    expect(ide.hover(file, offset).code).toBe(code);
  });

  test.each([
    ["See `the\nguide <https://a.org/>`_.", "See [the guide](https://a.org/)."],
    ["See Python_ and ``a_``.\n\n.. _python: https://python.org", "See [Python](https://python.org) and `a_`."],
    ["By :pep:`8`.", "By [PEP 8](https://peps.python.org/pep-0008/)."],
  ])("links %j", (docstring, markdown) => expect(docstringToMarkdown(docstring)).toBe(markdown));
});
