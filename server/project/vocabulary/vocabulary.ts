// Which words a project and its libraries use, and where.
//
// This folder indexes words without parsing, for the questions that are about all files: whether anything defines a
// name, and what derives from a class. Nothing is scanned until one is asked.

import { sameItems } from "../../db/equality.js";
import { type Keyed, Query, TableQuery } from "../../db/query.js";
import { checkCancelled, recordRead } from "../../db/runtime.js";
import type { Slot } from "../../db/slots.js";
import type { FileSystem } from "../files/file-system.js";
import type { SourceFile } from "../model.js";
import { Origin, type Program } from "../model.js";
import type { ProjectSettings } from "../settings.js";
import { InstalledWords } from "./libraries.js";
import { projectSources } from "./project-files.js";
import { Asks, WordQuestion } from "./question.js";
import { WordTable } from "./table.js";
import { hasWord, Role, type Words, wordsIn } from "./words.js";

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

/** What one thread has scanned. It outlives the databases that a batch starts and drops. */
class Scanned {
  readonly table = new WordTable();
  readonly installed: InstalledWords;
  /** In a batch, once the table is filled: each file's fingerprint. */
  digests: Map<string, string> | null = null;

  constructor(settings: ProjectSettings) {
    this.installed = new InstalledWords(settings.program);
  }
}

const scannedInBatch = new WeakMap<ProjectSettings, Scanned>();

const liveSources = new Query("projectSources", (vocabulary: Vocabulary) => vocabulary.listSources(), {
  equals: sameItems,
});
const liveTable = new Query("wordTable", (vocabulary: Vocabulary) => vocabulary.updateTable(), { equals: () => false });
const answers = new TableQuery(
  "wordQuestion",
  (vocabulary: Vocabulary, code: string) => vocabulary.answer(WordQuestion.decode(code)),
  { equals: sameItems },
);
const dependencies = new Query("importedPackages", (vocabulary: Vocabulary) => vocabulary.findDependencies(), {
  equals: sameItems,
});

export class Vocabulary implements Keyed {
  slots: Slot | null = null;
  private readonly scanned: Scanned;
  private installedNames: readonly string[] | null = null;

  constructor(
    private readonly settings: ProjectSettings,
    private readonly fileSystem: FileSystem,
    private readonly program: Pick<Program, "file" | "resolveModule">,
  ) {
    this.scanned = (fileSystem.isBatch ? scannedInBatch.get(settings) : null) ?? new Scanned(settings);
    if (fileSystem.isBatch) scannedInBatch.set(settings, this.scanned);
  }

  /** The files that a batch has scanned, with their digests. */
  get digests(): ReadonlyMap<string, string> | null {
    return this.scanned.digests;
  }

  scannedBefore(path: string): Words | undefined {
    return this.fileSystem.isBatch ? this.scanned.table.wordsOf(path) : undefined;
  }

  has(role: Role, name: string): boolean {
    return answers.get(this, WordQuestion.encode(Asks.Whether, role, name)).length > 0;
  }

  filesWith(role: Role, name: string): readonly SourceFile[] {
    return answers.get(this, WordQuestion.encode(Asks.Where, role, name)).map((path) => this.program.file(path));
  }

  /** The project's words that are one slip away. */
  slipsOf(role: Role, name: string): readonly string[] {
    return answers.get(this, WordQuestion.encode(Asks.Slips, role, name));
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

  listSources(): readonly string[] {
    return projectSources(this.settings, (path) => this.fileSystem.listing(path));
  }

  updateTable(): WordTable {
    const { table } = this.scanned;
    const paths = liveSources.get(this);
    for (const path of paths) table.set(path, wordsOf(this.program.file(path)));
    table.keepOnly(paths);
    return table;
  }

  answer(question: WordQuestion): readonly string[] {
    const { isBatch, recordsReads } = this.fileSystem;
    question.sightings = (isBatch ? this.filledTable() : liveTable.get(this)).sightings(question);
    // A batch depends on the question itself, and not on every file that was read to answer it.
    if (isBatch && recordsReads) recordRead(question);
    return question.sightings.map((each) => question.answerOf(each));
  }

  private filledTable(): WordTable {
    const { scanned, fileSystem } = this;
    if (scanned.digests !== null) return scanned.table;
    scanned.digests = new Map();
    for (const path of projectSources(this.settings, (folder) => fileSystem.glanceAtListing(folder))) {
      const bytes = fileSystem.glanceAtBytes(path);
      scanned.table.set(path, wordsIn(bytes));
      scanned.digests.set(path, fileSystem.fingerprint(bytes));
    }
    return scanned.table;
  }

  private packages(): readonly string[] {
    this.installedNames ??= this.scanned.installed.names(this.fileSystem);
    return this.installedNames;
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
    return this.scanned.installed.of(name, this.fileSystem);
  }
}
