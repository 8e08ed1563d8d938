// The diagnostics of the whole workspace, and what happens to requests while it is being checked.

import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import { at, codes, Editor, eventually, PULLING, range, startEditor, WATCHING } from "./client.js";

const OPTIONS = { settings: { diagnosticMode: "workspace" }, capabilities: { ...PULLING, workspace: WATCHING } };

function summary(editor, { items }) {
  const entries = items.map(({ uri, kind, items: found }) => [
    uri.slice(editor.uri(".").length + 1),
    kind === "full" ? codes(found) : kind,
  ]);
  return Object.fromEntries(entries);
}

function idsOf({ items }) {
  return {
    previousResultIds: items.filter(({ resultId }) => resultId).map(({ uri, resultId }) => ({ uri, value: resultId })),
  };
}

function pull(editor, params = { previousResultIds: [] }) {
  return editor.request("workspace/diagnostic", params);
}

/** Far more than one slice of the engine's time. */
function largeProject() {
  const body = Array.from(
    { length: 150 },
    (_, index) => `def f${index}(words: list[str]):\n    return sorted({w: len(w) for w in words}.items())\n`,
  ).join("");
  return Object.fromEntries(Array.from({ length: 300 }, (_, index) => [`m${index}.py`, `${body}ghost\n`]));
}

test("closed files, unsaved documents and every folder are covered", async () => {
  const files = {
    "one/bad.py": "ghost\n",
    "one/good.py": "",
    "two/bad.py": "import nowhere\n",
    "three/bad.py": "ghost\n",
  };
  const editor = await startEditor(files, { ...OPTIONS, folders: ["one", "two"] });
  editor.open("one/unsaved.py", "ghost\n");
  const report = await pull(editor);
  expect(summary(editor, report)).toEqual({
    "one/bad.py": ["unresolved-reference"],
    "one/unsaved.py": ["unresolved-reference"],
    "two/bad.py": ["import-not-found"],
  });
  expect(report.items.map(({ version }) => version)).toEqual([1, null, null]);
  const folder = (name) => [{ name, uri: editor.uri(name) }];
  editor.notify("workspace/didChangeWorkspaceFolders", { event: { added: folder("three"), removed: folder("two") } });
  expect(summary(editor, await pull(editor, idsOf(report)))).toEqual({
    "one/bad.py": "unchanged",
    "one/unsaved.py": "unchanged",
    "two/bad.py": [],
    "three/bad.py": ["unresolved-reference"],
  });
});

test("a pull with nothing new is held until a file becomes clean or is deleted", async () => {
  const editor = await startEditor({ "a.py": "ghost\n", "b.py": "ghost\n" }, OPTIONS);
  const held = editor.begin("workspace/diagnostic", idsOf(await pull(editor)));
  editor.open("a.py", "ghost\n");
  editor.edit("a.py", "ghost\n# nothing new\n");
  await editor.codesIn("a.py");
  await pull(editor);
  expect(held.isSettled).toBe(false);
  editor.edit("a.py", "");
  const afterEdit = await held.outcome;
  expect(summary(editor, afterEdit)).toEqual({ "a.py": [], "b.py": "unchanged" });
  const next = editor.begin("workspace/diagnostic", idsOf(afterEdit));
  rmSync(editor.path("b.py"));
  editor.fileEvent("b.py", 3);
  expect(summary(editor, await next.outcome)).toEqual({ "b.py": [] });
});

test("a held pull is answered on cancellation and on shutdown", async () => {
  const editor = await startEditor({ "a.py": "ghost\n" }, OPTIONS);
  const ids = idsOf(await pull(editor));
  const cancelled = editor.begin("workspace/diagnostic", ids);
  const held = editor.begin("workspace/diagnostic", ids);
  await pull(editor);
  cancelled.cancel();
  expect(await cancelled.outcome).toMatchObject({ code: -32800 });
  await editor.request("shutdown");
  expect(summary(editor, await held.outcome)).toEqual({ "a.py": "unchanged" });
});

test("only `once` checks the workspace in the default mode, and it is never held", async () => {
  const editor = await startEditor({ "a.py": "ghost\n" });
  expect(await pull(editor)).toEqual({ items: [] });
  const report = await pull(editor, { previousResultIds: [], once: true });
  expect(summary(editor, report)).toEqual({ "a.py": ["unresolved-reference"] });
  expect(summary(editor, await pull(editor, { ...idsOf(report), once: true }))).toEqual({ "a.py": "unchanged" });
});

test("with tokens, reports stream and progress is shown", async () => {
  const editor = await startEditor({ "a.py": "ghost\n", "b.py": "ghost\n" }, OPTIONS);
  expect(await pull(editor, { previousResultIds: [], partialResultToken: "parts", workDoneToken: "bar" })).toEqual({
    items: [],
  });
  const values = (token) =>
    editor
      .sent("$/progress")
      .filter((each) => each.token === token)
      .map(({ value }) => value);
  expect(Object.keys(summary(editor, { items: values("parts").flatMap(({ items }) => items) }))).toEqual([
    "a.py",
    "b.py",
  ]);
  await eventually(() =>
    expect([...new Set(values("bar").map(({ kind }) => kind))]).toEqual(["begin", "report", "end"]),
  );
});

test("a client that cannot pull has the workspace pushed, and a file keeps its diagnostics when closed", async () => {
  const editor = await startEditor({ "a.py": "ghost\n" }, { ...OPTIONS, capabilities: { workspace: WATCHING } });
  await eventually(() => expect(codes(editor.pushed("a.py").diagnostics)).toEqual(["unresolved-reference"]));
  editor.open("a.py", "");
  await eventually(() => expect(editor.pushed("a.py")).toMatchObject({ version: 1, diagnostics: [] }));
  editor.close("a.py");
  await eventually(() => expect(codes(editor.pushed("a.py").diagnostics)).toEqual(["unresolved-reference"]));
});

test("a hover is answered during a long check, an edit cancels the check, and each request gets one answer", async () => {
  const editor = await new Editor(largeProject(), { env: { TYTO_NO_CACHE: "1" } }).initialize(OPTIONS);
  editor.open("a.py", "count = hash('owl')\n");
  const check = editor.begin("workspace/diagnostic", { previousResultIds: [], partialResultToken: "parts" });
  await eventually(() => expect(editor.sent("$/progress").length).toBeGreaterThan(0));
  expect((await editor.ask("hover", "a.py", { position: at(0, 1) })).contents.value).toContain("int");
  expect(check.isSettled).toBe(false);
  editor.edit("a.py", "total", range(0, 0, 0, 5));
  expect(await check.outcome).toMatchObject({ code: -32802, data: { retriggerRequest: true } });
  await editor.request("shutdown");
  const answered = editor.messages.filter((message) => message.method === undefined).map(({ id }) => id);
  expect(answered.sort()).toEqual([0, 1, 2, 3]);
});

test("an edit fails the waiting requests about its document, apart from completion, which starts again", async () => {
  const editor = await startEditor({}, { capabilities: { ...PULLING, workspace: { configuration: true } } });
  // Requests wait for the settings, so the edit is sure to overtake them.
  const settings = [];
  editor.settingsFor = () => new Promise((resolve) => settings.push(resolve));
  editor.open("a.py", "before = 1\nbe\n");
  editor.open("b.py", "other = 1\n");
  const about = (name, position) => ({ textDocument: { uri: editor.uri(name) }, position });
  const hover = editor.begin("textDocument/hover", about("a.py", at(0, 1)));
  const diagnostics = editor.begin("textDocument/diagnostic", about("a.py"));
  const completion = editor.begin("textDocument/completion", about("a.py", at(1, 2)));
  const elsewhere = editor.begin("textDocument/hover", about("b.py", at(0, 1)));
  const cancelled = editor.begin("textDocument/hover", about("b.py", at(0, 1)));
  cancelled.cancel();
  editor.edit("a.py", "behind", range(0, 0, 0, 6));
  expect(await cancelled.outcome).toMatchObject({ code: -32800 });
  expect(await hover.outcome).toMatchObject({ code: -32801 });
  expect(await diagnostics.outcome).toMatchObject({ code: -32802, data: { retriggerRequest: true } });
  await eventually(() => settings[0](null));
  const labels = (await completion.outcome).items.map(({ label }) => label);
  expect(labels).toContain("behind");
  expect(labels).not.toContain("before");
  expect((await elsewhere.outcome).range).toEqual(range(0, 0, 0, 5));
});
