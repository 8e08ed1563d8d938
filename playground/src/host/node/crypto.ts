// Stands in for the hashes of `node:crypto`. The browser's own are asynchronous.

import { md5, sha1 } from "@noble/hashes/legacy.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { Buffer } from "./buffer.js";

const ALGORITHMS = { md5, sha1, sha256 };

type Algorithm = keyof typeof ALGORITHMS;
type Encoding = "hex" | "base64" | "base64url";

interface Hash {
  update(data: string | Uint8Array): Hash;
  digest(encoding?: Encoding): string | Uint8Array;
}

export function createHash(algorithm: Algorithm): Hash {
  const state = ALGORITHMS[algorithm].create();
  return {
    update(data) {
      state.update(typeof data === "string" ? new TextEncoder().encode(data) : data);
      return this;
    },
    digest(encoding) {
      const bytes = Buffer.from(state.digest());
      if (encoding !== "base64url") return encoding === undefined ? bytes : bytes.toString(encoding);
      return bytes.toString("base64").replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
    },
  };
}

export function hash(algorithm: Algorithm, data: string | Uint8Array, encoding: Encoding = "hex"): string | Uint8Array {
  return createHash(algorithm).update(data).digest(encoding);
}
