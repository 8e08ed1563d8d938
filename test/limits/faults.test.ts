// The command and the server on a disk that misbehaves, and the server when its engine or its editor goes away.

import { execFileSync, spawn } from "node:child_process";
import { chmodSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { project } from "../cli/support.js";
import { at, codes, Editor, eventually, startEditor } from "../lsp/client.js";

const isWindows = process.platform === "win32";
const WORKSPACE = { settings: { diagnosticMode: "workspace" } };

async function workspaceCodes(editor) {
  const { items } = await editor.request("workspace/diagnostic", { previousResultIds: [], once: true });
  return items
    .flatMap(({ uri, items: found }) => codes(found).map((code) => `${uri.split("/").at(-1)} ${code}`))
    .sort();
}

function layTraps(root) {
  symlinkSync(".", join(root, "here"));
  symlinkSync("pong.py", join(root, "ping.py"));
  symlinkSync("ping.py", join(root, "pong.py"));
  symlinkSync("nowhere.py", join(root, "dangling.py"));
  // Reading a pipe that nobody writes to would never end.
  execFileSync("mkfifo", [join(root, "pipe.py")]);
}

const TRAPPED = { "a.py": "import ping, dangling, pipe\nghost\n", "folder.py/data.txt": "" };
const TRAPPED_CODES = ["import-not-found", "import-not-found", "import-not-found", "unresolved-reference"];

test.skipIf(isWindows)("link loops, dead links and pipes do not stop the command", () => {
  const { root, check } = project(TRAPPED);
  layTraps(root);
  const { found, stdout } = check();
  const ofSource = found.filter((each) => each !== "io").map((each) => each.replace(/:\d+/, ""));
  expect(ofSource).toEqual(TRAPPED_CODES.map((code) => `a.py ${code}`));
  expect(stdout).toMatch(/ping\.py.*symbolic links form a loop/);
});

test.skipIf(isWindows)("link loops, dead links and pipes do not stop the server", async () => {
  const editor = new Editor(TRAPPED);
  layTraps(editor.root);
  await editor.initialize(WORKSPACE);
  expect(await workspaceCodes(editor)).toEqual(TRAPPED_CODES.map((code) => `a.py ${code}`));
});

test.skipIf(isWindows || process.getuid() === 0)("what cannot be read is named, and the rest is checked", () => {
  const { at: path, check } = project({ "a.py": "ghost\n", "locked.py": "", "vault/b.py": "" });
  for (const name of ["locked.py", "vault"]) chmodSync(path(name), 0);
  const { found, stdout, stderr } = check();
  chmodSync(path("vault"), 0o700);
  expect(found).toEqual(expect.arrayContaining(["a.py:1 unresolved-reference", "locked.py io"]));
  expect(stdout + stderr).toMatch(/vault.*permission is denied/);
});

test("files that vanish with no event do not stop the server", async () => {
  const editor = await startEditor({ "pkg/lib.py": "size = 1\n", "other.py": "" }, WORKSPACE);
  editor.open("a.py", "from pkg.lib import size\nghost\n");
  await editor.request("tyto/environment", {});
  rmSync(editor.root, { recursive: true });
  expect(await editor.codesIn("a.py")).toContain("unresolved-reference");
  expect(await workspaceCodes(editor)).toContain("a.py unresolved-reference");
});

test("a folder with a great many data files is passed over", async () => {
  const editor = new Editor({ "a.py": "ghost\n", "data/0.csv": "" });
  for (let index = 1; index < 10_000; index++) writeFileSync(editor.path(`data/${index}.csv`), "");
  await editor.initialize(WORKSPACE);
  expect(await workspaceCodes(editor)).toEqual(["a.py unresolved-reference"]);
});

test("a damaged copy of a stub is written again, and with no cache folder the rest still works", async () => {
  const editor = await startEditor();
  editor.open("a.py", "import json\njson.dumps\n");
  const stub = async () => fileURLToPath((await editor.ask("definition", "a.py", { position: at(1, 7) }))[0].uri);
  const path = await stub();
  writeFileSync(path, "damaged");
  const second = await new Editor({}, { env: { HOME: editor.home, USERPROFILE: editor.home } }).initialize();
  second.open("a.py", "import json\njson.dumps\n");
  await second.ask("definition", "a.py", { position: at(1, 7) });
  expect(readFileSync(path, "utf8")).toContain("def dumps");

  const homeless = await new Editor({}, { env: { HOME: path, USERPROFILE: path } }).initialize();
  homeless.open("a.py", "import json\njson.dumps()\n");
  expect(await homeless.codesIn("a.py")).toEqual(["missing-argument"]);
  expect(await homeless.ask("definition", "a.py", { position: at(1, 7) })).toHaveLength(1);
});

/** Takes far more memory than the small heap below, and seconds to check with a large one. */
const HEAVY = "print([(1, str(2)), {3: 4}])\n".repeat(150_000);

test("an open file that uses up the heap gets a diagnostic, and is left alone until it changes", async () => {
  const editor = new Editor({}, { env: { NODE_OPTIONS: "--max-old-space-size=80 --max-semi-space-size=2" } });
  await editor.initialize({ capabilities: {} });
  const crashes = () => editor.log.match(/memory limit/g).length;
  editor.open("heavy.py", HEAVY);
  editor.open("a.py", "ghost\n");
  expect(await editor.codesIn("heavy.py")).toEqual(["internal-error"]);
  await eventually(() => expect(codes(editor.pushed("heavy.py").diagnostics)).toEqual(["internal-error"]));
  await eventually(() => expect(codes(editor.pushed("a.py").diagnostics)).toEqual(["unresolved-reference"]));
  const before = crashes();
  editor.edit("a.py", "len()\n");
  expect(await editor.codesIn("a.py")).toEqual(["missing-argument"]);
  expect(await editor.codesIn("heavy.py")).toEqual(["internal-error"]);
  expect(crashes()).toBe(before);
  editor.edit("heavy.py", "ghost\n");
  expect(await editor.codesIn("heavy.py")).toEqual(["unresolved-reference"]);
});

test.each(["exit", "closed input", "a dead parent"])("%s ends the process in the middle of a check", async (cause) => {
  const parent = spawn(process.execPath, ["-e", "process.stdin.resume()"]);
  onTestFinished(() => parent.kill());
  const editor = await startEditor({}, { processId: parent.pid });
  editor.open("a.py", "ghost\n");
  await editor.codesIn("a.py");
  editor.open("heavy.py", HEAVY.repeat(4));
  const check = editor.begin("textDocument/diagnostic", { textDocument: { uri: editor.uri("heavy.py") } });
  await editor.ask("foldingRange", "a.py");
  if (cause === "exit") editor.notify("exit", {});
  else (cause === "closed input" ? editor.process : parent).stdin.end();
  expect(await editor.exited).toBe(1);
  expect(check.isSettled).toBe(false);
});
