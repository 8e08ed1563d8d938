// Parses every file, and asks CPython about each one rejected and every n-th of the rest.

import { execFileSync, spawn } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { parseArgs } from "node:util";
import { decodeSource } from "../../server/syntax/decode.js";
import { parseModule } from "../../server/syntax/parse.js";
import { reparse } from "../../server/syntax/reparse.js";
import { semanticSyntaxErrors } from "../../server/syntax/semantic-errors.js";
import { outline } from "./outline.js";

const { values: options, positionals: folders } = parseArgs({
  allowPositionals: true,
  options: {
    oracle: { type: "string", default: "" },
    python: { type: "string", default: "python3" },
    every: { type: "string", default: "1" },
    mutants: { type: "string", default: "0" },
    speed: { type: "boolean", default: false },
  },
});
const pythonVersion = Number(execFileSync(options.python, ["-c", "import sys; print(sys.version_info[1])"]));

function sourceFiles(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return sourceFiles(path);
    return entry.isFile() && /\.pyi?$/.test(path) ? [path] : [];
  });
}

function firstError(text: string): string | null {
  const { errors, versioned, module } = parseModule(text);
  const unsupported = versioned.find(
    ({ addedIn, removedIn }) => pythonVersion < (addedIn ?? 0) || pythonVersion >= (removedIn ?? 99),
  );
  const error = errors[0] ?? semanticSyntaxErrors(module, { pythonVersion })[0];
  return error ? `${error.message} at ${error.start}` : (unsupported?.feature ?? null);
}

function textOf(path: string): string {
  const decoded = decodeSource(readFileSync(path));
  return "text" in decoded ? decoded.text : "";
}

async function compare(paths: string[]): Promise<void> {
  const counts = { files: paths.length, rejected: 0, asked: 0, truncated: 0, trees: 0, mutants: 0, disagreements: 0 };
  const verdicts = new Map<string, string | null>();
  paths.forEach((path, index) => {
    const decoded = decodeSource(readFileSync(path));
    const error = "text" in decoded ? firstError(decoded.text) : decoded.problem;
    if (error !== null) counts.rejected++;
    if (error === null && index % Number(options.every) !== 0) return;
    verdicts.set(path, error);
    if (!("text" in decoded)) return;
    for (const share of [0.07, 0.23, 0.61]) firstError(decoded.text.slice(0, decoded.text.length * share));
    counts.truncated += 3;
  });
  const disagree = (...details: unknown[]) => {
    counts.disagreements++;
    console.log(JSON.stringify(details));
  };
  const oracle = spawn(options.python, [options.oracle, options.mutants], { stdio: ["pipe", "pipe", "inherit"] });
  oracle.stdin.end([...verdicts.keys()].join("\n"));
  for await (const line of createInterface({ input: oracle.stdout })) {
    const { path, mutant, error, outline: expected } = JSON.parse(line);
    const ours = mutant === undefined ? verdicts.get(path) : firstError(mutant);
    counts[mutant === undefined ? "asked" : "mutants"]++;
    if ((ours === null) !== (error === null)) disagree(mutant ?? path, { ours, cpython: error });
    if (!expected) continue;
    counts.trees++;
    const rows = outline(parseModule(textOf(path)).module).sort();
    expected.sort();
    const index = rows.findIndex((row, at) => row !== expected[at]);
    if (index >= 0 || rows.length !== expected.length) disagree(path, { ours: rows[index], cpython: expected[index] });
  }
  console.log(counts);
  if (counts.disagreements > 0 || counts.asked !== verdicts.size) process.exitCode = 1;
}

/** Processor time, the compiler's and the collector's threads included, which a busy machine disturbs least. */
function cpuSeconds(work: () => void): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

function measure(paths: string[]): void {
  const texts = paths.map(textOf);
  const megabytes = texts.reduce((sum, text) => sum + text.length, 0) / 1e6;
  const parseAll = () => {
    for (const text of texts) parseModule(text);
  };
  const cold = cpuSeconds(parseAll);
  const warm = Math.min(cpuSeconds(parseAll), cpuSeconds(parseAll), cpuSeconds(parseAll));
  const modules = texts.map((text) => parseModule(text).module);
  const semantic = cpuSeconds(() => {
    for (const module of modules) semanticSyntaxErrors(module, { pythonVersion });
  });
  const cpython = Number(execFileSync(options.python, [options.oracle, "speed"], { input: paths.join("\n") }));
  console.log(`${paths.length} files, ${megabytes.toFixed(1)} MB`);
  for (const [name, seconds] of Object.entries({ cold, warm, semantic, cpython })) {
    console.log(
      `${name}: ${(megabytes / seconds).toFixed(1)} MB/s, ${(seconds / cpython).toFixed(3)} of ast.parse's time`,
    );
  }
  measureEdits(texts.reduce((longest, text) => (text.length > longest.length ? text : longest)));
}

function measureEdits(text: string): void {
  const edits = 50;
  const at = text.indexOf("        return ") + "        return ".length;
  let parsed = parseModule(text);
  const seconds = cpuSeconds(() => {
    for (let edit = 1; edit <= edits; edit++)
      parsed = reparse(parsed, text.slice(0, at) + "x".repeat(edit) + text.slice(at));
  });
  console.log(
    `an edit early in the largest file (${text.length} characters): ${((seconds * 1000) / edits).toFixed(1)} ms`,
  );
}

const paths = folders.flatMap(sourceFiles).sort();
if (options.speed) measure(paths);
else compare(paths);
