// The file of bundled stubs: the index's length in four bytes, the index as JSON, then each file's bytes.

export const PACK_NAME = "typeshed.pack";
export const THIRD_PARTY_PACK_NAME = "third-party.pack";

export interface PackIndex {
  /** Changes whenever any stub does. */
  readonly digest: string;
  /** By folder (`""`, `"/os"`) and name: a file's offset after the index and its length, or null for a folder. */
  readonly directories: Record<string, Record<string, [number, number] | null>>;
}
