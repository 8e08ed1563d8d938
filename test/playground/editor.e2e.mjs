import { expect, test } from "vitest";
import { visit } from "./visitor.mjs";

const AREA = 'def area(width: int, height: int) -> int:\n    """The **whole** surface."""\n    return width * height\n';

test("a mistake is reported in place and in the list as it is typed, and goes when it is mended", async () => {
  const user = await visit("count: int = 1\n");
  expect(await user.textOf("#summary")).toBe("No problems");
  await user.toEnd();
  await user.type('count = "two"');
  await expect.poll(() => user.problems()).toEqual(["main.py:2:9 invalid-assignment"]);
  expect(await user.textOf(".cm-lintRange-error")).toContain("two");
  await user.press("Control+Home");
  await user.click(/invalid-assignment/);
  await expect.poll(() => user.activeLine()).toBe(2);
  await user.press("Shift+End");
  await user.type("2");
  await expect.poll(() => user.textOf("#summary")).toBe("No problems");
  expect(await user.page.locator(".cm-lintRange-error").count()).toBe(0);
});

test("hover shows the signature and the docstring, by mouse and by key", async () => {
  const user = await visit(`${AREA}len([area])`);
  await user.page.locator(".cm-line").getByText("len", { exact: true }).hover();
  await expect.poll(() => user.textOf(".cm-lsp-hover-tooltip")).toContain("Return the number of items");
  await user.page.mouse.move(0, 0);
  await user.toEnd(2);
  await user.press("Control+i");
  await expect.poll(() => user.textOf(".cm-lsp-hover-tooltip")).toMatch(/def area\(\s*width: int/);
  expect(await user.textOf(".cm-lsp-hover-tooltip strong")).toBe("whole");
  await user.press("Escape");
  await expect.poll(() => user.textOf(".cm-lsp-hover-tooltip")).toBe("");
  await user.click("Type");
  await expect.poll(() => user.textOf(".cm-lsp-hover-tooltip")).toContain("def area(");
});

test("completion imports what it inserts, and offers attributes with their documentation", async () => {
  const user = await visit("");
  const accept = async (label) => {
    await expect.poll(() => user.textOf("[role=option][aria-selected] .cm-completionLabel")).toBe(label);
    await expect.poll(() => user.textOf(".cm-completionInfo")).toContain(label);
    await user.page.locator(".cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled) [aria-selected]").click();
  };
  await user.toEnd();
  await user.type("PurePosixPa");
  await accept("PurePosixPath");
  expect(await user.code()).toMatch(/^from pathlib import PurePosixPath\n+PurePosixPath$/);
  await user.type("().with_su");
  await accept("with_suffix");
  expect(await user.code()).toMatch(/\nPurePosixPath\(\)\.with_suffix$/);
});

test("signature help follows the argument", async () => {
  const user = await visit(AREA);
  await user.toEnd();
  await user.type("area(");
  await expect.poll(() => user.textOf(".cm-lsp-active-parameter")).toBe("width: int");
  await user.type("1, ");
  await expect.poll(() => user.textOf(".cm-lsp-active-parameter")).toBe("height: int");
});

test("definition leads into a stub, which cannot be edited, and on from there", async () => {
  const user = await visit("from fractions import Fraction\nFraction");
  await user.toEnd(1);
  await user.press("F12");
  await expect.poll(() => user.activeTab()).toBe("stdlib/fractions.pyi");
  await expect.poll(() => user.code()).toContain("class Fraction(Rational):");
  await user.type("x");
  expect(await user.code()).toContain("class Fraction(Rational):");
  await user.press("End", "ArrowLeft", "ArrowLeft", "ArrowLeft", "F12");
  await expect.poll(() => user.activeTab()).toBe("stdlib/numbers.pyi");
  await expect.poll(() => user.code()).toContain("class Rational(");
  await user.click("Close file");
  expect(await user.tabs()).toEqual(["main.py", "stdlib/fractions.pyi"]);
});

test("a hint leads to its class, and can be written into the code", async () => {
  const user = await visit("class Owl: ...\ndef flock() -> list[Owl]: return []\nowls = flock()\nmore = flock()");
  const hints = user.page.locator(".hint");
  expect(await hints.allTextContents()).toEqual([": list[Owl]", ": list[Owl]"]);
  await user.toEnd();
  await user.type(" ");
  await user.checked();
  await hints.first().getByText("Owl").click();
  await expect.poll(() => user.activeLine()).toBe(1);
  await user.checked();
  await hints.first().dblclick({ position: { x: 4, y: 6 } });
  await expect.poll(() => user.code()).toContain("owls: list[Owl] = flock()");
  await user.toEnd();
  await user.press("Control+.");
  await user.click(/Write the hint/);
  await expect.poll(() => user.code()).toContain("more: list[Owl] = flock()");
});

test("a quick fix is chosen with the keyboard, and a refactoring is resolved when it is chosen", async () => {
  const user = await visit("print(sqrt(2))");
  await user.toEnd(5);
  await user.press("Control+.");
  await user.page.getByRole("button", { name: /from math import sqrt/ }).focus();
  await user.press("ArrowDown", "ArrowUp", "Enter");
  await expect.poll(() => user.code()).toMatch(/^from math import sqrt\n/);
  await expect.poll(() => user.problems()).toEqual([]);
  await user.toEnd();
  await user.page.keyboard.insertText("\nhoot(1)");
  await user.press("Home", "Control+.");
  await user.click(/Create.*hoot/);
  await expect.poll(() => user.code()).toContain("def hoot(");
});

test("references, rename and edits reach across two files", async () => {
  const user = await visit({ "main.py": "from geo.shapes import area\narea(1, 2)", "geo/shapes.py": AREA });
  await user.toEnd(7);
  await user.press("Shift+F12");
  await expect.poll(() => user.page.locator(".cm-lsp-reference").count()).toBe(3);
  await user.press("Escape", "F2");
  await user.page.getByLabel("New name").fill("surface");
  await user.press("Enter");
  await expect.poll(() => user.code()).toBe("from geo.shapes import surface\nsurface(1, 2)");
  await user.click("geo/shapes.py", "tab");
  expect(await user.code()).toContain("def surface(");
  await user.toEnd();
  await user.page.keyboard.insertText("surface = 3\ndel surface\n");
  await expect.poll(() => user.problems()).toContain("main.py:1:24 missing-module-member");
});

test("a rename that is refused says why", async () => {
  const user = await visit("len");
  await user.toEnd(1);
  await user.click("Rename");
  await user.page.getByLabel("New name").fill("size");
  await user.press("Enter");
  await expect.poll(() => user.textOf(".cm-lsp-message")).toContain("`len`");
  expect(await user.code()).toBe("len");
});

test("files are made, moved with their imports, deleted and brought back", async () => {
  const user = await visit("import util\n");
  const name = async (button, text) => {
    await user.click(button);
    await user.page.getByLabel("File name").fill(text);
    await user.press("Enter");
  };
  expect(await user.problems()).toEqual(["main.py:1:8 import-not-found"]);
  await name("New file", "../util.py");
  expect(await user.textOf(".fault")).toContain("A name is made of");
  await user.press("Escape");
  await name("New file", "util.py");
  await expect.poll(() => user.problems()).toEqual([]);
  await name("Move or rename file", "tools.py");
  await expect.poll(() => user.tabs()).toEqual(["main.py", "tools.py"]);
  await user.click("Delete file");
  expect(await user.code()).toContain("import tools");
  await expect.poll(() => user.problems()).toEqual(["main.py:1:8 import-not-found"]);
  await user.click("Undo");
  await expect.poll(() => user.problems()).toEqual([]);
});

test("tyto.toml is checked and obeyed, and the pickers override it", async () => {
  const user = await visit({
    "tyto.toml": 'environment.python-version = "3.10"\n',
    "main.py": "import tomllib\ndef f(x): ...\n",
  });
  expect(await user.problems()).toEqual(["main.py:1:8 import-not-found"]);
  await user.toEnd();
  await user.page.keyboard.insertText('rules.no-such-rule = "warn"');
  await expect
    .poll(() => user.problems())
    .toEqual([expect.stringMatching(/^tyto.toml:2:/), "main.py:1:8 import-not-found"]);
  await user.press("Shift+Home", "Delete");
  await user.page.getByLabel("Python").selectOption("3.11");
  await expect.poll(() => user.problems()).toEqual([]);
  await user.page.getByLabel("Preset").selectOption("strict");
  await expect.poll(() => user.problems()).toEqual([expect.stringMatching(/^main.py:2:\d+ missing-\w+-annotation/)]);
  await user.page.getByLabel("Preset").selectOption("auto");
  await user.page.getByLabel("Python").selectOption("auto");
  await expect.poll(() => user.problems()).toEqual(["main.py:1:8 import-not-found"]);
});
