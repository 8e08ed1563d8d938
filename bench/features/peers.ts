// Other language servers, asked about the same project. One that is slow to index is given time first.

import { spawn } from "node:child_process";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";

const CAPABILITIES = {
  textDocument: { diagnostic: {}, completion: { completionItem: { labelDetailsSupport: true } } },
  workspace: { configuration: true },
};

/** `command` is a program and its arguments, with spaces between them. */
export async function startPeer(command, root) {
  const [program, ...args] = command.split(" ");
  const child = spawn(program, args, { cwd: root, stdio: ["pipe", "pipe", "ignore"] });
  const connection = createMessageConnection(child.stdout, child.stdin);
  connection.onRequest((method, params) =>
    method === "workspace/configuration" ? params.items.map(() => ({})) : null,
  );
  connection.listen();
  const uri = pathToFileURL(root).href;
  await connection.sendRequest("initialize", {
    processId: process.pid,
    capabilities: CAPABILITIES,
    rootUri: uri,
    workspaceFolders: [{ uri, name: "root" }],
  });
  await connection.sendNotification("initialized", {});
  let [version, opened] = [0, null];
  const peer = {
    async ask(method, file, text, position) {
      const uri = pathToFileURL(file.path).href;
      if (opened?.uri !== uri || opened.text !== text) {
        if (opened !== null)
          await connection.sendNotification("textDocument/didClose", { textDocument: { uri: opened.uri } });
        opened = { uri, text, languageId: "python", version: ++version };
        await connection.sendNotification("textDocument/didOpen", { textDocument: opened });
      }
      return connection.sendRequest(`textDocument/${method}`, { textDocument: { uri }, position });
    },
    /** In the server's order, without those that an editor would filter out. */
    async complete(file, text, position, typed) {
      const answer = await peer.ask("completion", file, text, position).catch(() => null);
      const matching = new RegExp([...typed].join(".*"), "i");
      const key = ({ sortText, label }) => sortText ?? label;
      return (answer?.items ?? answer ?? [])
        .filter(({ filterText, label }) => matching.test(filterText ?? label))
        .sort((a, b) => (key(a) < key(b) ? -1 : Number(key(a) > key(b))));
    },
    resolve: (item) =>
      item.additionalTextEdits ? item : connection.sendRequest("completionItem/resolve", item).catch(() => item),
    stop() {
      connection.dispose();
      child.kill();
    },
  };
  return peer;
}

export async function startPeers(subject, commands) {
  const peers = new Map();
  for (const [name, command] of commands) peers.set(name, await startPeer(command, subject.root));
  const [file] = subject.files();
  for (const peer of peers.values()) await peer.complete(file, "Pa", { line: 0, character: 2 }, "Pa");
  if (peers.size > 0) await new Promise((resolve) => setTimeout(resolve, 5000));
  return peers;
}
