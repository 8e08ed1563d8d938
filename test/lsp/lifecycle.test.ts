// Starting and stopping, and requests that are out of place or malformed.

import { spawn } from "node:child_process";
import { expect, test } from "vitest";
import { at, Editor, startEditor } from "./client.js";

test("a request before `initialize` is refused, and the session still starts", async () => {
  const editor = new Editor();
  await expect(editor.ask("foldingRange", "a.py")).rejects.toMatchObject({ code: -32002 });
  await editor.initialize();
  expect(await editor.ask("foldingRange", "a.py")).toBeNull();
});

test("`exit` ends the process with 0 after `shutdown`, and with 1 without it", async () => {
  const orderly = await startEditor();
  expect(await orderly.request("shutdown")).toBeNull();
  await expect(orderly.ask("foldingRange", "a.py")).rejects.toMatchObject({ code: -32600 });
  orderly.notify("exit", {});
  expect(await orderly.exited).toBe(0);
  const abrupt = await startEditor();
  abrupt.notify("exit", {});
  expect(await abrupt.exited).toBe(1);
});

test("closed input ends the process", async () => {
  const editor = await startEditor();
  await editor.request("tyto/environment", {});
  editor.process.stdin.end();
  expect(await editor.exited).toBe(1);
});

test("the process ends with the editor's", async () => {
  const parent = spawn(process.execPath, ["-e", "process.stdin.resume()"]);
  const editor = await startEditor({}, { processId: parent.pid });
  parent.stdin.end();
  expect(await editor.exited).toBe(1);
});

test("malformed messages get an error that names the cause, and the next request works", async () => {
  const editor = await startEditor();
  editor.open("a.py", "x = 1\n");
  await expect(editor.request("textDocument/diagnostic", {})).rejects.toThrow("no valid `textDocument`");
  await expect(editor.ask("selectionRange", "a.py", { positions: [at(-1, 0)] })).rejects.toThrow(
    "no valid `positions`",
  );
  await expect(editor.request("workspace/executeCommand", { command: "dance" })).rejects.toThrow("no command `dance`");
  await expect(editor.request("textDocument/unheardOf", {})).rejects.toMatchObject({ code: -32601 });
  editor.notify("textDocument/didOpen", { textDocument: null });
  editor.notify("textDocument/didChange", { textDocument: { uri: editor.uri("never-opened.py") }, contentChanges: [] });
  await editor.request("tyto/environment", {});
  editor.process.stdin.write("Content-Length: 5\r\n\r\n{oops");
  expect(await editor.codesIn("a.py")).toEqual([]);
  expect(await editor.codesIn("never-opened.py")).toEqual([]);
});
