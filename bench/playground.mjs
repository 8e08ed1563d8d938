// Measures the playground in Chromium beside `tyto check` and `tyto server`, in alternating runs.
//
//   node bench/playground.mjs [FILE] [--runs 9] [--edits 30]
//
// Without FILE, the larger file is a program of 500 lines that this script writes.

import { execFileSync, spawn, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";
import { SITE, serveSite } from "../playground/scripts/site.mjs";
import { fragmentOf, launchChromium } from "../test/playground/browser.mjs";
import { startChromium } from "./playground/chromium.mjs";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "9" }, edits: { type: "string", default: "30" } },
});
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const TYTO = here("../dist/tyto.js");
const ENV = { TYTO_NO_CACHE: "1" };
/** A quick typist's pause between keys. */
const THINKING_MS = 150;
/** For a browser that has just started, or opened a tab, to fall quiet. */
const SETTLING_MS = 1000;

const KEYS = {
  goToLine: { key: "g", windowsVirtualKeyCode: 71, modifiers: 3 },
  enter: { key: "Enter", windowsVirtualKeyCode: 13, text: "\r" },
  backspace: { key: "Backspace", windowsVirtualKeyCode: 8 },
  underscore: { key: "_", text: "_" },
};

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function defaultExample() {
  const entryPoints = [here("../playground/src/state/examples.ts")];
  const [{ text }] = buildSync({ entryPoints, format: "esm", write: false }).outputFiles;
  const { EXAMPLES } = await import(`data:text/javascript,${encodeURIComponent(text)}`);
  return EXAMPLES[0].project.files[0].text;
}

function program() {
  const part = (n) => `

@dataclass
class Ledger${n}:
    path: Path
    entries: dict[str, list[float]] = field(default_factory=dict)

    def add(self, name: str, amounts: Iterable[float]) -> None:
        self.entries.setdefault(name.strip().lower(), []).extend(amounts)

    def largest(self, count: int = ${n}) -> list[tuple[str, float]]:
        totals = {name: sum(values) for name, values in self.entries.items()}
        return sorted(totals.items(), key=lambda pair: pair[1])[-count:]

    def load(self, pattern):
        for line in self.path.read_text().splitlines():
            if (found := re.match(pattern, line)) is not None:
                self.add(found.group(1), map(float, json.loads(found[2])))
        return self.largest()
`;
  const imports = [
    "import json",
    "import re",
    "from collections.abc import Iterable",
    "from dataclasses import dataclass, field",
    "from pathlib import Path",
  ];
  return `${imports.join("\n")}\n${Array.from({ length: 26 }, (_, n) => part(n)).join("")}len()\n`;
}

/** Runs in the page before its scripts. Notes when a key goes down, the engine is told, and the list changes. */
function watchList() {
  window.times = { key: 0, sent: 0, list: 0 };
  addEventListener("keydown", (event) => Object.assign(times, { key: event.timeStamp, sent: 0, list: 0 }), true);
  const { postMessage } = Worker.prototype;
  Worker.prototype.postMessage = function (...message) {
    times.sent ||= performance.now();
    postMessage.apply(this, message);
  };
  new MutationObserver((records) => {
    if (records.some(({ target }) => target.id === "problem-list")) times.list ||= performance.now();
    if (times.list > 0) window.onListed?.();
  }).observe(document, { childList: true, subtree: true });
}

/** Waits without polling, which would take a processor from the engine. */
function listed(tab) {
  return tab.evaluate(async () => {
    if (times.list === 0) await new Promise((resolve) => Object.assign(window, { onListed: resolve }));
    return times;
  });
}

/** From the start of the navigation to the first problem in the list. */
async function load(browser, text) {
  const tab = await browser.newTab(watchList);
  await sleep(SETTLING_MS);
  await tab.call("Page.navigate", { url: url + fragmentOf({ "main.py": text }) });
  return { tab, time: (await listed(tab)).list };
}

async function firstDiagnostics(text) {
  writeFileSync(join(folder, "main.py"), text);
  const [check, first, again] = [[], [], []];
  for (let run = 0; run < Number(options.runs); run++) {
    await sleep(SETTLING_MS);
    const start = performance.now();
    const { status } = spawnSync(process.execPath, [TYTO, "check", "main.py"], { cwd: folder, env: ENV });
    check.push(performance.now() - start);
    if (status !== 1) throw new Error("The file has to have a problem, whose arrival is what is timed");
    const browser = startChromium();
    await sleep(2 * SETTLING_MS);
    for (const times of [first, null, again]) {
      const { tab, time } = await load(browser, text);
      times?.push(time);
      await tab.close();
    }
    await browser.stop();
  }
  return [check, first, again].map(median);
}

async function startServer(text) {
  const child = spawn(process.execPath, [TYTO, "server"], { cwd: folder, env: ENV, stdio: ["pipe", "pipe", "ignore"] });
  const server = createMessageConnection(new StreamMessageReader(child.stdout), new StreamMessageWriter(child.stdin));
  const textDocument = { uri: pathToFileURL(join(folder, "main.py")).href };
  server.listen();
  await server.sendRequest("initialize", {
    rootUri: pathToFileURL(folder).href,
    capabilities: { textDocument: { diagnostic: {} } },
  });
  server.sendNotification("initialized", {});
  server.sendNotification("textDocument/didOpen", {
    textDocument: { ...textDocument, languageId: "python", version: 0, text },
  });
  let version = 0;
  const pull = () => server.sendRequest("textDocument/diagnostic", { textDocument });
  await pull();
  return {
    stop: () => child.kill(),
    async edit(range, text) {
      const start = performance.now();
      server.sendNotification("textDocument/didChange", {
        textDocument: { ...textDocument, version: ++version },
        contentChanges: [{ range, text }],
      });
      await pull();
      const time = performance.now() - start;
      // The playground asks for these too, after the diagnostics.
      const all = { start: { line: 0, character: 0 }, end: { line: 1e6, character: 0 } };
      await server.sendRequest("textDocument/inlayHint", { textDocument, range: all });
      return time;
    },
  };
}

/** Misspells `self` in the middle one of the file's `return self` statements, and mends it, by turns. */
async function edits(text) {
  const lines = text.split("\n").flatMap((each, index) => (each.startsWith("        return self") ? index : []));
  if (lines.length === 0) throw new Error("The file has no method that returns something of `self`");
  const line = lines[lines.length >> 1];
  const [start, end] = [15, 16].map((character) => ({ line, character }));
  writeFileSync(join(folder, "main.py"), text);
  const browser = startChromium();
  const { tab } = await load(browser, text);
  const server = await startServer(text);
  await tab.evaluate(() => document.querySelector(".cm-content").focus());
  await tab.press(KEYS.goToLine);
  await tab.call("Input.insertText", { text: `${line + 1}:${start.character}` });
  await tab.press(KEYS.enter);
  await sleep(3 * SETTLING_MS);
  const [real, fromEdit, fromKey] = [[], [], []];
  for (let round = 0; round < Number(options.edits); round++) {
    const isMending = round % 2 === 1;
    real.push(await (isMending ? server.edit({ start, end }, "") : server.edit({ start, end: start }, "_")));
    await sleep(THINKING_MS);
    await tab.press(isMending ? KEYS.backspace : KEYS.underscore);
    await sleep(THINKING_MS);
    const { key, sent, list } = await listed(tab);
    fromEdit.push(list - sent);
    fromKey.push(list - key);
  }
  server.stop();
  await browser.stop();
  return [real, fromEdit, fromKey].map(median);
}

async function reportSize() {
  const browser = await launchChromium();
  const [page, names] = [await browser.newPage(), new Set()];
  page.context().on("request", (request) => names.add(request.url().slice(url.length) || "index.html"));
  await page.goto(url);
  await page.locator('#problems[aria-busy="false"]').waitFor();
  console.log(`Chromium ${browser.version()}, Node ${process.version}`);
  await browser.close();
  const sizes = [...names].map((name) => [name, gzipSync(readFileSync(join(SITE, name))).length / 1000]);
  console.log(`First load, with gzip: ${sizes.reduce((sum, [, kB]) => sum + kB, 0).toFixed(0)} kB`);
  for (const [name, kB] of sizes) console.log(`  ${name} ${kB.toFixed(1)} kB`);
}

function report(title, ours, peer, theirs) {
  console.log(`${title}: ${ours.toFixed(1)} ms, ${peer} ${theirs.toFixed(1)} ms, ratio ${(ours / theirs).toFixed(2)}`);
}

execFileSync(process.execPath, [here("../playground/scripts/build.mjs")]);
const folder = realpathSync(mkdtempSync(join(tmpdir(), "tyto-playground-")));
const { server: host, url } = await serveSite(0);
try {
  const large = positionals.length > 0 ? readFileSync(positionals[0], "utf8") : program();
  await reportSize();
  for (const text of [await defaultExample(), large]) {
    const [check, first, again] = await firstDiagnostics(text);
    const lines = text.trimEnd().split("\n").length;
    report(`First diagnostics, ${lines} lines, first visit`, first, "tyto check", check);
    report(`First diagnostics, ${lines} lines, third visit`, again, "tyto check", check);
  }
  const [real, fromEdit, fromKey] = await edits(large);
  report("From an edit to the list of problems", fromEdit, "tyto server", real);
  report("The same from the key, with the editor's own work", fromKey, "tyto server", real);
} finally {
  host.close();
  rmSync(folder, { recursive: true });
}
