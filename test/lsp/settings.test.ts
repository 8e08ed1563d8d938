// The editor's settings and the project's configuration, as they change while the server runs.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { at, Editor, eventually, PULLING, range, startEditor, WATCHING } from "./client.js";

const ASKED = { ...PULLING, workspace: { configuration: true, ...WATCHING } };
const IGNORING = { configuration: { rules: { "unresolved-reference": "ignore" } } };

test("each folder has its own settings, which win over the initial ones and apply without a restart", async () => {
  const editor = new Editor({ "one/a.py": "", "two/a.py": "" });
  editor.settingsFor = (uri) => (uri === editor.uri("one") ? { configuration: {} } : null);
  await editor.initialize({ capabilities: ASKED, folders: ["one", "two"], settings: IGNORING });
  for (const name of ["one/a.py", "two/a.py"]) editor.open(name, "ghost\n");
  expect(await editor.codesIn("one/a.py")).toEqual(["unresolved-reference"]);
  expect(await editor.codesIn("two/a.py")).toEqual([]);
  editor.settingsFor = () => IGNORING;
  editor.notify("workspace/didChangeConfiguration", { settings: null });
  expect(await editor.codesIn("one/a.py")).toEqual([]);
});

test("a client that cannot be asked sends its settings", async () => {
  const editor = await startEditor();
  editor.open("a.py", "x = (\n");
  expect(await editor.codesIn("a.py")).toContain("invalid-syntax");
  editor.notify("workspace/didChangeConfiguration", { settings: { tyto: { showSyntaxErrors: false } } });
  expect(await editor.codesIn("a.py")).toEqual([]);
});

test("the registration for pulls follows the mode", async () => {
  const editor = await startEditor(
    {},
    { capabilities: { textDocument: { diagnostic: { dynamicRegistration: true } } } },
  );
  expect(editor.capabilities.diagnosticProvider).toBeUndefined();
  await eventually(() => expect(editor.registered("textDocument/diagnostic").workspaceDiagnostics).toBe(false));
  editor.notify("workspace/didChangeConfiguration", { settings: { tyto: { diagnosticMode: "workspace" } } });
  await eventually(() => expect(editor.registered("textDocument/diagnostic").workspaceDiagnostics).toBe(true));
  editor.notify("workspace/didChangeConfiguration", { settings: { tyto: { diagnosticMode: "off" } } });
  editor.open("a.py", "ghost\n");
  expect(await editor.codesIn("a.py")).toEqual([]);
  expect(editor.sent("client/unregisterCapability")).toHaveLength(2);
});

test("bad settings give one warning that names each, and the good ones apply", async () => {
  const settings = { diagnosticMode: "loud", inlayHints: { colours: true }, ...IGNORING };
  const editor = await startEditor({}, { settings });
  editor.open("a.py", "ghost\n");
  expect(await editor.codesIn("a.py")).toEqual([]);
  const [warning, ...others] = editor.sent("window/showMessage");
  expect(warning.message).toMatch(/`diagnosticMode` must be one of .*`inlayHints.colours` is not a setting/);
  expect(others).toEqual([]);
});

test("a broken configuration gives a message, a diagnostic in the file and the defaults, until it is mended", async () => {
  const editor = await startEditor({ "tyto.toml": "[rules\n" }, { capabilities: ASKED });
  editor.open("a.py", "ghost\n");
  expect(await editor.codesIn("a.py")).toEqual(["unresolved-reference"]);
  await eventually(() =>
    expect(editor.pushed("tyto.toml").diagnostics).toMatchObject([{ code: "invalid-configuration" }]),
  );
  expect(editor.sent("window/showMessage")).toMatchObject([{ type: 1, message: expect.stringContaining("tyto.toml") }]);
  editor.write("tyto.toml", "[rules]\nunresolved-reference = 'ignore'\nunresolved-referense = 'warn'\n");
  editor.fileEvent("tyto.toml", 2);
  expect(await editor.codesIn("a.py")).toEqual([]);
  await eventually(() =>
    expect(editor.pushed("tyto.toml").diagnostics).toMatchObject([{ code: "unknown-rule", range: range(2, 0, 2, 20) }]),
  );
});

test("`configurationFile` replaces the project's configuration, and `tyto/environment` tells", async () => {
  const files = {
    "tyto.toml": "[environment]\npython-version = '3.10'\n",
    "../other.toml": "[environment]\npython-version = '3.12'\n",
  };
  const editor = await startEditor(files);
  expect(await editor.request("tyto/environment", {})).toMatchObject({ pythonVersion: "3.10", root: editor.root });
  await eventually(() => expect(editor.sent("tyto/environmentChanged")).toHaveLength(1));
  editor.notify("workspace/didChangeConfiguration", { settings: { tyto: { configurationFile: "~/other.toml" } } });
  await eventually(() => expect(editor.sent("tyto/environmentChanged")).toHaveLength(2));
  expect(await editor.request("tyto/environment", { uri: editor.uri("a.py") })).toMatchObject({
    pythonVersion: "3.12",
  });
  expect(await editor.request("workspace/executeCommand", { command: "tyto.printDebugInformation" })).toContain(
    "other.toml",
  );
});

test("`disableLanguageServices` leaves diagnostics only", async () => {
  const editor = await startEditor({}, { settings: { disableLanguageServices: true } });
  editor.open("a.py", "x = [\n  ghost,\n]\n");
  expect(await editor.ask("hover", "a.py", { position: at(0, 0) })).toBeNull();
  expect(await editor.ask("foldingRange", "a.py")).toBeNull();
  expect(await editor.codesIn("a.py")).toEqual(["unresolved-reference"]);
});

test("`logFile` takes the log", async () => {
  const editor = await startEditor({}, { settings: { logFile: "logs/tyto.txt", logLevel: "debug" } });
  await editor.request("tyto/environment", {});
  expect(readFileSync(editor.path("logs/tyto.txt"), "utf8")).toContain("tyto/environment took");
  expect(editor.log).toBe("");
});

test("mypy's settings are followed as they come and change", async () => {
  const editor = await startEditor({}, { capabilities: ASKED });
  editor.open("a.py", "def f():\n    ghost\n");
  expect(await editor.codesIn("a.py")).toEqual(["unresolved-reference"]);
  editor.write("mypy.ini", "[mypy]\nfiles = src\n");
  editor.fileEvent("mypy.ini", 1);
  expect(await editor.codesIn("a.py")).toEqual([]);
  editor.write("mypy.ini", "[mypy]\nfiles = src\ndisallow_untyped_defs = yes\nstrict = perhaps\n");
  editor.fileEvent("mypy.ini", 2);
  expect(await editor.codesIn("a.py")).toEqual(["missing-return-annotation"]);
  await eventually(() => expect(editor.pushed("mypy.ini").diagnostics).toMatchObject([{ range: range(3, 9, 3, 16) }]));
});
