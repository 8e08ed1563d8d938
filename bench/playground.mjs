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
const SETTLING_MS = 700;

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

/** Runs in the page before its scripts. Notes when a key goes down, and when the list of problems changes. */
function watchList() {
  window.times = { key: 0, list: 0 };
  addEventListener("keydown", (event) => Object.assign(times, { key: event.timeStamp, list: 0 }), true);
  new MutationObserver((records) => {
    if (records.some(({ target }) => target.id === "problem-list")) times.list ||= performance.now();
    if (times.list > 0) window.onListed?.();
  }).observe(document, { childList: true, subtree: true });
}

/** Waits without polling, which would take a processor from the engine. */
function listed(page) {
  return page.evaluate(async () => {
    if (times.list === 0) await new Promise((resolve) => Object.assign(window, { onListed: resolve }));
    return times.list - times.key;
  });
}

/** From the start of the navigation to the first problem in the list. */
async function load(context, text) {
  const page = await context.newPage();
  await page.addInitScript(watchList);
  await sleep(SETTLING_MS);
  await page.goto(url + fragmentOf({ "main.py": text }), { waitUntil: "commit" });
  return { page, time: await listed(page) };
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
    const context = await browser.newContext();
    for (const times of [first, null, null, again]) {
      const { page, time } = await load(context, text);
      times?.push(time);
      await page.close();
    }
    await context.close();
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
  const { page } = await load(await browser.newContext(), text);
  const server = await startServer(text);
  await page.locator(".cm-content").focus();
  await page.keyboard.press("Control+Alt+g");
  await page.keyboard.type(`${line + 1}:${start.character}\n`);
  await sleep(3000);
  const [real, played] = [[], []];
  for (let round = 0; round < Number(options.edits); round++) {
    const isMending = round % 2 === 1;
    real.push(await (isMending ? server.edit({ start, end }, "") : server.edit({ start, end: start }, "_")));
    await sleep(THINKING_MS);
    await page.keyboard.press(isMending ? "Backspace" : "_");
    await sleep(THINKING_MS);
    played.push(await listed(page));
  }
  server.stop();
  return [real, played].map(median);
}

async function transferred() {
  const [context, names] = [await browser.newContext(), new Set()];
  context.on("request", (request) => names.add(request.url().slice(url.length) || "index.html"));
  await load(context, "len()");
  await context.close();
  return [...names].map((name) => ({ name, kB: Math.round(gzipSync(readFileSync(join(SITE, name))).length / 1000) }));
}

function report(title, ours, peer, theirs) {
  console.log(`${title}: ${ours.toFixed(1)} ms, ${peer} ${theirs.toFixed(1)} ms, ratio ${(ours / theirs).toFixed(2)}`);
}

execFileSync(process.execPath, [here("../playground/scripts/build.mjs")]);
const folder = realpathSync(mkdtempSync(join(tmpdir(), "tyto-playground-")));
const [browser, { server: host, url }] = await Promise.all([launchChromium(), serveSite(0)]);
try {
  const large = positionals.length > 0 ? readFileSync(positionals[0], "utf8") : program();
  const sizes = await transferred();
  console.log(`Chromium ${browser.version()}, Node ${process.version}`);
  console.log(`First load, with gzip: ${sizes.reduce((sum, { kB }) => sum + kB, 0)} kB`);
  for (const { name, kB } of sizes) console.log(`  ${name} ${kB} kB`);
  for (const text of [await defaultExample(), large]) {
    const [check, first, again] = await firstDiagnostics(text);
    const lines = text.trimEnd().split("\n").length;
    report(`First diagnostics, ${lines} lines, first visit`, first, "tyto check", check);
    report(`First diagnostics, ${lines} lines, fourth visit`, again, "tyto check", check);
  }
  const [real, played] = await edits(large);
  report("From a key to the list of problems", played, "tyto server", real);
} finally {
  await browser.close();
  host.close();
  rmSync(folder, { recursive: true });
}
