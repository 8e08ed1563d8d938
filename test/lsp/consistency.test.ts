// After any series of edits, file events and cancelled requests, the server answers as a fresh one does.
// `npm run fuzz` sets FUZZ_SECONDS, FUZZ_SEED and, to edit a real package instead, FUZZ_FOLDER.

import { readdirSync, readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { at, PULLING, range, startEditor, WATCHING } from "./client.js";

const SHOP = {
  "shop/__init__.py": "from .stock import Item, Shelf\nfrom .prices import *\n",
  "shop/stock.py": `from dataclasses import dataclass
from enum import Enum
class Size(Enum):
    SMALL = 1
    LARGE = 2
@dataclass
class Item:
    name: str
    size: Size
    cents: int = 0
class Shelf[T]:
    def __init__(self, first: T):
        self.items = [first]
        self.count = 1
    def add(self, item: T):
        self.items.append(item)
        self.count = self.count + 1
    def top(self) -> T:
        return self.items[-1]
`,
  "shop/prices.py": `from typing import Protocol, TypedDict
from . import stock
__all__ = ["total", "Receipt"]
class Priced(Protocol):
    cents: int
class Receipt(TypedDict):
    cents: int
    lines: list["Receipt"]
def total(shelf: "stock.Shelf[stock.Item]", extra: Priced) -> Receipt:
    cents = extra.cents
    for item in shelf.items:
        if item.size is stock.Size.LARGE:
            cents += item.cents
    return {"cents": cents, "lines": []}
`,
  "main.py": `from typing import reveal_type
from shop import Item, Shelf, total
from shop.stock import Size
class Crate(Shelf[Item]):
    def top(self) -> Item:
        reveal_type(self.count)
        return self.items[0]
pear = Item("pear", Size.SMALL)
crate = Crate(pear)
reveal_type(total(crate, pear)["lines"])
reveal_type(crate.top().size)
crate.add("pear")
`,
};

function realPackage(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".py"));
  return Object.fromEntries(
    names.map((name) => [join(basename(folder), name), readFileSync(join(folder, name), "utf8")]),
  );
}

const FILES = process.env.FUZZ_FOLDER ? realPackage(process.env.FUZZ_FOLDER) : SHOP;
const SERIES_PER_SEED = 4;
const NAMES = Object.keys(FILES);
const OPTIONS = {
  settings: { diagnosticMode: "workspace", configuration: { environment: { "python-version": "3.13" } } },
  capabilities: {
    textDocument: { ...PULLING.textDocument, publishDiagnostics: { relatedInformation: true } },
    workspace: WATCHING,
  },
};

const step = fc.record({
  action: fc.constantFrom(
    "delete line",
    "copy line",
    "retype",
    "retype",
    "blank line",
    "restore",
    "save",
    "close",
    "remove",
    "check",
    "check",
    "cancel",
    "hover",
  ),
  file: fc.noBias(fc.nat()),
  line: fc.noBias(fc.nat()),
});

/** Plays the steps, and gives what is then on disk and what is open. */
async function play(editor, steps) {
  const disk = new Map(Object.entries(FILES));
  const open = new Map();
  const pending = [];
  for (const { action, file, line: choice } of steps) {
    const name = NAMES[file % NAMES.length];
    const lines = (open.get(name) ?? disk.get(name) ?? FILES[name]).split("\n");
    const line = choice % Math.max(1, lines.length - 1);
    const replaceLine = (...replacement) => {
      if (!open.has(name)) editor.open(name, lines.join("\n"));
      if (lines.length === 1) return open.set(name, lines[0]);
      editor.edit(name, replacement.map((each) => `${each}\n`).join(""), range(line, 0, line + 1, 0));
      open.set(name, lines.toSpliced(line, 1, ...replacement).join("\n"));
    };
    const save = (text) => {
      editor.write(name, text);
      editor.fileEvent(name, disk.has(name) ? 2 : 1);
      disk.set(name, text);
    };
    if (action === "delete line") replaceLine();
    else if (action === "copy line") replaceLine(lines[line], lines[line]);
    else if (action === "blank line") replaceLine("", lines[line]);
    else if (action === "retype") replaceLine(lines[line].replace(/\b(?:int|str|bool|None|T|1)\b/, "bytes"));
    else if (action === "restore") save(FILES[name]);
    else if (action === "save") save(lines.join("\n"));
    else if (action === "close" && open.delete(name)) editor.close(name);
    else if (action === "remove" && disk.delete(name)) {
      rmSync(editor.path(name));
      editor.fileEvent(name, 3);
    } else if (action === "check") await diagnosticsOf(editor);
    else if (action === "hover")
      pending.push(
        editor.begin("textDocument/hover", { textDocument: { uri: editor.uri(name) }, position: at(line, 9) }),
      );
    else if (action === "cancel") {
      pending.push(editor.begin("workspace/diagnostic", { previousResultIds: [], once: true }));
      await new Promise((resolve) => setTimeout(resolve, choice % 20));
      pending.at(-1).cancel();
    }
  }
  const outcomes = await Promise.all(pending.map(({ outcome }) => outcome));
  expect(outcomes.filter((outcome) => outcome?.code === -32603)).toEqual([]);
  return { disk, open };
}

async function diagnosticsOf(editor) {
  const { items } = await editor.request("workspace/diagnostic", { previousResultIds: [], once: true });
  const lines = items.flatMap(({ uri, items: found }) => found.map((item) => `${uri} ${JSON.stringify(item)}`));
  return lines.map((line) => line.replaceAll(basename(editor.home), "")).sort();
}

test("a long-lived server agrees with a fresh one", { timeout: 0 }, async () => {
  const property = fc.asyncProperty(fc.array(step, { minLength: 25, maxLength: 40 }), async (steps) => {
    const editor = await startEditor(FILES, OPTIONS);
    await diagnosticsOf(editor);
    const { disk, open } = await play(editor, steps);
    const fresh = await startEditor(Object.fromEntries(disk), OPTIONS);
    for (const [name, text] of open) fresh.open(name, text);
    const [actual, expected] = [await diagnosticsOf(editor), await diagnosticsOf(fresh)];
    for (const each of [editor, fresh]) each.process.kill();
    expect(expected.filter((line) => line.includes("internal-error"))).toEqual([]);
    expect(actual).toEqual(expected);
  });
  const deadline = Date.now() + Number(process.env.FUZZ_SECONDS ?? 0) * 1000;
  const first = Number(process.env.FUZZ_SEED ?? 1);
  let seed = first;
  do await fc.assert(property, { numRuns: SERIES_PER_SEED, seed: seed++, endOnFailure: true });
  while (Date.now() < deadline);
  if (process.env.FUZZ_SECONDS) console.log(`edits: ${(seed - first) * SERIES_PER_SEED} series from seed ${first}`);
});
