// The source fuzzer's thread: runs one case for each seed that it is sent, and shrinks those that fail.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parentPort, workerData } from "node:worker_threads";
import { readCases } from "../types/markdown.js";
import { mutate, Random } from "./mutate.js";
import { Trial } from "./trial.js";

const MAX_SOURCE_LENGTH = 12_000;
const SHRINKING_MS = 2000;

function sourcesIn(folder) {
  return readdirSync(folder, { recursive: true })
    .filter((name) => /\.(md|pyi?)$/.test(name))
    .sort()
    .flatMap((name) => {
      const text = readFileSync(join(folder, name), "utf8");
      return name.endsWith(".md") ? readCases(text).flatMap(({ files }) => Object.values(files)) : [text];
    })
    .filter((text) => text.length > 0 && text.length <= MAX_SOURCE_LENGTH);
}

const sources = workerData.folders.flatMap(sourcesIn);
const trial = new Trial(workerData.root);
const knownKinds = new Set();

function faultOf(name, texts) {
  try {
    trial.play(name, texts);
    return null;
  } catch (error) {
    const lines = error.stack.split("\n");
    const frames = lines.filter((line) => /\bat /.test(line)).slice(0, 12);
    const functions = frames.map((frame) => frame.replace(/ \(.*/, "").trim());
    return { kind: `${lines[0]} ${[...new Set(functions)].sort()}`, report: [lines[0], ...frames].join("\n") };
  }
}

/** Drops earlier texts, and then runs of lines from all that are left, for as long as the case still fails. */
function shrink(name, texts) {
  const deadline = performance.now() + SHRINKING_MS;
  const fails = (candidate) => performance.now() < deadline && faultOf(name, candidate) !== null;
  const shorter = [...texts.map((text) => [text]), ...texts.slice(1).map((text, index) => [texts[index], text])];
  let best = shorter.find(fails) ?? texts;
  for (let size = 32; size >= 1; size >>= 1) {
    for (let start = best[0].split("\n").length - size; start > -size; start -= size) {
      const lines = best[0].split("\n").slice(Math.max(0, start), start + size);
      const candidate = best.map((text) => `\n${text}\n`.replace(`\n${lines.join("\n")}\n`, "\n").slice(1, -1));
      if (fails(candidate)) best = candidate;
    }
  }
  return best;
}

parentPort.on("message", (seed) => {
  const random = new Random(seed);
  const name = random.below(8) === 0 ? "main.pyi" : "main.py";
  let text = random.pick(sources);
  const texts = Array.from({ length: 6 }, () => {
    for (let count = random.pick([1, 1, 2, 6]); count > 0; count--) text = mutate(text, random, sources);
    return text;
  });
  parentPort.postMessage({ started: { name, texts } });
  const fault = faultOf(name, texts);
  const isNew = fault !== null && !knownKinds.has(fault.kind);
  if (isNew) parentPort.postMessage({ found: { name, texts, report: fault.report } });
  if (isNew) parentPort.postMessage({ found: { name, texts: shrink(name, texts), report: fault.report } });
  if (isNew && !fault.kind.includes("fresh start")) knownKinds.add(fault.kind);
  parentPort.postMessage({ isDone: true });
});
