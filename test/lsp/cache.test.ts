// The server and the command line share one cache.

import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { TYTO } from "../cli/support.js";
import { Editor, eventually, PULLING, WATCHING } from "./client.js";

const REFRESHING = { ...PULLING, workspace: { ...WATCHING, diagnostics: { refreshSupport: true } } };
const FILES = { "lib.py": "size: int = 1\n", "a.py": "import os\nfrom lib import size\nsize.upper()\n" };

function check(editor, ...flags) {
  const { stdout, stderr } = spawnSync(process.execPath, [TYTO, "check", "-v", "--output-format=concise", ...flags], {
    cwd: editor.root,
    env: { HOME: editor.home },
    encoding: "utf8",
  });
  const found = stdout
    .split("\n")
    .flatMap((line) => /^(\S+:\d+:\d+): \w+\[([\w-]+)\]/.exec(line)?.slice(1).join(" ") ?? []);
  return { stdout, found: found.sort(), checked: Number(/Checked (\d+) of/.exec(stderr)[1]) };
}

function storedFiles(editor) {
  const folder = join(editor.home, ".cache/tyto/checks");
  return readdirSync(folder)
    .filter((name) => name.endsWith(".tyto-cache"))
    .map((name) => join(folder, name));
}

async function pull(editor) {
  const { items } = await editor.request("workspace/diagnostic", { previousResultIds: [], once: true });
  const lines = items.flatMap(({ uri, items }) =>
    items
      .filter(({ code }) => code !== undefined)
      .map(
        ({ code, range: { start } }) =>
          `${uri.slice(editor.uri(".").length + 1)}:${start.line + 1}:${start.character + 1} ${code}`,
      ),
  );
  return lines.sort();
}

test("a file that is opened gets the stored diagnostics first, and its hints once the engine has checked it", async () => {
  const editor = new Editor(FILES);
  check(editor);
  await editor.initialize({ capabilities: REFRESHING });
  editor.open("a.py", FILES["a.py"]);
  const pulled = async () => (await editor.ask("diagnostic", "a.py")).items.map(({ code, message }) => code ?? message);
  expect(await pulled()).toEqual(["missing-attribute"]);
  await eventually(() => expect(editor.sent("workspace/diagnostic/refresh")).not.toEqual([]));
  expect(await pulled()).toEqual(["missing-attribute", "`os` is never used"]);
});

test("unsaved text, in the file or in one that it imports, overrules the cache and is never stored", async () => {
  const editor = new Editor(FILES);
  check(editor);
  await editor.initialize({ capabilities: REFRESHING });
  editor.open("lib.py", "size: str = ''\nsecret_draft\n");
  editor.open("a.py", FILES["a.py"]);
  expect(await editor.codesIn("a.py")).toEqual([]);
  expect(await pull(editor)).toEqual(["lib.py:2:1 unresolved-reference"]);
  editor.write("b.py", "");
  editor.open("b.py", "");
  const before = storedFiles(editor).length;
  await eventually(() => expect(storedFiles(editor).length).toBeGreaterThan(before));
  expect(storedFiles(editor).filter((path) => readFileSync(path).includes("secret_draft"))).toEqual([]);
  expect(check(editor).found).toEqual(["a.py:3:1 missing-attribute"]);
});

test("what was saved just before the editor closed is stored", async () => {
  const editor = await new Editor(FILES).initialize({ capabilities: REFRESHING });
  editor.open("a.py", FILES["a.py"]);
  await editor.request("shutdown");
  editor.notify("exit");
  await editor.exited;
  await eventually(() => expect(storedFiles(editor).some((path) => path.includes(".results-"))).toBe(true));
  expect(check(editor, "a.py").checked).toBe(0);
});

test.each([[null], ["size: str = ''\n"]])(
  "a large workspace check leaves the command line nothing to do, with unsaved %j",
  async (unsaved) => {
    const many = Object.fromEntries(Array.from({ length: 120 }, (_, index) => [`m${index}.py`, FILES["a.py"]]));
    const editor = await new Editor({ ...FILES, ...many }).initialize({ capabilities: REFRESHING });
    if (unsaved !== null) editor.open("lib.py", unsaved);
    const pulled = await pull(editor);
    const { checked, found } = check(editor);
    expect([checked, found.length]).toEqual([0, 121]);
    expect(pulled).toEqual(unsaved === null ? found : []);
  },
);

test("the index of symbols is stored, and follows the files", async () => {
  const files = Object.fromEntries(
    Array.from({ length: 12 }, (_, index) => [`m${index}.py`, `def find_${index}(): ...\n`]),
  );
  const first = await new Editor(files).initialize();
  const names = async (editor) =>
    (await editor.request("workspace/symbol", { query: "find_1" })).map(({ name }) => name).sort();
  expect(await names(first)).toEqual(["find_1", "find_10", "find_11"]);
  await eventually(() => expect(storedFiles(first).some((path) => path.includes(".symbols."))).toBe(true));
  first.write("m10.py", "def lost(): ...\n");
  const second = new Editor({}, { env: { HOME: first.home } });
  await second.initialize({ folders: [first.root] });
  expect(await names(second)).toEqual(["find_1", "find_11"]);
});

const NAMES = ["alpha", "beta", "gamma"];
const MODULES = ["one", "two", "three"];
const name = fc.constantFrom(...NAMES);
const module = fc.constantFrom(...MODULES);
const statement = fc.tuple(name, name, module, fc.nat()).map(([a, b, from, choice]) => {
  const forms = [
    `${a} = 1`,
    `${a} = 'text'`,
    `${a} = ${b}`,
    `${a} = []`,
    `${a} = {"key": ${b}}`,
    `${a} = ${b}.append(1.5)`,
    `${a}: int | None = None`,
    `${a} = ${b} if isinstance(${b}, int) else None`,
    `${a} = ${b} is not None`,
    `assert ${a}`,
    `del ${a}`,
    `${a}.append(b'')`,
    `def ${a}(size: int = 0): return ${b}`,
    `def ${a}(size: ${b}) -> str:\n    return ""`,
    `def ${a}():\n    global ${b}\n    ${b} = 2j`,
    `class ${a}(${b}):\n    def __init__(self):\n        self.field = ${b}`,
    `class ${a}:\n    def show(self):\n        return self.field`,
    `from ${from} import ${a}`,
    `from ${from} import ${a} as ${b}`,
    `from ${from} import *`,
    `import ${from} as ${a}`,
    `if len(""):\n    ${a} = None`,
    `try:\n    from ${from} import ${a}\nexcept ImportError:\n    ${a} = None`,
    `__all__ = ["${a}"]`,
    "# A comment.",
  ];
  return forms[choice % forms.length];
});
const USES = Object.fromEntries(
  MODULES.flatMap((from) =>
    NAMES.map((each) => [
      `use_${from}_${each}.py`,
      `from ${from} import ${each}\nreveal_type(${each})\nreveal_type(${each}(b"").field)\n`,
    ]),
  ),
);

test("after random edits the command line and the server give what a fresh check gives", async () => {
  const editor = await new Editor(USES).initialize({ capabilities: REFRESHING });
  const [seed, numRuns] = [Number(process.env.SEED ?? 3), Number(process.env.EDITS ?? 30)];
  const texts = Object.fromEntries(
    MODULES.map((each, index) => [each, fc.sample(statement, { seed: seed + index, numRuns: 4 })]),
  );
  for (const each of MODULES) editor.write(`${each}.py`, texts[each].join("\n"));
  const edit = fc.tuple(module, fc.nat(), fc.constantFrom("add", "add", "remove", "move", "delete file"), statement);
  for (const [step, [target, place, kind, added]] of fc.sample(edit, { seed, numRuns }).entries()) {
    const lines = texts[target];
    const [taken] = kind === "add" ? [added] : lines.splice(place % lines.length, 1);
    if (kind !== "remove" && taken !== undefined) lines.splice((place >> 4) % (lines.length + 1), 0, taken);
    if (lines.length > 7) lines.shift();
    if (kind === "delete file" && place % 3 === 0) rmSync(editor.path(`${target}.py`), { force: true });
    else editor.write(`${target}.py`, `${lines.join("\n")}\n`);
    editor.fileEvent(`${target}.py`, 2);
    const fresh = check(editor, "--no-cache");
    // The server meets a cache that is behind as often as one that is up to date.
    if (step % 2 === 0) expect(await pull(editor)).toEqual(fresh.found);
    expect(check(editor).stdout).toBe(fresh.stdout);
    expect(await pull(editor)).toEqual(fresh.found);
  }
}, 600_000);
