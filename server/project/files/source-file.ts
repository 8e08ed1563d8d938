// A file as one program sees it.

import { basename } from "node:path";
import { Input } from "../../db/input.js";
import { dropResults, Query } from "../../db/query.js";
import type { Slot } from "../../db/slots.js";
import type { NotebookSource } from "../../syntax/notebook.js";
import { parseModule, skimModule } from "../../syntax/parse.js";
import type { ParsedFile } from "../../syntax/parsed.js";
import { Skimming } from "../../syntax/parser/parser.js";
import { reparse } from "../../syntax/reparse.js";
import { type AnalysisSettings, Origin, type Program, type PythonModule, type SourceFile } from "../model.js";
import { type Content, type SourceEncoding, sameContent } from "./content.js";
import type { FileSystem } from "./file-system.js";

export interface FileOwner extends Program {
  readonly fileSystem: FileSystem;
  moduleOf(file: SourceFile): PythonModule | null;
  moduleNameOf(file: SourceFile): string;
  analysisFor(path: string): AnalysisSettings;
}

/** Passing over bodies keeps them from the old heap. With fewer files to check, that saves less than the second pass costs. */
const MANY_SUBJECTS = 200;

const parsedFile = new Query("parsed", (file: ProgramFile) => file.parse());
const secondParse = new Query("secondParse", (file: ProgramFile) =>
  parseModule(file.text(), { isNotebook: file.isNotebook || file.notebook() !== null }),
);
const fileModule = new Query("fileModule", (file: ProgramFile) => file.program.moduleOf(file));
const fileModuleName = new Query("fileModuleName", (file: ProgramFile) => file.program.moduleNameOf(file));

export class ProgramFile implements SourceFile {
  slots: Slot | null = null;
  readonly isStub: boolean;
  readonly isNotebook: boolean;
  readonly isPackage: boolean;
  isImportedFromAfar = false;
  private input: Input<Content> | null = null;
  private lastParse: ParsedFile | null = null;
  private analysis: AnalysisSettings | null = null;

  constructor(
    readonly program: FileOwner,
    readonly path: string,
    readonly origin: Origin,
  ) {
    const name = basename(path);
    this.isStub = name.endsWith(".pyi");
    this.isNotebook = name.endsWith(".ipynb");
    this.isPackage = name === "__init__.py" || name === "__init__.pyi";
  }

  text(): string {
    return this.content().text;
  }

  untracedText(): string {
    return this.program.isBatch ? this.contentInput().peek().text : this.text();
  }

  readProblem(): string | null {
    return this.content().problem;
  }

  notebook(): NotebookSource | null {
    return this.content().notebook;
  }

  encoding(): SourceEncoding {
    return this.content();
  }

  parsed(): ParsedFile {
    return parsedFile.get(this);
  }

  parsedInFull(): ParsedFile {
    return this.program.isBatch ? secondParse.get(this) : this.parsed();
  }

  module(): PythonModule | null {
    return fileModule.get(this);
  }

  moduleName(): string {
    return fileModuleName.get(this);
  }

  settings(): AnalysisSettings {
    this.analysis ??= this.program.analysisFor(this.path);
    return this.analysis;
  }

  parse(): ParsedFile {
    const { text, notebook } = this.content();
    const options = { isNotebook: this.isNotebook || notebook !== null };
    const skimming = this.program.isBatch && !options.isNotebook ? this.skimming() : Skimming.None;
    if (skimming !== Skimming.None) return skimModule(text, skimming);
    this.lastParse = this.lastParse === null ? parseModule(text, options) : reparse(this.lastParse, text, options);
    return this.lastParse;
  }

  release(): void {
    this.lastParse = null;
    dropResults(this);
  }

  /** Whether it is a library's file that has changed since it was read, which no query would notice. */
  isStale(): boolean {
    if (this.input === null || !this.input.isDurable) return false;
    return !sameContent(this.input.get(), this.program.fileSystem.readContent(this.path));
  }

  private skimming(): Skimming {
    const { fileSystem } = this.program;
    if (!fileSystem.isOnlyImported(this.path))
      return fileSystem.subjectCount > MANY_SUBJECTS ? Skimming.Bodies : Skimming.None;
    if (!isLibrary(this.origin)) return Skimming.Bodies;
    return this.isStub ? Skimming.Stub : Skimming.Source;
  }

  private content(): Content {
    return this.contentInput().get();
  }

  private contentInput(): Input<Content> {
    const { fileSystem } = this.program;
    this.input ??= isLibrary(this.origin)
      ? new Input(fileSystem.readContent(this.path), true)
      : fileSystem.content(this.path);
    return this.input;
  }
}

/** Libraries are taken not to change while a program lives. */
export function isLibrary(origin: Origin): boolean {
  return origin === Origin.StandardLibrary || origin === Origin.SitePackages;
}
