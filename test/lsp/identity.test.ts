// Links, folders that are replaced, and input that cannot be read.

import { cpSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { at, Editor, eventually, startEditor } from "./client.js";

const MAIN = "import lib\nsize: int = lib.size\n";
const expectCodes = (editor, codes) => eventually(async () => expect(await editor.codesIn("main.py")).toEqual(codes));

test.each([
  ["a file in the project", "common/real.py", "common/real.py", "lib.py"],
  ["a file outside it", "../far/real.py", "../far/real.py", "lib.py"],
  ["a folder outside it", "../far/__init__.py", "../far", "lib"],
])("a module behind a link to %s follows its target, saved or not", async (_, real, target, link) => {
  const editor = new Editor({ [real]: "size = 1\n" });
  symlinkSync(target, editor.path(link));
  await editor.initialize();
  editor.open("main.py", MAIN);
  await expectCodes(editor, []);
  editor.write(real, "size = ''\n");
  await expectCodes(editor, ["invalid-assignment"]);
  editor.open(real, "size = 2\n");
  expect(await editor.codesIn("main.py")).toEqual([]);
});

test("a workspace that is reached through a link has one name for each file, and replies keep the client's", async () => {
  const editor = new Editor({ "lib.py": "size = 1\n" });
  symlinkSync(editor.root, editor.path("../link"));
  await editor.initialize({ folders: ["../link"] });
  editor.open("main.py", MAIN);
  const [{ uri }] = await editor.ask("definition", "main.py", { position: at(1, 17) });
  expect(uri).toBe(editor.uri("../link/lib.py"));
  editor.open("lib.py", "size = ''\n");
  expect(await editor.codesIn("main.py")).toEqual(["invalid-assignment"]);
});

test("watching goes on after the project's folder is replaced", async () => {
  const editor = await startEditor({ "lib.py": "size = 1\n" });
  editor.open("main.py", MAIN);
  await expectCodes(editor, []);
  cpSync(editor.root, `${editor.root}.new`, { recursive: true });
  editor.write("../project.new/lib.py", "");
  renameSync(editor.root, `${editor.root}.old`);
  renameSync(`${editor.root}.new`, editor.root);
  await expectCodes(editor, ["missing-attribute"]);
  editor.write("lib.py", "size = ''\n");
  await expectCodes(editor, ["invalid-assignment"]);
});

test("an environment outside the project is used again after it has been deleted and made anew", async () => {
  const library = "../env/lib/python3.12/site-packages/lib.py";
  const editor = new Editor({
    "../env/pyvenv.cfg": "",
    [library]: "size = 1\n",
    "tyto.toml": 'environment.python = "../env"',
  });
  await editor.initialize();
  editor.open("main.py", MAIN);
  await expectCodes(editor, []);
  rmSync(editor.path("../env"), { recursive: true });
  await expectCodes(editor, ["import-not-found"]);
  editor.write("../env/pyvenv.cfg", "");
  editor.write(library, "size = ''\n");
  await expectCodes(editor, ["invalid-assignment"]);
});

test("a body that is no JSON is passed over", async () => {
  const editor = await startEditor({});
  await editor.request("tyto/environment", {});
  editor.process.stdin.write("Content-Length: 3\r\n\r\n{]}");
  editor.open("main.py", "ghost\n");
  expect(await editor.codesIn("main.py")).toEqual(["unresolved-reference"]);
});

test.each(["Content-Type: text\r\n\r\n{}", "Content-Length: many\r\n\r\n", "hello\r\n\r\n"])(
  "after %j the server ends with a message",
  async (input) => {
    const editor = new Editor({});
    editor.process.stdin.write(input);
    expect(await editor.exited).toBe(1);
    await eventually(() => expect(editor.log).toContain("cannot tell where the next message starts"));
  },
);
