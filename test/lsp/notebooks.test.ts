// Notebooks, whose cells are one source to the checker and separate documents to the client.

import { expect, test } from "vitest";
import { at, codes, eventually, range, startEditor } from "./client.js";

const cell = (index) => `cell:notes.ipynb#${index}`;
const item = (index, text, languageId = "python") => ({ uri: cell(index), languageId, version: 1, text });

async function openNotebook(...items) {
  const editor = await startEditor();
  const cells = items.map(({ uri, languageId }) => ({ kind: languageId === "markdown" ? 1 : 2, document: uri }));
  const notebookDocument = { uri: editor.uri("notes.ipynb"), notebookType: "jupyter-notebook", version: 1, cells };
  editor.notify("notebookDocument/didOpen", { notebookDocument, cellTextDocuments: items });
  const change = (cells) => editor.notify("notebookDocument/didChange", { notebookDocument, change: { cells } });
  return { editor, change, notebookDocument };
}

test("diagnostics land in their cells, follow edits and new cells, and go when the notebook closes", async () => {
  const { editor, change, notebookDocument } = await openNotebook(
    item(0, "%matplotlib inline\nwidth = 1"),
    item(1, "# A title", "markdown"),
    item(2, "print(width)\nprint(depth)"),
  );
  await eventually(() => expect(editor.pushed(cell(2)).diagnostics).toMatchObject([{ range: range(1, 6, 1, 11) }]));
  expect(editor.pushed(cell(0)).diagnostics).toEqual([]);
  change({
    structure: {
      array: { start: 1, deleteCount: 0, cells: [{ kind: 2, document: cell(3) }] },
      didOpen: [item(3, "depth = 2")],
    },
  });
  await eventually(() => expect(editor.pushed(cell(2)).diagnostics).toEqual([]));
  change({
    textContent: [{ document: { uri: cell(0), version: 2 }, changes: [{ range: range(1, 0, 1, 5), text: "breadth" }] }],
  });
  await eventually(() => expect(codes(editor.pushed(cell(2)).diagnostics)).toEqual(["unresolved-reference"]));
  editor.notify("notebookDocument/didClose", { notebookDocument, cellTextDocuments: [] });
  await eventually(() => expect(editor.pushed(cell(2)).diagnostics).toEqual([]));
});

test("navigation and rename cross cells, while tokens and symbols keep to their own", async () => {
  const { editor } = await openNotebook(item(0, "\nwidth = 1"), item(1, "area = width"));
  const position = at(0, 8);
  expect(await editor.ask("definition", cell(1), { position })).toEqual([{ uri: cell(0), range: range(1, 0, 1, 5) }]);
  expect((await editor.ask("rename", cell(1), { position, newName: "w" })).changes).toEqual({
    [cell(0)]: [{ range: range(1, 0, 1, 5), newText: "w" }],
    [cell(1)]: [{ range: range(0, 7, 0, 12), newText: "w" }],
  });
  expect((await editor.ask("documentSymbol", cell(1))).map(({ name }) => name)).toEqual(["area"]);
  const { data } = await editor.ask("semanticTokens/full", cell(1));
  expect([data.slice(0, 3), data.slice(5, 8), data.length]).toEqual([[0, 0, 4], [0, 7, 5], 10]);
});

test("an auto-import goes into the cell that is being edited", async () => {
  const { editor } = await openNotebook(item(0, "from collections import deque"), item(1, "OrderedDi"));
  const { items } = await editor.ask("completion", cell(1), { position: at(0, 9) });
  const found = items.find(({ label, data }) => label === "OrderedDict" && data?.module === "collections");
  expect(found.additionalTextEdits).toEqual([
    { range: range(0, 0, 0, 0), newText: "from collections import OrderedDict\n" },
  ]);
});
