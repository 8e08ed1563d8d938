import { chmodSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { empty, open, SITE, venv } from "./support.js";

const FILES = empty("a.py", "notes.txt", "src/b.pyi", "src/dist/c.py", "src/run", "tests/d.ipynb", "tests/deep/e.py");
const EVERYTHING = ["a.py", "src/b.pyi", "tests/d.ipynb", "tests/deep/e.py"];

test.each([
  ["", EVERYTHING],
  ['include = ["."]', EVERYTHING],
  ['include = ["src", "*.py"]', ["a.py", "src/b.pyi"]],
  ['include = ["**/deep/"]', ["tests/deep/e.py"]],
  ['include = ["src/run", "*.txt"]', ["src/run"]],
  ['include = ["tests"]\nexclude = ["**/*.ipynb"]', ["tests/deep/e.py"]],
  ['exclude = ["e.py", "deep", "a.py/"]', EVERYTHING],
  ['exclude = ["**/a.py", "**/tests"]', ["src/b.pyi"]],
  ['exclude = ["./tests/", "!**/dist/"]', ["a.py", "src/b.pyi", "src/dist/c.py"]],
  ['exclude = ["tests/**", "!tests/d.ipynb"]', ["a.py", "src/b.pyi", "tests/d.ipynb"]],
  ['exclude = ["tests", "!tests/d.ipynb"]', ["a.py", "src/b.pyi"]],
  ['exclude = ["*/[!d].py?", "$ROOT/a.py"]', ["tests/d.ipynb", "tests/deep/e.py"]],
])("src: %j", (toml, expected) => {
  const { found, tree, at } = open({ ...FILES, "ty.toml": `[src]\n${toml}` });
  expect(found()).toEqual(expected);
  expect(Object.keys(FILES).filter((name) => tree.includes(at(name)))).toEqual(expected);
});

test("special characters in folder names and patterns are literal", () => {
  const files = { ...empty("p (1)+[é]/a.py", "p (1)+[é]/x (2).py"), "p (1)+[é]/ty.toml": 'src.exclude = ["* (2).py"]' };
  expect(open(files, { cwd: "$ROOT/p (1)+[é]" }).found()).toEqual(["p (1)+[é]/a.py"]);
});

test("what is named is checked, unless exclusions are forced", () => {
  const paths = ["src/dist", "notes.txt", "tests/deep/e.py", "./notes.txt"];
  expect(open(FILES, { exclude: ["tests"] }).found(...paths)).toEqual([
    "notes.txt",
    "src/dist/c.py",
    "tests/deep/e.py",
  ]);
  expect(open(FILES, { exclude: ["tests"], forceExclude: true }).found(...paths)).toEqual(["notes.txt"]);
});

test("scripts can be left out", () => {
  const { found } = open({ "a.py": "", "s.py": "# /// script\n# ///\n" }, { excludeScripts: true });
  expect([found(), found("s.py")]).toEqual([["a.py"], ["s.py"]]);
});

test("a virtual environment of any name is skipped", () => {
  expect(
    open({
      ...venv("py312"),
      ...empty("conda/conda-meta/", "conda/y.py", "py312/lib/python3.12/site-packages/x.py", "a.py"),
    }).found(),
  ).toEqual(["a.py"]);
});

describe("ignore files", () => {
  const files = {
    ...empty("a.py", "A_gen.py", "x_GEN.py", "out/b.py", "sub/keep_gen.py", "sub/c.py", "private.py", "global.py"),
    ".gitignore": "*_gen.py\r\n/out/\r\n",
    "sub/.gitignore": "!keep_gen.py",
    ".ignore": "c.py",
    "home/.config/git/ignore": "global.py",
  };
  const repository = { ...files, ".git/info/exclude": "private.py" };

  test("Git's apply only in a repository", () => {
    expect(open(files).found()).toEqual([
      "A_gen.py",
      "a.py",
      "global.py",
      "out/b.py",
      "private.py",
      "sub/keep_gen.py",
      "x_GEN.py",
    ]);
    expect(open(repository, { env: { HOME: "$ROOT/home" } }).found()).toEqual(["a.py", "sub/keep_gen.py", "x_GEN.py"]);
  });

  test("those above the starting folder apply", () => {
    expect(open({ ...repository, "sub/d_gen.py": "" }, { cwd: "$ROOT/sub" }).found()).toEqual(["sub/keep_gen.py"]);
  });

  test("naming a folder or turning them off overrides them", () => {
    expect(open(repository).found("out")).toEqual(["out/b.py"]);
    expect(open(repository, { respectIgnoreFiles: false }).found()).toHaveLength(8);
  });
});

describe("faults on disk", () => {
  test("a missing path is fatal, and the rest is found", () => {
    const { groups, problems } = open(FILES).tree.discover(["gone.py", "a.py"]);
    expect(groups[0].files).toHaveLength(1);
    expect(problems).toMatchObject([
      { id: "io", severity: "fatal", message: expect.stringMatching(/gone.py`: it does not exist/) },
    ]);
  });

  test("links", () => {
    const { tree, at, found } = open(empty("a.py"));
    symlinkSync("a.py", at("alias.py"));
    symlinkSync(".", at("circle"));
    symlinkSync("nowhere", at("dangling.py"));
    symlinkSync("loop.py", at("loop.py"));
    expect(found()).toEqual(["a.py", "alias.py"]);
    expect(tree.discover([]).problems.map(({ message }) => message)).toEqual([
      expect.stringMatching(/loop.py`.*form a loop/),
    ]);
  });

  test.skipIf(process.getuid?.() === 0)("an unreadable folder is warned of", () => {
    const { tree, at } = open(empty("a.py", "locked/"));
    chmodSync(at("locked"), 0);
    const { problems } = tree.discover([]);
    chmodSync(at("locked"), 0o700);
    expect(problems).toMatchObject([{ severity: "warning", message: expect.stringMatching(/permission is denied/) }]);
  });
});

describe("monorepos", () => {
  const files = {
    "pyproject.toml":
      '[project]\nrequires-python = ">=3.10"\n[tool.ty]\nrules.outer = "warn"\nsrc.exclude = ["**/old.py"]',
    "configured/ty.toml": 'rules.inner = "warn"\nsrc.exclude = ["skip.py"]',
    ...venv(),
    ...venv("installed/.venv", "3.13"),
    ...empty("installed/pyproject.toml", "member/pyproject.toml", "shared.py", "member/m.py", "installed/src/i.py"),
    ...empty("configured/c.py", "configured/skip.py", "configured/old.py"),
  };

  test("a sub-project takes what it lacks from the project around it", () => {
    const { tree, short } = open(files);
    const summary = tree
      .discover([])
      .groups.map(({ settings: { program, rules }, files }) => [
        files.map(short).join(" "),
        rules.at(-1).name,
        short(program.environment.prefix),
        program.pythonVersion,
      ]);
    expect(summary).toEqual([
      ["configured/c.py", "inner", ".venv", 10],
      ["installed/src/i.py", "outer", "installed/.venv", 13],
      ["member/m.py shared.py", "outer", ".venv", 10],
    ]);
  });

  test("it searches its own roots, then the outer ones", () => {
    const { tree, short, at } = open(files);
    const { searchPaths } = tree.projectFor(at("installed/src/i.py")).program;
    expect(searchPaths.slice(0, 3).map(({ path }) => short(path))).toEqual(["installed/src", "installed", ""]);
  });

  test("a named configuration file turns sub-projects off", () => {
    expect(open({ ...files, "x.toml": "" }, { configFile: "x.toml" }).tree.discover([]).groups).toHaveLength(1);
  });

  test("changes to the set-up are told from changes to code", () => {
    const { tree, at, root } = open(files);
    const setUp = ["new/ty.toml", ".gitignore", ".venv", `${SITE}/new/__init__.py`];
    const others = [
      "node_modules/x/.gitignore",
      "shared.py",
      "member",
      "src",
      `${SITE}/x/__pycache__/a.cpython-312.pyc`,
    ];
    expect([...setUp, ...others].filter((name) => tree.isAffectedBy(at(name)))).toEqual(setUp);
    expect(tree.watchRoots()).toEqual([root]);
  });
});
