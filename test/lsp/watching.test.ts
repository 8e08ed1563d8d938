// The server's own file watching, for a client that does none.

import { renameSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { codes, eventually, PULLING, startEditor, WATCHING } from "./client.js";

const SITE_PACKAGES = process.platform === "win32" ? ".venv/Lib/site-packages" : ".venv/lib/python3.12/site-packages";
const VENV = { ".venv/pyvenv.cfg": "version = 3.12.0\n", [`${SITE_PACKAGES}/other.py`]: "" };

async function watchingEditor(files, text) {
  const editor = await startEditor(files, { capabilities: {} });
  editor.open("a.py", text);
  const shows = (...expected) => eventually(() => expect(codes(editor.pushed("a.py").diagnostics)).toEqual(expected));
  return { editor, shows };
}

test("modules in new folders are noticed as they are made, changed, moved and deleted", async () => {
  const { editor, shows } = await watchingEditor({}, "from shop.prices import tax\n");
  await shows("import-not-found");
  editor.write("shop/prices/__init__.py", "");
  await shows("missing-module-member");
  editor.write("shop/prices/__init__.py", "tax = 1\n");
  await shows();
  renameSync(editor.path("shop"), editor.path("store"));
  await shows("import-not-found");
  renameSync(editor.path("store"), editor.path("shop"));
  await shows();
  rmSync(editor.path("shop/prices/__init__.py"));
  await shows("missing-module-member");
});

test("a package that is installed resolves, and so does one in an environment that is made later", async () => {
  const { editor, shows } = await watchingEditor({}, "import other\nimport fresh\n");
  await shows("import-not-found", "import-not-found");
  for (const [name, text] of Object.entries(VENV)) editor.write(name, text);
  await shows("import-not-found");
  editor.write(`${SITE_PACKAGES}/fresh/__init__.py`, "");
  await shows();
});

test("a configuration file that is written takes effect", async () => {
  const { editor, shows } = await watchingEditor({}, "ghost\n");
  await shows("unresolved-reference");
  editor.write("tyto.toml", "[rules]\nunresolved-reference = 'ignore'\n");
  await shows();
});

test("events for bytecode and for `.git` cause no work", async () => {
  const capabilities = { ...PULLING, workspace: WATCHING };
  const editor = await startEditor({ "helper.py": "" }, { capabilities });
  editor.open("a.py", "import fresh\n");
  expect(await editor.codesIn("a.py")).toEqual(["import-not-found"]);
  // Any event that was taken in would list the folder again, and find this.
  editor.write("fresh.py", "");
  for (const name of [".git/index", "__pycache__", "helper.pyc"]) editor.fileEvent(name, 1);
  expect(await editor.codesIn("a.py")).toEqual(["import-not-found"]);
  editor.fileEvent("unrelated.py", 1);
  expect(await editor.codesIn("a.py")).toEqual([]);
});
