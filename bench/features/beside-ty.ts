// Compares definitions, and the ranking of completions, with those of `ty server`.

import { spawn } from "node:child_process";
import { readFileSync, realpathSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";
import * as ide from "../../server/ide/features.js";

async function startTy(command, root) {
  const child = spawn(command, ["server"], { cwd: root, stdio: ["pipe", "pipe", "ignore"] });
  const connection = createMessageConnection(child.stdout, child.stdin);
  connection.onRequest((method, params) =>
    method === "workspace/configuration" ? params.items.map(() => ({})) : null,
  );
  connection.listen();
  const capabilities = { textDocument: { diagnostic: {} }, workspace: { configuration: true } };
  await connection.sendRequest("initialize", {
    processId: process.pid,
    capabilities,
    workspaceFolders: [{ uri: pathToFileURL(root).href, name: "root" }],
  });
  await connection.sendNotification("initialized", {});
  let [version, opened] = [0, null];
  return {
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
    stop() {
      connection.dispose();
      child.kill();
    },
  };
}

/** The two ship different copies of typeshed, so a place in it is known by its module and its word; any other by its line. */
function placeKey(path, text, { line, character }) {
  const stub = /stdlib\/(.*\.pyi)$/.exec(path);
  const word = line + character === 0 ? "" : /^\w*/.exec(text.split("\n")[line].slice(character))[0];
  return stub === null ? `${realpathSync(path)}:${line + 1}` : `${stub[1]} ${word}`;
}

/** They agree where they have a target in common. */
export async function compareDefinitions(subject, count = 2000, command = "ty") {
  const ty = await startTy(command, subject.root);
  let [answered, agreed] = [0, 0];
  for (const { file, start, end } of subject.sample(subject.identifiers(), count)) {
    const answer = (await ty.ask("definition", file, file.text(), subject.position(file, start))) ?? [];
    if (answer.length === 0) continue;
    const theirs = answer.map(({ uri, range }) =>
      placeKey(fileURLToPath(uri), readFileSync(fileURLToPath(uri), "utf8"), range.start),
    );
    const targets = ide.findDefinition(file, start)?.targets ?? [];
    const ours = targets.map((each) =>
      placeKey(each.file.path, each.file.text(), subject.position(each.file, each.span.start)),
    );
    answered++;
    if (ours.some((key) => theirs.includes(key))) agreed++;
    else
      subject.note(
        file,
        start,
        `${file.text().slice(start, end)}: ty ${theirs.slice(0, 2)}, Tyto ${ours.slice(0, 2)}`.replaceAll(
          subject.root,
          "",
        ),
      );
  }
  ty.stop();
  console.log(`definition: agrees at ${agreed} of ${answered} positions (${((100 * agreed) / answered).toFixed(1)}%)`);
}

function reciprocalRank(labels, name) {
  const index = labels.findIndex((label) => label.replace(/=$/, "") === name);
  return index < 0 ? 0 : 1 / (index + 1);
}

/** Cuts identifiers down to their first two letters. Those that neither offers, such as new names, count as 0 for both. */
export async function compareRanking(subject, count = 1000, command = "ty") {
  const ty = await startTy(command, subject.root);
  ide.warmSymbolIndex(subject.project.program, subject);
  const chosen = subject.sample(
    subject.identifiers().filter(({ start, end }) => end - start > 2),
    count,
  );
  let [ourSum, theirSum] = [0, 0];
  for (const { file, start, end } of chosen) {
    const name = file.text().slice(start, end);
    const text = file.text().slice(0, start + 2) + file.text().slice(end);
    const answer = await ty.ask("completion", file, text, subject.position(file, start + 2));
    const items = (answer?.items ?? answer ?? []).toSorted((a, b) =>
      a.sortText < b.sortText ? -1 : Number(a.sortText > b.sortText),
    );
    const theirs = reciprocalRank(
      items.map(({ label }) => label.split(" ")[0]),
      name,
    );
    const list = subject.withTexts([[file, text]], () => ide.complete(subject, file, start + 2, { autoImport: true }));
    const labels = list?.items.map(({ label }) => label) ?? [];
    const ours = reciprocalRank(labels, name);
    if (ours < theirs)
      subject.note(
        file,
        start,
        `${name}: ty ${theirs.toFixed(2)}, Tyto ${ours.toFixed(2)} after ${labels.slice(0, 3)}`,
      );
    ourSum += ours;
    theirSum += theirs;
  }
  ty.stop();
  console.log(
    `ranking: mean reciprocal rank ${(ourSum / chosen.length).toFixed(3)}, and ${(theirSum / chosen.length).toFixed(3)} for ty, over ${chosen.length} identifiers`,
  );
}
