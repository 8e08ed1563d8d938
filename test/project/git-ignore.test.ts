// The files that are checked are those that Git does not ignore.

import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { folderWith, openAt, write } from "./support.js";

const folder = fc
  .array(fc.constantFrom("a", "b", "ab", "c d", "[x]"), { maxLength: 3 })
  .map((names) => names.map((name) => `${name}/`).join(""));
const source = fc
  .tuple(folder, fc.constantFrom("a.py", "b.py", "a_pb2.py", "#c.py", "!d.py"))
  .map((parts) => parts.join(""));
const part = fc.constantFrom(
  "a",
  "b",
  "a*",
  "*",
  "**",
  "?",
  "[ab]",
  "[!a]",
  "c d",
  "\\[x]",
  "*.py",
  "a.py",
  "*_pb2.py",
  "\\#c.py",
  "\\!d.py",
);
const pattern = fc
  .tuple(
    fc.constantFrom("", "", "!"),
    fc.constantFrom("", "", "/"),
    fc.array(part, { minLength: 1, maxLength: 3 }),
    fc.constantFrom("", "", "/", " "),
  )
  .map(([not, anchor, parts, end]) => not + anchor + parts.join("/") + end);
const ignoreFile = fc.tuple(folder, fc.array(pattern, { minLength: 1, maxLength: 4 }));

test("on random trees of ignore files", () => {
  const root = folderWith({});
  const git = (...args) => execFileSync("git", args, { cwd: root, encoding: "utf8", env: { PATH: process.env.PATH } });
  git("init", "--quiet");
  const trees = fc.property(
    fc.array(source, { minLength: 25, maxLength: 40 }),
    fc.array(ignoreFile, { maxLength: 6 }),
    (sources, ignores) => {
      rmSync(join(root, "top"), { recursive: true, force: true });
      write(
        join(root, "top"),
        Object.fromEntries([
          ...sources.map((path) => [path, ""]),
          ...ignores.map(([path, lines]) => [`${path}.gitignore`, lines.join("\n")]),
        ]),
      );
      const listed = git("ls-files", "-z", "--others", "--exclude-standard").split("\0");
      expect(openAt(root).found().sort()).toEqual(listed.filter((path) => path.endsWith(".py")).sort());
    },
  );
  fc.assert(trees, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.TREES ?? 300) });
});

test("the other patterns still hold in a folder that a nested file includes again", () => {
  const files = {
    ".git/HEAD": "",
    ".gitignore": "build/\n*_pb2.py\n",
    "p/.gitignore": "!build/\n",
    "p/build/x/a_pb2.py": "",
    "p/build/x/b.py": "",
  };
  expect(openAt(folderWith(files)).found()).toEqual(["p/build/x/b.py"]);
});
