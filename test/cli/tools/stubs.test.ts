// `tyto stubs`.

import { expect, test } from "vitest";
import { toolProject } from "./support.js";

const SITE = ".venv/lib/python3.11/site-packages";
const LIBRARY = {
  ".venv/pyvenv.cfg": "version = 3.11.0\n",
  [`${SITE}/lib/__init__.py`]: "from .core import Shape, area\nif input():\n    raise SystemExit\n",
  [`${SITE}/lib/compat.py`]:
    "try:\n    from pathlib import Path\nexcept ImportError:\n    Path = None\nfrom decimal import Decimal\n",
  [`${SITE}/lib/core.py`]: `import enum, os
from dataclasses import dataclass, field
from typing import TypeVar
from .compat import Decimal
T = TypeVar("T")
SIDES = 4
class Kind(enum.Enum):
    FLAT = 1
@dataclass
class Box:
    size: Decimal
    tags: list[str] = field(default_factory=list)
class Shape:
    def __init__(self, name="x", /, *, scale=None):
        self.count = 0
        self._secret = os.sep
    @property
    def label(self):
        return f"{self.count}"
    async def walk(self):
        yield 1
def area(shape: T) -> T:
    return shape
if __name__ == "__main__":
    demo = Shape()
`,
};

test("describes an installed library, in stubs that check and are then used", () => {
  const { run, read, check, write } = toolProject({ ...LIBRARY, "a.py": "" });
  expect(run(["stubs", "lib"]).stdout).toBe("Wrote 3 stubs to typings\n");
  expect(read("typings/lib/__init__.pyi")).toBe("from lib.core import Shape as Shape, area as area\n");
  const stub = read("typings/lib/core.pyi");
  for (const line of [
    "from decimal import Decimal",
    'T = TypeVar("T")',
    "SIDES: int",
    "    FLAT = 1",
    "    tags: list[str] = ...",
    "    count: int",
    '    def __init__(self, name: str = "x", /, *, scale=None) -> None: ...',
    "    @property\n    def label(self) -> str: ...",
    "    def walk(self) -> AsyncIterator[int]: ...",
    "def area(shape: T) -> T: ...",
  ])
    expect(stub).toContain(`${line}\n`);
  expect(stub).not.toMatch(/_secret|demo|\bos\b/);
  write({ "a.py": "from lib import Shape\nShape(1)\n" });
  expect(check("--extra-search-path", "typings").found).toEqual(["a.py:2 invalid-argument-type"]);
});

test("overwrites only when asked, and names a package that is not there", () => {
  const { run, read } = toolProject({ "mod.py": "def f():\n    return 1\n", "out/mod.pyi": "mine" });
  expect(run(["stubs", "mod", "-o", "out"])).toMatchObject({ status: 2, stderr: expect.stringContaining("--force") });
  expect(read("out/mod.pyi")).toBe("mine");
  run(["stubs", "mod", "-o", "out", "--force"]);
  expect(read("out/mod.pyi")).toBe("def f() -> int: ...\n");
  expect(run(["stubs", "absent"])).toMatchObject({ status: 2, stderr: expect.stringContaining("`absent`") });
  expect(run(["stubs", "../mod"]).status).toBe(2);
});
