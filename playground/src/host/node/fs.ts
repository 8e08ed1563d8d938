// Stands in for `node:fs`, over the disk in memory.

import { disk, diskError, type Entry } from "../memory-disk.js";
import { Buffer } from "./buffer.js";
import { resolve } from "./path.js";

const openFiles = new Map<number, { readonly bytes: Uint8Array; position: number }>();
let lastDescriptor = 2;

function entryAt(path: string): Entry {
  const entry = disk.find(path);
  if (entry === undefined) throw diskError("ENOENT", path);
  return entry;
}

function bytesAt(path: string): Uint8Array {
  const entry = entryAt(path);
  if (entry.kind === "folder") throw diskError("EISDIR", path);
  return entry.bytes();
}

function opened(descriptor: number) {
  const file = openFiles.get(descriptor);
  if (file === undefined) throw diskError("EBADF", String(descriptor));
  return file;
}

function kindOf({ kind }: Entry) {
  return { isFile: () => kind === "file", isDirectory: () => kind === "folder", isSymbolicLink: () => false };
}

export function existsSync(path: string): boolean {
  return disk.find(path) !== undefined;
}

export function statSync(path: string, options?: { readonly throwIfNoEntry?: boolean }) {
  if (options?.throwIfNoEntry === false && !existsSync(path)) return undefined;
  const entry = entryAt(path);
  const [size, time] = [entry.kind === "file" ? entry.bytes().length : 0, entry.changedAt];
  return { ...kindOf(entry), size, dev: 1, ino: entry.id, ctimeMs: time, mtimeMs: time, birthtimeMs: time };
}

export const lstatSync = statSync;

function realPath(path: string): string {
  entryAt(path);
  return resolve(path);
}

export const realpathSync = Object.assign(realPath, { native: realPath });

export function readdirSync(path: string, options?: { readonly withFileTypes?: boolean }) {
  const folder = entryAt(path);
  if (folder.kind === "file") throw diskError("ENOTDIR", path);
  const children = [...folder.children].sort(([a], [b]) => (a < b ? -1 : 1));
  return children.map(([name, entry]) => (options?.withFileTypes ? { name, ...kindOf(entry) } : name));
}

export function readFileSync(file: string | number, encoding?: "utf8" | "latin1"): Uint8Array | string {
  const bytes = typeof file === "string" ? bytesAt(file) : opened(file).bytes.subarray(opened(file).position);
  return encoding === undefined ? Buffer.from(bytes) : Buffer.from(bytes).toString(encoding);
}

/** For reading only. */
export function openSync(path: string): number {
  openFiles.set(++lastDescriptor, { bytes: bytesAt(path), position: 0 });
  return lastDescriptor;
}

export function readSync(
  descriptor: number,
  into: Uint8Array,
  offset: number,
  length: number,
  at: number | null,
): number {
  const file = opened(descriptor);
  const start = at ?? file.position;
  const bytes = file.bytes.subarray(start, start + length);
  into.set(bytes, offset);
  if (at === null) file.position += bytes.length;
  return bytes.length;
}

export function closeSync(descriptor: number): void {
  openFiles.delete(descriptor);
}

export function mkdirSync(path: string): void {
  disk.makeFolder(path);
}

export function writeFileSync(path: string, data: string | Uint8Array): void {
  disk.write(path, () => (typeof data === "string" ? new TextEncoder().encode(data) : data));
}

/** For files only, as is `rmSync`. */
export function renameSync(from: string, to: string): void {
  writeFileSync(to, bytesAt(from));
  disk.remove(from);
}

export function rmSync(path: string): void {
  disk.remove(path);
}
