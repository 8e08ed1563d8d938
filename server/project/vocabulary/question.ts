// One question about the words of a project. Results depend on these, so that an edit which leaves the answers alone
// repeats no work.

import type { Dependency } from "../../db/frame.js";
import { slipsOf } from "./slips.js";
import { hasWord, type KeySet, type Role } from "./words.js";

export enum Asks {
  /** Whether any file has the word. */
  Whether,
  /** Which files have it. */
  Where,
  /** Which words one slip away some file has. */
  Slips,
}

/** A word, and a file that has it. */
export interface Sighting {
  readonly name: string;
  readonly path: string;
}

export class WordQuestion implements Dependency {
  readBy = 0;
  /** Filled in when it is answered. */
  sightings: readonly Sighting[] = [];

  constructor(
    readonly asks: Asks,
    readonly role: Role,
    readonly name: string,
  ) {}

  static encode(asks: Asks, role: Role, name: string): string {
    return `${asks}${role}${name}`;
  }

  static decode(code: string): WordQuestion {
    return new WordQuestion(Number(code[0]), Number(code[1]), code.slice(2));
  }

  /** The words that it is about, of those in a set. */
  namesIn(words: KeySet): readonly string[] {
    const names = this.asks === Asks.Slips ? slipsOf(this.name) : [this.name];
    return names.filter((name) => hasWord(words, this.role, name));
  }

  /** What a sighting adds to the answer. */
  answerOf({ name, path }: Sighting): string {
    return this.asks === Asks.Where ? path : name;
  }

  /** It is a dependency only in a batch, where nothing changes. */
  changedSince(): boolean {
    return false;
  }
}
