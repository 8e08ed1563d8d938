// Edits a project for a long time in `tyto server`, and compares the heap that is retained early and at the end.
//
//   node bench/memory.mjs FOLDER FILE... [--edits 5000] [--reconfigurations 100] [--no-index] [--bodies-only]

import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    "no-index": { type: "boolean" },
    "bodies-only": { type: "boolean" },
    edits: { type: "string", default: "5000" },
    reconfigurations: { type: "string", default: "100" },
  },
});
if (positionals.length < 2) {
  console.error(
    "Usage: node bench/memory.mjs FOLDER FILE... [--edits N] [--reconfigurations N] [--no-index] [--bodies-only]",
  );
  process.exit(2);
}

const FIRST_EDITS = 100;
/** Long enough for the server's idle work, which lets go of unused types. */
const IDLE_MS = 3000;
const folder = resolve(positionals[0]);
const tyto = fileURLToPath(new URL("../dist/tyto.js", import.meta.url));
const server = spawn(process.execPath, ["--expose-gc", tyto, "server"], {
  cwd: folder,
  stdio: ["pipe", "pipe", "inherit"],
});
const connection = createMessageConnection(
  new StreamMessageReader(server.stdout),
  new StreamMessageWriter(server.stdin),
);
/** The index for auto-imports is built in idle time, and hides small changes. */
const BASE_SETTINGS = { completions: { autoImport: !options["no-index"] } };
let settings = BASE_SETTINGS;
connection.onRequest((method, params) =>
  method === "workspace/configuration" ? params.items.map(() => settings) : null,
);
connection.listen();

/** Adds a line to a method and a line to the module, which the edits then replace. */
function open(name) {
  const lines = readFileSync(resolve(folder, name), "utf8").split("\n");
  const inMethod = lines.findLastIndex((line) => line.startsWith("        return "));
  if (inMethod < 0) throw new Error(`${name} has no method that returns a value`);
  const text = [...lines.toSpliced(inMethod, 0, ""), "", ""].join("\n");
  const uri = pathToFileURL(resolve(folder, name)).href;
  connection.sendNotification("textDocument/didOpen", {
    textDocument: { uri, languageId: "python", version: 0, text },
  });
  return { uri, inMethod, inModule: lines.length + 1 };
}

/** Each edit brings names and types that no earlier one had. One in ten is outside any function. */
async function edit({ uri, inMethod, inModule }, version) {
  const [line, text] =
    version % 10 === 0 && !options["bodies-only"]
      ? [inModule, `class Added${version}(list[int]): label = "text ${version}"\n`]
      : [inMethod, `        value${version} = [(${version}, "text ${version}")], lambda name${version}: 0\n`];
  const range = { start: { line, character: 0 }, end: { line: line + 1, character: 0 } };
  const textDocument = { uri, version };
  connection.sendNotification("textDocument/didChange", { textDocument, contentChanges: [{ range, text }] });
  await connection.sendRequest("textDocument/diagnostic", { textDocument });
  await connection.sendRequest("textDocument/hover", { textDocument, position: { line, character: 9 } });
}

function reconfigure(count) {
  settings = {
    ...BASE_SETTINGS,
    configuration: { environment: { "python-version": count % 2 === 0 ? "3.12" : "3.13" } },
  };
  connection.sendNotification("workspace/didChangeConfiguration", { settings: null });
}

async function retainedMegabytes(documents) {
  const measure = () => connection.sendRequest("workspace/executeCommand", { command: "tyto.printDebugInformation" });
  for (const { uri } of documents) await connection.sendRequest("textDocument/diagnostic", { textDocument: { uri } });
  await sleep(IDLE_MS);
  // The first collection clears weak references, and the second frees their entries.
  await measure();
  await sleep(IDLE_MS);
  return Number(/heap holds (\d+) MB/.exec(await measure())[1]);
}

await connection.sendRequest("initialize", {
  processId: process.pid,
  workspaceFolders: [{ name: "project", uri: pathToFileURL(folder).href }],
  capabilities: { textDocument: { diagnostic: {} }, workspace: { configuration: true } },
});
connection.sendNotification("initialized", {});
const documents = positionals.slice(1).map(open);
const editsPerReconfiguration = Math.floor((options.edits - FIRST_EDITS) / options.reconfigurations);
let [early, reconfigurations] = [0, 0];
for (let version = 1; version <= options.edits; version++) {
  const isDue = version > FIRST_EDITS && (version - FIRST_EDITS - 1) % editsPerReconfiguration === 0;
  if (isDue && reconfigurations < options.reconfigurations) reconfigure(++reconfigurations);
  await edit(documents[version % documents.length], version);
  if (version === FIRST_EDITS) early = await retainedMegabytes(documents);
}
const late = await retainedMegabytes(documents);
console.log(`Retained after ${FIRST_EDITS} edits: ${early} MB`);
console.log(
  `After ${options.edits} edits and ${reconfigurations} configuration changes: ${late} MB (${(late / early).toFixed(2)} times)`,
);
connection.dispose();
server.kill();
