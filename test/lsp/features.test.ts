// Each editor feature over the protocol, in the shape that the client's capabilities ask for.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { URI } from "vscode-uri";
import { at, PULLING, range, startEditor } from "./client.js";

const SHAPES = `class Shape:
    def area(self, scale: int) -> float:
        """How much it *covers*."""
        return 0.0

class Square(Shape):
    def area(self, scale: int) -> float:
        return 1.0

def make() -> Shape:
    return Square()
`;
const MAIN = `from shapes import make

def total():
    shape = make()
    return shape.area(2)
`;
const AREA = at(4, 18);

async function start(textDocument = {}, { settings, workspace } = {}) {
  const editor = await startEditor(
    { "shapes.py": SHAPES, "main.py": MAIN },
    { capabilities: { textDocument: { ...PULLING.textDocument, ...textDocument }, workspace }, settings },
  );
  editor.open("main.py", MAIN);
  return editor;
}

test("hover is Markdown or plain text", async () => {
  const rich = await (await start({ hover: { contentFormat: ["markdown"] } })).ask("hover", "main.py", {
    position: AREA,
  });
  expect(rich).toMatchObject({ range: range(4, 17, 4, 21), contents: { kind: "markdown" } });
  expect(rich.contents.value).toMatch(/^```python\n[^`]*scale: int[^`]*\n```\n\n---\n\nHow much it/);
  const plain = await (await start()).ask("hover", "main.py", { position: AREA });
  expect(plain.contents).toMatchObject({ kind: "plaintext", value: expect.not.stringContaining("```") });
});

test("definitions are locations or links", async () => {
  const editor = await start({ declaration: { linkSupport: true } });
  const uri = editor.uri("shapes.py");
  expect(await editor.ask("definition", "main.py", { position: AREA })).toEqual([{ uri, range: range(1, 8, 1, 12) }]);
  expect(await editor.ask("declaration", "main.py", { position: AREA })).toEqual([
    {
      originSelectionRange: range(4, 17, 4, 21),
      targetUri: uri,
      targetRange: range(1, 4, 3, 18),
      targetSelectionRange: range(1, 8, 1, 12),
    },
  ]);
  expect(await editor.ask("typeDefinition", "main.py", { position: at(3, 5) })).toEqual([
    { uri, range: range(0, 6, 0, 11) },
  ]);
  expect(await editor.ask("implementation", "main.py", { position: AREA })).toContainEqual({
    uri,
    range: range(6, 8, 6, 12),
  });
});

test("a bundled stub opens as a real file, without diagnostics, and navigation goes on from it", async () => {
  const editor = await start();
  editor.open("a.py", "len\n");
  const [{ uri, range: name }] = await editor.ask("definition", "a.py", { position: at(0, 1) });
  const text = readFileSync(URI.parse(uri).fsPath, "utf8");
  const line = text.split("\n")[name.start.line];
  expect(line).toMatch(/^def len\(/);
  editor.open(uri, text);
  expect(await editor.codesIn(uri)).toEqual([]);
  const [onward] = await editor.ask("definition", uri, { position: at(name.start.line, line.indexOf("Sized")) });
  expect(onward.uri).toMatch(/typing\.pyi$/);
});

test("references reach closed files, and highlights tell reads from writes", async () => {
  const editor = await start();
  const count = async (includeDeclaration) => {
    const found = await editor.ask("references", "main.py", { position: at(3, 13), context: { includeDeclaration } });
    return found.filter(({ uri }) => uri === editor.uri("shapes.py")).length;
  };
  expect([await count(true), await count(false)]).toEqual([1, 0]);
  expect(await editor.ask("documentHighlight", "main.py", { position: at(3, 5) })).toEqual([
    { range: range(3, 4, 3, 9), kind: 3 },
    { range: range(4, 11, 4, 16), kind: 2 },
  ]);
});

test("rename gives versioned edits, and says why it refuses", async () => {
  const editor = await start(
    { rename: { prepareSupport: true } },
    { workspace: { workspaceEdit: { documentChanges: true } } },
  );
  expect(await editor.ask("prepareRename", "main.py", { position: AREA })).toEqual(range(4, 17, 4, 21));
  const { documentChanges } = await editor.ask("rename", "main.py", { position: AREA, newName: "size" });
  expect(
    Object.fromEntries(
      documentChanges.map(({ textDocument, edits }) => [textDocument.uri, [textDocument.version, edits.length]]),
    ),
  ).toEqual({
    [editor.uri("main.py")]: [1, 1],
    [editor.uri("shapes.py")]: [null, 2],
  });
  await expect(editor.ask("rename", "main.py", { position: AREA, newName: "1st" })).rejects.toMatchObject({
    code: -32803,
  });
});

test("moving a file updates the imports of it", async () => {
  const editor = await start();
  const { changes } = await editor.request("workspace/willRenameFiles", {
    files: [{ oldUri: editor.uri("shapes.py"), newUri: editor.uri("forms.py") }],
  });
  expect(changes[editor.uri("main.py")]).toMatchObject([{ newText: expect.stringContaining("forms") }]);
});

test("symbols come as a tree or a list, and can be searched", async () => {
  const editor = await start({ documentSymbol: { hierarchicalDocumentSymbolSupport: true } });
  expect((await editor.ask("documentSymbol", "shapes.py"))[0]).toMatchObject({
    name: "Shape",
    kind: 5,
    children: [{ name: "area", kind: 6 }],
  });
  expect((await (await start()).ask("documentSymbol", "shapes.py"))[1]).toMatchObject({
    name: "area",
    containerName: "Shape",
  });
  expect(await editor.request("workspace/symbol", { query: "Squa" })).toMatchObject([
    { name: "Square", location: { uri: editor.uri("shapes.py") } },
  ]);
});

test("the call and type hierarchies can be walked both ways", async () => {
  const editor = await start();
  const [item] = await editor.ask("prepareCallHierarchy", "main.py", { position: at(3, 13) });
  expect(await editor.request("callHierarchy/incomingCalls", { item })).toMatchObject([
    { from: { name: "total" }, fromRanges: [range(3, 12, 3, 16)] },
  ]);
  expect(await editor.request("callHierarchy/outgoingCalls", { item })).toMatchObject([{ to: { name: "Square" } }]);
  const [shape] = await editor.ask("prepareTypeHierarchy", "shapes.py", { position: at(0, 7) });
  const [square] = await editor.request("typeHierarchy/subtypes", { item: shape });
  expect(square.name).toBe("Square");
  expect(await editor.request("typeHierarchy/supertypes", { item: square })).toEqual([shape]);
});

test("inlay hints link their names, write their imports, and follow the settings", async () => {
  const whole = { range: range(0, 0, 99, 0) };
  const labels = (hints) =>
    hints.map(({ label }) =>
      label
        .map(({ value }) => value)
        .join("")
        .trim(),
    );
  const editor = await start();
  const hints = await editor.ask("inlayHint", "main.py", whole);
  expect(labels(hints).sort()).toEqual([expect.stringMatching(/^-> .*float/), ": Shape", "scale="]);
  const variable = hints.find(({ position }) => position.line === 3);
  expect(variable.label.at(-1).location).toEqual({ uri: editor.uri("shapes.py"), range: range(0, 6, 0, 11) });
  expect(variable.textEdits.map(({ range }) => range.start.line).at(-1)).toBe(3);
  expect(variable.textEdits).toHaveLength(2);
  const fewer = await start(
    {},
    { settings: { inlayHints: { variableTypes: false }, "inlayHints.returnTypes": false } },
  );
  expect(labels(await fewer.ask("inlayHint", "main.py", whole))).toEqual(["scale="]);
});

test("semantic tokens are relative to one another and use the legend", async () => {
  const editor = await start();
  const { tokenTypes } = editor.capabilities.semanticTokensProvider.legend;
  const { data } = await editor.ask("semanticTokens/range", "main.py", { range: range(3, 0, 3, 18) });
  expect([data.slice(0, 3), tokenTypes[data[3]], data.slice(5, 8), tokenTypes[data[8]]]).toEqual([
    [3, 4, 5],
    "variable",
    [0, 8, 4],
    "function",
  ]);
  expect((await editor.ask("semanticTokens/full", "main.py")).data.length).toBeGreaterThan(data.length);
});

test("completion is ordered, resolves its documentation, and imports", async () => {
  const editor = await start({
    completion: { completionItem: { labelDetailsSupport: true, documentationFormat: ["markdown"] } },
  });
  const { items } = await editor.ask("completion", "main.py", { position: at(4, 19) });
  expect(items[0]).toMatchObject({ label: "area", kind: 2, textEdit: { range: range(4, 17, 4, 19), newText: "area" } });
  expect(items.map(({ sortText }) => sortText)).toEqual(items.map(({ sortText }) => sortText).sort());
  const resolved = await editor.request("completionItem/resolve", items[0]);
  expect(resolved.documentation).toMatchObject({ kind: "markdown", value: expect.stringContaining("How much") });
  editor.open("a.py", "Squar");
  const square = (await editor.ask("completion", "a.py", { position: at(0, 5) })).items.find(
    ({ label }) => label === "Square",
  );
  expect(square).toMatchObject({
    labelDetails: { description: "shapes" },
    additionalTextEdits: [{ newText: expect.stringContaining("from shapes import Square") }],
  });
});

test("parentheses are completed where the function would be called", async () => {
  const editor = await start(
    { completion: { completionItem: { snippetSupport: true } } },
    { settings: { completions: { completeFunctionParentheses: true } } },
  );
  editor.open("a.py", "from shapes import make\nmak\nmak()\n");
  const inserted = async (position) =>
    (await editor.ask("completion", "a.py", { position })).items.find(({ label }) => label === "make").textEdit.newText;
  expect([await inserted(at(0, 22)), await inserted(at(1, 3)), await inserted(at(2, 3))]).toEqual([
    "make",
    "make($0)",
    "make",
  ]);
});

test("signature help marks the active parameter by offsets or by text", async () => {
  const signatureInformation = { parameterInformation: { labelOffsetSupport: true } };
  const position = at(4, 22);
  const { signatures, activeParameter } = await (await start({ signatureHelp: { signatureInformation } })).ask(
    "signatureHelp",
    "main.py",
    { position },
  );
  expect(signatures[0].label.slice(...signatures[0].parameters[activeParameter].label)).toBe("scale: int");
  expect((await (await start()).ask("signatureHelp", "main.py", { position })).signatures[0].parameters[0].label).toBe(
    "scale: int",
  );
});

test("code actions fix the diagnostics that they are given, and keep to the kinds asked for", async () => {
  const editor = await start();
  editor.open("a.py", "import sys\nimport os\nSquare()\n");
  const diagnostics = (await editor.ask("diagnostic", "a.py")).items.filter(({ code }) => code);
  const actions = (only) =>
    editor.ask("codeAction", "a.py", { range: diagnostics[0].range, context: { diagnostics, only } });
  const fixes = await actions(["quickfix"]);
  expect(fixes[0]).toMatchObject({ kind: "quickfix", diagnostics });
  expect(fixes[0].edit.changes[editor.uri("a.py")][0].newText).toContain("from shapes import Square");
  expect((await actions(["source"])).map(({ kind }) => kind)).toEqual([
    "source.organizeImports",
    "source.removeUnusedImports",
    "source.addMissingImports",
  ]);
});

test("an unknown document and a position past the end get empty answers", async () => {
  const editor = await start();
  expect(await editor.ask("hover", "nowhere.py", { position: at(0, 0) })).toBeNull();
  expect(await editor.ask("definition", "main.py", { position: at(900, 900) })).toBeNull();
});

test("a rule's own fix is offered, once", async () => {
  const editor = await start();
  editor.open(
    "a.py",
    "from typing import cast\ndef f(n: int):\n    return cast(int, n)\nx = 1  # ty: ignore[invalid-assignment]\n",
  );
  const found = (await editor.ask("diagnostic", "a.py")).items.filter(({ code }) => code);
  expect(found.map(({ code }) => code)).toEqual(["redundant-cast", "unused-ignore-comment"]);
  const titles = [];
  for (const diagnostic of found) {
    const context = { diagnostics: [diagnostic], only: ["quickfix"] };
    const actions = await editor.ask("codeAction", "a.py", { range: diagnostic.range, context });
    titles.push(actions.map(({ title }) => title).filter((title) => title.startsWith("Remove")));
  }
  expect(titles).toMatchObject([[expect.stringContaining("cast")], [expect.any(String)]]);
});
