// How long a hover in another file waits while the server checks a costly one: the `main.py` of each folder.
//
//   node bench/scaling.mjs --write cases && node bench/hover.mjs cases/*

import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";

const TYTO = fileURLToPath(new URL("../dist/tyto.js", import.meta.url));
const BETWEEN_HOVERS_MS = 150;

async function slowestHover(folder) {
  const env = { ...process.env, TYTO_NO_CACHE: "1" };
  const child = spawn(process.execPath, [TYTO, "server"], { cwd: folder, env, stdio: ["pipe", "pipe", "ignore"] });
  const server = createMessageConnection(new StreamMessageReader(child.stdout), new StreamMessageWriter(child.stdin));
  server.onRequest(() => null);
  server.listen();
  const workspaceFolders = [{ name: "project", uri: pathToFileURL(folder).href }];
  await server.sendRequest("initialize", { workspaceFolders, capabilities: { textDocument: { diagnostic: {} } } });
  server.sendNotification("initialized", {});
  const open = (name, text) => {
    const uri = pathToFileURL(join(folder, name)).href;
    server.sendNotification("textDocument/didOpen", { textDocument: { uri, languageId: "python", version: 0, text } });
    return { uri };
  };
  const other = open("other.py", "count = len('owl')\n");
  const hover = () =>
    server.sendRequest("textDocument/hover", { textDocument: other, position: { line: 0, character: 1 } });
  await hover();
  const textDocument = open("main.py", readFileSync(join(folder, "main.py"), "utf8"));
  let [isChecked, slowest] = [false, 0];
  const start = performance.now();
  const checking = server.sendRequest("textDocument/diagnostic", { textDocument }).then(() => {
    isChecked = true;
    return performance.now() - start;
  });
  while (!isChecked) {
    await sleep(BETWEEN_HOVERS_MS);
    const asked = performance.now();
    await hover();
    slowest = Math.max(slowest, performance.now() - asked);
  }
  server.dispose();
  child.kill();
  return `checked in ${Math.round(await checking)} ms, slowest hover ${Math.round(slowest)} ms`;
}

for (const folder of process.argv.slice(2)) console.log(`${basename(folder)}: ${await slowestHover(resolve(folder))}`);
