// The language features in real VS Code, from the packaged extension.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createProject, writeFiles } from "../support/workspace.mjs";
import { useEditor } from "./editor.mjs";
import { waitForFileWatcher } from "./file-watcher.mjs";

const open = useEditor();

const SHOP = {
  "parcels.py": `class Parcel:
    postage: int = 0


def weigh(grams: int) -> Parcel:
    """Put it on the scales."""
    return Parcel()


def franking_mark() -> str:
    return "paid"
`,
  "main.py": "from parcels import weigh\n\nbox = weigh(250)\nprint(box)\n",
};

/** For a test that changes a setting: the watcher can miss a file that is created together with its folder. */
const EMPTY_SETTINGS = { ".vscode/settings.json": "{}" };

/** The hints show once the server has answered. */
async function openShop(files = {}) {
  const root = createProject({ ...SHOP, ...files });
  const window = await open(root);
  await window.openFile("main.py");
  await expect.poll(() => window.text()).toContain("box: Parcel = weigh(grams=250)");
  return { root, window };
}

test("a diagnostic appears and clears on edit", async () => {
  const window = await open(createProject({ "main.py": "print(missing)\n" }));
  await window.openFile("main.py");
  await expect.poll(() => window.errorCount()).toBe(1);
  await window.replace("missing", "len");
  await expect.poll(() => window.errorCount()).toBe(0);
  await window.replace("len", "absent");
  await expect.poll(() => window.errorCount()).toBe(1);
});

test("workspace mode puts an unopened file's error in Problems, and follows the disk", async () => {
  const root = createProject({ "main.py": "import absent\n", "closed.py": "print(missing)\n", ...EMPTY_SETTINGS });
  const window = await open(root);
  const problems = async () => (await window.problems()).join("\n");
  await window.openFile("main.py");
  await window.keyboard.press("Control+Shift+M");
  await expect.poll(problems).toContain("import-not-found");
  expect(await problems()).not.toContain("closed.py");

  await waitForFileWatcher(window, root);
  writeFiles(root, { ".vscode/settings.json": '{ "tyto.diagnosticMode": "workspace" }' });
  await expect.poll(problems).toMatch(/closed\.py.*\n.*missing.*unresolved-reference/);
  // A change of mode clears the list, and the open file's errors come back by a request of their own.
  await expect.poll(problems).toContain("import-not-found");
  expect((await problems()).match(/import-not-found/g)).toHaveLength(1);

  writeFiles(root, { "closed.py": "print()\n" });
  await expect.poll(problems).not.toContain("closed.py");
  expect(await problems()).toContain("import-not-found");
});

test("an edit updates another open file", async () => {
  const { window } = await openShop();
  await window.openFile("parcels.py");
  await window.replace("int", "str", "def weigh");
  await window.openFile("main.py");
  await expect.poll(() => window.errorCount()).toBe(1);
});

test("hover shows the signature and the docstring", async () => {
  const { window } = await openShop();
  await window.pointAt("weigh", "250");
  await expect.poll(() => window.hoverText()).toContain("def weigh(grams: int) -> Parcel");
  expect(await window.hoverText()).toContain("Put it on the scales.");
});

test("accepting a completion adds its import", async () => {
  const { window } = await openShop();
  await window.keyboard.press("Control+End");
  await window.keyboard.type("franking");
  await window.page.locator(".suggest-widget .monaco-list-row.focused", { hasText: "franking_mark" }).waitFor();
  await window.keyboard.press("Tab");
  await expect.poll(async () => (await window.lines())[0]).toMatch(/^from parcels import .*franking_mark/);
  expect((await window.lines()).at(-1)).toBe("franking_mark");
});

test("definition opens a bundled stub, read-only, and goes on from there", async () => {
  const { window } = await openShop({ "sizes.py": "from os import PathLike\n" });
  await window.openFile("sizes.py");
  await window.click("PathLike");
  await window.keyboard.press("F12");
  await expect.poll(() => window.activeTab()).toBe("__init__.pyi");
  await expect.poll(() => window.text()).toContain("class PathLike(");
  await window.waitForFocus("__init__.pyi");
  await window.keyboard.type("x");
  await expect
    .poll(() => window.textsOf(".monaco-editor-overlaymessage"))
    .toEqual([expect.stringMatching(/read-only/)]);
  await window.keyboard.press("Escape");
  await window.page.locator(".monaco-editor-overlaymessage").waitFor({ state: "detached" });
  await window.click("ABC", "class PathLike(");
  await window.keyboard.press("F12");
  await expect.poll(() => window.activeTab()).toBe("abc.pyi");
});

test("rename changes a closed file too", async () => {
  const { root, window } = await openShop();
  await window.click("weigh", "250");
  await window.keyboard.press("F2");
  await window.page.locator(".rename-box input").fill("measure");
  await window.keyboard.press("Enter");
  await expect.poll(() => readFileSync(join(root, "parcels.py"), "utf8")).toContain("def measure(grams: int)");
  await expect.poll(async () => (await window.lines())[0]).toBe("from parcels import measure");
});

test("Ctrl+clicking a name in a hint goes to its class", async () => {
  const { window } = await openShop();
  await window.keyboard.down("Control");
  const point = await window.pointAt("Parcel", "250");
  const isLink = ({ x, y }) => getComputedStyle(document.elementFromPoint(x, y)).cursor === "pointer";
  await window.page.waitForFunction(isLink, point);
  await window.click("Parcel", "250");
  await window.keyboard.up("Control");
  await expect.poll(() => window.activeTab()).toBe("parcels.py");
});

test("double-clicking a hint writes the annotation and its import", async () => {
  const { root, window } = await openShop();
  await window.click("Parcel", "250", 2);
  await expect.poll(async () => (await window.lines())[0]).toMatch(/^from parcels import .*Parcel/);
  await window.keyboard.press("Control+S");
  await expect.poll(() => readFileSync(join(root, "main.py"), "utf8")).toContain("box: Parcel = weigh(250)");
  expect(await window.errorCount()).toBe(0);
});

test("a changed setting applies without a restart", async () => {
  const { root, window } = await openShop(EMPTY_SETTINGS);
  await waitForFileWatcher(window, root);
  writeFiles(root, { ".vscode/settings.json": '{ "tyto.inlayHints.variableTypes": false }' });
  await expect.poll(() => window.text()).toContain("box = weigh(grams=250)");
});

test("a notebook's cell sees the names of the cells before it", async () => {
  const cell = (source) => ({ cell_type: "code", metadata: {}, execution_count: null, outputs: [], source: [source] });
  const notebook = {
    nbformat: 4,
    nbformat_minor: 4,
    metadata: { language_info: { name: "python" } },
    cells: [cell("%time\nstock = 3"), cell("print(stock, missing)")],
  };
  const { window } = await openShop({ "study.ipynb": JSON.stringify(notebook) });
  await window.openNotebook("study.ipynb");
  await window.keyboard.press("Control+Shift+M");
  await expect
    .poll(() => window.problems())
    .toEqual([expect.stringMatching(/study/), expect.stringMatching(/missing/)]);
  await window.replace("missing", "stock");
  await expect.poll(() => window.problems()).toEqual([]);
});

test("an untitled document is checked", async () => {
  const window = await open(createProject({}));
  await window.command("File: New Untitled Text File");
  await window.waitForFocus("Untitled-1");
  await window.command("Change Language Mode");
  // The palette and the list of languages share one input box.
  await window.page.getByPlaceholder("Select Language Mode").fill("Python");
  await window.pick("(python)");
  await window.waitForFocus("Untitled-1");
  await window.keyboard.insertText("missing");
  await expect.poll(() => window.errorCount()).toBe(1);
});
