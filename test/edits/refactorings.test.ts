// Refactorings on programs that are run before and after.

import { describe, expect, test } from "vitest";
import * as ide from "../../server/ide/features.js";
import { action, expectSameOutput, outcomeOf } from "./support.js";

function keeps(edit, source, ...pieces) {
  const text = Object.values(expectSameOutput(outcomeOf(source, edit))).join("\n");
  for (const piece of pieces) expect(text).toContain(piece);
}

function refuses(edit, source, reason = /not offered/) {
  expect(outcomeOf(source, edit).refusal).toMatch(reason);
}

describe("extracting a variable", () => {
  const extract = action(/into a variable/);
  test.each([
    ["def f(s: list[int]):\n    return s[-1] - «s.pop()»\nprint(f([1, 5]))", "earlier = s[-1]"],
    ["def f(s: list[int]):\n    return s.pop() - «s[-1]»\nprint(f([1, 5]))", "earlier = s.pop()"],
    ["def f(s: list[int], n: int):\n    return n - «s.pop()»\nprint(f([1], 2))", "return n - extracted"],
    ["def f(a, b):\n    if «a > b and a > 0»:\n        print(a)\nf(2, 1)", "if extracted:"],
    ["def f(a):\n    return sum«(x for x in a)»\nprint(f([1]))", "sum(extracted)"],
    ["def f(a):\n    return not«[a]»or 1\nprint(f(0))", "not extracted or"],
  ])("%j", (source, piece) => keeps(extract, source, piece));

  test.each([
    "def f(p):\n    «open(p, 'w')».write('x')",
    "def f(a):\n    b = «a + 1»\n    return locals()",
    "def f(self):\n    self.total += «self.reset()»",
    "def f(a):\n    match a:\n        case «f.b»: pass",
  ])("is not offered in %j", (source) => refuses(extract, source));
});

describe("extracting a function", () => {
  const extract = action(/into a function/);
  test.each([
    ["def f(a):\n    «b = a * 2\n    return b + 1»\nprint(f(2))", "return extracted(a)"],
    [
      "import io\ndef f():\n    «with io.StringIO('a') as file:\n        text = file.read()»\n    print(text)\nf()",
      "text = extracted()",
    ],
    [
      "def f():\n    n = 0\n    try:\n        «n = 1\n        1 / 0»\n    except ZeroDivisionError:\n        print(n)\nf()",
      "nonlocal n",
    ],
    ["def show():\n    print(rows)\nif True:\n    «rows = [1]\n    show()»", "global rows"],
    ["def f(a):\n    «yield a\n    b = yield a + 1»\n    print(b)\nprint(list(f(1)))", "b = yield from extracted(a)"],
    ["def f():\n    n = 1\n    «g = lambda: n»\n    n = 2\n    print(g())\nf()", "    def extracted():"],
    [
      "class A:\n    def f(self): return 1\nclass B(A):\n    def f(self):\n        «print(super().f())»\nB().f()",
      "self.__extracted()",
    ],
    ["def f(a):\n    return [«x * a» for x in range(3)]\nprint(f(2))", "extracted(x, a)"],
    ["def f(a):\n    «if (n := a + 1) > 1:\n        print(n)»\nf(1)", "def extracted(a):"],
    ['def f():\n    if True:\n        «text = """a\n        b"""»\n    print(text)\nf()', "text = extracted()"],
    [
      "import os, tempfile\ndef f():\n    «folder = tempfile.TemporaryDirectory()\n    path = folder.name»\n    print(os.path.exists(path))\nf()",
      "folder, path = ",
    ],
  ])("%j", (source, piece) => keeps(extract, source, piece));

  test.each([
    "import warnings\ndef f():\n    «warnings.warn('old', stacklevel=2)»",
    "async def f(a):\n    «yield a»",
    "def f(a):\n    for b in a:\n        «if b: break\n        if a: return»",
  ])("is not offered in %j", (source) => refuses(extract, source));
});

describe("inlining a variable", () => {
  const inline = action(/^Inline the variable/);
  test.each([
    ["def f(a: int):\n    ¦b = a - 1\n    return 2 - b\nprint(f(2))", "2 - (a - 1)"],
    ["def f(a: int):\n    ¦b = a * 2\n    return b + 1\nprint(f(2))", "a * 2 + 1"],
    ["def f(a):\n    ¦b = a.upper()\n    b = b + 'x'\n    return b\nprint(f('a'))", "b = a.upper() + 'x'"],
    ["def f(s: list[int]):\n    ¦n = len(s)\n    m = 1\n    return n + n + m\nprint(f([1]))", "len(s) + len(s)"],
    ["if __name__ == 'main':\n    ¦n = print(1)\n    print(n)", "print(print(1))"],
  ])("%j", (source, piece) => keeps(inline, source, piece));

  test.each([
    "def f(a: int, b: int):\n    ¦r = a / b\n    try:\n        print(r)\n    except ZeroDivisionError:\n        pass",
    "def f(a: int, b: int):\n    ¦r = a / b\n    if a:\n        print(r)",
    "def f(s: list[int]):\n    ¦n = len(s)\n    s.pop()\n    return n",
    "import tempfile\ndef f():\n    ¦t = tempfile.TemporaryDirectory()\n    return t.name",
    "import os\ndef f():\n    ¦old = os.getpid\n    os.getpid = None\n    os.getpid = old",
    "def f(a):\n    ¦b = a\n    return [b for a in range(2)]",
  ])("is not offered in %j", (source) => refuses(inline, source));

  test("a constant is put into functions unless another file replaces it", () => {
    const main = "¦LIMIT = 3\ndef f():\n    return LIMIT\nprint(f())";
    keeps(action(/with its value/), main, "return 3");
    const patching = "from unittest import mock\nmock.patch('main.LIMIT', 4)";
    refuses(
      action(/with its value/),
      { "main.py": main, "test_it.py": patching },
      /another value in `test_it.py`, line 2/,
    );
  });
});

describe("inlining a function", () => {
  const inline = action(/^Inline the call/);
  test.each([
    ["def g(a, b=1):\n    return a + b\ndef f(x):\n    return 2 * ¦g(x)\nprint(f(2))", "2 * (x + 1)"],
    ["def g(a, b):\n    return b - a - a\ndef f(s):\n    return ¦g(s.pop(), s.pop())\nprint(f([1, 5]))", "a = s.pop()"],
    ["def g(n):\n    x = n + 1\n    print(x)\ndef f(x):\n    ¦g(x)\n    print(x)\nf(1)", "x_2 = x + 1"],
    ["def g(n):\n    if n:\n        return 1\ndef f(x):\n    return ¦g(x)\nprint(f(0), f(1))", "return None"],
    [
      "class A:\n    n = 2\n    def g(self): return self.n\n    def f(self): return self.¦g() + 1\nprint(A().f())",
      "self.n + 1",
    ],
  ])("%j", (source, piece) => keeps(inline, source, piece));

  test.each([
    "n = 1\ndef g(): return n\ndef f(n): return ¦g()",
    "def g(a=[]): return a\ndef f(): return ¦g()",
    "class A:\n    def g(self): return 1\n    def f(self): return self.¦g()\nclass B(A):\n    def g(self): return 2",
    "def g(a):\n    print(a)\n    return a\ndef f(x): return x and ¦g(x)",
  ])("is not offered in %j", (source) => refuses(inline, source));

  test("a private function goes with its last call", () => {
    const outcome = outcomeOf("def ¦_g(a):\n    return a + 1\n\n\nprint(_g(1))\nprint(_g(2))\n", action(/every call/));
    expect(expectSameOutput(outcome)["main.py"]).toBe("print(1 + 1)\nprint(2 + 1)\n");
  });
});

describe("changing a signature", () => {
  const planned =
    (...parameters) =>
    ({ workspace, file, offset }) =>
      ide.refactor(workspace, file, offset, { kind: "signature", parameters });
  const FAMILY =
    "class A:\n    def f(self, a, ¦b): return a\nclass B(A):\n    def f(self, a, b, c=0): return super().f(a, b) + c\nprint(A().f(1, 2), B().f(3, 4, 5), A.f(B(), 6, b=7))";

  test("reordering takes overrides and every form of call along", () =>
    keeps(action(/left/), FAMILY, "f(self, b, a, c=0)", "super().f(b, a)", "B().f(4, 3, 5)", "A.f(B(), a=6, b=7)"));
  test("arguments with side effects keep their order", () =>
    keeps(
      action(/right/),
      "def f(¦a, b): return a - b\ns = [1, 5]\nprint(f(s.pop(), s.pop()), f(f(1, 2), 3))",
      "f(a=s.pop(), b=s.pop())",
      "f(3, f(2, 1))",
    ));
  test("keyword-only", () =>
    keeps(action(/keyword-only/), "def f(a, ¦b=1): return a - b\nprint(f(1, 2), f(3))", "f(a, *, b=1)", "f(1, b=2)"));
  test("removing", () => keeps(action(/Remove the param/), FAMILY, "f(self, a, c=0)", "super().f(a)", "B().f(3, 5)"));
  test("adding", () =>
    keeps(
      planned({ name: "a" }, { name: "n", value: "9" }, { name: "b" }),
      FAMILY,
      "super().f(a, n, b)",
      "A().f(1, 9, 2)",
    ));
  test("a constructor", () =>
    keeps(
      action(/left/),
      "class A:\n    def __init__(self, a, ¦b): print(a, b)\n    @classmethod\n    def make(cls): return cls(1, 2)\nclass B(A): ...\nB(3, 4), A.make()",
      "cls(2, 1)",
      "B(4, 3)",
    ));
  test("comments stay with their items", () =>
    keeps(
      action(/left/),
      "def f(\n    a,  # first\n    ¦b,\n): print(a)\nf(\n    1,\n    2  # two\n)",
      "    b,\n    a,  # first\n",
      "    2,  # two\n    1,\n",
    ));

  test.each([
    [/left/, "def f(a, ¦b): ...\nprint(map(f, [], []))", /Not every call/],
    [/left/, "def f(a, ¦b): ...\nf(*[1, 2])", /unpacks/],
    [/left/, "def f(a, ¦b=1): ...", /not offered/],
    [/Remove/, "def f(¦a): ...\nf(print())", /side effects/],
    [/Remove/, "class A:\n    def f(self, ¦a): ...\nclass B(A):\n    def f(self, a): print(a)", /`a` is used/],
    [/left/, "class E(Exception):\n    def __init__(self, a, ¦b): ...\nprint(E(1, 2))", /Not every call/],
  ])("refuses %s in %j", (title, source, reason) => refuses(action(title), source, reason));
});

describe("moving a definition", () => {
  const to =
    (path) =>
    ({ workspace, file, offset }) =>
      ide.refactor(workspace, file, offset, { kind: "move", to: path });
  const inPackage = (a, main, more = {}) => ({ "p/__init__.py": "", "p/a.py": a, "main.py": main, ...more });

  test("to a new module, with its imports and its comment", () => {
    const files = inPackage(
      "import math\n\n\n# Why.\ndef ¦f():\n    return math.pi\n\n\ndef g():\n    return f()\n",
      "from p.a import f, g\nimport p.a\nprint(f(), g(), p.a.f())\n",
    );
    const after = expectSameOutput(outcomeOf(files, to("b.py")));
    expect(after["p/b.py"]).toBe("import math\n\n\n# Why.\ndef f():\n    return math.pi\n");
    expect(after["p/a.py"]).toBe("import math\n\nfrom p.b import f\n\n\ndef g():\n    return f()\n");
    expect(after["main.py"]).toContain("from p.b import f\nfrom p.a import g\n");
  });
  test("to a module that imports it", () =>
    keeps(
      to("b.py"),
      inPackage("def ¦f(): return 1\n", "from p.b import n\nprint(n)", { "p/b.py": "from .a import f\nn = f()\n" }),
      "def f(): return 1\n\n\nn = f()",
    ));
  test("two modules that need each other import late", () =>
    keeps(
      to("b.py"),
      inPackage("N = 2\ndef ¦f():\n    return N\nM = f()\n", "from p.a import f, M\nprint(f(), M)"),
      "    from p.a import N\n",
    ));
  test("a subclass leaves its base behind", () =>
    keeps(
      to("b.py"),
      inPackage(
        "class A: ...\nclass ¦B(A): ...\ndef make():\n    return B()\n",
        "from p.a import B, make\nprint(isinstance(make(), B))",
      ),
      "    from p.b import B\n",
    ));
  test("a class that its base registers needs confirmation", () => {
    const files = inPackage("class A:\n    def __init_subclass__(cls): ...\nclass ¦B(A): ...\n", "");
    expect(outcomeOf(files, to("b.py")).change.warning).toMatch(/`A` will see `B` only once/);
  });
  test("what only its annotations need is imported for checkers", () =>
    keeps(
      to("b.py"),
      inPackage(
        "import typing\nif typing.TYPE_CHECKING:\n    N = int\ndef ¦f(a: 'N'): return a\n",
        "from p.a import f\nprint(f(1))",
      ),
      "if TYPE_CHECKING:\n    from p.a import N",
    ));
  test("a name that its module lists stays there too", () =>
    keeps(
      to("b.py"),
      inPackage("NAMES = ['f']\ndef ¦f(): return 1\n", "from p import a\nprint(getattr(a, a.NAMES[0])())"),
    ));
  test("what a test patches in the old module still counts", () =>
    keeps(
      to("b.py"),
      inPackage(
        "from os import getpid\ndef ¦f():\n    return getpid()\n",
        "from unittest import mock\nfrom p.a import f\nwith mock.patch('p.a.getpid', lambda: 1): print(f())",
      ),
    ));

  test.each([
    ["class A: ...\nclass ¦B(A): ...\nb = B()", "", /import each other/],
    ["n = 0\ndef ¦f():\n    global n", "", /`global`/],
    ["def ¦f(): return len([])", "len = 1", /`len` means something else/],
    ["class A: ...\nclass ¦B(A): ...\ndef make(): return B()\nb = make()", "", /import each other/],
    ["n = 1\ndef ¦f(a=n): ...\nn = 2", "", /another value/],
    ["def ¦f(): ...", "f = 1", /already in use/],
  ])("refuses %j", (a, b, reason) => refuses(to("b.py"), inPackage(a, "", { "p/b.py": b }), reason));
});

describe("imports", () => {
  const files = (line) => ({
    "p/__init__.py": "",
    "p/a.py": "n = 1",
    "p/q/__init__.py": "",
    "p/q/b.py": line,
    "main.py": "from p.q.b import n\nprint(n)",
  });
  test("become absolute", () => keeps(action(/absolute/), files("¦from ..a import n"), "from p.a import n"));
  test("become relative", () => keeps(action(/relative/), files("¦from p.a import n"), "from ..a import n"));
  test("of other packages stay absolute", () => refuses(action(/relative/), files("¦from os import name as n")));

  const acting = { "z.py": "import os\nos.environ['X'] = '1'\nn = 1", "a.py": "n = 1", "b.py": "n = 1" };
  test.each([
    "import z\nimport a\n",
    "import b  # isort: skip\nimport a\n",
    "# isort: skip_file\nimport b\nimport a\n",
    "# isort: off\nimport b\nimport a\n# isort: on\n",
    "import b\n# isort: split\nimport a\n",
  ])("keep their order in %j", (main) => refuses(action(/^Organize/), { "main.py": main, ...acting }));
  test("are sorted otherwise", () =>
    keeps(action(/^Organize/), { "main.py": "import b\nimport a\nprint(a.n)", ...acting }, "import a\nimport b"));
  test.each([
    ["import abc\nimport sys\n\nimport a\n", "import abc\nimport json\nimport sys\n"],
    ["import sys  # isort: skip\nimport abc\n", "import abc\nimport json\n"],
    ["from . import a\n", "import json\n\nfrom . import a\n"],
  ])("are added in their group in %j", (head, expected) => {
    expect(
      outcomeOf({ "main.py": `${head}¦json.dumps(1)`, "a.py": "" }, action(/import json/)).after["main.py"],
    ).toContain(expected);
  });
});

describe("creating from a use", () => {
  test.each([
    [
      /function `area`/,
      "width = 2\n¦area(width, scale=1.5)\n",
      "def area(width: int, scale: float):\n    raise NotImplementedError\n\n\narea(",
    ],
    [/class `Missing`/, "raise ¦Missing('x')\n", "class Missing(Exception):\n    pass\n"],
    [/method `run`/, "class A:\n    pass\nA().¦run('x')\n", "class A:\n    def run(self, value: str):\n"],
    [
      /function `go`/,
      { "main.py": "import a\nasync def f():\n    await a.¦go()\n", "a.py": "n = 1\n" },
      "n = 1\n\n\nasync def go():\n",
    ],
    [/parameter `loud`/, "def f(a): ...\nf(1, ¦loud=True)\n", "def f(a, loud=None)"],
    [/parameter `size`/, "def f(*a):\n    return ¦size\n", "def f(*a, size=None)"],
  ])("%s", (title, source, expected) => {
    expect(Object.values(outcomeOf(source, action(title)).after).join("\n")).toContain(expected);
  });
});

describe("accepting a hint", () => {
  const hint = ({ file, offset, whole }) => {
    const settings = { variableTypes: true, callArgumentNames: true, returnTypes: true };
    const { edits } = ide.inlayHints(file, whole, settings).find((each) => each.offset === offset);
    return edits.length === 0 ? null : { files: [{ file, edits }] };
  };
  test.each([
    ["def f(a: list[int])¦:\n    return zip(a, a)\nprint(1)", '-> "zip[tuple[int, int]]"'],
    ["def f(a: list[int])¦:\n    return enumerate(a)\nprint(1)", "-> enumerate[int]"],
    ["def f(d: dict[str, int])¦:\n    return d.keys()\nprint(1)", "if TYPE_CHECKING:"],
    [
      {
        "main.py": "import a\nprint(1)",
        "a.py": "import b\nclass A: ...",
        "b.py": "def f()¦:\n    from a import A\n    return A()",
      },
      'if TYPE_CHECKING:\n    from a import A\ndef f() -> "A"',
    ],
    ["def same(fn): return fn\n@same\ndef f()¦:\n    return [1]", "def f() -> list[int]:"],
  ])("%j", (source, piece) => keeps(hint, source, piece));

  test.each([
    "def route(fn):\n    print(fn.__annotations__)\n    return fn\n@route\ndef f()¦:\n    return [1]",
    "routes = []\ndef route(fn):\n    routes.append(fn)\n    return fn\n@route\ndef f()¦:\n    return [1]",
    "class Meta(type): ...\nclass A(metaclass=Meta):\n    n¦ = len('')",
    "class A:\n    def f(self, size): ...\nclass B(A):\n    def f(self, n): ...\ndef g(a: A): a.f(¦1)",
    "class E(Exception):\n    def __init__(self, code): ...\nE(¦1)",
  ])("writes nothing in %j", (source) => refuses(hint, source));
});
