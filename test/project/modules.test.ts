import { readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { bundledDisplayPath, materializeStub } from "../../server/project/files/bundled.js";
import { Origin, RelativeImportProblem } from "../../server/project/model.js";
import { applyPatch } from "../../typeshed/apply-patch.js";
import { empty, open, SITE, venv } from "./support.js";

const STDLIB = "bundled:stdlib";
const site = (name) => `${SITE}/${name}`;
const EXTEND_PATH = '__path__ = __import__("pkgutil").extend_path(__path__, __name__)\n';

test.each([
  ["a package beats a module", ["m.pyi", "m/__init__.py"], "m", "m/__init__.py"],
  ["a stub beats source", ["m.py", "m.pyi"], "m", "m.pyi"],
  ["a module beats a bare folder", ["m.py", "m/x.py"], "m.x", null],
  ["case matters", ["M.py", "m.PY"], "m", null],
  ["a folder is not a file", ["m.py/x.py"], "m", null],
  ["extra paths come first", ["m.py", "extra/m.py"], "m", "extra/m.py"],
  ["src comes before the root", ["m.py", "src/m.py"], "m", "src/m.py"],
  ["src is no root if it is a package", ["src/__init__.py", "src/m.py"], "m", null],
  ["the project hides the standard library", ["json.py"], "json", "json.py"],
  ["but not built-in modules", ["sys.py"], "sys", `${STDLIB}/sys/__init__.pyi`],
  ["and not with a bare folder", ["json/data.py"], "json.decoder", `${STDLIB}/json/decoder.pyi`],
  ["the standard library hides site-packages", [site("enum.py")], "enum", `${STDLIB}/enum.pyi`],
  ["a backport fills a gap in it", [site("imp.py")], "imp", site("imp.py")],
  ["namespace packages merge", ["n/a.py", site("n/b.py")], "n.b", site("n/b.py")],
  ["a regular package hides earlier namespaces", ["n/a.py", site("n/__init__.py")], "n.a", null],
  ["and later packages", ["n/__init__.py", site("n/__init__.py"), site("n/b.py")], "n.b", null],
  ["a stub package wins", [site("p/__init__.py"), site("p-stubs/__init__.pyi")], "p", site("p-stubs/__init__.pyi")],
  ["but not over the project", ["p/__init__.py", site("p-stubs/__init__.pyi")], "p", "p/__init__.py"],
  [
    "complete stubs hide the package",
    [site("p/__init__.py"), site("p/x.py"), site("p-stubs/__init__.pyi")],
    "p.x",
    null,
  ],
  ["namespace stubs do not", [site("p/b.py"), site("p-stubs/a.pyi")], "p.b", site("p/b.py")],
  [
    "nor do stubs in an extra path",
    ["extra/p/__init__.pyi", site("p/__init__.py"), site("p/x.py")],
    "p.x",
    site("p/x.py"),
  ],
  [
    "a lone stub in an extra path wins",
    ["extra/p/q/x.pyi", site("p/__init__.py"), site("p/q/x.py")],
    "p.q.x",
    "extra/p/q/x.pyi",
  ],
  ["lone source there does not", ["extra/p/x.py", site("p/__init__.py"), site("p/x.py")], "p.x", site("p/x.py")],
  ["a compiled module exists", [site("p/_c.cpython-312-x86_64-linux-gnu.so")], "p._c", "compiled"],
  ["so does one for Windows", [site("c.cp312-win_amd64.pyd")], "c", "compiled"],
  ["its source is preferred", [site("c.abi3.so"), site("c.py")], "c", site("c.py")],
])("%s", (_, files, name, expected) => {
  const { find } = open({ ...venv(), ...empty("extra/", ...files) }, { extraSearchPaths: ["extra"] });
  expect(find(name)).toBe(expected);
});

test("partial stubs fall back on the package, and source is found behind stubs", () => {
  const files = empty(...["p/__init__.py", "p/a.py", "p/b.py", "p-stubs/__init__.pyi", "p-stubs/a.pyi"].map(site));
  const { find, show, program, file } = open({ ...venv(), ...files, [site("p-stubs/py.typed")]: "partial\n" });
  expect([find("p.a"), find("p.b")]).toEqual([site("p-stubs/a.pyi"), site("p/b.py")]);
  expect(show(program.resolveSourceModule("p.a", null))).toBe(site("p/a.py"));
  expect(program.listModules(program.resolveModule("p", null))).toEqual(["a", "b"]);
  expect(["p-stubs/a.pyi", "p/a.py"].map((name) => file(site(name)).module().name)).toEqual(["p.a", "p.a"]);
});

test("legacy namespace packages merge", () => {
  const { find } = open({ ...venv(), "n/__init__.py": EXTEND_PATH, ...empty(site("n/__init__.py"), site("n/b.py")) });
  expect([find("n"), find("n.b")]).toEqual(["n/__init__.py", site("n/b.py")]);
});

test("linked packages resolve, and a loop of links does not", () => {
  const { find, at } = open(empty("real/__init__.py"));
  symlinkSync("real", at("linked"));
  symlinkSync("loop", at("loop"));
  expect([find("linked"), find("loop")]).toEqual(["linked/__init__.py", null]);
});

test("the importer's folders are the last resort, except packages", () => {
  const { find } = open(empty("t/helper.py", "t/p/__init__.py", "t/p/inner.py", "t/p/a.py", "t/json.py", "u/b.py"));
  expect([find("helper", "t/p/a.py"), find("inner", "t/p/a.py"), find("helper", "u/b.py")]).toEqual([
    "t/helper.py",
    null,
    null,
  ]);
  expect(find("json", "t/p/a.py")).toBe(`${STDLIB}/json/__init__.pyi`);
});

describe("names of files", () => {
  test("relative imports", () => {
    const { program, file } = open(empty("p/q/__init__.py", "p/q/0001_m.py", "top.py", "a-b/m.py"));
    const absolute = (name, level, rest) => program.absoluteModuleName(file(name), level, rest);
    expect(absolute("p/q/__init__.py", 1, "x")).toBe("p.q.x");
    expect(absolute("p/q/0001_m.py", 2, null)).toBe("p");
    expect(absolute("p/q/0001_m.py", 3, null)).toBe(RelativeImportProblem.TooManyDots);
    expect(absolute("top.py", 1, "x")).toBe(RelativeImportProblem.TooManyDots);
    expect(absolute("a-b/m.py", 1, "x")).toBe(RelativeImportProblem.UnknownCurrentModule);
  });

  test("under a folder that is no identifier, names start at the nearest manifest", () => {
    expect(open(empty("a-b/pyproject.toml", "a-b/t/m.py")).file("a-b/t/m.py").moduleName()).toBe("t.m");
  });

  test("a package off the search path imports itself, not a namesake", () => {
    const files = empty(
      "app/__init__.py",
      "app/db.py",
      "my-demo/app/__init__.py",
      "my-demo/app/db.py",
      "my-demo/app/m.py",
    );
    for (const request of [{}, { project: "app" }]) {
      const { file, find } = open(files, request);
      expect([file("my-demo/app/m.py").module().name, find("app.db", "my-demo/app/m.py")]).toEqual([
        "app.m",
        "my-demo/app/db.py",
      ]);
    }
  });

  test("a run that starts inside a package knows the package", () => {
    const { file, find } = open(empty("p/__init__.py", "p/q/__init__.py", "p/q/m.py", "p/x.py"), { cwd: "$ROOT/p/q" });
    expect([file("p/q/m.py").moduleName(), find("p.x")]).toEqual(["p.q.m", "p/x.py"]);
  });

  test("an environment inside the project is not first-party code", () => {
    const { file, program } = open({ ...venv(), ...empty(site("m.py")) });
    expect(file(site("m.py")).origin).toBe(Origin.SitePackages);
    expect(file(site("m.py")).module()).toBe(program.resolveModule("m", null));
  });
});

describe("the standard library", () => {
  test("modules come and go with versions", () => {
    const [old, recent] = ["3.10", "3.13"].map((pythonVersion) => open({}, { pythonVersion }));
    const names = ["tomllib", "asyncio.taskgroups", "cgi"];
    expect(names.map((name) => old.find(name) !== null)).toEqual([false, false, true]);
    expect(names.map((name) => recent.find(name) !== null)).toEqual([true, true, false]);
    expect(old.program.listModules(null).filter((name) => names.includes(name))).toEqual(["cgi"]);
    expect(old.program.explainUnresolved("tomllib").join()).toMatch(
      /added in Python 3.11.*3.10 is assumed.*--python-version/,
    );
    expect(recent.program.explainUnresolved("cgi")[0]).toMatch(/removed in Python 3.13/);
    expect(recent.program.explainUnresolved("zzz").join()).toMatch(/first-party code.*standard library/);
  });

  test("its own imports ignore the project's files", () => {
    const { program } = open(empty("enum.py"));
    expect(program.resolveModule("enum", program.standardModule("re").file)).toBe(program.standardModule("enum"));
    expect(program.standardModule("enum").file.origin).toBe(Origin.StandardLibrary);
  });

  test("stubs are read from the pack", () => {
    const { file } = open({}).program.standardModule("ty_extensions._internal");
    expect(bundledDisplayPath(file.path)).toBe("stdlib/ty_extensions/_internal.pyi");
    expect(file.text()).toBe(readFileSync("typeshed/extensions/ty_extensions/_internal.pyi", "utf8"));
    expect(file.parsed().errors).toEqual([]);
  });

  test("another typeshed replaces it, apart from the extensions", () => {
    const files = {
      "ts/stdlib/VERSIONS": "old: 3.0-3.8\nnew: 3.9-\n",
      ...empty("ts/stdlib/old.pyi", "ts/stdlib/new.pyi"),
    };
    const { find } = open(files, { typeshed: "ts" });
    expect(["old", "new", "os"].map((name) => find(name))).toEqual([null, "ts/stdlib/new.pyi", null]);
    expect(find("ty_extensions._internal")).toBe(`${STDLIB}/ty_extensions/_internal.pyi`);
  });

  test("a stub's real copy stands for the stub, and is repaired if edited", () => {
    const { program, root } = open({});
    vi.stubEnv("XDG_CACHE_HOME", root);
    onTestFinished(() => vi.unstubAllEnvs());
    const { file } = program.standardModule("os.path");
    const copy = materializeStub(file.path);
    expect(program.file(copy)).toBe(file);
    writeFileSync(copy, "edited");
    expect(readFileSync(materializeStub(file.path), "utf8")).toBe(file.text());
    expect(readdirSync(dirname(copy))).toEqual(["path.pyi"]);
  });

  test("a patch stays in its class and fails when it no longer applies", () => {
    const text = "class A:\n    x: int\nclass B:\n    x: int\n    y: int\n";
    const patch = { file: "m.pyi", inClass: "A", find: "x: int", replace: "x: str" };
    expect(applyPatch(text, patch)).toBe(text.replace("int", "str"));
    expect(() => applyPatch(text, { ...patch, find: "y: int" })).toThrow(/class A of m.pyi/);
  });
});
