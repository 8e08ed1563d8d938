// Packs the standard-library stubs and our extension stubs into one indexed file, and third-party stubs into another.

import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { PackDirectory } from "../server/project/files/pack-format.js";
import { PACK_NAME, type PackIndex, THIRD_PARTY_PACK_NAME, WORDS_NAME } from "../server/project/files/pack-format.js";
import { WordCollector } from "../server/project/vocabulary/words.js";
import { applyPatch } from "./apply-patch.js";
import { PATCHES } from "./patches.js";

export function packTypeshed(outDir: string, repositoryRoot = process.cwd()): void {
  const upstream = join(repositoryRoot, "node_modules/basedpyright/dist/typeshed-fallback");
  const licence = readFileSync(join(upstream, "LICENSE"), "utf8");
  const files = new Map([["LICENSE", licence]]);
  collect(join(upstream, "stdlib"), "", files);
  collect(join(repositoryRoot, "typeshed/extensions"), "", files);
  for (const patch of PATCHES) files.set(patch.file, applyPatch(files.get(patch.file) ?? "", patch));

  mkdirSync(outDir, { recursive: true });
  writeFileSync(join(outDir, "typeshed.LICENSE"), licence);
  writePack(join(outDir, THIRD_PARTY_PACK_NAME), thirdPartyStubs(join(upstream, "stubs"), repositoryRoot));
  writePack(join(outDir, PACK_NAME), new Map<string, string | Uint8Array>([...files, [WORDS_NAME, wordsOf(files)]]));
}

function wordsOf(files: ReadonlyMap<string, string>): Uint8Array {
  const collector = new WordCollector();
  for (const text of files.values()) collector.scan(Buffer.from(text));
  return new Uint8Array(collector.finish().keys.buffer);
}

/** All distributions in one tree, as they would lie in site-packages. */
function thirdPartyStubs(upstream: string, repositoryRoot: string): Map<string, string> {
  const files = new Map<string, string>();
  for (const distribution of readdirSync(upstream).sort()) collect(join(upstream, distribution), "", files);
  collect(join(repositoryRoot, "typeshed/third-party"), "", files);
  // The installed release may have modules that the stubs lack, and those are then read from its source.
  for (const path of [...files.keys()]) if (path.includes("/")) files.set(`${path.split("/")[0]}/py.typed`, "partial");
  return files;
}

function writePack(path: string, files: ReadonlyMap<string, string | Uint8Array>): void {
  const draft = `${path}.${process.pid}`;
  writeFileSync(draft, serialize(files));
  renameSync(draft, path);
}

function collect(directory: string, prefix: string, files: Map<string, string>): void {
  const entries = readdirSync(directory, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  for (const entry of entries) {
    const path = join(directory, entry.name);
    if (entry.isDirectory()) collect(path, `${prefix}${entry.name}/`, files);
    else if (entry.name.endsWith(".pyi") || entry.name === "VERSIONS") {
      files.set(prefix + entry.name, readFileSync(path, "utf8").replaceAll("\r\n", "\n"));
    }
  }
}

function serialize(files: ReadonlyMap<string, string | Uint8Array>): Buffer {
  const listed: Record<string, PackDirectory> = {};
  const contents: Buffer[] = [];
  let offset = 0;
  for (const [path, text] of files) {
    const bytes = Buffer.from(text);
    let directory = "";
    path.split("/").forEach((name, position, names) => {
      listed[directory] ??= new Map();
      listed[directory].set(name, position === names.length - 1 ? [offset, bytes.length] : null);
      directory += `/${name}`;
    });
    contents.push(bytes);
    offset += bytes.length;
  }
  const body = Buffer.concat(contents);
  const directories = Object.fromEntries(
    Object.entries(listed).map(([path, entries]) => [path, JSON.stringify([...entries])]),
  );
  const digest = createHash("sha256").update(JSON.stringify(directories)).update(body).digest("hex").slice(0, 16);
  const index = Buffer.from(JSON.stringify({ digest, directories } satisfies PackIndex));
  const header = Buffer.alloc(4);
  header.writeUInt32LE(index.length);
  return Buffer.concat([header, index, body]);
}
