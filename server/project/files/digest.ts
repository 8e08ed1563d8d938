// Short fingerprints.

import * as crypto from "node:crypto";

export function digestOf(data: string | Uint8Array): string {
  // Node has had the quicker form since 20.12.
  const digest =
    crypto.hash?.("sha256", data, "base64url") ?? crypto.createHash("sha256").update(data).digest("base64url");
  return digest.slice(0, 22);
}
