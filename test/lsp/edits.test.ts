// How edits to several files reach an editor.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { ACTIONS, at, range, startEditor, WATCHING } from "./client.js";

const VERSIONED = { documentChanges: true, resourceOperations: ["create"] };
const RESOLVING = { codeAction: { ...ACTIONS, dataSupport: true, resolveSupport: { properties: ["edit"] } } };

async function opened(files, capabilities = {}) {
  const editor = await startEditor(files, { capabilities });
  editor.open("main.py", files["main.py"]);
  return editor;
}

function rename(editor, position) {
  return editor.ask("rename", "main.py", { position, newName: "fresh" });
}

function textAfter(editor, name, { changes }) {
  return TextDocument.applyEdits(
    TextDocument.create("", "", 0, readFileSync(editor.path(name), "utf8")),
    changes[editor.uri(name)],
  );
}

const DOUBTFUL = { "main.py": "class A:\n    size = 1\ndef f(a):\n    return a.size\n" };

test("what is not proved needs confirmation", async () => {
  const editor = await opened(DOUBTFUL, {
    workspace: { workspaceEdit: { ...VERSIONED, changeAnnotationSupport: {} } },
  });
  const { documentChanges, changeAnnotations } = await rename(editor, at(1, 4));
  const [sure, doubtful] = documentChanges[0].edits;
  expect(sure.annotationId).toBeUndefined();
  expect(changeAnnotations[doubtful.annotationId].needsConfirmation).toBe(true);
  expect(editor.sent("window/showMessage")).toEqual([]);
});

test("where nothing can be confirmed, it is left and counted", async () => {
  const editor = await opened(DOUBTFUL);
  expect(textAfter(editor, "main.py", await rename(editor, at(1, 4)))).toBe(
    DOUBTFUL["main.py"].replace("size", "fresh"),
  );
  expect(editor.sent("window/showMessage")[0].message).toMatch(/left 1 possible use unchanged.* main\.py/);
});

test("a rename reaches excluded files and closed notebooks, as they are on disk", async () => {
  const notebook = (name) =>
    JSON.stringify(
      { cells: [{ cell_type: "code", source: [`from main import ${name}\n`, `%time 1\n`, `${name}("é")`] }] },
      null,
      1,
    );
  const editor = await opened(
    {
      "main.py": "def run(a): ...\n",
      "tyto.toml": "src.exclude = ['tests']\n",
      "tests/t.py": "from main import run\n",
      "use.py": "from main import run\n",
      "n.ipynb": notebook("run"),
    },
    { workspace: WATCHING },
  );
  await rename(editor, at(0, 4));
  editor.write("use.py", "import os\nfrom main import run\n");
  editor.write("deep/new.py", "import main\nmain.run(1)\n");
  const edit = await rename(editor, at(0, 4));
  expect(textAfter(editor, "tests/t.py", edit)).toBe("from main import fresh\n");
  expect(textAfter(editor, "use.py", edit)).toBe("import os\nfrom main import fresh\n");
  expect(textAfter(editor, "deep/new.py", edit)).toBe("import main\nmain.fresh(1)\n");
  expect(textAfter(editor, "n.ipynb", edit)).toBe(notebook("fresh"));
});

test("moving a module mends the script beside it", async () => {
  const editor = await opened({
    "main.py": "",
    "tools/helper.py": "n = 1\n",
    "tools/run.py": "import helper\nprint(helper.n)\n",
  });
  const edit = await editor.request("workspace/willRenameFiles", {
    files: [{ oldUri: editor.uri("tools/helper.py"), newUri: editor.uri("tools/util.py") }],
  });
  expect(textAfter(editor, "tools/run.py", edit)).toBe("import util\nprint(util.n)\n");
});

const MOVABLE = { "main.py": "class Shape: ...\n" };

async function moveAction(editor) {
  const actions = await editor.ask("codeAction", "main.py", { range: range(0, 7, 0, 7), context: { diagnostics: [] } });
  return actions.find(({ kind }) => kind === "refactor.move");
}

test("an action that searches the project is worked out when it is resolved", async () => {
  const editor = await opened(MOVABLE, { workspace: { workspaceEdit: VERSIONED }, textDocument: RESOLVING });
  const action = await moveAction(editor);
  expect(action.edit).toBeUndefined();
  const [creation, content] = (await editor.request("codeAction/resolve", action)).edit.documentChanges;
  expect(creation).toEqual({ kind: "create", uri: editor.uri("shape.py") });
  expect(content.edits[0].newText).toBe(MOVABLE["main.py"]);
});

test("an editor that resolves nothing gets a command", async () => {
  const editor = await opened(MOVABLE, {
    workspace: { workspaceEdit: VERSIONED, applyEdit: true },
    textDocument: { codeAction: ACTIONS },
  });
  const { command } = await moveAction(editor);
  await editor.request("workspace/executeCommand", command);
  expect(editor.sent("workspace/applyEdit")[0].edit.documentChanges[0].uri).toBe(editor.uri("shape.py"));
  const broken = { ...command, arguments: [{ ...command.arguments[0], request: { kind: "move" } }] };
  await expect(editor.request("workspace/executeCommand", broken)).rejects.toThrow(/not a refactoring/);
});

test("hints about unused names move with an edit between two functions", async () => {
  const editor = await opened(
    { "main.py": "def f(a): return 1\ndef g(b): return 1" },
    { textDocument: { diagnostic: {} } },
  );
  await editor.ask("diagnostic", "main.py");
  editor.edit("main.py", "\n", range(1, 0, 1, 0));
  expect((await editor.ask("diagnostic", "main.py")).items[1].range).toEqual(range(2, 6, 2, 7));
});
