// The diagnostics of open documents, pulled and pushed.

import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { codes, eventually, PULLING, range, startEditor, WATCHING } from "./client.js";

const UNDEFINED_NAME = ["unresolved-reference"];
const USES_HELPER = "from helper import size\nlabel: str = size\n";
const REFRESHING = {
  ...PULLING,
  workspace: {
    ...WATCHING,
    diagnostics: { refreshSupport: true },
    inlayHint: { refreshSupport: true },
    semanticTokens: { refreshSupport: true },
  },
};

test("a pull has a result id, answers `unchanged`, and nothing is pushed besides", async () => {
  const editor = await startEditor();
  editor.open("a.py", "ghost\n");
  const first = await editor.ask("diagnostic", "a.py");
  expect(first.items).toMatchObject([
    { code: "unresolved-reference", severity: 1, source: "tyto", range: range(0, 0, 0, 5) },
  ]);
  editor.edit("a.py", "# more\n", range(1, 0, 1, 0));
  const previous = { previousResultId: first.resultId };
  expect(await editor.ask("diagnostic", "a.py", previous)).toEqual({ kind: "unchanged", resultId: first.resultId });
  editor.edit("a.py", "1\n");
  expect(await editor.ask("diagnostic", "a.py", previous)).toEqual({ kind: "full", items: [] });
  expect(editor.sent("textDocument/publishDiagnostics")).toEqual([]);
});

test("a client that does not pull gets each version's diagnostics, and an empty list on closing", async () => {
  const editor = await startEditor({}, { capabilities: {} });
  expect(editor.capabilities.diagnosticProvider).toBeUndefined();
  editor.open("a.py", "1\n");
  await eventually(() => expect(editor.pushed("a.py")).toMatchObject({ version: 1, diagnostics: [] }));
  editor.edit("a.py", "ghost\n");
  await eventually(() =>
    expect(editor.pushed("a.py")).toMatchObject({ version: 2, diagnostics: [{ code: "unresolved-reference" }] }),
  );
  editor.close("a.py");
  await eventually(() => expect(editor.pushed("a.py").diagnostics).toEqual([]));
});

test("an edit is pushed on to the open documents that depend on it", async () => {
  const editor = await startEditor({}, { capabilities: {} });
  editor.open("helper.py", "size: str = 'wide'\n");
  editor.open("a.py", USES_HELPER);
  await eventually(() => expect(editor.pushed("a.py").diagnostics).toEqual([]));
  editor.edit("helper.py", "size: int = 3\n");
  await eventually(() => expect(codes(editor.pushed("a.py").diagnostics)).toEqual(["invalid-assignment"]));
});

test("a client that pulls is told to refresh when another document is affected, and only then", async () => {
  const editor = await startEditor({}, { capabilities: REFRESHING });
  editor.open("helper.py", "size: str = 'wide'\ndef work():\n    return 1\n");
  editor.open("a.py", USES_HELPER);
  await Promise.all([editor.codesIn("helper.py"), editor.codesIn("a.py")]);
  editor.edit("helper.py", "2", range(2, 11, 2, 12));
  await editor.codesIn("helper.py");
  await new Promise((resolve) => setTimeout(resolve, 300));
  expect(editor.sent("workspace/diagnostic/refresh")).toHaveLength(0);
  editor.edit("helper.py", "size: int = 3\n");
  for (const kind of ["diagnostic", "inlayHint", "semanticTokens"])
    await eventually(() => expect(editor.sent(`workspace/${kind}/refresh`)).toHaveLength(1));
  expect(await editor.codesIn("a.py")).toEqual(["invalid-assignment"]);
});

test("file events from the client bring a module into being, and take it away", async () => {
  const editor = await startEditor({}, { capabilities: REFRESHING });
  editor.open("a.py", "import helper\n");
  expect(await editor.codesIn("a.py")).toEqual(["import-not-found"]);
  await eventually(() =>
    expect(editor.registered("workspace/didChangeWatchedFiles").watchers).toContainEqual({
      globPattern: { baseUri: editor.uri("."), pattern: "**" },
    }),
  );
  editor.write("helper/__init__.py", "");
  editor.fileEvent("helper/__init__.py", 1);
  await eventually(() => expect(editor.sent("workspace/diagnostic/refresh")).toHaveLength(1));
  expect(await editor.codesIn("a.py")).toEqual([]);
  rmSync(editor.path("helper"), { recursive: true });
  editor.fileEvent("helper", 3);
  expect(await editor.codesIn("a.py")).toEqual(["import-not-found"]);
});

test("closing a document goes back to the text on disk", async () => {
  const editor = await startEditor({ "helper.py": "size: int = 3\n" });
  editor.open("helper.py", "size: str = 'unsaved'\n");
  editor.open("a.py", USES_HELPER);
  expect(await editor.codesIn("a.py")).toEqual([]);
  editor.close("helper.py");
  expect(await editor.codesIn("a.py")).toEqual(["invalid-assignment"]);
});

test("related information follows an edit that only moves it", async () => {
  const capabilities = { textDocument: { diagnostic: {}, publishDiagnostics: { relatedInformation: true } } };
  const editor = await startEditor({}, { capabilities });
  editor.open("helper.py", "def grow(size: int): ...\n");
  editor.open("a.py", "from helper import grow\ngrow('much')\n");
  const related = async () => (await editor.ask("diagnostic", "a.py")).items[0].relatedInformation[0].location;
  expect(await related()).toMatchObject({ uri: editor.uri("helper.py"), range: { start: { line: 0 } } });
  editor.edit("helper.py", "\n\n", range(0, 0, 0, 0));
  expect((await related()).range.start.line).toBe(2);
});

test("unreachable code and unused names are faded, and deprecated names struck out", async () => {
  const editor = await startEditor();
  editor.open(
    "a.py",
    "from typing_extensions import deprecated\n@deprecated('old')\ndef f():\n    spare = 1\n    return\n    print()\nf()\n",
  );
  const { items } = await editor.ask("diagnostic", "a.py");
  expect(items.map(({ range, tags, severity }) => [range.start.line, severity, tags]).sort()).toEqual([
    [3, 4, [1]],
    [5, 4, [1]],
    [6, 2, [2]],
  ]);
});

test("untitled documents are checked; excluded files and files outside the workspace are not", async () => {
  const editor = await startEditor({ "tyto.toml": "[src]\nexclude = ['made']\n", "helper.py": "" });
  for (const name of ["untitled:Untitled-1", "made/a.py", "../elsewhere/a.py"])
    editor.open(name, "import helper\nghost\n");
  expect(await editor.codesIn("untitled:Untitled-1")).toEqual(UNDEFINED_NAME);
  expect(await editor.codesIn("made/a.py")).toEqual([]);
  expect(await editor.codesIn("../elsewhere/a.py")).toEqual([]);
});

test("with no folder, a document is checked under the configuration above it", async () => {
  const files = {
    "app/tyto.toml": "[rules]\nunresolved-reference = 'warn'\n",
    "app/helper.py": "",
    "app/deep/a.py": "",
  };
  const editor = await startEditor(files, { folders: [] });
  editor.open("app/deep/a.py", "import helper\nprint(helper, ghost)\n");
  expect((await editor.ask("diagnostic", "app/deep/a.py")).items).toMatchObject([
    { code: "unresolved-reference", severity: 2 },
  ]);
});

test("two spellings of a URI name one document", async () => {
  const editor = await startEditor();
  editor.open(`${editor.uri(".")}/caf%C3%A9%20b.py`, "ghost\n");
  expect(await editor.codesIn(`${editor.uri(".")}/café b.py`)).toEqual(UNDEFINED_NAME);
});

test("what the baseline accepts becomes a hint, as soon as the baseline is written", async () => {
  const files = { "tyto.toml": "baseline = 'known.json'\n", "a.py": "ghost\n" };
  const editor = await startEditor(files, { capabilities: REFRESHING });
  const severities = async () => (await editor.ask("diagnostic", "a.py")).items.map(({ severity }) => severity);
  editor.open("a.py", "phantom\nghost\n");
  expect(await severities()).toEqual([1, 1]);
  spawnSync(process.execPath, [resolve("dist/tyto.js"), "check", "--update-baseline"], {
    cwd: editor.root,
    env: { HOME: editor.home },
  });
  editor.fileEvent("known.json", 1);
  await eventually(() => expect(editor.sent("workspace/diagnostic/refresh")).toHaveLength(1));
  expect(await severities()).toEqual([1, 4]);
});
