// The words of a project as it stands: the index of the disk, and the files that differ from it.

import { isFile } from "../files/disk.js";
import { isWithin } from "../files/paths.js";
import { isSourceName } from "./project-files.js";
import { Asks } from "./question.js";
import { slipKeys, slipsIn } from "./slips.js";
import type { WordIndex } from "./word-index.js";
import { hasKey, keysOfFile, someHolder } from "./word-index.js";
import type { KeySet } from "./words.js";
import { keysOf, Words } from "./words.js";

/** The keys that are in just one of two sorted lists. */
function differences(a: Int32Array, b: Int32Array): number[] {
  const found: number[] = [];
  for (let [inA, inB] = [0, 0]; inA < a.length || inB < b.length; ) {
    if (inB === b.length || a[inA] < b[inB]) found.push(a[inA++]);
    else if (inA === a.length || b[inB] < a[inA]) found.push(b[inB++]);
    else [inA, inB] = [inA + 1, inB + 1];
  }
  return found;
}

interface KnownAnswer {
  /** Of all the words that the question is about. */
  readonly keys: Int32Array;
  readonly answer: readonly string[];
  /** How many keys had come or gone by then. */
  readonly turns: number;
}

export class WordTable implements KeySet {
  private readonly places: ReadonlyMap<string, number>;
  private readonly changed = new Map<string, Words>();
  /** The keys that the index lacks, of all that the changed files have ever had. */
  private readonly gained = new Set<number>();
  /** Each key that has come to a file or gone from it, in order. */
  private readonly turned: number[] = [];
  private readonly answers = new Map<string, KnownAnswer>();

  constructor(readonly index: WordIndex) {
    this.places = new Map(index.paths.map((path, file) => [path, file]));
  }

  isIndexed(path: string): boolean {
    return this.places.has(path);
  }

  /** Whether an editor's text counts: that of a file which is left out does not, and that of a new file does. */
  admits(path: string, root: string): boolean {
    return this.isIndexed(path) || (isSourceName(path) && isWithin(root, path) && !isFile(path));
  }

  /** Whether that is news. */
  set(path: string, words: Words): boolean {
    const before = this.wordsOf(path);
    if (before === words || before?.equals(words)) return false;
    this.changed.set(path, words);
    for (const key of differences(before?.keys ?? new Int32Array(), words.keys)) {
      this.turned.push(key);
      if (!hasKey(this.index, key)) this.gained.add(key);
    }
    return true;
  }

  wordsOf(path: string): Words | undefined {
    const file = this.places.get(path);
    return this.changed.get(path) ?? (file === undefined ? undefined : new Words(keysOfFile(this.index, file)));
  }

  /** The words that the question is about and some file has, or for `Where` those files. */
  answer(code: string): string[] {
    const [asks, role, name] = [Number(code[0]), Number(code[1]), code.slice(2)];
    if (asks !== Asks.Where) {
      const names = asks === Asks.Slips ? slipsIn(this, role, name) : [name];
      return names.filter((each) => this.someFile(keysOf(role, each), () => true));
    }
    const paths: string[] = [];
    this.someFile(keysOf(role, name), (path) => paths.push(path) < 0);
    return paths.sort();
  }

  /** For a question that is asked after every edit: it is worked out again only if the edits may bear on it. */
  answerAgain(code: string): readonly string[] {
    const [asks, role, name] = [Number(code[0]), Number(code[1]), code.slice(2)];
    const known = this.answers.get(code);
    const keys = known?.keys ?? Int32Array.from(asks === Asks.Slips ? slipKeys(role, name) : keysOf(role, name)).sort();
    const bears = (words: Words) => this.turned.slice(known?.turns).some((key) => words.has(key));
    const answer = known === undefined || bears(new Words(keys)) ? this.answer(code) : known.answer;
    this.answers.set(code, { keys, answer, turns: this.turned.length });
    return answer;
  }

  /** Whether some file has had the key. */
  has(key: number): boolean {
    return hasKey(this.index, key) || (this.gained.size > 0 && this.gained.has(key));
  }

  private someFile(keys: readonly number[], accepts: (path: string) => boolean): boolean {
    const { index, changed } = this;
    const hasRest = (file: number) => keys.length === 1 || new Words(keysOfFile(index, file)).has(keys[1]);
    if (
      someHolder(
        index,
        keys[0],
        (file) => !changed.has(index.paths[file]) && hasRest(file) && accepts(index.paths[file]),
      )
    )
      return true;
    for (const [path, words] of changed) if (keys.every((key) => words.has(key)) && accepts(path)) return true;
    return false;
  }
}
