// Measures how long an editor waits for `tyto server`, beside other servers in the same run.
//
//   node bench/server.mjs FOLDER FILE [--python ENV] [--peer "ty server"]... [--edits 20] [--workspace]

import { spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    python: { type: "string" },
    peer: { type: "string", multiple: true, default: [] },
    edits: { type: "string", default: "20" },
    workspace: { type: "boolean", default: false },
  },
});
if (positionals.length !== 2) {
  console.error(
    'Usage: node bench/server.mjs FOLDER FILE [--python ENV] [--peer "ty server"] [--edits N] [--workspace]',
  );
  process.exit(2);
}

const TYTO = [process.execPath, resolve(dirname(fileURLToPath(import.meta.url)), "../dist/tyto.js"), "server"];
/** Long enough for a server's idle work to start, as it would between a person's edits. */
const THINKING_MS = 150;
const folder = resolve(positionals[0]);
const path = resolve(folder, positionals[1]);
const text = readFileSync(path, "utf8");
const textDocument = { uri: pathToFileURL(path).href };

/** The line of the middle one of the file's `return self...` statements, which lies in a method. */
function lineToEdit() {
  const lines = text.split("\n").flatMap((line, index) => (line.startsWith("        return self") ? [index] : []));
  if (lines.length === 0) throw new Error(`${path} has no method that returns something of \`self\``);
  return lines[lines.length >> 1];
}

function quantile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))];
}

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

const caches = mkdtempSync(join(tmpdir(), "tyto-bench-"));
process.on("exit", () => rmSync(caches, { recursive: true, force: true, maxRetries: 3 }));

async function start([command, ...args], diagnosticMode) {
  const env = {
    ...process.env,
    NODE_EXTRA_CA_CERTS: undefined,
    // Each server starts with nothing stored.
    XDG_CACHE_HOME: mkdtempSync(join(caches, "server-")),
    VIRTUAL_ENV: options.python && resolve(options.python),
  };
  const child = spawn(command, args, { cwd: folder, env, stdio: ["pipe", "pipe", "ignore"] });
  const connection = createMessageConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  connection.onRequest(() => null);
  connection.listen();
  await connection.sendRequest("initialize", {
    processId: process.pid,
    workspaceFolders: [{ name: "project", uri: pathToFileURL(folder).href }],
    initializationOptions: { diagnosticMode },
    capabilities: {
      textDocument: { diagnostic: {} },
      workspace: { didChangeWatchedFiles: { dynamicRegistration: true, relativePatternSupport: true } },
    },
  });
  connection.sendNotification("initialized", {});
  connection.sendNotification("textDocument/didOpen", {
    textDocument: { ...textDocument, languageId: "python", version: 0, text },
  });
  let version = 0;
  return {
    ask: (method, params) => connection.sendRequest(method, params),
    replace: (line, lineCount, newText) =>
      connection.sendNotification("textDocument/didChange", {
        textDocument: { ...textDocument, version: ++version },
        contentChanges: [
          { range: { start: { line, character: 0 }, end: { line: line + lineCount, character: 0 } }, text: newText },
        ],
      }),
    stop() {
      connection.dispose();
      child.kill();
    },
  };
}

async function measureEditing(command) {
  const line = lineToEdit();
  let server;
  const pull = () => server.ask("textDocument/diagnostic", { textDocument });
  const first = await timed(async () => {
    server = await start(command, "openFilesOnly");
    await pull();
  });
  server.replace(line, 0, "        pass\n");
  const afterEach = async (statement, request) => {
    const times = [];
    for (let edit = 0; edit < Number(options.edits); edit++) {
      await sleep(THINKING_MS);
      times.push(await timed(() => Promise.all([server.replace(line, 1, `        ${statement(edit)}\n`), request()])));
    }
    return quantile(times, 0.5);
  };
  const completeAt = (character) => () =>
    server.ask("textDocument/completion", { textDocument, position: { line, character } });
  const results = {
    "Start to first diagnostics": first,
    "Edit to diagnostics, median": await afterEach((edit) => `print(${edit})`, pull),
    "Edit to attribute completion, median": await afterEach((edit) => `self.  # ${edit}`, completeAt(13)),
    "Edit to name completion, median": await afterEach((edit) => `Ord  # ${edit}`, completeAt(11)),
  };
  server.stop();
  return results;
}

async function measureWorkspace(command) {
  const server = await start(command, "workspace");
  await server.ask("textDocument/diagnostic", { textDocument });
  const position = { line: lineToEdit(), character: 17 };
  const hovers = [];
  let isChecking = true;
  const check = timed(() => server.ask("workspace/diagnostic", { previousResultIds: [] })).finally(() => {
    isChecking = false;
  });
  while (isChecking) {
    hovers.push(await timed(() => server.ask("textDocument/hover", { textDocument, position })));
    await sleep(THINKING_MS);
  }
  server.stop();
  return { "Workspace check": await check, "Hover during it, 95th percentile": quantile(hovers, 0.95) };
}

const servers = [["tyto", TYTO], ...options.peer.map((peer) => [basename(peer.split(" ")[0]), peer.split(" ")])];
const table = {};
for (const [name, command] of servers) {
  const results = { ...(await measureEditing(command)), ...(options.workspace ? await measureWorkspace(command) : {}) };
  for (const [measure, time] of Object.entries(results)) {
    table[measure] = { ...table[measure], [`${name}, ms`]: Number(time.toFixed(1)) };
    if (name !== "tyto") table[measure][`tyto / ${name}`] = Number((table[measure]["tyto, ms"] / time).toFixed(2));
  }
}
console.table(table);
