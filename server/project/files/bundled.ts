// The stubs that ship with Tyto: their virtual paths, their text, and real copies for editors.

import { existsSync, mkdirSync, openSync, readFileSync, readSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { EntryKind, Listing } from "./listing.js";
import type { PackDirectory } from "./pack-format.js";
import { PACK_NAME, type PackIndex, THIRD_PARTY_PACK_NAME } from "./pack-format.js";
import { toSlashes } from "./paths.js";
import { cacheDirectory } from "./user-directories.js";

export { cacheDirectory };

const SCHEME = "bundled:";
export const BUNDLED_ROOT = "bundled:stdlib";
export const THIRD_PARTY_ROOT = "bundled:stubs";

interface Pack {
  readonly root: string;
  readonly descriptor: number;
  readonly bodyOffset: number;
  readonly index: PackIndex;
  readonly directories: Map<string, PackDirectory>;
}

const openedPacks = new Map<string, Pack>();

/** Data lies beside the bundle. Tests run this file from the source tree. */
export function shippedPath(name: string): string {
  const path = [__dirname, join(__dirname, "../../../dist")].map((folder) => join(folder, name)).find(existsSync);
  if (path === undefined) throw new Error(`The bundled file ${name} is missing: build or install Tyto again`);
  return path;
}

/** Opens the pack that holds a virtual path when it is first needed. */
function packOf(virtualPath: string): Pack {
  const root = virtualPath.startsWith(THIRD_PARTY_ROOT) ? THIRD_PARTY_ROOT : BUNDLED_ROOT;
  const opened = openedPacks.get(root);
  if (opened !== undefined) return opened;
  const descriptor = openSync(shippedPath(root === BUNDLED_ROOT ? PACK_NAME : THIRD_PARTY_PACK_NAME), "r");
  const indexLength = readBytes(descriptor, 0, 4).readUInt32LE();
  const index: PackIndex = JSON.parse(readBytes(descriptor, 4, indexLength).toString());
  const pack = { root, descriptor, bodyOffset: 4 + indexLength, index, directories: new Map() };
  openedPacks.set(root, pack);
  return pack;
}

function readBytes(descriptor: number, offset: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  if (readSync(descriptor, bytes, 0, length, offset) !== length) {
    throw new Error("The bundled stubs are cut short: build or install Tyto again");
  }
  return bytes;
}

export function isBundledPath(path: string): boolean {
  return path.startsWith(BUNDLED_ROOT) || path.startsWith(THIRD_PARTY_ROOT);
}

/** As in `stdlib/os/__init__.pyi`. */
export function bundledDisplayPath(path: string): string {
  return toSlashes(path.slice(SCHEME.length));
}

function entriesOf(directory: string): PackDirectory {
  const { index, root, directories } = packOf(directory);
  const known = directories.get(directory);
  if (known !== undefined) return known;
  const entries: PackDirectory = new Map(
    JSON.parse(index.directories[toSlashes(directory.slice(root.length))] ?? "[]"),
  );
  directories.set(directory, entries);
  return entries;
}

export function readBundledFile(path: string): string | null {
  return readBundledBytes(path)?.toString() ?? null;
}

export function readBundledBytes(path: string): Buffer | null {
  const cut = path.lastIndexOf(sep);
  const extent = entriesOf(path.slice(0, cut)).get(path.slice(cut + 1));
  if (!extent) return null;
  const { descriptor, bodyOffset } = packOf(path);
  return readBytes(descriptor, bodyOffset + extent[0], extent[1]);
}

export function listBundledDirectory(path: string): Listing {
  const kinds = new Map<string, EntryKind>();
  for (const [name, extent] of entriesOf(path)) kinds.set(name, extent === null ? EntryKind.Directory : EntryKind.File);
  return new Listing(path, kinds, null);
}

function copiesRoot({ index, root }: Pack): string {
  return join(cacheDirectory(process.env), "typeshed", index.digest, root.slice(SCHEME.length));
}

/** A real file with a bundled stub's text, for an editor to open. Other paths come back as they are. */
export function materializeStub(path: string): string {
  const text = isBundledPath(path) ? readBundledFile(path) : null;
  if (text === null) return path;
  const pack = packOf(path);
  const copy = copiesRoot(pack) + path.slice(pack.root.length);
  // A copy that someone has edited would no longer match the offsets that we give out.
  if (existsSync(copy) && readFileSync(copy, "utf8") === text) return copy;
  mkdirSync(dirname(copy), { recursive: true });
  const draft = `${copy}.${process.pid}-${Math.random().toString(36).slice(2)}`;
  try {
    writeFileSync(draft, text);
    renameSync(draft, copy);
  } finally {
    rmSync(draft, { force: true });
  }
  return copy;
}

/** The virtual path of a copy that `materializeStub` made. Other paths come back as they are. */
export function virtualPathOf(path: string): string {
  if (!path.includes(`${sep}typeshed${sep}`)) return path;
  const pack = packOf(/[\\/]typeshed[\\/]\w+[\\/]stubs[\\/]/.test(path) ? THIRD_PARTY_ROOT : BUNDLED_ROOT);
  const root = copiesRoot(pack);
  // Editors change the case of a drive letter.
  const isCopy = path[root.length] === sep && path.slice(0, root.length).toLowerCase() === root.toLowerCase();
  return isCopy ? pack.root + path.slice(root.length) : path;
}
