// Whether the answers to questions about a project's words still hold. Only the files that have changed are scanned.

import { readBytesOrNone } from "../../project/files/disk.js";
import type { Listing } from "../../project/files/listing.js";
import type { ProjectSettings } from "../../project/settings.js";
import { projectSources } from "../../project/vocabulary/project-files.js";
import { WordQuestion } from "../../project/vocabulary/question.js";
import { WordTable } from "../../project/vocabulary/table.js";
import { type Words, wordsIn } from "../../project/vocabulary/words.js";
import { type Batch, type Fact, FactKind } from "./batch.js";
import { localPath, portablePath } from "./digests.js";

/** What a `NoOtherWord` fact has as `seenIn`, until a file breaks it. */
export const HOLDS = "holds";

export function censusOf(root: string, digests: Iterable<readonly [path: string, digest: string]>): string {
  return Array.from(digests, ([path, digest]) => `${digest} ${portablePath(root, path)}`).join("\n");
}

/** The disk, as the validator reads it: once. Paths are portable. */
export interface Disk {
  listing(path: string): Listing;
  digestOfBytes(path: string): string;
}

export class WordFacts {
  hasSeenChange = false;
  private census: string | null = null;
  private readonly words = new Map<string, Words>();

  constructor(
    private readonly settings: ProjectSettings,
    private readonly disk: Disk,
  ) {}

  holds(fact: Fact, batch: Batch): boolean {
    if (fact.kind === FactKind.NoOtherWord) {
      this.catchUp(batch);
      return fact.seenIn === HOLDS;
    }
    const now = this.disk.digestOfBytes(fact.path);
    if (now === fact.seenIn) return true;
    this.hasSeenChange = true;
    if (WordQuestion.decode(fact.digest).namesIn(this.wordsOf(fact.path)).length === 0) return false;
    fact.seenIn = now;
    return true;
  }

  /** The census is one for all of a batch's facts, so they are all brought up to date together. */
  private catchUp(batch: Batch): void {
    const census = this.censusNow();
    if (batch.census === census) return;
    this.hasSeenChange = true;
    const known = new Set(batch.census.split("\n"));
    const changed = new WordTable();
    for (const line of census.split("\n")) {
      const path = line.slice(line.indexOf(" ") + 1);
      if (!known.has(line)) changed.set(path, this.wordsOf(path));
    }
    for (const fact of batch.facts) {
      if (fact.kind !== FactKind.NoOtherWord) continue;
      const [code, ...answer] = fact.digest.split("\0");
      const question = WordQuestion.decode(code);
      if (changed.sightings(question).some((each) => !answer.includes(question.answerOf(each)))) fact.seenIn = "";
    }
    batch.census = census;
  }

  private censusNow(): string {
    const { settings, disk } = this;
    const portable = (path: string) => portablePath(settings.root, path);
    this.census ??= censusOf(
      settings.root,
      projectSources(settings, (path) => disk.listing(portable(path))).map((path) => [
        path,
        disk.digestOfBytes(portable(path)),
      ]),
    );
    return this.census;
  }

  private wordsOf(path: string): Words {
    const words = this.words.get(path) ?? wordsIn(readBytesOrNone(localPath(this.settings.root, path)));
    this.words.set(path, words);
    return words;
  }
}
