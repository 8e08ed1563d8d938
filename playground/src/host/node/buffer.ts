// Stands in for `node:buffer`.

import { Buffer } from "buffer/index.js";

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const toText = Buffer.prototype.toString;

// The library decodes in a loop of its own, which is slow for stubs of 200 kB.
Buffer.prototype.toString = function (this: Buffer, encoding = "utf8", start?: number, end?: number): string {
  return encoding === "utf8" ? decoder.decode(this.subarray(start, end)) : toText.call(this, encoding, start, end);
};

export { Buffer };

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}
