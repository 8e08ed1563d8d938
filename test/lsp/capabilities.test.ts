// What the server does for clients with and without certain capabilities, and with lenses.

import { renameSync } from "node:fs";
import { expect, test } from "vitest";
import { at, Editor, eventually, PULLING, range, startEditor, WATCHING } from "./client.js";

async function opened(main, capabilities = PULLING, files = {}, settings = undefined) {
  const editor = await startEditor({ "main.py": main, ...files }, { capabilities, settings });
  editor.open("main.py", main);
  return editor;
}

test("a completion inside a word can replace the rest of it", async () => {
  const editor = await opened("import os\nos.getcwd()\n", {
    textDocument: { completion: { completionItem: { insertReplaceSupport: true } } },
  });
  const { items } = await editor.ask("completion", "main.py", { position: at(1, 6) });
  expect(items[0].textEdit).toMatchObject({ insert: range(1, 3, 1, 6), replace: range(1, 3, 1, 9) });
});

test("signature help keeps the overload that the user chose, and can mark no parameter", async () => {
  const editor = await opened("max()\nlen(1, )\n", {
    textDocument: { signatureHelp: { signatureInformation: { noActiveParameterSupport: true } } },
  });
  const first = await editor.ask("signatureHelp", "main.py", { position: at(0, 4) });
  const context = { triggerKind: 3, isRetrigger: true, activeSignatureHelp: { ...first, activeSignature: 2 } };
  expect((await editor.ask("signatureHelp", "main.py", { position: at(0, 4), context })).activeSignature).toBe(2);
  expect((await editor.ask("signatureHelp", "main.py", { position: at(1, 7) })).activeParameter).toBeNull();
});

test("a client without action literals gets commands", async () => {
  const editor = await opened("x = 1 + 2\n", { workspace: { applyEdit: true } });
  expect(editor.capabilities.codeActionProvider).toBe(true);
  const [command] = await editor.ask("codeAction", "main.py", {
    range: range(0, 4, 0, 9),
    context: { diagnostics: [] },
  });
  await editor.request("workspace/executeCommand", command);
  expect(editor.sent("workspace/applyEdit")[0].edit.changes[editor.uri("main.py")][0].newText).toContain("1 + 2");
});

test("all safe fixes are applied at once", async () => {
  const editor = await opened("from typing import cast\ndef f(a: int):\n    return cast(int,a)or(cast(int, a))\n");
  const [action] = await editor.ask("codeAction", "main.py", {
    range: range(0, 0, 0, 0),
    context: { diagnostics: [], only: ["source.fixAll"] },
  });
  expect(action.edit.changes[editor.uri("main.py")].map(({ newText }) => newText)).toEqual(["a ", "a"]);
});

test("a moved folder counts even if its events say that it was changed", async () => {
  const editor = await opened(
    "from new import a\n",
    { ...PULLING, workspace: WATCHING },
    { "old/__init__.py": "a = 1\n" },
  );
  expect(await editor.codesIn("main.py")).toEqual(["import-not-found"]);
  renameSync(editor.path("old"), editor.path("new"));
  editor.fileEvent("new", 2);
  expect(await editor.codesIn("main.py")).toEqual([]);
});

test("the server watches by itself once the client refuses to", async () => {
  const editor = new Editor({ "m.py": "b = 1\n" });
  editor.connection.onRequest("client/registerCapability", () => Promise.reject(new Error("no")));
  await editor.initialize({ capabilities: { ...PULLING, workspace: WATCHING } });
  editor.open("main.py", "from m import a\n");
  expect(await editor.codesIn("main.py")).toEqual(["missing-module-member"]);
  await eventually(() => expect(editor.log).toContain("refused"));
  editor.write("m.py", "a = 1\n");
  await eventually(async () => expect(await editor.codesIn("main.py")).toEqual([]));
});

test("there are no lenses until they are asked for, and a test's lens runs it", async () => {
  const files = {
    "test_it.py": "import unittest\nclass It(unittest.TestCase):\n    def test_a(self): ...\ndef test_b(): ...\n",
  };
  expect(await (await opened("", PULLING, files)).ask("codeLens", "test_it.py")).toEqual([]);
  const editor = await opened("", PULLING, files, { codeLens: { run: true } });
  expect(
    (await editor.ask("codeLens", "test_it.py")).map(({ command }) => command.arguments[0].args.at(-1)).sort(),
  ).toEqual([`${editor.path("test_it.py")}::test_b`, "test_it.It", "test_it.It.test_a"]);
});
