// The index of words, and what rests on it: the same answer from any run, re-validated name by name.

import { describe, expect, test } from "vitest";
import { observeQueries } from "../../server/db/runtime.js";
import { hasWord, Role, wordsIn } from "../../server/project/vocabulary/words.js";
import { project } from "../cli/support.js";
import { memoryProject } from "../support/project.js";
import { SITE, venv } from "./support.js";

test.each([
  ["x.first = 1", Role.Member, "first", true],
  ["x.first == 1", Role.Mention, "first", false],
  ["def f(): ...\nfirst: int", Role.Member, "first", true],
  ["f(first=1)", Role.Keyword, "first", true],
  ["def f(a,\r\n  first=1): ...", Role.Parameter, "first", true],
  ["def f():\n    first = 1", Role.Member, "first", false],
  ["class A:\n  def f(self): ...\n  first = 1", Role.Member, "first", true],
  ["class A(  # 1) one\n  m.First[int],\n): ...", Role.Base, "First", true],
  ["class Größe(Maß): ...", Role.Base, "Maß", true],
  ["class First: ...", Role.Base, "First", false],
  ["import a.b, first", Role.Import, "first", true],
  ["from a import b, first", Role.Import, "first", false],
  ["try:\n  import first", Role.FirmImport, "first", false],
])("%j", (text, role, name, isThere) => {
  expect(hasWord(wordsIn(Buffer.from(text)), role, name)).toBe(isThere);
});

const FILES = {
  "shapes.py": "class Shape:\n    def perimeter(self): ...\n",
  "typo.py": "def use(shape):\n    return shape.perimetre\n",
  "right.py": "def use(shape):\n    return shape.perimeter\n",
  "mixin.py": "class Named:\n    def show(self):\n        return self.label\n",
  "other.py": "size = 1\n",
};
const TYPO = "typo.py:2 misspelled-name";
const MISSING = "mixin.py:3 missing-attribute";

describe("the command line", () => {
  function cached(files = FILES) {
    const folder = project(files);
    folder.check();
    const after = (changes) => {
      folder.write(changes);
      const { found, stderr } = folder.check("-v");
      expect(found).toEqual(folder.check("--no-cache").found);
      return [found, Number(/Checked (\d+) of/.exec(stderr)[1])];
    };
    return after;
  }

  test("gives one file or a shard what it gives the whole", () => {
    const { check } = project(FILES);
    expect(check("typo.py").found).toEqual([TYPO]);
    expect(check("right.py").found).toEqual([]);
    expect(["1/2", "2/2"].flatMap((shard) => check("--no-cache", "--shard", shard).found).sort()).toEqual([
      MISSING,
      TYPO,
    ]);
  });

  test("checks again only the files whose names an edit defines or removes", () => {
    const after = cached();
    expect(after({ "other.py": "size = 2\nunrelated_name = 3\n" })).toEqual([[MISSING, TYPO], 1]);
    expect(after({ "other.py": "perimetre = 1\n" })).toEqual([[MISSING], 2]);
    // The result from before the name was defined holds again.
    expect(after({ "other.py": "" })).toEqual([[MISSING, TYPO], 1]);
    expect(after({ "shapes.py": "class Shape:\n    def perimetre(self): ...\n" })).toEqual([
      [MISSING, "right.py:2 misspelled-name"],
      2,
    ]);
    expect(after({})[1]).toBe(0);
  });

  test("notices a subclass that comes in a new folder, and one that goes", () => {
    const after = cached();
    const subclass = "from mixin import Named\nclass Tag(Named):\n    label = 1\n";
    expect(after({ "deep/er/tag.py": subclass })[0]).toEqual([TYPO]);
    expect(after({ "deep/er/tag.py": "" })[0]).toEqual([MISSING, TYPO]);
  });

  test("reads generated code that is excluded, and the packages that the project imports", () => {
    const { check } = project({
      ...venv(),
      ".ignore": "generated/\n",
      "generated/__init__.py": "class Row:\n    apend = 1\n",
      [`${SITE}/driver/__init__.py`]: "import wire\nclass Cursor:\n    def fetch_batch(self): ...\n",
      [`${SITE}/wire.py`]: "class Packet:\n    srtip = 1\n",
      [`${SITE}/unused.py`]: "class Other:\n    uppper = 1\n",
      "setup_driver.py": "import driver\ndef use(x):\n    x.fetch_btach()\n",
      "main.py": "def use(x):\n    x.apend, x.srtip, x.fetch_batch\n    x.uppper\n",
    });
    expect(check().found).toEqual(["main.py:3 misspelled-name", "setup_driver.py:3 misspelled-name"]);
  });
});

describe("a live project", () => {
  test("follows other files, and infers nothing again to do so", () => {
    const { check, write } = memoryProject(FILES);
    const codes = () => check("typo.py").map(({ code }) => code);
    const ranAfter = (text) => {
      write("other.py", text);
      const ran = new Set();
      observeQueries((query) => ran.add(query), codes);
      return ["misspellings", "unitFindings"].filter((query) => ran.has(query));
    };
    expect(codes()).toEqual(["misspelled-name"]);
    expect(ranAfter("unrelated_name = 1\n")).toEqual([]);
    expect(ranAfter("perimetre = 1\n")).toEqual(["misspellings"]);
    expect(codes()).toEqual([]);
    write("other.py", null);
    expect(codes()).toEqual(["misspelled-name"]);
  });

  test("notices a value that has become unknown", () => {
    const open = "class Open:\n    def __getattr__(self, name: str) -> int: ...\n";
    const { check, write } = memoryProject({
      "lib.py": `${open}def make(given) -> Open: return Open()\n`,
      "main.py": "from lib import make\ndef use():\n    size = id(make(1).apend)\n",
    });
    expect(check("main.py")).toEqual([]);
    write("lib.py", `${open}def make(given): return given\n`);
    expect(check("main.py").map(({ code }) => code)).toEqual(["misspelled-name"]);
  });

  test("infers a caller again only when the result of its callee has changed", () => {
    const library = (body) => `def size():\n    ${body}\n`;
    const { check, write } = memoryProject({
      "lib.py": library("return 1"),
      "main.py": "from lib import size\ndef use():\n    return size() + 1\n",
    });
    const rechecksAfter = (body) => {
      write("lib.py", library(body));
      let count = 0;
      observeQueries(
        (query, key) => {
          if (query === "unitFindings" && key.root.identity.name === "use") count++;
        },
        () => check("main.py"),
      );
      return count;
    };
    check("main.py");
    expect(rechecksAfter("print(); return 2")).toBe(0);
    expect(rechecksAfter("return ''")).toBe(1);
    expect(check("main.py").map(({ code }) => code)).toEqual(["unsupported-operator"]);
  });
});
