// Plays a short editing session, so that the build's code caches hold what the language server runs first.

import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";

const folder = resolve("fixtures/warm-up");
const path = resolve(folder, "sample.py");
const text = readFileSync(path, "utf8");
const textDocument = { uri: pathToFileURL(path).href };

const server = spawn(process.execPath, [resolve("dist/tyto.js"), "server"], { stdio: ["pipe", "pipe", "ignore"] });
const connection = createMessageConnection(
  new StreamMessageReader(server.stdout),
  new StreamMessageWriter(server.stdin),
);
connection.onRequest(() => null);
connection.listen();

await connection.sendRequest("initialize", {
  workspaceFolders: [{ name: "warm-up", uri: pathToFileURL(folder).href }],
  initializationOptions: { completions: { autoImport: false } },
  capabilities: { textDocument: { diagnostic: {} } },
});
connection.sendNotification("initialized", {});
connection.sendNotification("textDocument/didOpen", {
  textDocument: { ...textDocument, languageId: "python", version: 1, text },
});
await connection.sendRequest("textDocument/diagnostic", { textDocument });

const start = { line: 0, character: 0 };
connection.sendNotification("textDocument/didChange", {
  textDocument: { ...textDocument, version: 2 },
  contentChanges: [{ range: { start, end: start }, text: "len(str.upper)\n" }],
});
const place = {
  textDocument,
  position: { line: 0, character: 10 },
  range: { start, end: { line: text.length, character: 0 } },
};
for (const feature of [
  "diagnostic",
  "inlayHint",
  "semanticTokens/full",
  "documentSymbol",
  "foldingRange",
  "hover",
  "completion",
])
  await connection.sendRequest(`textDocument/${feature}`, place);

await connection.sendRequest("shutdown");
connection.sendNotification("exit", {});
