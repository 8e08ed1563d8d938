// Notebooks are read as IPython reads them, and tests as pytest does.

import { expect, test } from "vitest";
import { readPytestSettings } from "../../server/project/config/pytest.js";
import { notebook, project } from "./support.js";

const errorsIn = (...cells) =>
  project({ "a.ipynb": notebook(...cells) })
    .check()
    .stdout.match(/(?<=error\[)[\w-]+/g) ?? [];

test.each([
  [["display(In, Out, _, _3, get_ipython())"], []],
  [["%time total = 1", "total.upper()"], ["missing-attribute"]],
  [["%%capture --no-stderr shown\nprint(1)", "shown.show()", "hidden"], ["unresolved-reference"]],
  [["%%px --local\nimport os\nsize = 1", "%px from a import b", "os, size, b, other"], ["unresolved-reference"]],
  [["%%writefile a.py\nsize = 1", "size"], ["unresolved-reference"]],
  [["%run setup.py", "anything"], []],
  [["ls -la", "pwd", "cd /data/raw"], []],
  [["ls = 1", "ls - missing"], ["unresolved-reference"]],
  [["  size = 1\n  if size:\n      len()"], ["missing-argument"]],
  [
    [">>> for n in [1]:\n...     len()", "In [2]: if n:\n   ...:     n.upper()"],
    ["missing-argument", "missing-attribute"],
  ],
])("%j", (cells, errors) => {
  expect(errorsIn(...cells)).toEqual(errors);
});

test("a module has none of IPython's names", () => {
  expect(project({ "a.py": "display(1)\n" }).check().found).toEqual(["a.py:1 unresolved-reference"]);
});

test("the nearest conftest.py is imported, and pytest's `pythonpath` is searched", () => {
  const { check } = project({
    "pytest.ini": "[pytest]\npythonpath = helpers\n",
    "helpers/tools.py": "def pack(size): ...\n",
    "conftest.py": "",
    "tests/conftest.py": "def make(size): ...\n",
    "tests/test_a.py": "from conftest import make\nfrom tools import pack\nmake()\npack()\n",
  });
  expect(check().found).toEqual(["tests/test_a.py:3 missing-argument", "tests/test_a.py:4 missing-argument"]);
});

test.each([
  ["pytest.ini", "\uFEFF[pytest]\r\n# names\r\npython_files =\r\n    a.py ; first\r\n    b.py\r\nother = 1\r\n"],
  ["setup.cfg", "[flake8]\npython_files = c.py\n[tool:pytest]\npython_files: a.py b.py"],
  ["pyproject.toml", '[tool.pytest.ini_options]\npython_files = "a.py b.py"'],
  ["pyproject.toml", '[tool.pytest]\npython_files = ["a.py", "b.py",]'],
])("pytest's settings in %s", (file, text) => {
  expect(readPytestSettings((name) => (name === file ? text : "")).get("python_files")).toEqual(["a.py", "b.py"]);
});
