// The words of many files, by file and by word.

import { Asks, type Sighting, type WordQuestion } from "./question.js";
import { hasWord, type KeySet, keysOf, type Role, type Words } from "./words.js";

export class WordTable implements KeySet {
  private readonly files = new Map<string, Words>();
  /** A file that had the key. Nothing is taken out when a file changes, so this may be wrong. */
  private readonly hints = new Map<number, string>();

  set(path: string, words: Words): void {
    if (this.files.get(path) === words) return;
    this.files.set(path, words);
    const { keys } = words;
    for (let index = 0; index < keys.length; index++)
      if (!this.hints.has(keys[index])) this.hints.set(keys[index], path);
  }

  wordsOf(path: string): Words | undefined {
    return this.files.get(path);
  }

  keepOnly(paths: readonly string[]): void {
    if (paths.length === this.files.size) return;
    const kept = new Set(paths);
    for (const path of this.files.keys()) if (!kept.has(path)) this.files.delete(path);
  }

  /** Whether some file has ever had it. */
  has(key: number): boolean {
    return this.hints.has(key);
  }

  sightings(question: WordQuestion): readonly Sighting[] {
    const { asks, role } = question;
    return question.namesIn(this).flatMap((name) => {
      const paths = asks === Asks.Where ? this.holders(role, name) : this.oneHolder(role, name);
      return paths.map((path) => ({ name, path }));
    });
  }

  private holders(role: Role, name: string): readonly string[] {
    const keys = keysOf(role, name);
    const paths: string[] = [];
    for (const [path, words] of this.files) if (keys.every((key) => words.has(key))) paths.push(path);
    return paths.sort();
  }

  private oneHolder(role: Role, name: string): readonly string[] {
    const [key] = keysOf(role, name);
    const hint = this.hints.get(key) ?? "";
    const words = this.files.get(hint);
    return words !== undefined && hasWord(words, role, name) ? [hint] : this.holders(role, name).slice(0, 1);
  }
}
