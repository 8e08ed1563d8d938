// Renaming names and files in programs that are run before and after.

import { describe, expect, test } from "vitest";
import * as ide from "../../server/ide/features.js";
import { ROOT } from "../support/project.js";
import { expectSameOutput, outcomeOf } from "./support.js";

const renamed = (source, name = "fresh") =>
  outcomeOf(source, ({ workspace, file, offset }) => ide.rename(workspace, file, offset, name));

describe("renaming follows", () => {
  test.each([
    ["a cache", "import functools\n@functools.cache\ndef f(¦old): return old\nprint(f(old=1))"],
    [
      "a wrapper",
      "def d(fn):\n    def w(*a, **k): return fn(*a, **k)\n    return w\n@d\ndef f(¦old): return old\nprint(f(old=1))",
    ],
    [
      "forwarded keywords",
      "def f(¦old): return old\ndef g(**k): return f(**k)\ndef h(n, **k): return g(**k)\nprint(h(1, old=2))",
    ],
    [
      "keywords for a base",
      "class A:\n    def __init__(self, ¦old): print(old)\nclass B(A):\n    def __init__(self, **k): super().__init__(**k)\nB(old=1)",
    ],
    ["partial", "from functools import partial\ndef f(¦old): return old\nprint(partial(f, old=1)())"],
    [
      "replace",
      "import dataclasses\n@dataclasses.dataclass\nclass A:\n    ¦old: int\nprint(dataclasses.replace(A(1), old=2).old)",
    ],
    ["_replace", "import typing\nclass A(typing.NamedTuple):\n    ¦old: int\nprint(A(1)._replace(old=2).old)"],
    [
      "Unpack",
      "import typing\nclass D(typing.TypedDict):\n    ¦old: int\ndef f(**k: typing.Unpack[D]): print(k['old'])\nf(old=1)",
    ],
    [
      "a pattern",
      "import typing\nclass D(typing.TypedDict):\n    ¦old: int\ndef f(d: D):\n    match d:\n        case {'old': n}: print(n)\nf({'old': 1})",
    ],
    ["a class keyword", "class A:\n    def __init_subclass__(cls, ¦old): print(old)\nclass B(A, old=1): ..."],
    [
      "a mixin",
      "class A:\n    def ¦old(self): return 1\n    def go(self): return self.old()\nclass M:\n    def old(self): return 2\nclass B(M, A): ...\nprint(B().go())",
    ],
    [
      "a stub of another module",
      {
        "p/__init__.py": "from .a import f",
        "p/__init__.pyi": "def f(old): ...",
        "p/a.py": "def f(¦old): return old",
        "main.py": "import p\nprint(p.f(old=1))",
      },
    ],
    ["what a stub leaves out", { "a.py": "¦_old = 1", "a.pyi": "", "main.py": "from a import _old\nprint(_old)" }],
    [
      "a submodule that something else loads",
      { "p/__init__.py": "", "p/a.py": "¦old = 1", "b.py": "import p.a", "main.py": "import b, p\nprint(p.a.old)" },
    ],
    ["a mangled name", "class A:\n    ¦__old = 1\nprint(A._A__old)"],
    [
      "a patch",
      {
        "a.py": "def ¦old(): return 1",
        "main.py": "from unittest import mock\nimport a\nwith mock.patch('a.old', lambda: 2): print(a.old())",
      },
    ],
  ])("%s", (_title, source) => {
    expect(Object.values(expectSameOutput(renamed(source))).join()).not.toContain("old");
  });
});

describe("renaming asks about", () => {
  const doubts = (source) =>
    renamed(source).change.files.flatMap(({ edits }) => edits.flatMap(({ doubt }) => doubt ?? []));
  test.each([
    ["class A:\n    ¦old = 1\ndef f(a): return a.old", [/An attribute/]],
    ["class A:\n    ¦old = 1\nclass B:\n    old = 2\ndef f(b: B): return b.old", []],
    ["class A:\n    ¦old = 1\nnames = ['old', 'the old one', '{0.old}']", [/A string/, /A string/]],
    ["def f(¦old): ...\ndef run(g): g(old=1)\nrun(f)", [/A keyword/]],
    ["def f(¦old): ...\ndef run(g): g(old=1)\nf(1)", []],
    ["def f():\n    ¦old = 1\n    return old, 'old'", []],
  ])("%j", (source, expected) => {
    expect(doubts(source)).toEqual(expected.map((each) => expect.stringMatching(each)));
  });

  test.each([
    ["class A:\n    def ¦on_key(self): ...\n    def go(self, k): getattr(self, f'on_{k}')()", /names that begin like/],
    ["import cmd\nfrom x import option\n@option('--old')\ndef f(¦old): ...", /The decorator `option`/],
    ["def f(¦old): return '{old}'.format(**locals())", /by name/],
  ])("the whole of %j", (source, warning) => expect(renamed(source).change.warning).toMatch(warning));
});

test.each([
  ["class A:\n    def ¦a(self): ...\nclass B(A):\n    def b(self): ...", "b", /line 4, by `main.B.b`/],
  ["class A:\n    def ¦a(self): ...\nclass M:\n    b = 1\nclass B(A, M): ...", "b", /by `main.M.b`/],
  ["class A:\n    def __init__(self): self.¦x = 1\nprint(A().x)", "__z", /rewrites `__z`.*line 3/],
  ["def ¦f(): ...\nclass A:\n    def g(self): f()", "__f", /rewrites/],
  ["def f(¦a, **k): ...\nf(a=1, b=2)", "b", /already in use/],
  [{ "p/__init__.py": "¦a = 1", "p/b.py": "" }, "b", /has a module named/],
])("renaming refuses a collision in %j", (source, name, reason) =>
  expect(renamed(source, name).refusal).toMatch(reason),
);

describe("moving files", () => {
  function moved(files, from, to) {
    const outcome = outcomeOf(
      { "p/__init__.py": "", "p/a.py": "def f(): return 1\n", "q/__init__.py": "", ...files },
      ({ workspace }) => ide.editsForMoves(workspace, [{ from: `${ROOT}/${from}`, to: `${ROOT}/${to}` }]),
    );
    const after = Object.entries(outcome.after).map(([path, text]) => [
      `${path}/`.startsWith(`${from}/`) ? to + path.slice(from.length) : path,
      text,
    ]);
    return expectSameOutput({ ...outcome, after: Object.fromEntries(after) });
  }
  const USES = [
    { "main.py": "import p.a\nprint(p.a.f())" },
    { "main.py": "import p.a, p.b\nprint(p.a.f(), p.b.n)", "p/b.py": "n = 2" },
    { "main.py": "import p.a\nprint(p.a.f(), p.n)", "p/__init__.py": "n = 2" },
    { "main.py": "import p.a\ndef g(q, z): return p.a.f()\nprint(g(0, 0))" },
    { "main.py": "import p.a as m\nprint(m.f())" },
    { "main.py": "from p import a\nz = 2\nprint(a.f(), z)" },
    { "main.py": "import p\nprint(p.a.f())", "p/__init__.py": "from .a import f" },
    { "main.py": "import p.b\nprint(p.a.f())", "p/b.py": "from .a import f" },
    { "main.py": "import p as k\nprint(k.a.f())", "p/__init__.py": "from .a import f" },
    { "main.py": "from p import a\nprint(a.f())", "p/__init__.py": "from .a import f" },
    { "main.py": "from p import *\nprint(a.f())", "p/__init__.py": "__all__ = ['a']" },
    { "main.py": "from p import n\nprint(n)", "p/__init__.py": "from .a import f\nn = a.f()" },
    { "main.py": "from p.b import a\nprint(a.f())", "p/b.py": "from . import a" },
    { "main.py": "import p.b\nprint(p.b.a.f())", "p/b.py": "from . import a" },
    { "main.py": "from p.a import n\nprint(n)", "p/a.py": "from . import b\nfrom .b import n", "p/b.py": "n = 2" },
    { "main.py": "def g():\n    from p import b, a; return a.f()\nprint(g())", "p/b.py": "" },
    { "main.py": "import importlib\nprint(importlib.import_module('p.a').f())" },
    { "main.py": "from unittest import mock\nfrom p import a\nwith mock.patch('p.a.f', lambda: 2): print(a.f())" },
    { "main.py": "import p.a\ndef g(x: 'p.a.f'): ...\nprint(g.__annotations__['x'].endswith('f'), p.a.f())" },
  ];
  describe.each([
    ["p/a.py", "p/z.py"],
    ["p/a.py", "q/a.py"],
    ["p/a.py", "z.py"],
    ["p/a.py", "p/a/__init__.py"],
    ["p", "z"],
    ["p", "q/r"],
  ])("%s to %s", (from, to) => {
    test.each(USES)("%j", (files) => void moved(files, from, to));
  });

  test("comments stay with their names", () => {
    const after = moved(
      { "p/b.py": "", "main.py": "from p import (\n    a,  # noqa\n    b,  # keep\n)\n" },
      "p/a.py",
      "q/a.py",
    );
    expect(after["main.py"]).toBe("from q import a  # noqa\nfrom p import (\n    b,  # keep\n)\n");
  });
});
