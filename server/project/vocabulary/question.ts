// One question about the words of a project. Results depend on these, so that an edit which leaves the answers alone
// repeats no work.

import type { Dependency } from "../../db/frame.js";
import type { Role } from "./words.js";

export enum Asks {
  /** Whether any file has the word. */
  Whether,
  /** Which files have it. */
  Where,
  /** Which words one slip away some file has. */
  Slips,
}

export function encodeQuestion(asks: Asks, role: Role, name: string): string {
  return `${asks}${role}${name}`;
}

/** What a traced run notes in place of all the files that were read to answer a question. */
export class WordAnswer implements Dependency {
  readBy = 0;

  constructor(
    readonly code: string,
    readonly answer: readonly string[],
  ) {}

  changedSince(): boolean {
    return false;
  }
}
