// `tyto coverage` and `tyto check --statistics`.

import { expect, test } from "vitest";
import { AS_JSON, parsedAs, toolProject } from "./support.js";

const SHOP = {
  "shop/__init__.py": "from ._cart import Cart\n",
  "shop/_cart.py": `class Cart:
    def __init__(self, owner, size: int) -> None:
        self.owner = owner

    def greet(self) -> None:
        print(self.owner.name.title())

    def _hidden(self, a): ...

def internal(b): ...
`,
};

test("counts each kind, and ranks a cause by all that it makes unknown", () => {
  const { total, ranking, packages } = parsedAs("coverage", toolProject(SHOP).run(["coverage", AS_JSON]));
  expect(total.parameters).toEqual({ known: 1, partial: 0, unknown: 3 });
  expect(total.returns).toEqual({ known: 4, partial: 0, unknown: 0 });
  expect(total.expressions.unknown).toBe(5);
  expect(packages.map(({ name }) => name)).toEqual(["shop"]);
  expect(ranking[0]).toMatchObject({
    kind: "parameter",
    name: "shop._cart.Cart.__init__(owner)",
    count: 7,
    location: { start: { line: 2 } },
  });
});

test("doing what it ranks first makes that much known", () => {
  const { run, write } = toolProject({ "a.py": "def f(x):\n    y = x.upper()\n    print(y.lower())\n" });
  expect(run(["coverage"]).stdout).toMatch(/7 +Annotate the parameter `a.f\(x\)` at a.py:1:7/);
  expect(run(["coverage", "--fail-under", "100"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("under 100%"),
  });
  write({ "a.py": "def f(x: str):\n    y = x.upper()\n    print(y.lower())\n" });
  expect(run(["coverage", "--fail-under", "100"]).status).toBe(0);
});

test("ranks libraries that are untyped or missing", () => {
  const { run } = toolProject({
    ".venv/pyvenv.cfg": "version = 3.11.0\n",
    ".venv/lib/python3.11/site-packages/lxml/__init__.py": "def parse(x):\n    return x\n",
    "a.py": "import lxml, absent\nprint(lxml.parse(1).a.b.c, absent.x)\n",
  });
  const { ranking } = parsedAs("coverage", run(["coverage", AS_JSON]));
  expect(ranking).toMatchObject([
    { kind: "stubs", name: "lxml", distribution: "types-lxml", count: 4 },
    { kind: "import", name: "absent", count: 2 },
  ]);
});

test("`--public` follows exports into private modules, and counts nothing else", () => {
  const { total } = parsedAs("coverage", toolProject(SHOP).run(["coverage", "--public", AS_JSON]));
  expect(total.parameters).toEqual({ known: 1, partial: 0, unknown: 1 });
  expect(total.returns.known).toBe(2);
  expect(total.expressions).toEqual({ known: 0, partial: 0, unknown: 0 });
});

test("overwrites a page only when asked, and refuses bad input", () => {
  const { run, read } = toolProject({ ...SHOP, "page.html": "mine" });
  expect(run(["coverage", "--html", "page.html"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--force"),
  });
  expect(read("page.html")).toBe("mine");
  expect(run(["coverage", "--html", "page.html", "--force"]).status).toBe(0);
  expect(read("page.html")).toContain("<mark");
  expect(run(["coverage", "nowhere"])).toMatchObject({ status: 2, stderr: expect.stringContaining("nowhere") });
  expect(run(["coverage", "--fail-under", "101"]).status).toBe(2);
  expect(run(["coverage", "-c", "broken ="]).status).toBe(2);
});

test("`check --statistics` counts by rule and by folder", () => {
  const { run } = toolProject({ "a.py": "x\ny\n", "p/b.py": "len()\nz\nw\n" });
  const result = run(["check", "--statistics", AS_JSON]);
  const { total, rules, folders } = parsedAs("statistics", result);
  expect([result.status, total, rules.map(({ count }) => count)]).toEqual([1, 5, [4, 1]]);
  expect(folders).toEqual([
    { name: "p", count: 3 },
    { name: ".", count: 2 },
  ]);
  expect(run(["check", "--statistics"]).stdout).toMatch(/ 1 {2}missing-argument\n\nCount {2}Folder\n +3 {2}p\n/);
  expect(run(["check", "--statistics", "--output-format=sarif"]).status).toBe(2);
});
