// Questions to the disk that never throw.

import { isUtf8 } from "node:buffer";
import { readFileSync, realpathSync, type Stats, statSync } from "node:fs";

const CAUSES = new Map([
  ["ENOENT", "it does not exist"],
  ["ENOTDIR", "part of its path is not a folder"],
  ["EISDIR", "it is a folder"],
  ["EACCES", "permission is denied"],
  ["EPERM", "permission is denied"],
  ["ELOOP", "its symbolic links form a loop"],
  ["ENAMETOOLONG", "its path is too long"],
  ["EMFILE", "too many files are open"],
]);

export const MISSING = "it does not exist";

/** Why a system call failed, as a clause. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return CAUSES.get("code" in error ? String(error.code) : "") ?? error.message;
}

/** Follows symbolic links. A string is the cause of failure. */
export function statPath(path: string): Stats | string {
  try {
    return statSync(path, { throwIfNoEntry: false }) ?? MISSING;
  } catch (error) {
    return causeOf(error);
  }
}

export function isFile(path: string): boolean {
  const stats = statPath(path);
  return typeof stats !== "string" && stats.isFile();
}

export function isDirectory(path: string): boolean {
  const stats = statPath(path);
  return typeof stats !== "string" && stats.isDirectory();
}

/** The path without symbolic links, or as given if it leads nowhere. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

/**
 * Reads a settings file however it was saved: with a byte order mark, as UTF-16, or in a legacy code page, of which
 * Latin-1 keeps at least the ASCII. Every line ends in `\n` or `\r\n`.
 */
export function readSettingsFile(path: string): { readonly text: string } | { readonly problem: string } {
  try {
    return { text: decodeSettings(readFileSync(path)).replace(/\r(?!\n)/g, "\n") };
  } catch (error) {
    return { problem: causeOf(error) };
  }
}

/** For files that are optional. */
export function readSettingsText(path: string): string | null {
  if (!isFile(path)) return null;
  const result = readSettingsFile(path);
  return "text" in result ? result.text : null;
}

function decodeSettings(bytes: Buffer): string {
  if (bytes.length >= 2 && bytes.length % 2 === 0) {
    if (bytes[1] === 0 || bytes.readUInt16LE() === 0xfeff) return withoutMark(bytes.toString("utf16le"));
    if (bytes[0] === 0 || bytes.readUInt16BE() === 0xfeff) return withoutMark(bytes.swap16().toString("utf16le"));
  }
  const text = bytes.toString();
  if (!text.includes("\ufffd")) return withoutMark(text);
  // One stray byte in a comment must not garble the paths on other lines.
  const decodeLine = (line: string) => {
    const lineBytes = Buffer.from(line, "latin1");
    return isUtf8(lineBytes) ? lineBytes.toString() : line;
  };
  return withoutMark(bytes.toString("latin1").replace(/[^\r\n]+/g, decodeLine));
}

function withoutMark(text: string): string {
  return text.replace(/^\ufeff+/, "");
}

export function readBytesOrNone(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch {
    return new Uint8Array();
  }
}
