// The digests of sources, and the answers to questions about a folder or about words.

import type { Content } from "../../project/files/content.js";
import { digestOf } from "../../project/files/digest.js";
import { EntryKind, type Listing } from "../../project/files/listing.js";
import type { Places } from "./places.js";

/** For a plain UTF-8 file this is the digest of its bytes, so the usual case needs no decoding. */
export function contentDigest({ text, encoding, notebook, problem }: Content): string {
  const isPlain = encoding === "utf-8" && notebook === null && problem === null;
  return isPlain ? digestOf(text) : `+${digestOf(JSON.stringify([text, notebook?.cells, problem]))}`;
}

function digestOfEntries(listing: Listing, isWanted: (name: string, kind: EntryKind) => boolean): string {
  const entries = [...listing.entries.keys()].flatMap((name) => {
    const kind = listing.kindOf(name);
    return name !== "__pycache__" && isWanted(name, kind) ? kind + name : [];
  });
  return digestOf(entries.sort().join("\0"));
}

export function listingDigest(listing: Listing): string {
  return digestOfEntries(listing, () => true);
}

/** The first character of a question about a folder. */
export enum FolderQuestion {
  /** Every name that can change what an import finds. Logs, editors' backups and the like cannot. */
  All = "L",
  /** The same, of the files only those that match the pattern which follows. */
  Like = "P",
  /** Whatever may be the module whose name follows. */
  Stem = "E",
  Compiled = "C",
}

const TELLING_FILE = /\.(?:pyi?|so|pyd|typed|toml)$/;
const ENDINGS = ["", ".py", ".pyi", "-stubs"];

export function stemOf(name: string): string {
  return name.replace(/(?:\.pyi?|-stubs)$/, "");
}

export function answerAboutFolder(listing: Listing, question: string): string {
  const subject = question.slice(1);
  if (question[0] === FolderQuestion.Stem) return ENDINGS.map((ending) => listing.kindOf(subject + ending)).join("");
  if (question[0] === FolderQuestion.Compiled) return [...listing.compiledModules()].sort().join();
  return digestOfEntries(
    subject === "" ? listing : listing.narrowedTo(new RegExp(subject)),
    (name, kind) => !name.startsWith(".") && (kind === EntryKind.Directory || TELLING_FILE.test(name)),
  );
}

/** Stands for the content of all the files whose words count. */
export function censusDigest(places: Places, paths: readonly string[], digests: readonly string[]): string {
  return digestOf(paths.map((path, file) => digests[file] + places.portable(path)).join("\n"));
}

export function digestOfWordAnswer(places: Places, answer: readonly string[]): string {
  return answer.length === 0
    ? ""
    : digestOf(
        answer
          .map((each) => places.portable(each))
          .sort()
          .join("\n"),
      );
}
