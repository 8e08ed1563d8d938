// Suggestions, quick fixes, lenses and refactorings in real VS Code.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createProject } from "../support/workspace.mjs";
import { useEditor } from "./editor.mjs";

const open = useEditor();

async function opened(main, files = {}, prepare = () => {}) {
  const root = createProject({ "main.py": main, ...files });
  prepare(root);
  const window = await open(root);
  await window.openFile("main.py");
  await expect.poll(() => window.status()).toMatch(/^Tyto: /);
  return { root, window };
}

const settings = (values) => ({ ".vscode/settings.json": JSON.stringify(values) });

test("a whole name and Tab write the usual import, in its group", async () => {
  const { window } = await opened("import sys\n\nprint(sys)\n");
  await window.keyboard.press("Control+End");
  await window.keyboard.type("Path");
  await expect
    .poll(() => window.textsOf(".suggest-widget .monaco-list-row.focused"))
    .toEqual([expect.stringMatching(/^Path.*pathlib/)]);
  await window.capture("completion");
  await window.keyboard.press("Tab");
  await expect.poll(() => window.text()).toContain("import sys\nfrom pathlib import Path\n");
});

test("a misspelling is mended, and an unused import fades and goes", async () => {
  const { window } = await opened("import os\n\nprint('a'.uper())\n");
  await expect.poll(() => window.errorCount()).toBe(1);
  await expect.poll(() => window.textsOf(".view-line .squiggly-inline-unnecessary")).toEqual(["os"]);
  await window.click("uper");
  await window.applyAction("Change to `upper`", "quick-fix");
  await expect.poll(() => window.errorCount()).toBe(0);
  await window.click("import");
  await window.applyAction("Remove the unused import `os`");
  await expect.poll(() => window.text()).not.toContain("import");
});

test("hover keeps an alias and links to a reference, and signature help names the function", async () => {
  const library =
    'Key = int | str | bytes\n\n\ndef find(key: Key) -> None:\n    """See `the\n    guide`_.\n\n    .. _the guide: https://example.org/\n    """\n';
  const { window } = await opened("from shelf import find\n\nfind\n", { "shelf.py": library });
  await window.pointAt("find", "from shelf");
  await expect.poll(() => window.hoverText()).toContain("def find(key: Key) -> None");
  expect(await window.textsOf('.monaco-hover a[data-href^="https://example.org"]')).toEqual(["the guide"]);
  await window.capture("hover");
  await expect.poll(() => window.textsOf(".view-line .detected-link")).toEqual(["shelf"]);
  await window.keyboard.press("Control+End");
  await window.keyboard.type("find(");
  await expect.poll(() => window.textsOf(".parameter-hints-widget .code")).toEqual(["find(key: Key) -> None"]);
});

test("lenses count references and subclasses, and offer to run", async () => {
  const main =
    "class Shape: ...\n\n\nclass Disc(Shape): ...\n\n\nif __name__ == '__main__':\n    print(Shape, Disc, file=open('ran.txt', 'w'))\n";
  const lenses = { "tyto.codeLens.references": true, "tyto.codeLens.implementations": true, "tyto.codeLens.run": true };
  const { root, window } = await opened(main, settings(lenses), (folder) =>
    execFileSync("python3", ["-m", "venv", "--without-pip", join(folder, ".venv")]),
  );
  await expect
    .poll(async () => (await window.textsOf(".codelens-decoration a")).sort())
    .toEqual(["1 implementation", "1 reference", "2 references", "Run the script"]);
  await window.page.getByText("2 references").click();
  await expect.poll(() => window.textsOf(".ref-tree .referenceMatch")).toHaveLength(2);
  await window.capture("lenses");
  await window.keyboard.press("Escape");
  await window.page.getByText("Run the script").click();
  await expect.poll(() => readFileSync(join(root, "ran.txt"), "utf8")).toContain("__main__.Disc");
});

test("a function gets a docstring, and moves to a new module", async () => {
  const { root, window } = await opened("def area(side):\n    return side * side\n\n\nprint(area(2))\n");
  await window.click("area", "def area");
  await window.applyAction("Add a docstring");
  await expect.poll(() => window.text()).toContain("Args:\n        side:");
  await window.click("area", "def area");
  await window.applyAction("Move `area` to the new module `area.py`", "refactorings");
  await expect.poll(() => readFileSync(join(root, "main.py"), "utf8")).toContain("from area import area");
  await expect.poll(() => readFileSync(join(root, "area.py"), "utf8")).toContain("return side * side");
});

test("a rename asks about the uses that it cannot prove", async () => {
  const { window } = await opened("class Box:\n    size = 1\n\n\ndef show(box):\n    print(box.size)\n");
  await window.click("size", "size = 1");
  await window.keyboard.press("F2");
  await window.page.locator(".rename-box input:focus").fill("width");
  await window.keyboard.press("Enter");
  const isTicked = (text) =>
    window.page.locator(".bulk-edit-panel .monaco-list-row", { hasText: text }).getByRole("checkbox").isChecked();
  expect([await isTicked("= 1"), await isTicked("print")]).toEqual([true, false]);
  await window.capture("confirmation");
});

test("a problem in a closed notebook leads to its cell", async () => {
  const cell = (source) => ({ cell_type: "code", metadata: {}, outputs: [], execution_count: null, source: [source] });
  const notebook = {
    nbformat: 4,
    nbformat_minor: 4,
    metadata: { language_info: { name: "python" } },
    cells: [cell("first = 1"), cell("print(absent)")],
  };
  const { window } = await opened("", {
    "notes.ipynb": JSON.stringify(notebook),
    ...settings({ "tyto.diagnosticMode": "workspace" }),
  });
  await window.keyboard.press("Control+Shift+M");
  await expect
    .poll(() => window.problems())
    .toEqual([expect.stringContaining("notes.ipynb"), expect.stringMatching(/^The name `absent`/)]);
  await window.page.locator(".markers-panel .monaco-list-row", { hasText: "absent" }).dblclick();
  await expect
    .poll(() => window.textsOf(".notebookOverlay .monaco-list-row.focused .view-line"))
    .toEqual(["print(absent)"]);
  await window.capture("notebook");
});
