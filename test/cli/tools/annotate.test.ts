// `tyto annotate`.

import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { notebook } from "../support.js";
import { toolProject } from "./support.js";

function annotated(source, others = {}) {
  const { run, read } = toolProject({ "a.py": source, ...others });
  expect(run(["annotate"])).toMatchObject({ status: 0, stderr: "" });
  return read("a.py");
}

test.each([
  ["literals as their class", 'def f(x):\n    return "a" if x else "b"\n', "def f(x) -> str:"],
  ["a result that may be missing", "def f(x):\n    if x:\n        return 1\n", "def f(x) -> int | None:"],
  ["a generator", "def f():\n    yield 1\n", "def f() -> Iterator[int]:"],
  ["a coroutine", "async def f():\n    return 1.5\n", "async def f() -> float:"],
  ["overloads that agree", 'def f(x):\n    text = "".join(x)\n    return text\n', "def f(x) -> str:"],
  ["a default", "def f(x=False, *, y = 1): ...\n", "def f(x: bool = False, *, y: int = 1)"],
  ["calls, with a default of None", 'def f(x=None): ...\nf("a")\nf(x="b")\n', "def f(x: str | None = None)"],
  [
    "the base of what is passed",
    "class A: ...\nclass B(A): ...\nclass C(A): ...\ndef f(x): ...\nf(B())\nf(C())\n",
    "def f(x: A)",
  ],
  ["what it is handed on to", "def g(n: int): ...\ndef f(x):\n    g(x)\n", "def f(x: int)"],
  [
    "an override",
    "class A:\n    def m(self, x: bytes) -> int: ...\nclass B(A):\n    def m(self, x):\n        return x.foo\n",
    "def m(self, x: bytes) -> int:\n        return",
  ],
  [
    "a base, with room for its overrides",
    "class A:\n    def m(self):\n        return None\nclass B(A):\n    def m(self):\n        return 1\n",
    "def m(self) -> int | None:",
  ],
  ["an empty container", "def f():\n    items = []\n    items.append(1)\n", "items: list[int] = []"],
  ["a class that is not yet defined", "def f():\n    return A()\nclass A: ...\n", 'def f() -> "A":'],
  [
    "what an earlier round made known",
    "def f(x):\n    return x.upper()\ndef g(y):\n    return f(y)\ng(str())\n",
    "def g(y: str) -> str:",
  ],
  [
    "a result whose other path is known only later",
    "def first(x):\n    return x\ndef f(c):\n    if c:\n        return 1\n    return first('a')\n",
    "def f(c) -> int | str:",
  ],
  [
    "the same for a generator",
    "def first(x):\n    yield x\ndef f():\n    yield 1\n    yield from first('a')\n",
    "def f() -> Iterator[int | str]:",
  ],
  [
    "the one class that is known, when no more can be learnt",
    "def f(c):\n    if c:\n        return 1\n    return c.size()\n",
    "def f(c) -> int:",
  ],
  [
    "under a decorator that only wraps",
    "def d(f):\n    def w(*a):\n        return f(*a)\n    return w\n@d\ndef g():\n    return 1\n",
    "def g() -> int:",
  ],
])("writes %s", (_, source, expected) => {
  expect(annotated(source)).toContain(expected);
});

test.each([
  ["a parameter that also gets unknown values", "def f(x): ...\nf(1)\nf(eval(''))\n", "def f(x)"],
  ["one that is tested for another class", "def f(x):\n    if isinstance(x, bytes): ...\nf(1)\n", "def f(x)"],
  ["one that is rebound to another class", "def f(x):\n    x = str(x)\nf(1)\n", "def f(x)"],
  ["one whose attributes the argument lacks", "def f(x):\n    x.read()\nf(1)\n", "def f(x)"],
  [
    "a list that another function fills too",
    "def fill(into):\n    into.append('a')\ndef f():\n    items = []\n    items.append(1)\n    fill(items)\n",
    "def fill(into) -> None:\n    into.append('a')\ndef f() -> None:\n    items = []",
  ],
  ["a sentinel", "MISSING = object()\ndef f(x=MISSING): ...\n", "def f(x=MISSING)"],
  [
    "a call that is meant to fail",
    "def f(x): ...\ndef t(self):\n    with self.assertRaises(TypeError):\n        f(1)\n",
    "def f(x)",
  ],
  ["a result that may be an argument", "def f(x):\n    if x:\n        return x\n    return 1\n", "def f(x):"],
  ["a method left to subclasses", "class A:\n    def m(self):\n        raise NotImplementedError\n", "def m(self):"],
  [
    "a function that a decorator may inspect",
    "seen = []\ndef d(f):\n    seen.append(f)\n    return f\n@d\ndef g(x=1):\n    return 1\n",
    "def g(x=1):",
  ],
  ["one with a type comment", "def f(x=1):\n    # type: (int) -> int\n    return x\n", "def f(x=1):"],
])("leaves out %s", (_, source, expected) => {
  expect(annotated(source)).toContain(expected);
});

test("imports what it needs once, closes no cycle, and leaves a program that runs", () => {
  const { run, read, root, check } = toolProject({
    "a.py": "def first(box):\n    return box.size\n\n\ndef second(box):\n    return box.size\n",
    "b.py": "import a\n\n\nclass Box:\n    size = 2\n\n\nprint(a.first(Box()) + a.second(Box()))\n",
  });
  expect(run(["annotate"]).stdout).toBe("Annotated 2 results, 2 parameters and 0 variables in 1 file\n");
  expect(read("a.py").match(/import Box/g)).toHaveLength(1);
  expect(read("a.py")).toContain('def second(box: "Box") -> int:');
  expect(execFileSync("python3", ["b.py"], { cwd: root, encoding: "utf8" })).toBe("4\n");
  expect(check().found).toEqual([]);
  expect(run(["annotate"]).stdout).toBe("Nothing was annotated\n");
});

test("never imports a class that only a script's main block defines", () => {
  const demo = 'import a\nif __name__ == "__main__":\n    class Demo: ...\n    a.f(Demo())\n';
  expect(annotated("def f(x): ...\n", { "b.py": demo })).toBe("def f(x) -> None: ...\n");
});

test("`--diff` changes nothing, and a path limits what is written but not the evidence", () => {
  const { run, read } = toolProject({ "a.py": "def f(x): ...\n", "b.py": "from a import f\ndef g():\n    f(1)\n" });
  const { status, stdout } = run(["annotate", "--diff", "a.py"]);
  expect(status).toBe(1);
  expect(stdout).toContain("+def f(x: int) -> None: ...");
  expect(stdout).not.toContain("b.py");
  expect(read("a.py")).toBe("def f(x): ...\n");
});

test("keeps line ends, edits notebooks, and leaves a broken file alone", () => {
  const broken = "def f():\n    return 1\n\nx = = 1\n";
  const { run, read } = toolProject({
    "a.py": "def f():\r\n    yield 1\r\n",
    "b.py": broken,
    "c.ipynb": notebook("def f():\n    return 1\n"),
  });
  expect(run(["annotate"]).stderr).toContain("`b.py` was left out: it has syntax errors");
  expect(read("a.py")).toMatch(/^from .* import Iterator\r\n(?:\r\n)*def f\(\) -> Iterator\[int\]:\r\n/);
  expect(read("b.py")).toBe(broken);
  expect(JSON.parse(read("c.ipynb")).cells[0].source[0]).toBe("def f() -> int:\n");
});

test("writes the same with one thread as with three", () => {
  const files = Object.fromEntries(
    ["1", '"a"', "None", "2"].map((value, index) => [`m${index}.py`, `from a import f\nf(${value})\n`]),
  );
  const { run } = toolProject({ "a.py": "def f(x):\n    return [x]\n", ...files });
  const [one, three] = ["1", "3"].map(
    (count) => run(["annotate", "--diff"], { env: { TYTO_MAX_PARALLELISM: count } }).stdout,
  );
  expect(one).toContain("def f(x: int | str | None)");
  expect(three).toBe(one);
});
