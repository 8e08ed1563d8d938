// `tyto unused`.

import { expect, test } from "vitest";
import { AS_JSON, parsedAs, toolProject } from "./support.js";

function unusedIn(library, others = {}, ...flags) {
  const { run } = toolProject({ "app/__init__.py": "", "app/a.py": library, "main.py": "import app.a\n", ...others });
  return parsedAs("unused", run(["unused", AS_JSON, ...flags])).unused.map(({ name }) => name.replace("app.a.", ""));
}

test("lists what nothing refers to, recursion and docstrings aside", () => {
  const library = `LIMIT = 1
def loop():
    """See LIMIT."""
    loop()
class Dead:
    def inner(self): ...
class Live:
    def spare(self): ...
    def needed(self): ...
`;
  expect(unusedIn(library, { "b.py": "from app.a import Live\ndef f(x):\n    x.needed()\n" })).toEqual([
    "LIMIT",
    "loop",
    "Dead",
    "Live.spare",
  ]);
});

test.each([
  ["`__all__`", '__all__ = ["A"]\nclass A:\n    def method(self): ...\n', {}],
  ["a package's export", "class A:\n    def method(self): ...\n", { "app/__init__.py": "from .a import A\n" }],
  [
    "an entry point",
    "def start(): ...\n",
    { "pyproject.toml": '[project]\nname = "app"\n[project.scripts]\napp = "app.a:start"\n' },
  ],
  ["a template", "def shown(): ...\n", { "page.html": "{{ shown }}" }],
  ["an override", "import threading\nclass A(threading.Thread):\n    def run(self): ...\nA()\n", {}],
  ["a library's callback", "import cmd\nclass A(cmd.Cmd):\n    def do_it(self, line): ...\nA()\n", {}],
  ["a decorator", "import atexit\n@atexit.register\ndef bye(): ...\n", {}],
  ["a name that is put together", 'class A:\n    def on_key(self): ...\ngetattr(A(), f"on_{input()}")\n', {}],
  ["a module that is used as a value", "DEBUG = True\n", { "main.py": "from app import a\nprint(a)\n" }],
  ["a module that is loaded by name", "", { "app/plugin.py": "def activate(): ...\n" }],
  [
    "a test case outside the tests",
    "import unittest\nclass Check(unittest.TestCase):\n    def testIt(self): ...\n",
    {},
  ],
  ["a test runner's hook", "def before_all(context): ...\n", {}],
  [
    "a file that is not checked",
    "def helper(): ...\n",
    { "tyto.toml": 'src.exclude = ["gen"]\n', "gen/x.py": "from app.a import helper\n" },
  ],
])("counts %s as a use", (_, library, others) => {
  expect(unusedIn(`${library}def _dead(): ...\n`, others).filter((name) => name !== "_dead")).toEqual([]);
});

test("takes a library's public names for its interface, unless told otherwise", () => {
  const library = "def offered(): ...\ndef _dead(): ...\n";
  expect(unusedIn(library, { "app/py.typed": "" })).toEqual(["_dead"]);
  expect(unusedIn(library, { "app/py.typed": "" }, "--include-public")).toEqual(["offered", "_dead"]);
});

test("says by its exit code whether it found anything", () => {
  const { run } = toolProject({ "a.py": "def _dead(): ...\n", "b.py": "" });
  expect(run(["unused"])).toMatchObject({
    status: 1,
    stdout: "a.py:1:5: unused function `a._dead`\nFound 1 unused definition\n",
  });
  expect(run(["unused", "b.py"])).toMatchObject({ status: 0, stdout: "Nothing is unused\n" });
});
