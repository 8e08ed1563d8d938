// The words of a project as it stands: the index of the disk, and the files that differ from it.

import { isFile } from "../files/disk.js";
import { isWithin } from "../files/paths.js";
import { isSourceName } from "./project-files.js";
import { Asks, type WordQuestion } from "./question.js";
import type { WordIndex } from "./word-index.js";
import { keysOfFile, someHolder } from "./word-index.js";
import { Words } from "./words.js";

export class WordTable {
  private readonly places: ReadonlyMap<string, number>;
  private readonly changed = new Map<string, Words>();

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
    return true;
  }

  wordsOf(path: string): Words | undefined {
    const file = this.places.get(path);
    return this.changed.get(path) ?? (file === undefined ? undefined : new Words(keysOfFile(this.index, file)));
  }

  /** The words that the question is about and some file has, or for `Where` those files. */
  answer({ asks, candidates }: WordQuestion): string[] {
    if (asks !== Asks.Where)
      return candidates.filter(({ keys }) => this.someFile(keys, () => true)).map(({ name }) => name);
    const paths: string[] = [];
    this.someFile(candidates[0].keys, (path) => paths.push(path) < 0);
    return paths.sort();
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
