// A source file as it lies on disk, to be written back with nothing changed but the text that was edited.
//
// This folder writes users' files atomically, in their own encoding.

import { readFileSync } from "node:fs";
import { type DecodedSource, decodeSource, encodeSource } from "../../syntax/decode.js";
import { writeAtomically } from "./atomic.js";

/** Each method throws an error whose message is a clause that names the cause. */
export class StoredFile {
  private readonly bytes: Buffer;
  private readonly decoded: DecodedSource;

  constructor(private readonly path: string) {
    this.bytes = readFileSync(path);
    const decoded = decodeSource(this.bytes);
    if ("problem" in decoded) throw new Error(decoded.problem);
    this.decoded = decoded;
  }

  /** Of a notebook, its JSON. */
  get text(): string {
    return this.decoded.text;
  }

  replace(text: string): void {
    // Some legacy encodings have two spellings of one character.
    if (!this.bytes.equals(this.encode(this.text)))
      throw new Error(`its encoding, \`${this.decoded.encoding}\`, would not give the other lines back as they are`);
    const bytes = this.encode(text);
    const reread = decodeSource(bytes);
    if ("problem" in reread || reread.text !== text)
      throw new Error("the edit would change which encoding it declares");
    if (!this.bytes.equals(readFileSync(this.path))) throw new Error("it has changed since it was checked");
    writeAtomically(this.path, bytes);
  }

  private encode(text: string): Uint8Array {
    const bytes = encodeSource({ ...this.decoded, text });
    if ("problem" in bytes) throw new Error(bytes.problem);
    return bytes;
  }
}
