// A file of the cache: a seal, a line of JSON with a few of the paths that it is about, and the data.

import { deserialize, serialize } from "node:v8";
import { digestOf } from "../../project/files/digest.js";

export type Packed = Uint8Array;

const SEAL_LENGTH = 22;
const SAMPLE_SIZE = 7;

/** The sample lies within this many bytes of the start. */
export const HEAD_BYTES = 8192;

/** A thread packs its own batch, so that nothing has to unpack it on its way to the disk. */
export function pack(data: unknown, paths: readonly string[] = []): Packed {
  const step = Math.ceil(paths.length / SAMPLE_SIZE);
  const head = `${" ".repeat(SEAL_LENGTH)}${JSON.stringify(paths.filter((_, index) => index % step === 0))}\n`;
  const bytes = Buffer.concat([Buffer.from(head), serialize(data)]);
  bytes.write(digestOf(bytes.subarray(SEAL_LENGTH)), "latin1");
  return bytes;
}

export function sealOf(packed: Packed): string {
  return String.fromCharCode(...packed.subarray(0, SEAL_LENGTH));
}

export function sampleIn(head: Buffer): readonly string[] {
  return JSON.parse(head.toString("utf8", SEAL_LENGTH, head.indexOf("\n")));
}

/** Throws if it has been damaged. */
export function unpack<V>(bytes: Buffer): V {
  if (sealOf(bytes) !== digestOf(bytes.subarray(SEAL_LENGTH))) throw new Error("The seal does not match");
  return deserialize(bytes.subarray(bytes.indexOf("\n") + 1));
}
