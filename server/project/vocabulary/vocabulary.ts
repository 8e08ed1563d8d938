// Which words a project and its libraries use, and where.
//
// This folder indexes words without parsing, for the questions that are about all files: whether anything defines a
// name, and what derives from a class. Nothing is scanned until one is asked.

import { sameItems } from "../../db/equality.js";
import { type Keyed, Query, TableQuery } from "../../db/query.js";
import { checkCancelled, recordRead } from "../../db/runtime.js";
import type { Slot } from "../../db/slots.js";
import { isFile } from "../files/disk.js";
import type { FileSystem } from "../files/file-system.js";
import type { SourceFile } from "../model.js";
import { Origin, type Program } from "../model.js";
import { importableNames } from "../modules/names.js";
import type { ProjectSettings } from "../settings.js";
import { installFolders } from "./libraries.js";
import { Asks, encodeQuestion, WordAnswer } from "./question.js";
import { WordTable } from "./table.js";
import type { WordIndex } from "./word-index.js";
import { hasWord, Role, Words, wordsIn } from "./words.js";

const fileWords = new Query(
  "fileWords",
  (file: SourceFile): Words => {
    const text = file.text();
    return file.program.vocabulary.scannedBefore(file.path) ?? wordsIn(Buffer.from(text));
  },
  { equals: (before, after) => before.equals(after) },
);

export function wordsOf(file: SourceFile): Words {
  return fileWords.get(file);
}

/** When more files than this change at once, the index is made anew. */
const MANY_CHANGES = 50;

const tableVersions = new Query("wordTable", (vocabulary: Vocabulary) => vocabulary.updateTable());
const answers = new TableQuery("wordQuestion", (vocabulary: Vocabulary, code: string) => vocabulary.answer(code), {
  equals: sameItems,
});
const dependencies = new Query("importedPackages", (vocabulary: Vocabulary) => vocabulary.findDependencies(), {
  equals: sameItems,
});
const installedNames = new Query("installedPackages", (vocabulary: Vocabulary) => vocabulary.listPackages());

export class Vocabulary implements Keyed {
  slots: Slot | null = null;
  private readonly installed = new Map<string, Words>();
  private table: WordTable | null = null;
  private version = 0;
  private seenDiskChanges = 0;
  /** The files that may differ from the index. */
  private readonly edited = new Set<string>();

  constructor(
    private readonly settings: ProjectSettings,
    private readonly fileSystem: FileSystem,
    private readonly program: Pick<Program, "file" | "resolveModule">,
  ) {}

  /** Null until a question has been asked. */
  get index(): WordIndex | null {
    return this.table?.index ?? null;
  }

  scannedBefore(path: string): Words | undefined {
    const { fileSystem } = this;
    return fileSystem.isBatch && fileSystem.overlayOf(path) === undefined ? this.table?.wordsOf(path) : undefined;
  }

  has(role: Role, name: string): boolean {
    return answers.get(this, encodeQuestion(Asks.Whether, role, name)).length > 0;
  }

  filesWith(role: Role, name: string): readonly SourceFile[] {
    return answers.get(this, encodeQuestion(Asks.Where, role, name)).map((path) => this.program.file(path));
  }

  /** The project's words that are one slip away. */
  slipsOf(role: Role, name: string): readonly string[] {
    return answers.get(this, encodeQuestion(Asks.Slips, role, name));
  }

  /** The words of each installed package that a file imports. */
  *importedBy(file: SourceFile): Generator<Words> {
    for (const name of this.importsIn(wordsOf(file))) yield this.wordsOfPackage(name);
  }

  /** Those of all that the project imports, and then of the packages that they need, whose objects they may hand on. */
  *dependenciesOf(file: SourceFile): Generator<Words> {
    const direct = new Set([...this.importsIn(wordsOf(file)), ...dependencies.get(this)]);
    for (const name of direct) yield this.wordsOfPackage(name);
    for (const name of direct)
      for (const inner of this.importsIn(this.wordsOfPackage(name), Role.FirmImport)) yield this.wordsOfPackage(inner);
  }

  findDependencies(): readonly string[] {
    return this.packages().filter((name) => this.has(Role.Import, name) && this.isLibrary(name));
  }

  /** Gives a number that changes whenever any answer may have. */
  updateTable(): number {
    const { fileSystem, settings, edited } = this;
    if (!fileSystem.isBatch) fileSystem.dependOnAll();
    const changed = fileSystem.changedOnDiskSince(this.seenDiskChanges);
    const isEdit = (path: string) => this.table?.isIndexed(path) && isFile(path);
    if (this.table === null || changed === null || changed.length > MANY_CHANGES || !changed.every(isEdit)) {
      this.table = new WordTable(fileSystem.storage.words(settings));
      this.version++;
      edited.clear();
    } else for (const path of changed) edited.add(path);
    this.seenDiskChanges = fileSystem.diskChanges;
    for (const path of fileSystem.overlaidPaths())
      if (!edited.has(path) && this.table.admits(path, settings.root)) edited.add(path);
    for (const path of edited) if (this.table.set(path, wordsOf(this.program.file(path)))) this.version++;
    return this.version;
  }

  answer(code: string): readonly string[] {
    const { isBatch, recordsReads } = this.fileSystem;
    tableVersions.get(this);
    const answer = (isBatch ? this.table?.answer(code) : this.table?.answerAgain(code)) ?? [];
    if (isBatch && recordsReads) recordRead(new WordAnswer(code, answer));
    return answer;
  }

  /** The top-level packages and modules. The cache notes this read, and an upgrade renames a folder of metadata here. */
  listPackages(): readonly string[] {
    const { fileSystem, settings } = this;
    const list = (folder: string) => (fileSystem.isBatch ? fileSystem.listing(folder) : fileSystem.readListing(folder));
    return [...new Set(installFolders(settings.program).flatMap((folder) => importableNames(list(folder))))].sort();
  }

  private packages(): readonly string[] {
    return installedNames.get(this);
  }

  private importsIn(words: Words, role = Role.Import): readonly string[] {
    return this.packages().filter((name) => hasWord(words, role, name) && this.isLibrary(name));
  }

  /** A project often has a copy of itself installed, which it hides. */
  private isLibrary(name: string): boolean {
    return (this.program.resolveModule(name, null)?.file?.origin ?? Origin.SitePackages) === Origin.SitePackages;
  }

  private wordsOfPackage(name: string): Words {
    checkCancelled();
    const words = this.installed.get(name) ?? new Words(this.fileSystem.storage.packageWords(this.settings, name));
    this.installed.set(name, words);
    return words;
  }
}
