// Short fingerprints of files and folders.

import crypto from "node:crypto";
import { isAbsolute } from "node:path";
import { isBundledPath } from "../../project/files/bundled.js";
import type { Content } from "../../project/files/content.js";
import { EntryKind, type Listing } from "../../project/files/listing.js";
import { childPath, pathBelow } from "../../project/files/paths.js";

/** The files whose presence can change what an import finds. Logs, editors' backups and the like cannot. */
const TELLING_FILE = /\.(?:pyi?|so|pyd|typed|toml)$/;

export function digestOf(data: string | Uint8Array): string {
  // Node has had the quicker form since 20.12.
  const digest =
    crypto.hash?.("sha256", data, "base64url") ?? crypto.createHash("sha256").update(data).digest("base64url");
  return digest.slice(0, 22);
}

/** For a plain UTF-8 file this is the digest of its bytes, so the usual case needs no decoding. */
export function contentDigest({ text, encoding, notebook, problem }: Content): string {
  const isPlain = encoding === "utf-8" && notebook === null && problem === null;
  return isPlain ? digestOf(text) : `+${digestOf(JSON.stringify([text, notebook?.cells, problem]))}`;
}

export function listingDigest(listing: Listing): string {
  const names = [...listing.entries.keys()].flatMap((name) => {
    if (name.startsWith(".") || name === "__pycache__") return [];
    const kind = listing.kindOf(name);
    return kind === EntryKind.Directory ? `${name}/` : kind === EntryKind.File && TELLING_FILE.test(name) ? name : [];
  });
  return digestOf(names.sort().join("\0"));
}

export function portablePath(root: string, path: string): string {
  return path === root ? "." : (pathBelow(root, path) ?? path);
}

export function localPath(root: string, path: string): string {
  return path === "." ? root : isAbsolute(path) || isBundledPath(path) ? path : childPath(root, path);
}
