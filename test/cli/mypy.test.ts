// A project that is set up for mypy is checked as mypy would check it.

import { describe, expect, test } from "vitest";
import { PRESETS } from "../../server/project/config/presets.js";
import { compilePathRegex } from "../../server/project/config/python-regex.js";
import { mypyCodes, ruleFlags, rulesDisabledBy, rulesOfFlag } from "../../server/project/other-checkers/mypy-codes.js";
import { pyrightReports, rulesCoveredBy } from "../../server/project/other-checkers/pyright-rules.js";
import { isRule } from "../../server/rules/registry/rules.js";
import { project } from "./support.js";

const UNTYPED = "def f(a):\n    len(1)\n";
const BUG = "len(1)\n";
const under = (settings, files) => project({ "mypy.ini": `[mypy]\n${settings}\n`, ...files });

test("every table names rules that exist", () => {
  const named = [
    ...mypyCodes().flatMap(rulesDisabledBy),
    ...ruleFlags().flatMap(rulesOfFlag),
    ...pyrightReports().flatMap(rulesCoveredBy),
    ...Object.values(PRESETS).flatMap((preset) => Object.keys(preset().rules ?? {})),
  ];
  expect(named.filter((name) => name !== "all" && !isRule(name))).toEqual([]);
});

describe("the files that hold the settings", () => {
  test.each([
    ["mypy.ini", "\uFEFF[mypy]\r\n; why\r\nCheck_Untyped_Defs = yes\r\n"],
    [".mypy.ini", "[DEFAULT]\ncheck_untyped_defs: 1\n[mypy]"],
    ["setup.cfg", "[flake8]\nbroken\n[mypy]\n  check_untyped_defs=On\n  pretty = True"],
    ["pyproject.toml", "[tool.mypy]\ncheck_untyped_defs = true"],
    ["pyproject.toml", '[tool.mypy]\nno_check_untyped_defs = "False"'],
  ])("%s: %j", (name, text) => {
    expect(project({ [name]: text, "a.py": UNTYPED }).check().found).toEqual(["a.py:2 invalid-argument-type"]);
  });

  test("without the flag, only annotated functions are reported on", () => {
    const files = { "a.py": `${UNTYPED}def g(a: int):\n    len(1)\n    def h():\n        len(1)\n` };
    expect(under("", files).check().found).toEqual(["a.py:4 invalid-argument-type"]);
  });

  test("Tyto's own settings come first, and can ask for mypy's", () => {
    const { check, write } = under("ignore_errors = True", { "a.py": BUG, "tyto.toml": "" });
    expect(check().status).toBe(1);
    write({ "tyto.toml": 'preset = "mypy"' });
    expect(check().status).toBe(0);
  });

  test("a file can be named, and is found from a folder below it", () => {
    const { check, run } = under("ignore_errors = True", { "pkg/a.py": BUG, "ci/other.ini": "[mypy]" });
    expect(run(["check"], { cwd: "pkg" }).status).toBe(0);
    expect(check("--config-file=ci/other.ini").status).toBe(1);
  });
});

test("`files` and `exclude` choose the files, and a named folder is checked anyway", () => {
  const settings = "files = app,\n  tools/*.py\nexclude = (?x)(\n    ^app/old/  # legacy\n    | _pb2\\.py$\n  )";
  const names = ["app/a", "app/a_pb2", "app/old/b", "app/stubbed", "tools/c", "docs/d"];
  const { check } = under(settings, {
    ...Object.fromEntries(names.map((name) => [`${name}.py`, BUG])),
    "app/stubbed.pyi": "",
  });
  expect(check().found).toEqual(["app/a.py:1 invalid-argument-type", "tools/c.py:1 invalid-argument-type"]);
  expect(check("docs").found).toEqual(["docs/d.py:1 invalid-argument-type"]);
});

test.each([
  ["(?i)\\AGEN/", "gen/", "a/gen/"],
  ["(?P<x>a)/(?P=x)\\Z", "a/a", "a/b"],
  ["(?x) [ #] b{,2} $", "a#b", "ab"],
])("the expression %s", (text, matching, other) => {
  const { regex } = compilePathRegex(text, "/");
  expect([regex.test(matching), regex.test(other)]).toEqual([true, false]);
});

test("search paths, version and platform", () => {
  const files = {
    "lib/tool.py": "",
    "a.py": 'import sys, tool, tomllib\nif sys.platform == "win32":\n    len(1)\n',
  };
  const settings = "mypy_path = $MYPY_CONFIG_FILE_DIR/lib:gone\npython_version = 3.10\nplatform = win32";
  expect(under(settings, files).check().found).toEqual(["a.py:1 import-not-found", "a.py:3 invalid-argument-type"]);
});

test("the most specific section wins, wherever it stands", () => {
  const settings = "[mypy-app.old.kept]\nignore_errors = False\n[mypy-app.old.*, *.gen]\nignore_errors = True";
  const names = ["src/app/old/__init__", "src/app/old/kept", "src/app/gen", "src/app/older"];
  expect(under(settings, Object.fromEntries(names.map((name) => [`${name}.py`, BUG]))).check().found).toEqual([
    "src/app/old/kept.py:1 invalid-argument-type",
    "src/app/older.py:1 invalid-argument-type",
  ]);
});

test("missing imports are excused by the module that is imported", () => {
  const toml = '[[tool.mypy.overrides]]\nmodule = ["one.*",]\nignore_missing_imports = true';
  const files = { "pyproject.toml": toml, "a.py": "import one\nimport one.sub\nimport two\n" };
  expect(project(files).check().found).toEqual(["a.py:3 import-not-found"]);
});

test("codes and flags set the rules, and a flag beats `strict`", () => {
  const files = { "a.py": 'def f(a) -> int:\n    len(1)\n    return ""\nx: list = []\n' };
  expect(under("allow_any_generics = True\nstrict = True\ndisable_error_code = arg-type", files).check().found).toEqual(
    ["a.py:1 missing-parameter-annotation", "a.py:3 invalid-explicit-return"],
  );
});

test("`implicit_optional` lets `None` in, and then it has to be ruled out", () => {
  const files = { "a.py": "def f(a: str = None) -> None:\n    a.upper()\nf(None)\n" };
  expect(under("implicit_optional = True", files).check().found).toEqual(["a.py:2 missing-union-attribute"]);
});

test("what is stored in an inferred collection or attribute has to fit it", () => {
  const files = { "a.py": "class A:\n    n = 0\nA().n = ''\nsizes = [1]\ndef f() -> None:\n    sizes.append('')\n" };
  expect(under("", files).check().found).toEqual(["a.py:3 invalid-assignment", "a.py:6 invalid-argument-type"]);
});

test("a faulty setting has a position, and the check goes on", () => {
  const settings =
    "strict = maybe\nwarn_return_ani = 1\nexclude = (\nplugins = mine\nstray\n[mypy-a*]\nignore_errors = 1";
  const { check, run } = under(settings, { "a.py": BUG });
  const { found, status, stdout } = check();
  expect(found).toEqual([
    "a.py:1 invalid-argument-type",
    ...[2, 3, 4].map((line) => `mypy.ini:${line} invalid-configuration`),
    "mypy.ini:5 unsupported-setting",
    ...[6, 7].map((line) => `mypy.ini:${line} invalid-configuration`),
  ]);
  expect([status, stdout]).toEqual([1, expect.stringContaining("mypy.ini:2:10")]);
  expect(run(["explain", "environment"]).stdout).toMatch(/Preset\n {2}mypy\n.*mypy\.ini[\s\S]*counterpart\n {2}mine/);
});

describe("comments", () => {
  test.each([
    [`# mypy: ignore-errors\n${BUG}`, []],
    [`x = "# mypy: ignore-errors"\n${BUG}`, [2]],
    [`# mypy: disable-error-code="index, arg-type"\n${BUG}len()\n`, [3]],
    [`# mypy: check-untyped-defs\n${UNTYPED}`, [3]],
    ["x = [  # type: ignore[arg-type]\n    len(1),\n]\n", []],
    ["x = [\n    1,  # type: ignore\n    len(1),\n]\n", [3]],
    ["import gone  # type: ignore\nfrom gone import a\nimport lost\n", [3]],
    ["x = 1  # ty: ignore[invalid-assignment]\ny = 1  # tyto: ignore[invalid-assignment]\n", [2]],
  ])("%j", (text, lines) => {
    const { found } = under("", { "a.py": text }).check();
    expect(found.map((each) => Number(/:(\d+)/.exec(each)[1]))).toEqual(lines);
  });

  test("they do not count under another preset", () => {
    expect(project({ "a.py": `# mypy: ignore-errors\n${BUG}` }).check().status).toBe(1);
  });

  test("`--fix` leaves what mypy may need, also under Tyto's own settings", () => {
    const kept = "from typing import cast\nx = 1  # type: ignore\ncast(int, len(''))\n";
    const { check, read } = under("", { "a.py": `${kept}def f(a: int):\n    return cast(int, a)\n`, "tyto.toml": "" });
    check("--fix");
    expect(read("a.py")).toBe(`${kept}def f(a: int):\n    return a\n`);
  });
});
