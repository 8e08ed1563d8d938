import { once } from "node:events";
import { cpSync, readdirSync, readFileSync, renameSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { unpack } from "../../server/batch/cache/packed.js";
import { Store } from "../../server/batch/cache/store.js";
import { folderWith, SITE, venv } from "../project/support.js";
import { project } from "./support.js";

const MODEL = `class Model:
    def __init__(self) -> None:
        self.size: int = 1

    def save(self, force: bool) -> None:
        print("saved")
`;
const FILES = {
  ...venv(),
  [`${SITE}/tool.py`]: "def run(times: int): ...\n",
  "model.py": MODEL,
  "reads.py": "from model import Model\nsize: int = Model().size\nModel().color\n",
  "calls.py": "from model import Model\nModel().save(True)\n",
  "alone.py": "import tool, extra\ntool.run(1)\n",
};

function cached(files = FILES, env = {}) {
  const folder = project(files);
  /** Expects what a run without the cache gives, and tells how many files had to be checked. */
  const recheck = (flags = [], options = {}) => {
    const { stdout, stderr, status } = folder.run(["check", "-v", ...flags], options);
    const fresh = folder.run(["check", "--no-cache", ...flags], options);
    expect([stdout, status]).toEqual([fresh.stdout, fresh.status]);
    return Number(/Checked (\d+) of/.exec(stderr)[1]);
  };
  const edit = (name, from, to) => folder.write({ [name]: folder.read(name).replace(from, to) });
  const stored = () =>
    readdirSync(join(folder.home, "tyto/checks")).map((name) => join(folder.home, "tyto/checks", name));
  folder.run(["check"], { env });
  return { ...folder, recheck, edit, stored };
}

describe("a second run checks again", () => {
  test("nothing, if only files that no import can find have come", () => {
    const { recheck, write } = cached();
    write({ "notes.txt": "", "__pycache__/model.pyc": "", "model.py": MODEL });
    expect(recheck()).toBe(0);
  });

  test.each([
    ["one file, after an edit in a body", '"saved"', '"saved",\n missing', 1],
    ["those that use an attribute, when its method changes", "int = 1", "str = ''", 2],
    ["the importers, when a method gains an attribute", 'print("saved")', "self.color = 1", 3],
    ["the importers, when a signature changes", "force: bool", "force: str", 3],
  ])("%s", (_, from, to, count) => {
    const { recheck, edit } = cached();
    edit("model.py", from, to);
    expect(recheck()).toBe(count);
    expect(recheck()).toBe(0);
  });

  test("not a file whose diagnostic points at a line that has only moved", () => {
    const { recheck, edit } = cached({
      "a.py": "def f():\n    pass\ndef g(a: int): ...\nclass C:\n    def __init__(self):\n        self.x: int = 1\n",
      "b.py": "import a\na.g('')\na.C().x = ''\n",
    });
    for (const [from, to] of [
      ["pass", "pass\n    pass"],
      ["pass\n    pass", "..."],
    ]) {
      edit("a.py", from, to);
      expect(recheck()).toBe(1);
    }
    edit("a.py", "self.x", "print()\n        self.x");
    expect(recheck()).toBe(2);
  });

  test("after a library is edited or installed, and under other settings", () => {
    const { recheck, edit, write } = cached();
    edit(`${SITE}/tool.py`, "int", "str");
    expect(recheck()).toBeGreaterThan(0);
    write({ [`${SITE}/extra.py`]: "" });
    expect(recheck()).toBeGreaterThan(0);
    expect(recheck(["--warn", "all"])).toBe(4);
    expect(recheck()).toBe(0);
  });

  test("nothing after a package is installed that nobody looked for", () => {
    const { recheck, write } = cached();
    write({ [`${SITE}/other/__init__.py`]: "", [`${SITE}/other-1.0.dist-info/RECORD`]: "" });
    expect(recheck()).toBe(0);
  });

  test("nothing in a folder of another name, with new times and the environment somewhere else", () => {
    const { recheck, root, home } = cached();
    const [copy, environment] = [join(home, "elsewhere"), join(home, "environment")];
    cpSync(root, copy, { recursive: true });
    expect(recheck([], { cwd: copy })).toBe(0);
    renameSync(join(copy, ".venv"), environment);
    expect(recheck(["--python", environment], { cwd: copy })).toBe(0);
  });

  test("nothing on going back to another branch", () => {
    const { recheck, edit } = cached();
    edit("model.py", "force: bool", "force: str");
    expect(recheck()).toBe(3);
    edit("model.py", "force: str", "force: bool");
    expect(recheck()).toBe(0);
    edit("model.py", "force: bool", "force: str");
    expect(recheck()).toBe(0);
  });

  test("nothing, once the caches of the shards have been put together", () => {
    const { check, recheck, at } = cached();
    for (const shard of [1, 2]) {
      check("--shard", `${shard}/2`, "--cache-dir", `.cache-${shard}`);
      cpSync(at(`.cache-${shard}`), at(".cache"), { recursive: true });
    }
    expect(recheck(["--cache-dir", ".cache"])).toBe(0);
  });
});

describe("a name or a file that comes", () => {
  const LIBRARY = "import os\nfrom typing import Any\n\nSIZE = 1\nrows = []\n\n\ndef area(side: int) -> int: ...\n";
  const USERS = {
    "lib.py": LIBRARY,
    "size.py": "from lib import SIZE\nreveal_type(SIZE)\n",
    "area.py": "import lib\nlib.area('')\n",
    "rows.py": "from lib import rows\nreveal_type(rows)\n",
    "waits.py": "from lib import LATER\n",
    "star.py": "from lib import *\nprint(STARRED)\n",
    "module.py": "import absent\n",
  };

  test.each([
    ["a constant", "SIZE = 1", "OTHER = 2\nSIZE = 1", 1],
    ["a function that uses the others", "def area", "def fresh(a: Any = SIZE): ...\ndef area", 1],
    ["an imported name", "import Any", "import Any, cast", 1],
    ["a comment", "SIZE = 1", "# Of one side.\nSIZE = 1", 1],
    ["a name that one file looked for", "SIZE = 1", "SIZE = 1\nLATER = 2", 2],
    ["a name that a star import brings", "SIZE = 1", "SIZE = 1\nSTARRED = 2", 2],
    ["a second binding", "rows = []", "rows = []\nSIZE = ''", 2],
    ["a name that hides a builtin", "def area", "int = str\ndef area", 2],
    ["a definition that fills a variable", "def area", "done = rows.append(1)\ndef area", 2],
    ["a function that assigns a global", "def area", "def f():\n    global SIZE\n    SIZE = ''\ndef area", 2],
    ["a statement that ends the module", "SIZE = 1", "raise SystemExit\nSIZE = 1", 6],
  ])("%s", (_, from, to, count) => {
    const { recheck, edit } = cached(USERS);
    edit("lib.py", from, to);
    expect(recheck()).toBe(count);
  });

  test("a module", () => {
    const { recheck, write } = cached(USERS);
    write({ "unwanted.py": "", "pkg/__init__.py": "" });
    expect(recheck()).toBe(2);
    write({ "absent.py": "" });
    expect(recheck()).toBe(2);
  });

  test("a definition that moves past what it reads", () => {
    const { recheck, write } = cached({
      "lib.py": "a = 1\nb = a\na = ''\n",
      "use.py": "import lib\nreveal_type(lib.b)\n",
    });
    write({ "lib.py": "a = 1\na = ''\nb = a\n" });
    expect(recheck()).toBe(2);
  });

  test("a test that is held in a variable", () => {
    const text = (condition) => `from source import value\nok = ${condition}\nassert ok\n`;
    const { recheck, write } = cached({
      "source.py": "value: int | None\n",
      "lib.py": text("bool(1)"),
      "use.py": "import lib\nreveal_type(lib.value)\n",
    });
    write({ "lib.py": text("value is not None") });
    expect(recheck()).toBe(2);
  });

  test("a test module is not checked again for an edit in a body of the code under test", () => {
    const { recheck, edit } = cached({
      "model.py": MODEL,
      "test_it.py": "from model import Model\ndef test_it(db): ...\n",
    });
    edit("model.py", '"saved"', '"kept"');
    expect(recheck()).toBe(1);
  });
});

test("random edits, moves and deletions give what a fresh run gives", async () => {
  const { recheck, write, at } = cached();
  const bodies = [
    "pass",
    "self.size = ''",
    "self.color = 1",
    "global late; late = 1",
    "yield",
    "import pkg.sub",
    "(",
    "return 1",
  ];
  const change = fc.oneof(
    {
      weight: 4,
      arbitrary: fc.tuple(fc.constantFrom('print("saved")', "self.size: int = 1"), fc.constantFrom(...bodies)).map(
        ([from, to]) =>
          () =>
            write({ "model.py": MODEL.replace(from, to) }),
      ),
    },
    fc
      .constantFrom("extra.py", "tool.py", "model.pyi", "pkg/sub.py", "model/__init__.py")
      .map((name) => () => write({ [name]: "class Model: ...\n" })),
    fc
      .constantFrom("extra.py", "tool.py", "model.pyi", "pkg", "model")
      .map((name) => () => rmSync(at(name), { recursive: true, force: true })),
    fc.constant(() => {
      write({ "moving.py": "import model, pkg\nmodel.late, pkg.sub\nreveal_type(model.Model().save(True))\n" });
      renameSync(at("moving.py"), at("calls.py"));
    }),
    fc
      .constantFrom("always", "never")
      .map((when) => () => write({ "tyto.toml": `analysis.return-type-inference = "${when}"` })),
  );
  for (const apply of fc.sample(change, { seed: 7, numRuns: 24 })) {
    apply();
    recheck();
    await setImmediate();
  }
}, 300_000);

test("a damaged cache is a miss, and is mended", () => {
  const { recheck, stored } = cached();
  const path = stored().find((each) => each.includes(".results-"));
  const flipped = readFileSync(path);
  flipped[flipped.indexOf("color")] ^= 1;
  for (const damaged of [flipped, flipped.subarray(0, 40)]) {
    writeFileSync(path, damaged);
    expect(recheck()).toBe(4);
  }
  expect(recheck()).toBe(0);
});

test("a cache that cannot be written does not stop the check", () => {
  const { recheck, at } = cached();
  expect(recheck(["--cache-dir", at("model.py/cache")])).toBe(4);
});

test("runs at the same time leave a cache that works", async () => {
  const { start, recheck, stored } = cached();
  for (const path of stored()) rmSync(path);
  await Promise.all([1, 2, 3].map(() => once(start("check", "-qq"), "close")));
  expect(recheck()).toBe(0);
  expect(stored().filter((path) => !path.endsWith(".tyto-cache"))).toEqual([]);
});

test("`clean` removes the cache's own files, and no others", () => {
  const { run, check, at } = project({ "a.py": "", "shared/notes.txt": "" });
  check("--cache-dir", "shared");
  expect(run(["clean"], { env: { TYTO_CACHE_DIR: "shared" } }).stdout).toMatch(/^Removed [1-9] files? /);
  expect(readdirSync(at("shared"))).toEqual(["notes.txt"]);
  expect(run(["clean"])).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Removed 0 files /) });
});

test("past its size, the cache drops what was used least recently", () => {
  const names = ["a", "b", "c"].map((letter) => `${letter.repeat(22)}.tyto-cache`);
  const folder = folderWith(Object.fromEntries(names.map((name) => [name, "x".repeat(100)])));
  for (const [index, time] of [30, 10, 20].entries()) utimesSync(join(folder, names[index]), time, time);
  new Store(folder).trim(250);
  expect(readdirSync(folder).sort()).toEqual([names[0], names[2]]);
});

test("the shards together give exactly the whole", () => {
  const files = Object.fromEntries(["a.py", "b/c.py", "b/d.py", "e.py", "f/g.py"].map((name) => [name, "missing\n"]));
  const { check } = project({ ...files, "tyto.toml": 'rules.nonsense = "warn"' });
  const shards = ["1/3", "2/3", "3/3"].map((shard) => check("--shard", shard).found);
  expect(shards.map(({ length }) => length)).toEqual([2, 2, 2]);
  expect(shards.flat().sort()).toEqual(check().found.sort());
  expect(check("--shard", "2/20")).toMatchObject({ status: 0, stderr: "" });
  expect(check("--shard", "4/3")).toMatchObject({ status: 2, stderr: expect.stringContaining("from 1 to N") });
});

test("large packages that do not import each other give the same with a database each", () => {
  const padding = `"""${"-".repeat(2_100_000)}"""\n`;
  const packages = ["first", "second", "third"].flatMap((name) => [
    [`${name}/__init__.py`, `${padding}size: int = 1\n`],
    [`${name}/use.py`, `import ${name === "third" ? "second" : name} as other\nother.size.upper()\n`],
  ]);
  const { recheck, edit, check, stored } = cached(Object.fromEntries(packages), { TYTO_MAX_PARALLELISM: "1" });
  expect(check().found).toEqual(["first", "second", "third"].map((name) => `${name}/use.py:2 missing-attribute`));
  const batches = stored()
    .filter((path) => path.includes(".results-"))
    .map((path) => unpack(readFileSync(path)));
  expect(batches.map(({ paths }) => paths.length).sort()).toEqual([2, 4]);
  edit("second/__init__.py", "int = 1", "str = ''");
  expect(recheck()).toBe(3);
});

test("a test module that has been freed can still be imported", () => {
  const { check, recheck, edit } = cached({
    "test_a.py": MODEL,
    "test_b.py": "from test_a import Model\nModel().size.upper()\nModel().save(1, 2)\n",
  });
  expect(check().found).toEqual([
    "test_b.py:2 missing-attribute",
    "test_b.py:3 invalid-argument-type",
    "test_b.py:3 too-many-positional-arguments",
  ]);
  edit("test_a.py", '"saved"', '"kept"');
  expect(recheck()).toBe(1);
  edit("test_a.py", "size: int = 1", "size: str = ''");
  expect(recheck()).toBe(2);
});

test("a library is skimmed without a change in meaning, and read in full when it is checked itself", () => {
  const library = `level = 0
def configure():
    global level
    level = "high"
def size() -> int:
    return "large"
class Shelf:
    def __init__(self):
        self.width = 1
`;
  const { check } = project({
    ...venv(),
    [`${SITE}/tool.py`]: library,
    "use.py": "import tool\ntool.size().upper()\ntool.Shelf().width.upper()\ntool.level.upper()\ntool.level.pop()\n",
  });
  expect(check().found).toEqual([
    "use.py:2 missing-attribute",
    "use.py:3 missing-attribute",
    "use.py:5 missing-attribute",
  ]);
  expect(check(`${SITE}/tool.py`).found).toEqual([`${SITE}/tool.py:6 invalid-explicit-return`]);
});
