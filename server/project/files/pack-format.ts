// The file of bundled stubs: the index's length in four bytes, the index as JSON, then each file's bytes.

export const PACK_NAME = "typeshed.pack";
export const THIRD_PARTY_PACK_NAME = "third-party.pack";
export const CHARACTER_NAMES_NAME = "character-names.txt";
/** In the standard library's pack: the keys of all of its words. */
export const WORDS_NAME = "WORDS";

/** By name: a file's offset after the index and its length, or null for a folder. */
export type PackDirectory = Map<string, readonly [number, number] | null>;

export interface PackIndex {
  /** Changes whenever any stub does. */
  readonly digest: string;
  /** By folder (`""`, `"/os"`), its entries as JSON once more. Few are ever needed, and a string is quick to pass over. */
  readonly directories: Record<string, string>;
}
